// Looks for text or a pattern in a file.

import { DocketryError, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { isMapping } from '../util/value.ts';
import { literal, quoted } from '../util/words.ts';

export interface Search {
  text: string;
  isPattern?: boolean | undefined;
}

export const describeSearch = ({ text, isPattern }: Search): string =>
  isPattern ? `/${text}/` : quoted(text.trim());

export function toRegExp({ text, isPattern }: Search): RegExp {
  try {
    return new RegExp(isPattern ? text : literal(text), 'gm');
  } catch (error) {
    throw new DocketryError('invalid-kind', messageOf(error).replace('/gm:', '/:'));
  }
}

const PATTERN_SECONDS = 2;

export function findAll(path: string, text: string, search: Search): RegExpExecArray[] {
  if (!search.text) return [];
  const pattern = toRegExp(search);
  const find = (): RegExpExecArray[] => [...text.matchAll(pattern)];
  try {
    // Only a script's time limit can stop a regular expression that backtracks without end.
    const found: RegExpExecArray[] = search.isPattern
      ? lazy.vm().runInNewContext('find()', { find }, { timeout: PATTERN_SECONDS * 1000 })
      : find();
    // `^` and `$` also match after the last line end, where there is no line.
    return found.filter(({ index }, at) => !at || index < text.length);
  } catch (error) {
    if (!isMapping(error) || error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new DocketryError(
      'limit',
      `The pattern ${describeSearch(search)} took more than ${PATTERN_SECONDS} seconds on ${path}`,
    );
  }
}

/** Fills in `$&`, `$1` and `$<name>`. `$$` is a `$`. */
export function withGroups(text: string, match: RegExpExecArray): string {
  return text.replace(/\$(?:[$&]|([1-9]\d?)|<(\w+)>)/g, (sign, digits?: string, name?: string) => {
    if (name) return match.groups && name in match.groups ? (match.groups[name] ?? '') : sign;
    if (!digits) return sign === '$$' ? '$' : match[0];
    const group = Number(digits) < match.length ? digits : digits.charAt(0);
    return Number(group) < match.length ? (match[Number(group)] ?? '') + digits.slice(group.length) : sign;
  });
}
