// People write a card's dependencies anywhere in it: on one line, on several, or as bullets below the label.
import { literal } from '../../util/words.ts';
import type { EntryField } from './entry-format.ts';

const BULLET = String.raw`[-*+] +(?!\[[ xX]\])`;
const NOTHING = /^(none|n\/a|[-–—])?\.?$/i;

/** Matches the field's own lines. A line of several cells is not one of them. */
export function refLines({ label }: EntryField): RegExp {
  const value = String.raw`(?:[ \t]*\n(?:[ \t]{0,9}${BULLET}.*\n){1,999}|(?!.* \| \*\*).*\n)`;
  return new RegExp(String.raw`^\*\*${literal(label)}(?:\*\* ?:|:\*\*)(${value})`, 'gm');
}

/** What those lines name, as one list. Undefined when the card has no such line. */
export function readRefs(block: string, lines: RegExp): string | undefined {
  const texts = [...block.matchAll(lines)].flatMap(([, text = '']) => text.split('\n'));
  if (!texts.length) return undefined;
  return texts
    .map((text) => text.trim().replace(/^[-*+] +/, ''))
    .filter((text) => !NOTHING.test(text))
    .join(', ');
}

/** Puts `line` in place of the first of those lines, and drops the others. */
export function replaceRefs(block: string, lines: RegExp, line: string): string {
  const pending = [line];
  return block.replace(lines, () => pending.pop() ?? '');
}
