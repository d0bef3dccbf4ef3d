// Looks for text or a pattern in a file. An answer is plain text wherever it stands.

import { toLf } from '../../syntax/text-file.ts';
import { fill, type TemplateOwner } from '../../templates/compile.ts';
import { DocketryError, messageOf } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { type Fields, isMapping } from '../../util/value.ts';
import { literal, quoted } from '../../util/words.ts';

export interface Search {
  text: string;
  isPattern?: boolean | undefined;
}

/** A tag that prints a value, as opposed to one of a block, a partial or a comment. */
const VALUE_TAG = /(?<![\\{])\{\{(?!~?\s*(?:[#/>^!]|else\b))(?:"[^"]*"|'[^']*'|[^"'])+?\}\}/g;

/** Fills a template, and gives the author's text and the values by turns. No answer can hold a control character. */
export function fillApart(kind: TemplateOwner, source: string, values: Fields): string[] {
  const marked = source.replace(/\{(\{\{[^{}]+\}\})\}/g, '$1').replace(VALUE_TAG, '\x01$&\x01');
  return toLf(fill(kind, marked, values)).split('\x01');
}

export function fillSearch(
  kind: TemplateOwner,
  source: string | { pattern: string },
  values: Fields,
): Search {
  if (typeof source === 'string') return { text: toLf(fill(kind, source, values)) };
  const parts = fillApart(kind, source.pattern, values);
  const escaped = parts.map((part, at) => (at % 2 ? literal(part).replaceAll('-', '\\-') : part));
  return { text: escaped.join(''), isPattern: true };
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
