// The one Markdown scanner. It finds the blocks of CommonMark and GFM, and tells each line which
// block it is in. Headings, boxes, labels, links and tables are all read from these lines.
import type { Span } from '../../../util/splice.ts';
import { countDefinitionLines } from '../definitions.ts';
import { isTableHead } from '../table-cells.ts';
import { htmlBlockAt } from './html-blocks.ts';
import { LineCursor } from './line-cursor.ts';

export type Block =
  | 'blank'
  | 'paragraph'
  | 'heading'
  | 'underline'
  | 'rule'
  | 'table'
  | 'definition'
  | 'fence'
  | 'code'
  | 'comment'
  | 'html';

/** The span includes the newline, and `text` does not. */
export interface Line extends Span {
  text: string;
  number: number;
  block: Block;
  /** Whether it is the first line of its block. */
  opens: boolean;
  /** The offset at which its own text starts, after indentation, bullets and quote marks. */
  content: number;
  /** How many list items, quotes and footnotes it is inside. */
  depth: number;
  /** How many of those began on an earlier line. */
  continued: number;
  /** In code or HTML, where nothing is a heading, a box or a label. */
  hidden: boolean;
  /** On the first line of a fence or an HTML block: nothing closes it before the text ends. */
  isUnclosed: boolean;
}

/** The lines from `from` on, which is usually where the front matter ends. */
export function readLines(text: string, from = 0): Line[] {
  const scanner = new Scanner();
  for (let start = 0, number = 1; start < text.length; number++) {
    const newline = text.indexOf('\n', start);
    const end = newline === -1 ? text.length : newline + 1;
    if (start >= from) scanner.add(text.slice(start, newline === -1 ? end : newline), start, end, number);
    start = end;
  }
  return scanner.finish();
}

/** The lines grouped by block, without the blank ones between blocks. */
export function toBlocks(lines: readonly Line[]): [Line, ...Line[]][] {
  const blocks: [Line, ...Line[]][] = [];
  for (const line of lines) {
    if (line.block === 'blank') continue;
    const last = blocks.at(-1);
    if (line.opens || !last) blocks.push([line]);
    else last.push(line);
  }
  return blocks;
}

/** A line without its indentation, bullets and quote marks. */
export const contentOf = (line: Line): string => line.text.slice(line.content - line.start);

/** A quote, or a list item or footnote whose lines are indented by `indent`. */
interface Container {
  isQuote: boolean;
  indent: number;
  isEmpty: boolean;
}

/** Deeper nesting is read as text, so that no line takes long to scan. */
const MOST_CONTAINERS = 100;

const HEADING = /#{1,6}(?:[ \t\xa0]|$)/y;
const FENCE = /`{3,}(?=[^`]*$)|~{3,}/y;
const UNDERLINE = /(?:=+|-+)[ \t\xa0]*$/y;
const RULE = /([-*_])(?:[ \t\xa0]*\1){2}(?:[ \t\xa0]|\1){0,9999}$/y;
const LIST_MARKER = /(?:[-*+]|\d{1,9}[.)])(?=[ \t\xa0]|$)/y;
const FOOTNOTE = /\[\^[^\s[\]]{1,999}\]:/y;
const OPENING_MARKS = '#`~<>=-*_+[|:0123456789';

class Scanner {
  private readonly lines: Line[] = [];
  private readonly containers: Container[] = [];
  private readonly cursor = new LineCursor();
  /** The block that the next line may continue, and the index of its first line. */
  private block: Block = 'blank';
  private blockStart = 0;
  /** What ends the open fence or HTML block. An HTML block without one ends at a blank line. */
  private closer: RegExp | undefined;
  /** How many of the containers the current line is in. */
  private depth = 0;
  private tooDeepForHeader: Line | undefined;

  add(text: string, start: number, end: number, number: number): void {
    this.cursor.reset(text);
    this.depth = this.continueContainers();
    const line: Line = {
      start,
      end,
      text,
      number,
      block: 'blank',
      opens: false,
      content: start,
      depth: 0,
      continued: this.depth,
      hidden: false,
      isUnclosed: false,
    };
    if (this.depth < this.containers.length || !this.continueRawBlock(line)) this.readOpenings(line);
    const { block } = line;
    line.content = start + this.cursor.position;
    line.depth = this.containers.length;
    line.hidden = block === 'fence' || block === 'code' || block === 'comment' || block === 'html';
    this.lines.push(line);
  }

  finish(): Line[] {
    const first = this.lines[this.blockStart];
    if (first && this.closer && !first.depth) first.isUnclosed = true;
    this.closeBlock();
    return this.lines;
  }

  private continueContainers(): number {
    const { cursor } = this;
    let count = 0;
    for (const container of this.containers) {
      if (container.isQuote) {
        if (cursor.indent > 3 || cursor.next !== '>') break;
        cursor.skipQuoteMark();
      } else if (cursor.isBlank) {
        if (container.isEmpty) break;
      } else if (cursor.indent >= container.indent) {
        cursor.skipColumns(container.indent);
        container.isEmpty = false;
      } else break;
      count++;
    }
    return count;
  }

  /** Inside a fence or an HTML block, only its end is looked for. */
  private continueRawBlock(line: Line): boolean {
    const { block, closer, cursor } = this;
    if (!closer && (block !== 'html' || cursor.isBlank)) return false;
    line.block = block;
    if (closer?.test(cursor.rest) && (block !== 'fence' || cursor.indent < 4)) this.closeBlock();
    return true;
  }

  private readOpenings(line: Line): void {
    const { cursor } = this;
    while (!cursor.isBlank && cursor.indent < 4 && OPENING_MARKS.includes(cursor.next)) {
      if (this.openLeaf(line)) return;
      if (!this.openContainer()) {
        if (this.openTable(line)) return;
        break;
      }
    }
    if (cursor.isBlank) {
      this.closeUnmatched();
    } else if (this.block === 'paragraph') {
      // A paragraph goes on even where the line lacks the quote mark or the indentation.
      line.block = 'paragraph';
      line.continued = this.containers.length;
      if (cursor.indent > 3) this.tooDeepForHeader = line;
    } else if (cursor.indent > 3) {
      this.open(line, 'code');
    } else if (this.block === 'table' && this.depth === this.containers.length) {
      line.block = 'table';
    } else {
      this.open(line, 'paragraph');
    }
  }

  private get isInParagraph(): boolean {
    return this.block === 'paragraph' && this.depth === this.containers.length;
  }

  private openLeaf(line: Line): boolean {
    const { cursor } = this;
    const { next } = cursor;
    if (next === '#') return cursor.match(HEADING) !== undefined && this.open(line, 'heading');
    if (next === '`' || next === '~') {
      const fence = cursor.match(FENCE);
      return fence !== undefined && this.open(line, 'fence', new RegExp(`^${next}{${fence.length},}\\s*$`));
    }
    if (next === '<') {
      const html = htmlBlockAt(cursor.rest, this.block === 'paragraph');
      if (!html) return false;
      this.open(line, html.isComment ? 'comment' : 'html', html.closer);
      if (html.closer?.test(cursor.rest)) this.closeBlock();
      return true;
    }
    if (this.isInParagraph && cursor.match(UNDERLINE) && this.underline(line)) return true;
    return cursor.match(RULE) !== undefined && this.open(line, 'rule');
  }

  private underline(line: Line): boolean {
    const words = this.lines.slice(this.blockStart + this.markDefinitions());
    if (!words.length) return false;
    for (const above of words) above.block = 'heading';
    line.block = this.block = 'underline';
    return true;
  }

  private openTable(line: Line): boolean {
    const header = this.lines.at(-1);
    if (!header || !this.isInParagraph || header === this.tooDeepForHeader) return false;
    if (!isTableHead(contentOf(header), this.cursor.rest)) return false;
    this.closeBlock();
    if (header.block !== 'paragraph') return false;
    header.opens = true;
    header.block = line.block = this.block = 'table';
    return true;
  }

  private openContainer(): boolean {
    const { cursor } = this;
    if (this.depth >= MOST_CONTAINERS) return false;
    if (cursor.next === '>') {
      cursor.skipQuoteMark();
      return this.push({ isQuote: true, indent: 0, isEmpty: false });
    }
    const footnote = cursor.next === '[' && cursor.match(FOOTNOTE);
    if (footnote) {
      cursor.skipMarker(footnote.length);
      cursor.skipColumns(cursor.indent);
      return this.push({ isQuote: false, indent: 4, isEmpty: false });
    }
    const marker = cursor.match(LIST_MARKER);
    if (!marker) return false;
    // Only a list that has text, and starts at 1, may break into a paragraph.
    if (this.isInParagraph && !/^(?:[-*+]|1[.)])\s+\S/.test(cursor.rest)) return false;
    const before = cursor.indent;
    cursor.skipMarker(marker.length);
    const gap = cursor.isBlank || cursor.indent > 4 ? 1 : cursor.indent;
    cursor.skipColumns(gap);
    return this.push({ isQuote: false, indent: before + marker.length + gap, isEmpty: cursor.isBlank });
  }

  private push(container: Container): true {
    this.closeUnmatched();
    this.depth = this.containers.push(container);
    return true;
  }

  private open(line: Line, block: Block, closer?: RegExp): true {
    this.closeUnmatched();
    line.opens = true;
    line.block = this.block = block;
    this.blockStart = this.lines.length;
    this.closer = closer;
    return true;
  }

  private closeUnmatched(): void {
    this.closeBlock();
    if (this.depth < this.containers.length) this.containers.length = this.depth;
  }

  private closeBlock(): void {
    if (this.block === 'paragraph') this.markDefinitions();
    this.block = 'blank';
    this.closer = undefined;
  }

  /** Link definitions can be told from text only when their paragraph is whole. Gives how many lines they take. */
  private markDefinitions(): number {
    const first = this.lines[this.blockStart];
    if (first?.text[first.content - first.start] !== '[') return 0;
    const lines = this.lines.slice(this.blockStart);
    let taken = 0;
    for (const count of countDefinitionLines(lines.map(contentOf).join('\n'))) {
      for (const line of lines.slice(taken, taken + count)) line.block = 'definition';
      taken += count;
      const next = lines[taken];
      if (next) next.opens = true;
    }
    return taken;
  }
}
