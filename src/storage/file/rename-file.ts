import type { Draft } from '../../changes/draft.ts';
import { readValue } from '../../kinds/fields/values.ts';
import { inLog } from '../../kinds/places/logs.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { restyle } from '../../util/slug.ts';
import { toText } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import { parentNumber } from '../ids.ts';
import { nextNumber } from '../naming/file-numbers.ts';
import { pathPart, slugFor } from '../paths.ts';
import { refOf, type StoredRecord } from '../record.ts';
import type { FieldChanges, Renaming } from '../storage.ts';
import { type Identity, identityOf, templateValues } from '../template-values.ts';

export function renameFile(
  draft: Draft,
  record: StoredRecord,
  wanted: Identity,
  renaming: Renaming,
  asked: FieldChanges,
): string[] {
  const { kind, file } = record;
  const renamed: string[] = [];
  /** A field whose default repeats the name or the number is kept in step with it. */
  const follow = (part: string): void => {
    const uses = new RegExp(`\\{\\{(?:\\w+ )?${part}\\}\\}`);
    for (const field of kind.fields) {
      const { name, default: source } = field;
      if (typeof source !== 'string' || !uses.test(source) || !(name in record.fields)) continue;
      const filled = (identity: Identity): string =>
        fill(kind, source, templateValues(draft.workspace, kind, identity));
      // A value that someone has chosen stays.
      if (!source.includes('{{number}}') && toText(record.fields[name]) !== filled(identityOf(record)))
        continue;
      asked[name] = wanted.fields[name] = readValue(field, filled(wanted));
    }
  };
  if (file.place.pattern.has('slug') && (renaming.slug || (renaming.followsTitle && !kind.slug?.fixed))) {
    const title = toText(wanted.fields.title);
    wanted.slug = restyle(slugFor(kind, title, renaming.slug), renaming.slug ?? title, file.place.wordStyle);
    renamed.push('slug');
    follow('slug');
  }
  const per = file.place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
  const changesGroup = per && per.name in asked && pathPart(kind, per, wanted) !== file.values[per.key];
  if (renaming.renumber && !file.values.number)
    throw new DocketryError('not-allowed', `${refOf(record)} has no number in its file name`);
  if (!file.values.number || !(renaming.renumber || changesGroup)) return renamed;

  const group = per && (changesGroup ? pathPart(kind, per, wanted) : file.values[per.key]);
  const log = kind.logs.find(({ dir }) => dir === file.dir);
  wanted.id = wanted.number = nextNumber(
    draft.workspace,
    collectionOf(draft, inLog(kind, log)),
    group,
    parentNumber(kind, wanted),
  );
  follow('number');
  return [...renamed, 'number'];
}
