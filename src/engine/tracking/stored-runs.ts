// What is remembered of a tracked generator's runs. It is committed, so each run has a file of its own, and two
// branches that each add one merge cleanly.
//
// The base of a later merge is the text that was generated, and not the template, whose helpers, partials and pack may
// be gone by then. With the run's own words taken out, runs have the same text, which is stored once under its hash.
// A text is never removed, as a run on another branch may need it.

import type { Draft } from '../../changes/draft.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { DocketryError, inFile, messageOf, placed } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { type Fields, isMapping } from '../../util/value.ts';
import { compareText, literal } from '../../util/words.ts';
import { confine } from '../../workspace/confine.ts';
import { isFolder, readFolder } from '../../workspace/disk.ts';
import type { Edit } from '../files/plan-files.ts';

export const TRACKED_FOLDER = '.docketry/tracked';

const VERSION = 1;

export type PlacedEdit = Edit & { path: string };

/** `there`: the file had it already. `failed`: the user was told to make it. */
export type PastEdit = PlacedEdit & { outcome: 'made' | 'there' | 'failed' };

export interface Run {
  generator: string;
  /** Among the generator's runs. Those of two branches may share a number. */
  order: number;
  dest?: string | undefined;
  cwd?: string | undefined;
  /** Every field that the generator had, with null for one that was left empty. */
  answers: Fields;
  /** The fields whose answers reached only files that git ignores. */
  withheld?: string[] | undefined;
  /** What would come out otherwise on another day or computer, such as `today`. */
  values: Fields;
  /** What `«0»`, `«1»` and so on stand for in its texts. */
  words: string[];
  /** By path, the hash of what was generated. Null for a file that is not this run's to update. */
  files: Record<string, string | null>;
  /** Those of `files` that it made only because no other run had, such as an index. */
  shared?: string[] | undefined;
  edits: PastEdit[];
}

export interface StoredRun {
  path: string;
  run: Run;
}

export const hashOf = (content: string | Buffer): string =>
  lazy.crypto().createHash('sha256').update(content).digest('hex').slice(0, 16);

/** Oldest first, with those that the draft has added. */
export function readRuns(draft: Draft, generator?: string): StoredRun[] {
  const folder = confine(draft.workspace, TRACKED_FOLDER);
  const onDisk = isFolder(folder) ? readFolder(folder).map(({ name }) => `${TRACKED_FOLDER}/${name}`) : [];
  const start = `${TRACKED_FOLDER}/${generator ? `${generator}.` : ''}`;
  return [...new Set([...onDisk, ...draft.touched])]
    .filter((path) => path.startsWith(start) && path.endsWith('.json'))
    .flatMap((path) => {
      const text = draft.read(path);
      return text === undefined ? [] : { path, run: parseRun(path, text) };
    })
    .sort((a, b) => a.run.order - b.run.order || compareText(a.path, b.path));
}

function parseRun(path: string, text: string): Run {
  const conflict = findMergeConflict(text);
  if (conflict) throw placed(path, conflict);
  return inFile(path, () => {
    const { version, ...run } = parseObject(text);
    if (typeof version === 'number' && version > VERSION)
      throw new DocketryError('unreadable', 'A newer docketry wrote it. Upgrade docketry');
    const { generator, order, answers, values, words, files, edits } = run;
    const isWhole =
      typeof generator === 'string' &&
      typeof order === 'number' &&
      [answers, values, files].every(isMapping) &&
      Object.values(files ?? {}).every((hash) => hash === null || /^[\da-f]+$/.test(hash)) &&
      Array.isArray(words) &&
      words.every((word) => word && typeof word === 'string') &&
      Array.isArray(edits) &&
      edits.every((edit) => isMapping(edit) && typeof edit.path === 'string');
    if (!isWhole) throw damaged('a part is missing');
    return run as unknown as Run;
  });
}

function parseObject(text: string): Fields {
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    throw damaged(messageOf(error));
  }
}

const damaged = (reason: string): DocketryError =>
  new DocketryError(
    'unreadable',
    `This run cannot be read: ${reason}. Restore the file, or delete it to stop tracking the run`,
  );

export function writeRun(draft: Draft, { path, run }: StoredRun): void {
  const text = `${JSON.stringify({ version: VERSION, ...run }, null, 2)}\n`;
  const old = draft.read(path);
  if (old === undefined) draft.create(path, text);
  // The project's formatter may have laid it out otherwise.
  else if (JSON.stringify(JSON.parse(old)) !== JSON.stringify(JSON.parse(text))) draft.overwrite(path, text);
}

export const TEXTS_FOLDER = `${TRACKED_FOLDER}/texts`;

const textPath = (hash: string): string => `${TEXTS_FOLDER}/${hash}.txt`;

function withoutWords(text: string, words: readonly string[]): string {
  const longestFirst = words.toSorted((a, b) => b.length - a.length);
  return text.replace(new RegExp([...longestFirst.map(literal), '«'].join('|'), 'g'), (word) =>
    word === '«' ? '«»' : `«${words.indexOf(word)}»`,
  );
}

export const hashOfText = (text: string, words: readonly string[]): string =>
  hashOf(withoutWords(text, words));

/** Gives the text's hash. */
export function saveText(draft: Draft, text: string, words: readonly string[], mode?: number): string {
  const shared = withoutWords(text, words);
  const hash = hashOf(shared);
  if (!draft.exists(textPath(hash))) draft.create(textPath(hash), shared, mode && mode & 0o666);
  return hash;
}

/** Undefined for a file that is not text, of which only the hash is kept. */
export function loadText(draft: Draft, hash: string, words: readonly string[]): string | undefined {
  return draft
    .read(textPath(hash))
    ?.replace(/«(\d*)»/g, (_all, index: string) => (index ? (words[Number(index)] ?? '') : '«'));
}

/** For showing a write: what is remembered of its runs is left out, unless that is all that changes. */
export function withoutTracking<T extends { path: string }>(changes: T[]): T[] {
  const others = changes.filter(({ path }) => !path.startsWith(`${TRACKED_FOLDER}/`));
  return others.length ? others : changes;
}
