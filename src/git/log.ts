// Reads a stretch of history, with the files that each commit changed.

import type { Repository } from './repository.ts';

export interface ChangedFile {
  /** From the workspace's root. Files outside the workspace are left out. */
  path: string;
  /** The ids of its contents before and after. One is undefined for a file that was added or deleted. */
  before: string | undefined;
  after: string | undefined;
}

export interface LoggedCommit {
  hash: string;
  parents: string[];
  /** When it was committed, in milliseconds. */
  time: number;
  author: string;
  subject: string;
  body: string;
  /** Empty for a merge. */
  files: ChangedFile[];
}

const blobId = (id: string | undefined): string | undefined => (/^0*$/.test(id ?? '') ? undefined : id);

/** The commits that `last` has and `base` has not. Looking for renames would need contents that a partial clone lacks. */
export function readLog(repository: Repository, base: string | undefined, last: string): LoggedCommit[] {
  const flags = ['--raw', '--no-abbrev', '--no-renames', '--relative', '--root', '--encoding=UTF-8', '-z'];
  const format = '--format=%H %ct %P%x00%aN%x00%s%x00%b';
  const range = [last, ...(base ? [`^${base}`] : []), '--'];
  const words = repository.text(['log', format, ...flags, ...range])?.split('\0') ?? [];
  const commits: LoggedCommit[] = [];
  for (let at = 0; at < words.length - 1; ) {
    const word = (words[at++] ?? '').trim();
    if (word.startsWith(':')) {
      const [, , before, after] = word.split(' ');
      commits.at(-1)?.files.push({ path: words[at++] ?? '', before: blobId(before), after: blobId(after) });
    } else if (word) {
      const [hash = '', seconds, ...parents] = word.split(' ');
      const [author = '', subject = '', body = ''] = words.slice(at, at + 3);
      commits.push({ hash, parents, time: Number(seconds) * 1000, author, subject, body, files: [] });
      at += 3;
    }
  }
  return commits;
}

/** The contents with these ids. Any that git lacks are left out. */
export function readBlobs(repository: Repository, ids: readonly string[]): Map<string, Buffer> {
  const output = ids.length ? repository.bytes(['cat-file', '--batch'], `${ids.join('\n')}\n`) : undefined;
  const blobs = new Map<string, Buffer>();
  for (let at = 0; output && at < output.length; ) {
    const start = output.indexOf('\n', at) + 1;
    const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
    if (size) blobs.set(id, output.subarray(start, start + Number(size)));
    at = size ? start + Number(size) + 1 : start;
  }
  return blobs;
}
