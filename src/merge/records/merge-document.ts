// A record that is a file of its own, or a Markdown file that goes with records, such as an index.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { bodyText } from '../../query/ref-fields.ts';
import { isMirrorStale, writeField, writeMirror } from '../../storage/fields.ts';
import type { KindFile, StoredRecord } from '../../storage/record.ts';
import type { DisplayValue } from '../../storage/storage.ts';
import { identityOf, templateValues } from '../../storage/template-values.ts';
import { recordIn } from '../../storage/versions.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { splitUnits } from '../../syntax/units.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, own, sameValue, toText } from '../../util/value.ts';
import { fold } from '../../util/words.ts';
import { mergePlain } from '../text/merge-lines.ts';
import { mergeUnits, type UnitRules } from '../text/merge-units.ts';
import { isClean, type Piece } from '../text/pieces.ts';
import { mapVersions, type Versions, winningSide } from '../versions.ts';
import { mergeFrontMatter } from './merge-front-matter.ts';
import { mergeValue } from './merge-value.ts';

export function mergeDocument(kind: Kind | undefined, texts: Versions<string>, rules: UnitRules): Piece[] {
  const { pieces, bodies } = mergeFrontMatter(kind, texts);
  // Where git's own merge has no trouble, its result is the one that people expect.
  const plain = mergePlain(bodies);
  if (isClean(plain)) return [...pieces, ...plain];
  const labels = kind?.fields.flatMap(({ homes, label }) => (homes.includes('label') ? fold(label) : []));
  const layouts = mapVersions(bodies, (body) => splitUnits(body, labels));
  return [...pieces, ...mergeUnits(layouts, rules)];
}

export function mergeRecordFile(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  texts: Versions<string>,
  rules: UnitRules,
): Piece[] {
  return mergeDocument(kind, withMergedFields(draft, kind, file, texts), rules);
}

/**
 * Writes the result for each field that both sides changed into all three versions. That covers the fields that are
 * kept in the body, and the lines that mirror the front matter.
 */
function withMergedFields(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  texts: Versions<string>,
): Versions<string> {
  const read = (text: string): StoredRecord | undefined =>
    text ? recordIn(draft, kind, file, text) : undefined;
  const records = mapVersions(texts, read);
  if (!records.ours || !records.theirs) return texts;
  let current = texts;
  const rewrite = (edit: (text: string, record: StoredRecord) => string): void => {
    const edited = attempt(() =>
      mapVersions(current, (text, name) => (records[name] ? edit(text, records[name]) : text)),
    );
    if (!(edited instanceof DocketryError)) current = edited;
  };

  // A ref may name a record that arrives with this merge, and is not on disk yet.
  const display: DisplayValue = (field, value, path) => {
    const text = attempt(() => bodyText(draft, kind, field, value, path));
    if (text instanceof DocketryError && field.format) throw text;
    return text instanceof DocketryError ? toText(value) : text;
  };
  const settled: Fields = {};
  for (const { name, homes } of kind.fields) {
    const values = mapVersions(records, (record) => record && own(record.fields, name));
    const merged = mergeValue(kind, name, values);
    if (!merged) continue;
    settled[name] = merged.value ?? null;
    const isInBody = homes.some((home) => home !== 'front-matter' && home !== 'none');
    if (isInBody && !winningSide(values, sameValue))
      rewrite((text) => writeField({ kind, path: file.path, display }, text, name, merged.value));
  }

  for (const mirror of kind.mirrors ?? []) {
    rewrite((text, record) => {
      const identity = identityOf(record);
      const valuesWith = (fields: Fields): Fields =>
        templateValues(draft.workspace, kind, { ...identity, fields: { ...identity.fields, ...fields } });
      // A mirror that was out of step has been edited by hand, and is merged as text.
      const isEdited = isMirrorStale(kind, new MarkdownDocument(record.text), mirror, valuesWith({}));
      const isCurrent = !isMirrorStale(kind, new MarkdownDocument(text), mirror, valuesWith(settled));
      return isEdited || isCurrent ? text : writeMirror(kind, text, mirror, valuesWith(settled), () => {});
    });
  }
  return current;
}
