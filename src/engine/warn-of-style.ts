import type { Draft } from '../changes/draft.ts';
import type { RuleName } from '../kinds/schema.ts';
import type { StoredRecord } from '../storage/record.ts';
import { placeOf } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { STYLE_CHECKS } from '../syntax/markdown/style.ts';

/** A user's text is written as given, so they are told at once if `check` will refuse it. */
export function warnOfStyle(draft: Draft, record: StoredRecord): void {
  for (const [name, check] of Object.entries(STYLE_CHECKS)) {
    if (record.kind.check?.rules?.[name as RuleName] !== 'error') continue;
    const document = storageOf(record.kind).documentOf(record);
    const [problem] = document ? check(document) : [];
    if (!problem) continue;
    const place = placeOf({ path: record.path, line: problem.line ?? 1 });
    draft.notices.push(`${place} will fail check: ${problem.message}`);
  }
}
