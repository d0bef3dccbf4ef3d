import type { Draft } from '../../changes/draft.ts';
import { refOf } from '../../storage/record.ts';
import { readRecurrence } from '../../util/recurrence.ts';
import { toText } from '../../util/value.ts';
import { quoted, spaced } from '../../util/words.ts';
import type { RecordChange } from './record-change.ts';

/** Says so when a recurrence is typed, and not only weeks later when nothing comes of it. */
export function warnOfRecurrence(draft: Draft, { record, before }: RecordChange): void {
  for (const { repeat: name } of record.kind.effects) {
    const words = name && toText(record.fields[name]);
    if (!words || words === before?.fields[name] || readRecurrence(words)) continue;
    draft.notices.push(
      `${refOf(record)} will not come round again: its ${spaced(name)} ${quoted(words)} is not understood. Write it as 1w, +1m or 'every week'`,
    );
  }
}
