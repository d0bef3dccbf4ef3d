import { join, relative } from 'node:path';
import type { UpdateResult } from '../api/write/update-records.ts';
import type { FileChange, WriteResult } from '../changes/commit.ts';
import type { TouchedText } from '../engine/edits/text-edit.ts';
import { quoted } from '../util/words.ts';
import { isInside, realPath } from '../workspace/confine.ts';
import { dim, green, red, yellow } from './style.ts';

/**
 * A relative path for a file below the current folder, else an absolute one, so that it is clear where a write went.
 */
export function displayPath(root: string, path: string): string {
  const here = process.cwd();
  const real = join(realPath(root), path);
  return isInside(here, real) ? relative(here, real) : join(root, path);
}

const STYLES = { create: green, edit: yellow, move: yellow, delete: red };

export function changeLine(root: string, { op, path, from }: FileChange): string {
  return `${STYLES[op](op.padEnd(6))} ${from ? `${displayPath(root, from)} ${dim('→')} ` : ''}${displayPath(root, path)}`;
}

export function changeLines({ root, changes }: WriteResult): string[] {
  return changes.map((change) => `  ${changeLine(root, change)}`);
}

const VERBS: Record<TouchedText['action'], string> = {
  set: 'Rewrote',
  append: 'Added to',
  replace: 'Replaced text in',
};

/** A line for each box and section that an edit touched, each after a line break. */
export function touchedLines({
  boxes = [],
  sections = [],
}: Pick<UpdateResult, 'boxes' | 'sections'>): string {
  const lines = [
    ...sections.map(({ ref, action, section }) => ({
      ref,
      text: `${VERBS[action]} the ${section === null ? 'body' : `section ${quoted(section)}`}`,
    })),
    ...boxes.map(({ ref, number, text, ticked }) => ({
      ref,
      text: `${ticked ? 'Ticked' : 'Cleared'} box ${number}: ${text}`,
    })),
  ];
  const areSeveral = lines.some(({ ref }) => ref !== lines[0]?.ref);
  return lines.map(({ ref, text }) => `\n${areSeveral ? `${ref}: ` : ''}${text}`).join('');
}
