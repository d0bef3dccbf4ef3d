// What `--from-record` makes records out of: another record, or any Markdown file.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { findRecordOrFile } from '../../query/find-record.ts';
import type { LooseFile } from '../../storage/loose-file.ts';
import { bodyOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { fill } from '../../templates/compile.ts';
import { own } from '../../util/value.ts';
import { literal } from '../../util/words.ts';

export interface Source extends LooseFile {
  /** Its ref, or the path of a file that is no record. */
  name: string;
  record?: StoredRecord;
}

export type Recipe = NonNullable<Kind['from']>[string];

export function findSource(draft: Draft, ref: string): Source {
  const found = findRecordOrFile(draft, ref);
  if (!('kind' in found)) return { ...found, name: found.path };
  const { path, title, fields } = found;
  return { path, title, fields, body: bodyOf(found), name: refOf(found), record: found };
}

/** The recipe for the source's kind, else the first whose key is a pattern that fits its path. */
export function recipeFor({ from = {} }: Kind, { path, record }: Source): Recipe {
  const fits = (pattern: string): boolean =>
    pattern.includes('*') && new RegExp(`^${pattern.split(/\*+/).map(literal).join('.*')}$`, 'i').test(path);
  return (
    (record && own(from, record.kind.name)) ?? Object.entries(from).find(([key]) => fits(key))?.[1] ?? {}
  );
}

/** The lines of the source's template. One that is still there, such as "- [ ] State the first task", says nothing. */
export function placeholdersOf({ record }: Pick<Source, 'record'>): Set<string> {
  const name = record?.kind.template && fill(record.kind, record.kind.template, record.fields);
  return new Set((name && record.kind.source(name)?.text.split('\n')) || []);
}
