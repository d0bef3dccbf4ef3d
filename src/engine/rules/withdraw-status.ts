import type { Draft } from '../../changes/draft.ts';
import { recognizeState } from '../../kinds/states.ts';
import { latest } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { readStatuses, writeStatus } from '../../storage/status.ts';
import { resolveLink } from '../../syntax/markdown/link-targets.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';

/** Words and one link, with nothing that a person added. */
const ONLY_A_LINK = /^[^[\]()]{1,40}\[(?:[^\]\\]|\\.)*\]\(([^()]*)\)$/;

/**
 * When the record that a status points at moves this one on, as a rejected successor does, that status was a mistake
 * and no history. So it is not kept as a remark, and the wording from before it comes back.
 */
export function withdrawStatus(draft: Draft, record: StoredRecord, cause: StoredRecord): StoredRecord {
  const { kind, path, ownPath, text, state } = record;
  if (!ownPath || !text.includes(' (was: ')) return record;
  const statuses = readStatuses(kind, new MarkdownDocument(text)).map(({ status }) => status);
  const [short, ...remarks] = statuses.find((status) => status.includes(' (was: '))?.split(' (was: ') ?? [];
  const [last = '', ...earlier] = remarks.map((remark) => remark.replace(/\)$/, ''));
  const target = ONLY_A_LINK.exec(last)?.[1];
  if (!short || !target || resolveLink(path, target) !== cause.path) return record;
  const [own, ...history] =
    recognizeState(kind, earlier[0] ?? '')?.name === state ? earlier : [short, ...earlier];
  const long = own + history.map((one) => ` (was: ${one})`).join('');
  draft.edit(path, (now, aim) => writeStatus(kind, now, { short, long }, false, aim));
  return latest(draft, record);
}
