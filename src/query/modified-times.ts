// When a record last changed. A clone resets every file's time, so git is asked about the files that it has.

import { statSync } from 'node:fs';
import type { Draft } from '../changes/draft.ts';
import { Repository } from '../git/repository.ts';
import type { StoredRecord } from '../storage/record.ts';
import { readDate, readInstant } from '../util/dates.ts';
import type { Warning } from '../util/errors.ts';
import { toText } from '../util/value.ts';

interface Times {
  repository: Repository;
  /** By the folder that git was asked about: the time of each unchanged file's last commit. */
  committed: Map<string, Map<string, number>>;
}

const known = new WeakMap<Draft, Times>();

export function modifiedAt(draft: Draft, record: StoredRecord): number {
  const { root } = draft.workspace;
  const stated = record.ownPath ? undefined : statedTime(record);
  if (stated !== undefined) return stated;
  const times = known.get(draft) ?? { repository: new Repository(root), committed: new Map() };
  known.set(draft, times);
  const [top = ''] = record.path.split('/', 1);
  const folder = record.path.startsWith(`${record.kind.dir}/`) ? record.kind.dir : top;
  const committed = times.committed.get(folder) ?? commitTimes(times.repository, folder);
  times.committed.set(folder, committed);
  return (
    committed.get(record.path) ??
    statSync(`${root}/${record.path}`, { throwIfNoEntry: false })?.mtimeMs ??
    Date.now()
  );
}

/** If git was asked and could not answer. */
export function modifiedWarnings(draft: Draft): Warning[] {
  return known.get(draft)?.repository.warnings("The files' own times stand for when records changed") ?? [];
}

/** An entry's file changes with every other entry, so its own date says more. */
function statedTime({ kind, fields }: StoredRecord): number | undefined {
  const text = toText(fields[kind.fields.find(({ touch }) => touch)?.name ?? 'updated']);
  const date = readDate(text);
  return readInstant(text) ?? (date ? Date.parse(`${date}T00:00`) : undefined);
}

function commitTimes(repository: Repository, folder: string): Map<string, number> {
  const times = new Map<string, number>();
  if (!repository.hasCommits || folder.startsWith('..')) return times;
  const pathspec = `:(literal)${folder}`;
  // Looking for renames reads the files' contents, which a partial clone lacks.
  const flags = ['--format=%x00/%ct', '--name-status', '-z', '--no-renames', '--relative', '--root'];
  const log = repository.text(['log', ...flags, '--', pathspec]) ?? '';
  for (const commit of log.split('\0/').slice(1).reverse()) {
    const [seconds, ...changes] = commit.split(/\0\n?/);
    for (let index = 0; index < changes.length - 1; index += 2) {
      const path = changes[index + 1] ?? '';
      if (changes[index] === 'D') times.delete(path);
      else times.set(path, Number(seconds) * 1000);
    }
  }
  for (const path of repository.uncommitted(pathspec)) times.delete(path);
  return times;
}
