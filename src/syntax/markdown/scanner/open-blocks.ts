// A forgotten closing fence, or a missing blank line after HTML, makes the block swallow the text below it. That is
// valid Markdown, but not what the author meant. Such a block is called a runaway here.
import { DocketryError } from '../../../util/errors.ts';
import type { Span } from '../../../util/splice.ts';
import { quoted, shorten } from '../../../util/words.ts';
import { parseCheckbox } from '../checkboxes.ts';
import { contentOf, type Line, readLines, toBlocks } from './lines.ts';

/** Whether the text opens a fence or a comment that would swallow whatever follows it. */
export function leavesBlockOpen(text: string): boolean {
  return /```|~~~|</.test(text) && readLines(text).some(({ isUnclosed }) => isUnclosed);
}

export interface Runaway {
  /** The block's first line. */
  opener: Line;
  /** The first line in it that was meant to be Markdown. */
  hidden: Line;
}

const isHeadingOrBox = (text: string): boolean =>
  /^ {0,3}#{2,6}\s/.test(text) || parseCheckbox(text) !== undefined;

/**
 * Finds the blocks that seem to have run past their end, and that hide a line which `isMeant` accepts. In a block
 * with no closing line at all, a line that `isAlsoMeant` accepts is enough.
 */
export function findRunaways(
  lines: readonly Line[],
  isMeant = isHeadingOrBox,
  isAlsoMeant = isHeadingOrBox,
): Runaway[] {
  const raw = lines.filter(({ hidden, block }) => hidden && block !== 'code');
  const lastIsOpen = raw.some(({ isUnclosed, block }) => isUnclosed && block === 'fence');
  return toBlocks(raw).flatMap(([opener, ...inside]) => {
    const hasCloser = !opener.isUnclosed && opener.block !== 'html';
    const hidden = inside.find(({ text }) => isMeant(text) || (!hasCloser && isAlsoMeant(text)));
    if (!hidden) return [];
    const opening = /^(?:`+|~+|<!--)/.exec(contentOf(opener))?.[0] ?? '';
    // An unclosed block runs on to the closing line of a later block, so it contains that block's opening line.
    const holdsOpener = (line: Line): boolean =>
      opener.block === 'fence'
        ? new RegExp(`^[-*+>\\d.) ]{0,9}${opening}\\w`).test(contentOf(line))
        : line.text.includes(opening);
    // The "closing" fence may really open the next block. A sign of that is text right below it, not a blank line.
    const below = lines[(inside.at(-1)?.number ?? 0) + 1 - (lines[0]?.number ?? 0)];
    const endsAtOpener = lastIsOpen && opener.block === 'fence' && !!below?.text.trim();
    const isRunaway =
      opener.isUnclosed ||
      (opener.block === 'html'
        ? !/^<(?:pre|script|style|textarea)\b/i.test(contentOf(opener))
        : endsAtOpener || inside.some(holdsOpener));
    return isRunaway ? { opener, hidden } : [];
  });
}

export function describeRunaway({ opener, hidden }: Runaway): string {
  const [first, lost] = [opener, hidden].map((line) => quoted(shorten(line.text.trim(), 40)));
  const cause =
    opener.block === 'html' && !opener.isUnclosed
      ? `The HTML that starts with ${first} has no blank line after it`
      : `The ${opener.block === 'fence' ? 'code fence' : 'block'} that starts with ${first} is not closed`;
  return `${cause}, so Markdown takes ${lost} for a part of it`;
}

/** Refuses to edit a stretch of text in which a block has swallowed a heading: where it should end would be a guess. */
export function assertNoRunaway(text: string, span: Span): void {
  const isHeading = (line: string): boolean => /^ {0,3}#{2,6}\s/.test(line);
  const runaway = findRunaways(readLines(text), isHeading, () => false).find(
    ({ opener }) => opener.start >= span.start && opener.start < span.end,
  );
  if (runaway) throw new DocketryError('unreadable', `${describeRunaway(runaway)}. Mend that first`);
}

const MOST_ROUNDS = 20;

/** Replaces the first character of each runaway with a backslash, so that it opens no block. Offsets stay the same. */
export function disarmRunaways(
  text: string,
  from: number,
  isMeant: (text: string) => boolean,
): { text: string; lines: Line[] } {
  let disarmed = text;
  for (let round = 0; ; round++) {
    const lines = readLines(disarmed, from);
    const runaways = findRunaways(lines, isMeant).map(({ opener }) => opener);
    const openers = [...runaways, ...lines.filter(({ isUnclosed }) => isUnclosed)];
    if (!openers.length || round === MOST_ROUNDS) return { text: disarmed, lines };
    // Without its opener, a fence changes how all later ones pair up, so those wait for the next round.
    const count = openers.findIndex(({ block }) => block === 'fence') + 1 || openers.length;
    const characters = disarmed.split('');
    for (const { content } of openers.slice(0, count)) characters[content] = '\\';
    disarmed = characters.join('');
  }
}
