// docketry's block in .gitattributes. The lines around it are the user's.

import type { Draft } from '../../changes/draft.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { DocketryError, placed } from '../../util/errors.ts';
import { DRIVER_NAME } from './driver-command.ts';
import { mergedGlobs } from './globs.ts';

const FILE = '.gitattributes';
const START = '# docketry:start';
const END = '# docketry:end';
const BLOCK = new RegExp(`^${START}.*\\n(?:.*\\n)*?${END}.*\\n`, 'm');

export function addAttributes(draft: Draft): void {
  const lines = mergedGlobs(draft).map((glob) => `${toPattern(glob)} merge=${DRIVER_NAME}\n`);
  const block = `${START} (written by docketry init --git, which each clone runs once)\n${lines.join('')}${END}\n`;
  const old = draft.read(FILE);
  if (old === undefined) {
    draft.create(FILE, block);
    return;
  }
  const conflict = findMergeConflict(old);
  if (conflict) throw placed(FILE, conflict);
  const others = old.replace(BLOCK, '');
  if (others.includes(START))
    throw new DocketryError(
      'unreadable',
      `${FILE} has a '${START}' with no '${END}'. Mend or remove the block`,
    );
  // In .gitattributes the last line wins, so a new block goes first and leaves the user's own choices in force.
  draft.edit(FILE, (text) =>
    others === text ? block + (text && `\n${text}`) : text.replace(BLOCK, () => block),
  );
  const chosen = others.split('\n').filter((line) => /^[^#].*\s[-!]?merge(?:=|\s|$)/.test(line));
  if (chosen.length && others === old)
    draft.notices.push(
      `These lines of ${FILE} still decide how their files are merged: ${chosen.join('; ')}`,
    );
}

/** The slash ties a pattern to this folder. A space would end the pattern, and older gits cannot read a quoted one. */
const toPattern = (glob: string): string => `/${glob.replace(/\s/g, '[[:space:]]')}`;
