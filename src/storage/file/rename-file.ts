import type { Draft } from '../../changes/draft.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { restyle } from '../../util/slug.ts';
import { toText } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import { nextNumber } from '../naming/file-numbers.ts';
import { pathPart, slugFor } from '../naming/paths.ts';
import { refOf, type StoredRecord } from '../record.ts';
import type { FieldChanges, Renaming } from '../storage.ts';
import { type Identity, templateValues } from '../template-values.ts';

export function renameFile(
  draft: Draft,
  record: StoredRecord,
  wanted: Identity,
  renaming: Renaming,
  asked: FieldChanges,
): string[] {
  const { kind, file } = record;
  const renamed: string[] = [];
  if (!kind.slug?.fixed && file.place.pattern.has('slug') && (renaming.slug || renaming.followsTitle)) {
    const title = toText(wanted.fields.title);
    wanted.slug = restyle(slugFor(kind, title, renaming.slug), renaming.slug ?? title, file.place.wordStyle);
    renamed.push('slug');
  }
  const per = file.place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
  const changesGroup = per && per.name in asked && pathPart(kind, per, wanted) !== file.values[per.key];
  if (renaming.renumber && !file.values.number)
    throw new DocketryError('not-allowed', `${refOf(record)} has no number in its file name`);
  if (!file.values.number || !(renaming.renumber || changesGroup)) return renamed;

  const group = per && (changesGroup ? pathPart(kind, per, wanted) : file.values[per.key]);
  wanted.id = wanted.number = nextNumber(draft.workspace, collectionOf(draft, kind), group);
  for (const { name, default: source } of kind.fields) {
    if (typeof source !== 'string' || !source.includes('{{number}}') || !(name in record.fields)) continue;
    asked[name] = wanted.fields[name] = fill(kind, source, templateValues(draft.workspace, kind, wanted));
  }
  return [...renamed, 'number'];
}
