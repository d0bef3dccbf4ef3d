// A record that takes a new number in the middle of a merge leaves references to mend, in files that the driver cannot
// see or in commits that are still to be replayed. A note in the state folder tells `check --fix`.

import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { attempt, tolerate } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';

export const NOTES_FILE = `${STATE_FOLDER}/renumbered.jsonl`;

export interface Renumbering {
  kind: string;
  /** The id that the incoming record had, and that another record keeps. */
  from: string;
  to: string;
  title: string;
  /** For a record that is a file: where it was. */
  path?: string | undefined;
}

export interface Note extends Renumbering {
  /** The last commit before the record came in. */
  head: string;
}

const toLines = (notes: readonly Note[]): string => notes.map((note) => `${JSON.stringify(note)}\n`).join('');

/** For the driver, which has no draft to commit. */
export function appendNotes(workspace: Workspace, notes: readonly Note[]): void {
  const folder = confine(workspace, STATE_FOLDER);
  mkdirSync(folder, { recursive: true });
  tolerate(['EEXIST'], () => writeFileSync(join(folder, '.gitignore'), '*\n', { flag: 'wx' }));
  appendFileSync(confine(workspace, NOTES_FILE), toLines(notes));
}

export function readNotes(draft: Draft): Note[] {
  const text = attempt(() => draft.read(NOTES_FILE));
  // A merge that was given up and tried again has left each note twice.
  return [...new Set(typeof text === 'string' ? text.split('\n') : [])].flatMap((line) => toNote(line) ?? []);
}

export function replaceNotes(draft: Draft, notes: readonly Note[]): void {
  if (!draft.exists(NOTES_FILE)) {
    if (notes.length) draft.create(NOTES_FILE, toLines(notes));
  } else if (notes.length) draft.overwrite(NOTES_FILE, toLines(notes));
  else draft.remove(NOTES_FILE);
}

function toNote(line: string): Note | undefined {
  try {
    const { kind, from, to, title, path, head } = JSON.parse(line);
    const isWhole = [kind, from, to, title, path ?? ''].every((value) => typeof value === 'string');
    return isWhole && /^[\da-f]{40,64}$/.test(head) ? { kind, from, to, title, path, head } : undefined;
  } catch {
    return undefined;
  }
}

export const describeRenumbering = ({ from, to, title }: Renumbering): string =>
  `Both sides used ${from}, so the incoming ${quoted(title)} is now ${to}`;
