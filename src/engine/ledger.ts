// A JSON ledger that counts by a key: `{ sections: { key: { passes, lastAt } } }`.

import type { Draft } from '../changes/draft.ts';
import { editJson } from '../syntax/json-file.ts';
import { headingKey } from '../syntax/markdown/sections.ts';
import { timestamp } from '../util/dates.ts';
import { isMapping } from '../util/value.ts';

/** Adds one to the key's count, and gives the count. */
export function countInLedger(draft: Draft, file: string, wanted: string): number {
  const loosely = (key: string): string =>
    key
      .split('::')
      .map((part) => headingKey(part.trim()))
      .join('::');
  if (!draft.exists(file)) draft.create(file, '{\n  "schemaVersion": 1\n}\n');
  let count = 0;
  draft.edit(file, (text) =>
    editJson(text, (ledger) => {
      const sections = isMapping(ledger.sections) ? ledger.sections : {};
      const key = Object.keys(sections).find((other) => loosely(other) === loosely(wanted)) ?? wanted;
      const old = isMapping(sections[key]) ? sections[key] : {};
      count = (Number(old.passes) || 0) + 1;
      return { ...ledger, sections: { ...sections, [key]: { ...old, passes: count, lastAt: timestamp() } } };
    }),
  );
  return count;
}
