// What a format must do to be merged into, and the brackets that all three formats share.

import { endOfLine, insertAt, type Span, splice, startOfLine } from '../../util/splice.ts';
import { isMapping, type Value } from '../../util/value.ts';

export interface DataChange {
  /** `set` replaces the single value at `keys`. `add` puts one more into the mapping or the list there. */
  op: 'set' | 'add';
  keys: string[];
  /** The new key of a mapping. */
  key?: string;
  value: Value;
}

export interface DataEditor {
  read(text: string): Value;
  /** Undefined where the value is not written at its keys, as with an alias. */
  apply(text: string, change: DataChange): string | undefined;
}

export function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(startOfLine(text, offset), offset))?.[0] ?? '';
}

/** A value on one line. `pair` writes a key with its value, and `scalar` anything that is not a list or a mapping. */
export function inline(
  value: Value,
  pair: (key: string, value: string) => string,
  scalar: (value: Value) => string,
): string {
  const inner = (one: Value): string => inline(one, pair, scalar);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  if (!isMapping(value)) return scalar(value);
  const pairs = Object.entries(value).map(([key, one]) => pair(key, inner(one)));
  return pairs.length ? `{ ${pairs.join(', ')} }` : '{}';
}

/**
 * Adds an item after the `last` one between a pair of brackets, with the commas and lines that the others have.
 * `write` is given a margin if the item gets lines of its own. `step` is one level of indentation.
 */
export function addBetweenBrackets(
  text: string,
  brackets: Span,
  last: Span | undefined,
  step: string,
  write: (margin?: string) => string,
): string {
  const close = brackets.end - 1;
  const closingLine = startOfLine(text, close);
  const closesAlone = !text.slice(closingLine, close).trim();
  if (!last) {
    const margin = marginAt(text, close) + step;
    if (closesAlone) return insertAt(text, closingLine, `${margin}${write(margin)}\n`);
    const pad = text[close] === '}' ? ' ' : '';
    const start = text.slice(0, close).trimEnd().length;
    return splice(text, { start, end: close }, pad + write() + pad);
  }
  const margin = marginAt(text, last.start);
  if (!closesAlone) {
    const startsLine = startOfLine(text, last.start) + margin.length === last.start;
    return insertAt(text, last.end, `,${startsLine ? `\n${margin}` : ' '}${write()}`);
  }
  const rest = text.slice(last.end, close);
  const comma = rest.replace(/\/\*[\s\S]*?\*\/|(?:\/\/|#).*/g, '').includes(',') ? ',' : '';
  // Below any comments, which belong to what is above them, and above any blank lines.
  const end = endOfLine(text, last.end + rest.trimEnd().length);
  const added = insertAt(text, end, `${margin}${write(margin)}${comma}\n`);
  return comma ? added : insertAt(added, last.end, ',');
}
