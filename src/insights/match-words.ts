// How well a record matches some words, and where.

import { bodyOf, isClosed, type StoredRecord, type TextPrefilter } from '../storage/record.ts';
import { startOfLine } from '../util/splice.ts';
import { toText } from '../util/value.ts';
import { fold, isAscii, literal, shorten } from '../util/words.ts';

const EXCERPT_LENGTH = 160;

const fieldText = (record: StoredRecord): string =>
  [record.id, ...Object.values(record.fields).map(toText)].join('\n');

const proseOf = (record: StoredRecord): string => bodyOf(record) + (record.readSiblings?.() ?? '');

/** Rules a file out by its raw text, before parsing. A file with escapes always passes, as those can hide a word. */
export function quickTest(words: string[]): TextPrefilter {
  const patterns = words.map((word) => new RegExp(literal(word.slice(0, 200)), 'i'));
  return (text, path) => {
    if (text.includes('\\') || text.includes("''")) return true;
    const folded = Buffer.byteLength(text) === text.length ? text : fold(text);
    return patterns.every(
      (pattern) => pattern.test(folded) || pattern.test(isAscii(path) ? path : fold(path)),
    );
  };
}

/** A word counts most in the title, then in a field; in the body, repeats add less and less. */
export function scoreOf(record: StoredRecord, words: string[]): number {
  const [title, fields, body] = [fold(record.title), fold(fieldText(record)), fold(proseOf(record))];
  let score = 0;
  for (const word of words) {
    let repeats = 0;
    for (let at = body.indexOf(word); at !== -1 && repeats < 20; at = body.indexOf(word, at + word.length))
      repeats++;
    const inTitle = title.includes(word) ? (title.split(/[^\p{L}\p{N}]+/u).includes(word) ? 30 : 20) : 0;
    const points = inTitle + (fields.includes(word) ? 5 : 0) + Math.sqrt(repeats);
    if (!points) return 0;
    score += points;
  }
  const phrase = words.join(' ');
  const bonus = title === phrase ? 40 : title.includes(phrase) ? 15 : body.includes(phrase) ? 3 : 0;
  return (score + bonus) * (isClosed(record) ? 0.9 : 1);
}

/** From the body if it matches below its H1, else from a field. */
export function excerptOf(record: StoredRecord, words: string[]): string {
  for (const text of [proseOf(record).replace(/^\s*# .*/, ''), `${record.title}\n${fieldText(record)}`]) {
    const folded = fold(text);
    const at = [words.join(' '), ...words]
      .map((word) => folded.indexOf(word))
      .find((offset) => offset !== -1);
    if (at === undefined) continue;
    // Folding may change a line's length but never the number of lines.
    const line = text.split('\n', folded.slice(0, at).split('\n').length).at(-1) ?? '';
    const column = at - startOfLine(folded, at);
    const start =
      column > EXCERPT_LENGTH / 2 ? Math.max(line.lastIndexOf(' ', column - 30) + 1, column - 60) : 0;
    return (start ? '…' : '') + shorten(line.slice(start).trim(), EXCERPT_LENGTH);
  }
  return '';
}
