import type { Draft } from '../../changes/draft.ts';
import type { FieldChanges } from '../../engine/transitions.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { restyle } from '../../util/slug.ts';
import { toText } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import { refOf, type StoredRecord } from '../record.ts';
import { type Identity, templateValues } from '../template-values.ts';
import { takeEntryNumber } from './entry-numbers.ts';
import { nextNumber } from './file-numbers.ts';
import { pathPart, slugFor } from './paths.ts';

export interface Renaming {
  slug?: string | undefined;
  renumber?: boolean | undefined;
  /** Upkeep that the user did not ask for by name: it has no guards, and no effects of its own. */
  isUpkeep?: boolean;
}

/** Gives `wanted` its new slug and number, if any, and says which of them changed. */
export function renameIn(
  draft: Draft,
  record: StoredRecord,
  wanted: Identity,
  update: Renaming,
  asked: FieldChanges,
): string[] {
  const { kind, file } = record;
  const renamed: string[] = [];
  if (
    !record.entry &&
    !kind.slug?.fixed &&
    file.place.pattern.has('slug') &&
    (update.slug || (asked.title !== undefined && !update.isUpkeep))
  ) {
    const title = toText(wanted.fields.title);
    wanted.slug = restyle(slugFor(kind, title, update.slug), update.slug ?? title, file.place.wordStyle);
    renamed.push('slug');
  }
  if (record.entry && kind.id && kind.number && (update.renumber || 'prefix' in asked)) {
    wanted.number = update.renumber ? takeEntryNumber(draft, kind) : /\d+$/.exec(record.id)?.[0];
    wanted.id = fill(kind, kind.id, templateValues(draft.workspace, kind, wanted));
    return renamed;
  }
  const per = file.place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
  const changesGroup = per && per.name in asked && pathPart(kind, per, wanted) !== file.values[per.key];
  if (update.renumber && !file.values.number)
    throw new DocketryError('not-allowed', `${refOf(record)} has no number in its file name`);
  if (!file.values.number || !(update.renumber || changesGroup)) return renamed;

  const group = per && (changesGroup ? pathPart(kind, per, wanted) : file.values[per.key]);
  wanted.id = wanted.number = nextNumber(draft.workspace, collectionOf(draft, kind), group);
  for (const { name, default: source } of kind.fields) {
    if (typeof source !== 'string' || !source.includes('{{number}}') || !(name in record.fields)) continue;
    asked[name] = wanted.fields[name] = fill(kind, source, templateValues(draft.workspace, kind, wanted));
  }
  return [...renamed, 'number'];
}
