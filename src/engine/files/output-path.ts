import { posix } from 'node:path';
import { type FileEntry, inDir, type Kind } from '../../kinds/kind.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { compile, fill } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, isBlank, toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { STATE_FOLDER } from '../../workspace/workspace.ts';

/** Where an item of `files` is written, from the workspace's root. */
export function outputPath(kind: Kind, entry: FileEntry, values: Fields, record?: StoredRecord): string {
  const source = entry.path ?? '';
  // The record's folder may be spelled otherwise than its pattern renders here, as when a choice is a slug in it.
  const shared = kind.places
    .map(({ pattern }) => `${posix.dirname(pattern.source)}/`)
    .find((folder) => record && entry.isInDir && folder.includes('{{') && `${source}/`.startsWith(folder));
  const rest = source.slice(shared?.length);
  assertAnswersFit(kind, rest, values);
  // An answer that was left out leaves an empty folder name, which is dropped.
  const path = fill(kind, rest, values).replace(/^\/+|(?<=\/)\/+/g, '');
  const start = shared && record ? posix.dirname(record.path) : entry.isInDir ? inDir(kind, '') : '';
  return posix.join(start, checkedPath(path || '.'));
}

function assertAnswersFit(kind: Kind, source: string, values: Fields): void {
  for (const [part] of source.matchAll(/\{\{(?![#/>^!]|else\b)[^{}]+\}\}/g)) {
    const template = attempt(() => compile(kind, part));
    if (template instanceof DocketryError) continue;
    const [name = ''] = template.uses;
    const text = template.render(values);
    const answer = `Invalid ${name} ${quoted(toText(values[name]))}. It goes into a path`;
    if (!text && !isBlank(values[name]))
      throw new DocketryError('invalid-value', `${answer} and needs a letter or a digit`);
    if (/^([/~]|[a-z]:)/i.test(text) && source.startsWith(part))
      throw new DocketryError('outside-workspace', `${answer} and must stay inside the workspace`);
  }
}

/** Refuses what an answer may have made of a path. Links and `.git` are left to `confine`. */
export function checkedPath(path: string): string {
  if (/(^|\/)\.\.(\/|$)|^\/|\\/.test(path))
    throw new DocketryError(
      'outside-workspace',
      `${quoted(path)} could lead outside the workspace: a path must be relative, with / and without ..`,
    );
  if (/\p{Cc}/u.test(path) || `${path}/`.toLowerCase().startsWith(`${STATE_FOLDER}/`))
    throw new DocketryError('invalid-value', `${quoted(path)} cannot be the path of a file`);
  return path;
}
