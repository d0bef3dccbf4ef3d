// docketry's block in .gitattributes. The lines around it are the user's.

import { sep } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { collectionOf } from '../../storage/collection.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed } from '../../util/errors.ts';
import { lineNumberAt } from '../../util/splice.ts';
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

export const DRIVER_NAME = 'docketry';

/** Quoted for the shell, and for git, which reads `%` as the start of a placeholder. */
const quote = (path: string): string =>
  `'${path.replaceAll(sep, '/').replaceAll("'", "'\\''").replaceAll('%', '%%')}'`;

/**
 * The shell script that git runs for each file. It tries the copy of docketry that installed it, then one on the PATH.
 * Unless that reports an outcome, git's own merge takes over, so a docketry that has gone or crashed costs nothing.
 */
export function driverCommand(script: string, node: string): string {
  const call = 'merge-driver -- %O %A %B %L %P "$@"';
  return [
    'set -- %S %X %Y',
    // Before 2.44, git has no placeholders for the labels, and leaves them as they are.
    '[ "$1" = %%S ] && set -- base ours theirs',
    `node=${quote(node)}`,
    '[ -x "$node" ] || node=node',
    `script=${quote(script)}`,
    `case $(if [ -f "$script" ]; then "$node" "$script" ${call}`,
    `elif command -v docketry >/dev/null; then docketry ${call}`,
    'fi) in merged) ;; conflict) exit 1 ;; *) git merge-file --marker-size=%L -L "$2" -L "$1" -L "$3" %A %O %B || exit 1 ;; esac',
  ].join('; ');
}
