// A JSON ledger that counts records by a key, and allows only so many: `{ sections: { key: { passes, lastAt } } }`.

import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { type Identity, templateValues } from '../storage/template-values.ts';
import { editJson } from '../syntax/json-file.ts';
import { headingKey } from '../syntax/markdown/sections.ts';
import { fill } from '../templates/compile.ts';
import { timestamp } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { isMapping, toText } from '../util/value.ts';
import { counted, quoted } from '../util/words.ts';

/** Counts the new record, and puts the count in its field. */
export function countInTally(draft: Draft, kind: Kind, identity: Identity): void {
  const { tally } = kind;
  if (!tally) return;
  const wanted = fill(kind, tally.key, templateValues(draft.workspace, kind, identity));
  const loosely = (key: string): string =>
    key
      .split('::')
      .map((part) => headingKey(part.trim()))
      .join('::');
  if (!draft.exists(tally.file)) draft.create(tally.file, '{\n  "schemaVersion": 1\n}\n');
  let count = 0;
  draft.edit(tally.file, (text) =>
    editJson(text, (ledger) => {
      const sections = isMapping(ledger.sections) ? ledger.sections : {};
      const key = Object.keys(sections).find((other) => loosely(other) === loosely(wanted)) ?? wanted;
      const old = isMapping(sections[key]) ? sections[key] : {};
      count = (Number(old.passes) || 0) + 1;
      return { ...ledger, sections: { ...sections, [key]: { ...old, passes: count, lastAt: timestamp() } } };
    }),
  );
  if (count > tally.max) {
    const title = quoted(toText(identity.fields.title));
    throw new DocketryError(
      'not-allowed',
      `${title} has already had ${counted(tally.max, kind.name)}, which is the limit. ${tally.why ?? ''}`.trim(),
    );
  }
  identity.fields[tally.field] = count;
}
