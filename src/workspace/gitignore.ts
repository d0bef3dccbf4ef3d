// The patterns of .gitignore, read here so that they also count where git is absent or the folder is no repository.

import { literal } from '../util/words.ts';

export interface IgnorePattern {
  /** Tested on a path from the root, which ends in `/` for a folder. */
  expression: RegExp;
  isNegated: boolean;
}

const PART = /(?<=^|\/)\*\*(?:\/|$)|\*+|\?|\[[!^]?[\w.-]+\]|\\?./g;

function translate(part: string): string {
  if (part === '**/') return '(?:[^/]+/)*';
  if (part[0] === '*') return '[^/]*';
  if (part === '?') return '[^/]';
  return part.length > 2 ? part.replace(/^\[[!^]/, '[^/') : literal(part.at(-1) ?? '');
}

/** `folder` is the one that holds the file: empty, or ending in `/`. */
export function parseGitignore(text: string, folder: string): IgnorePattern[] {
  return text.split('\n').flatMap((line) => {
    const [, bang, glob, slash] = /^(?!#)(!?)(.+?)(\/?)(?<!\\) *$/.exec(line) ?? [];
    if (!glob?.trim()) return [];
    const start = literal(folder) + (glob.includes('/') ? '' : '(?:[^/]+/)*');
    const rest = glob
      .replace(/^\//, '')
      .replace(/\/\*\*$/, '/?*')
      .replace(PART, translate);
    try {
      return { expression: new RegExp(`^${start}${rest}${slash || '/?'}$`), isNegated: bang === '!' };
    } catch {
      // Git also passes over a pattern such as `[z-a]`.
      return [];
    }
  });
}

export function isIgnored(patterns: readonly IgnorePattern[], path: string): boolean {
  return patterns.findLast(({ expression }) => expression.test(path))?.isNegated === false;
}
