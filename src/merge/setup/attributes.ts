// docketry's block in .gitattributes. The lines around it are the user's.

import type { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { collectionOf } from '../../storage/collection.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed } from '../../util/errors.ts';
import { lineNumberAt } from '../../util/splice.ts';
import { DRIVER_NAME } from './driver-command.ts';
import { covers, globsOf, mergedGlobs } from './globs.ts';

const FILE = '.gitattributes';
const START = '# docketry:start';
const END = '# docketry:end';
const BLOCK = new RegExp(`^${START}.*\\n(?:.*\\n)*?${END}.*\\n`, 'm');

/**
 * If the block is there but leaves out a kind that has records, as after `adopt`, git would merge those by line without
 * a word.
 */
export function checkAttributes(draft: Draft): Found[] {
  const text = draft.exists(FILE) && attempt(() => draft.read(FILE));
  const block = typeof text === 'string' ? BLOCK.exec(text) : null;
  if (!block) return [];
  const patterns = block[0].split('\n').map((line) => line.split(' ')[0] ?? '');
  const isCovered = (glob: string): boolean =>
    patterns.some((pattern) => pattern === toPattern(glob) || covers(pattern, toPattern(glob)));
  const { kinds } = loadKinds(draft.workspace, presentKindNames(draft.workspace));
  const names = kinds.flatMap((kind) =>
    collectionOf(draft, kind).isEmpty() || globsOf(draft, kind).every(isCovered) ? [] : kind.name,
  );
  if (!names.length) return [];
  return [
    {
      path: FILE,
      line: lineNumberAt(block.input, block.index),
      severity: 'warning',
      rule: 'stale-attributes',
      message: `The merge driver is not set for the files of ${names.join(', ')}`,
      fix: () => addAttributes(draft),
    },
  ];
}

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
