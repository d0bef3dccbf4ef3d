import { type Span, trimSpan } from '../../util/splice.ts';
import { type Marked, markedBelow } from './marked-sections.ts';
import { type Line, readLines } from './scanner/lines.ts';

/** The span covers the heading's own lines, with any underline. */
export interface Heading extends Span {
  level: number;
  title: string;
  titleSpan: Span;
  /** Its first line. */
  line: Line;
  isUnderlined: boolean;
}

/** Every heading, those inside lists and quotes too. */
export function readHeadings(text: string, lines: readonly Line[]): Heading[] {
  const headings: Heading[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (line?.block !== 'heading') continue;
    while (lines[index + 1]?.block === 'heading' && !lines[index + 1]?.opens) index++;
    const underline = lines[index + 1]?.block === 'underline' ? lines[index + 1] : undefined;
    let level = underline && text[underline.content] === '-' ? 2 : 1;
    while (!underline && text[line.content + level] === '#') level++;
    const titleSpan = underline
      ? trimSpan(text, { start: line.content, end: underline.start })
      : withoutClosingMarks(text, trimSpan(text, { start: line.content + level, end: line.end }));
    const title = text.slice(titleSpan.start, titleSpan.end);
    const { start } = line;
    headings.push({
      start,
      end: (underline ?? line).end,
      level,
      title,
      titleSpan,
      line,
      isUnderlined: !!underline,
    });
  }
  return headings;
}

/** `## Title ##` has the title "Title", and `## C#` the title "C#". */
function withoutClosingMarks(text: string, span: Span): Span {
  let { end } = span;
  while (end > span.start && text[end - 1] === '#') end--;
  return end < span.end && /\s/.test(text.charAt(end - 1))
    ? trimSpan(text, { start: span.start, end })
    : span;
}

/** The span runs from the heading to the next one that is as high or higher. */
export interface Section extends Heading {
  /** The section without its heading. */
  content: Span;
  /** Set if its text is between two marker comments. */
  marked: Marked | undefined;
}

/** A heading inside a list, a quote or marked text belongs to that, and starts no section. */
export function readSections(text: string, lines: readonly Line[] = readLines(text)): Section[] {
  const sections: Section[] = [];
  const open: Section[] = [];
  const hasMarkers = text.includes(':BEGIN -->');
  let markedUpTo = 0;
  for (const heading of readHeadings(text, lines)) {
    if (heading.line.depth || heading.start < markedUpTo) continue;
    for (let last = open.at(-1); last && last.level >= heading.level; last = open.at(-1)) {
      last.end = last.content.end = heading.start;
      open.pop();
    }
    const { start, level, title, titleSpan, line, isUnderlined } = heading;
    const content = { start: heading.end, end: text.length };
    const marked = hasMarkers && level > 1 ? markedBelow(text, heading.end, lines) : undefined;
    markedUpTo = marked?.outerEnd ?? 0;
    const section = { start, end: text.length, level, title, titleSpan, line, isUnderlined, content, marked };
    open.push(section);
    sections.push(section);
  }
  return sections;
}

/** Whether a heading is probably an accident: Markdown reads `Status: Open` with `---` right below it as an H2. */
export function isAccidental({ isUnderlined, level, title }: Heading): boolean {
  return isUnderlined && level === 2 && /\n|:|\.$/.test(title);
}
