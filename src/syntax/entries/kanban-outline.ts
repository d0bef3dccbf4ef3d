// Which of a board's lines are columns and which are cards.

import { kebabCase } from '../../util/slug.ts';
import { type Span, splice } from '../../util/splice.ts';
import { isFileAside } from '../markdown/asides.ts';
import { readCheckbox } from '../markdown/checkboxes.ts';
import { type Heading, isAccidental } from '../markdown/headings.ts';
import type { Line } from '../markdown/scanner/lines.ts';
import { type Outline, outliner } from './outline.ts';

/** A line that ends the card above it. */
export interface Mark extends Span {
  /** `other` is the board's title, its configuration, or a footer. */
  is: 'column' | 'card' | 'other' | 'configuration';
  title: string;
  problem?: string;
}

const CARD_LINE = /^ {0,3}#{2,6}[ \xa0]{1,9}[^\s|]{1,40}[ \xa0]{0,9}\|/;
const ANY_CARD = /^\s{0,20}#{2,6}\s{0,9}(?:[A-Za-z]+-\d+\s{0,9}\||TASK-\d)|^\*\*TASK-\d+[\s*]{0,9}\|/;
export const CARD_FORM = "A card's heading must have the form '### ID | Title'";

export const NOT_A_CARD = "A list item or a row is not a card. Write it as '### ID | Title'";

const INDENTED = 'This card is indented so far that Markdown reads it as code';
const NO_SPACE = "A column's heading needs a space after the ##";

const outlineOf = outliner((line) => CARD_LINE.test(line));
const known = new WeakMap<Outline, Mark[]>();

export function marksOf(text: string): Mark[] {
  const outline = outlineOf(text);
  const marks = known.get(outline) ?? findMarks(outline);
  known.set(outline, marks);
  return marks;
}

const KNOWN_COLUMN = /^(?:to-?do|backlog|doing|in-progress|(?:in-)?review|blocked|done)(?:-\d+)?$/;
const NO_COLUMN = /^(?:(?:table-of-)?contents|toc|legend|notes|links|references|about)$/;
const USUAL_COLUMN = /^(?:[^-]+|to-do|in-[^-]+|on-hold|up-next|won-?t-do)$/;

/**
 * Tells which headings are columns. To Markdown, text with `---` right below it is an H2. Below a card, that is more
 * likely its last line and a rule, unless the text is a column's name or the board draws its columns that way.
 */
function columnTest({ text, headings }: Outline): (heading: Heading) => boolean {
  const isH2 = ({ level, line }: Heading): boolean => level === 2 && !line.depth && !ANY_CARD.test(line.text);
  const isShort = (one: Heading): boolean =>
    one.isUnderlined && /\n *--- *\n?$/.test(text.slice(one.start, one.end));
  const hasHashes = headings.some(
    (one) => isH2(one) && !one.isUnderlined && kebabCase(one.title) !== 'configuration',
  );
  const inCards = new Set<Heading>();
  let above: Heading | undefined;
  for (const one of headings) {
    if (!one.isUnderlined) above = one.level < 4 ? one : above;
    else if (above && (above.level === 3 || ANY_CARD.test(above.line.text))) inCards.add(one);
  }
  const first = headings.find((one) => isH2(one) && kebabCase(one.title) !== 'configuration');
  const isManner = first !== undefined && isShort(first) && !inCards.has(first);
  const listed = inCards.size
    ? /^\*\*Columns\b[*: ]*(.*)/m.exec(text)?.[1]?.split(/[|()]/).map(kebabCase)
    : [];
  const isNamed = (name: string): boolean => KNOWN_COLUMN.test(name) || !!listed?.includes(name);
  const isDeliberate = (one: Heading): boolean => {
    if (isAccidental(one)) return false;
    if (isShort(one) && !isManner && inCards.has(one)) return isNamed(kebabCase(one.title));
    const isLong = !isShort(one) && one.title.split(' ').length < 5;
    return !hasHashes || isLong || USUAL_COLUMN.test(kebabCase(one.title));
  };
  return (heading) => isH2(heading) && (!heading.isUnderlined || isDeliberate(heading));
}

function findMarks(outline: Outline): Mark[] {
  const isColumn = columnTest(outline);
  const marks: Mark[] = [];
  const hasCards = /###|Last Task ID/.test(outline.text);
  let next = 0;
  let divider: Mark | undefined;
  const add = (is: Mark['is'], { start, end }: Span, title: string, problem?: string): void => {
    const mark = { is, start, end, title, problem };
    marks.push(mark);
    if (is !== 'card') divider = mark;
  };
  for (const line of outline.lines) {
    if (isIndentedCard(line)) add('card', line, '', INDENTED);
    if (line.hidden || line.block === 'blank') continue;
    // Obsidian keeps its settings in a comment at the end.
    if (line.text.startsWith('%% kanban')) add('other', line, '');
    const heading = outline.headings[next]?.line === line ? outline.headings[next++] : undefined;
    const isTop = heading && !line.depth && (!heading.isUnderlined || isPlainH1(heading));
    if ((isTop && heading.level === 3) || ANY_CARD.test(line.text))
      add('card', line, '', heading ? undefined : CARD_FORM);
    else if (heading && isColumn(heading))
      add(kebabCase(heading.title) === 'configuration' ? 'configuration' : 'column', heading, heading.title);
    else if (isTop && heading.level === 1 && KNOWN_COLUMN.test(kebabCase(heading.title)))
      add('column', heading, heading.title);
    else if (isTop && heading.level === 1) add('other', heading, heading.title);
    else if (line.block === 'paragraph' && /^##\p{L}/u.test(line.text)) add('card', line, '', NO_SPACE);
    else if (isLooseBox(line, marks.at(-1))) add('card', line, '', NOT_A_CARD);
    else if (!hasCards && isBareItem(line, divider)) add('card', line, '', NOT_A_CARD);
  }
  for (const [index, mark] of marks.entries()) {
    const isProse =
      mark.is === 'column' && marks[index + 1]?.is !== 'card' && NO_COLUMN.test(kebabCase(mark.title));
    if (isProse) mark.is = 'other';
  }
  const footer = footerOf(outline.lines, marks);
  if (footer) add('other', footer, '');
  return marks;
}

/** One line with `====` below it. More lines than that are a paragraph that someone has ruled off. */
const isPlainH1 = ({ level, title }: Heading): boolean => level === 1 && !title.includes('\n');

const isIndentedCard = ({ block, depth, text }: Line): boolean =>
  block === 'code' && !depth && /^\s+### TASK-\d+ ?\|/.test(text);

/** A bullet right below a column such as To Do. */
const isBareItem = ({ continued, text }: Line, above: Mark | undefined): boolean =>
  above?.is === 'column' && !continued && /^[-*+] \S/.test(text) && KNOWN_COLUMN.test(kebabCase(above.title));

/** A box, or a line with a card's id, that stands in a column and not in a card. */
function isLooseBox(line: Line, above: Mark | undefined): boolean {
  const isInColumn = above?.is === 'column' || above?.problem === NOT_A_CARD;
  return (
    isInColumn &&
    !line.continued &&
    (readCheckbox(line) !== undefined || /^\W{0,9}TASK-\d+\W{0,3}[|:]/.test(line.text))
  );
}

/** Finds the board's footer, a rule and a few plain lines at the very end, which is not part of the last card. */
function footerOf(lines: readonly Line[], marks: Mark[]): Line | undefined {
  const last = marks.at(-1);
  if (last?.is !== 'card' || !marks.some(({ is }) => is === 'column')) return undefined;
  const end = lines.slice(-12).filter(({ block, start }) => block !== 'blank' && start > last.start);
  const index = end.findLastIndex(({ block, depth }) => block === 'rule' && !depth);
  const isPlain = (line: Line): boolean => !readCheckbox(line) && !/^\*\*(Subtasks|Notes)/.test(line.text);
  return index !== -1 && end.length - index < 6 && end.slice(index).every(isPlain)
    ? end[index]
    : end.slice(-1).find(({ text }) => isFileAside(text));
}

/** The board with `***` in place of each `---` that was meant as a rule, but that Markdown reads as an underline. */
export function boardAsMeant(source: string): string {
  const outline = outlineOf(source);
  const isColumn = columnTest(outline);
  return outline.headings
    .filter((heading) => heading.isUnderlined && !isColumn(heading) && !isPlainH1(heading))
    .reduce((text, { titleSpan, end }) => {
      const underline = { start: titleSpan.end, end };
      return splice(text, underline, text.slice(underline.start, end).replace(/[-=]/g, '*'));
    }, outline.text);
}
