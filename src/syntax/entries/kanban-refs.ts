// People write a card's dependencies anywhere in it: on one line, on several, or as bullets below the label.
import { literal } from '../../util/words.ts';
import type { EntryField } from './entry-format.ts';

const BULLET = String.raw`[-*+] +(?!\[[ xX]\])`;
const NOTHING = /^(none|n\/a|[-–—])?\.?$/i;

/** Matches the field's label with its value or bullets. A line that also holds other fields does not match. */
export function refLines({ label }: EntryField): RegExp {
  const value = String.raw`(?:[ \t]*\n(?:[ \t]{0,9}${BULLET}.*\n){1,999}|(?!.* \| \*\*).*\n)`;
  return new RegExp(String.raw`^\*\*${literal(label)}(?:\*\* ?:|:\*\*)(${value})`, 'gm');
}

/** The refs on the lines that `refLines` matches, joined by commas. Undefined when the card has no such line. */
export function readRefs(block: string, lines: RegExp): string | undefined {
  const texts = [...block.matchAll(lines)].flatMap(([, text = '']) => text.split('\n'));
  if (!texts.length) return undefined;
  return texts
    .map((text) => text.trim().replace(/^[-*+] +/, ''))
    .filter((text) => !NOTHING.test(text))
    .join(', ');
}

/** Puts `line` in place of the first match of `refLines`, and drops the other matches. */
export function replaceRefs(block: string, lines: RegExp, line: string): string {
  const pending = [line];
  return block.replace(lines, () => pending.pop() ?? '');
}
