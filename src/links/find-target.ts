// From what a user typed to the record, file, commit or URL that it names.

import type { Draft } from '../changes/draft.ts';
import { resolveCommit } from '../git/commits.ts';
import { Repository } from '../git/repository.ts';
import { findRecord, kindInRef } from '../query/find-record.ts';
import { entryAt, existingPath } from '../storage/loose-file.ts';
import type { StoredRecord } from '../storage/record.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { fileTarget, type OuterTarget, readOuterRef } from './outer-targets.ts';
import { fileNamed, wikiName } from './wiki-names.ts';

export const isOuter = (target: StoredRecord | OuterTarget): target is OuterTarget => 'sort' in target;

export const HASH = /^[\da-f]{7,64}$/i;

/** Refuses what does not exist, except a URL, which is taken on trust. */
export function findTarget(draft: Draft, typed: string): StoredRecord | OuterTarget {
  const title = wikiName(typed);
  const stated = readOuterRef(draft.workspace, typed);
  if (stated?.sort === 'url') return stated;
  if (stated?.sort === 'commit') return findCommit(draft, stated.name) ?? refuse('commit', stated.name);
  const file = findFile(draft, stated ? typed.slice('file:'.length) : typed);
  if (stated && !file) refuse('file or folder', stated.name);
  // `docs` may be a record's name as well as a folder's. `docs/` and `a.ts` can only be paths.
  const isPath = file && (stated || /\/|\.\w+(?:[#:]|$)/.test(typed));
  const record = attempt(() => findRecord(draft, title ?? (stated && file ? file.name : typed)));
  if (!(record instanceof DocketryError)) return !isPath || record.path === file.name ? record : file;
  if (isPath) return file;
  if (record.code !== 'not-found' || kindInRef(typed)) throw record;
  const page = title && fileNamed(draft, title, '');
  const other = page ? fileTarget(page) : (file ?? (HASH.test(typed) ? findCommit(draft, typed) : undefined));
  if (other) return other;
  throw typed.includes('/')
    ? new DocketryError('not-found', `No record, file or folder matches ${quoted(typed)}`)
    : record;
}

function findFile({ workspace }: Draft, typed: string): OuterTarget | undefined {
  // A file's own name may end in what looks like a place in it.
  for (const { name, suffix } of [{ name: typed, suffix: '' }, fileTarget(typed)]) {
    const path = existingPath(workspace, name);
    if (path)
      return { sort: 'file', name: path, suffix: entryAt(workspace, path) === 'folder' ? '/' : suffix };
  }
  return undefined;
}

function findCommit({ workspace }: Draft, name: string): OuterTarget | undefined {
  const repository = new Repository(workspace.root);
  const hash = resolveCommit(repository, name);
  if (repository.problem) refuse('commit', name, `: ${repository.problem}`);
  return hash ? { sort: 'commit', name: hash, suffix: '' } : undefined;
}

function refuse(what: string, name: string, reason = ''): never {
  throw new DocketryError('not-found', `No ${what} matches ${quoted(name)}${reason}`);
}

/** For a search: also a file or commit that has gone, where the text has the form of one. */
export function soughtTarget(draft: Draft, typed: string): OuterTarget | undefined {
  const found = attempt(() => findTarget(draft, typed));
  if (!(found instanceof DocketryError)) return isOuter(found) ? found : undefined;
  const stated = readOuterRef(draft.workspace, typed);
  if (stated || kindInRef(typed)) return stated;
  if (HASH.test(typed)) return { sort: 'commit', name: typed, suffix: '' };
  return /\/|\.[a-z]\w*$/i.test(typed) ? fileTarget(typed) : undefined;
}
