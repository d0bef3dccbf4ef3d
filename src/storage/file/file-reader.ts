import { posix } from 'node:path';
import { readFrontMatter } from '../../syntax/front-matter/read-front-matter.ts';
import type { Neighbours, Reader } from '../reader.ts';
import type { KindFile } from '../record.ts';
import { fileParser } from './read-file.ts';
import { sharedHeadingTest } from './read-title.ts';

export function fileReader(neighbours: Neighbours): Reader {
  const { draft, kind } = neighbours;
  const parse = fileParser(
    draft.workspace,
    kind,
    sharedHeadingTest(draft, () => neighbours.readablePaths()),
  );
  return {
    read(file, text, { sift, mayPass }) {
      if (mayPass && !kind.signature && !mayPass(text, file.path)) {
        // The file is not wanted, but broken front matter must still be reported.
        readFrontMatter(text);
        return [];
      }
      if (kind.number?.sideFiles && isSideFile(neighbours, file, text)) return [];
      const record = parse(file, text);
      if (record && neighbours.sharesId(file)) record.sharesId = true;
      return record && (!sift || sift(record)) ? [record] : [];
    },
  };
}

export const hasFrontMatter = (text: string | undefined): boolean => /^\s*(---|\+\+\+)/.test(text ?? '');

/** Whether a file is only notes for a record beside it: it has that record's number, and no front matter. */
function isSideFile(neighbours: Neighbours, file: KindFile, text: string): boolean {
  if (!file.values.number || hasFrontMatter(text)) return false;
  const readable = new Set(neighbours.readablePaths());
  const isBeside = (other: KindFile): boolean =>
    other.values.number === file.values.number && posix.dirname(other.path) === posix.dirname(file.path);
  return neighbours
    .files()
    .some(
      (other) =>
        isBeside(other) &&
        readable.has(other.path) &&
        hasFrontMatter(neighbours.draft.readScanned(other.path)),
    );
}
