// Finds the links in Markdown that can lead to a file.
import type { Span } from '../../util/splice.ts';
import { DEFINITION, LINK_DESTINATION, LINK_LABEL, LINK_TITLE, labelKey } from './definitions.ts';
import { decodeTarget } from './link-targets.ts';
import { HTML_TAG } from './scanner/html-blocks.ts';
import { contentOf, type Line, toBlocks } from './scanner/lines.ts';
import { cellSpans } from './table-cells.ts';

/** The span covers the path of the destination, without any `#anchor`. A reference has none of its own. */
export interface Link extends Span {
  form: 'inline' | 'definition' | 'reference' | 'wiki' | 'html';
  /** The path, decoded. */
  target: string;
  /** All of the link's markup. */
  whole: Span;
  /** The words that a reader sees. */
  words?: Span | undefined;
  /** What ties a reference to its definition. */
  label?: string;
  line: number;
}

/** Links and images outside code and comments, in every form, wherever they lead. */
export function readLinks(lines: readonly Line[]): Link[] {
  const blocks = toBlocks(lines).filter(
    (block) => !/^(fence|code)$/.test(block[0].block) && block.some(({ text }) => /[[<]/.test(text)),
  );
  const definitions = blocks.flatMap((block) =>
    block[0].block === 'definition' ? readDefinition(block) : [],
  );
  const labels = new Set(definitions.map(({ label }) => label));
  const inline = blocks.flatMap((block) => {
    const [first] = block;
    if (first.block === 'definition') return [];
    if (first.block !== 'table') return new InlineReader(toSource(block), labels).read(first.hidden);
    return block.flatMap(({ text, start, content, number }) =>
      cellSpans(text, { start: content - start, end: text.length }).flatMap((cell) => {
        const source = { text: text.slice(cell.start, cell.end), start: start + cell.start, line: number };
        return new InlineReader(source, labels).read(false);
      }),
    );
  });
  return [...definitions, ...inline].sort((a, b) => a.whole.start - b.whole.start);
}

/** Whether a link names a file by a path: no web address, no bare anchor and no reference. */
export const isFileLink = ({ target, form }: Link): boolean =>
  target !== '' && (form === 'wiki' || !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(target));

export const readFileLinks = (lines: readonly Line[]): Link[] => readLinks(lines).filter(isFileLink);

/** The file links of one line, whatever block it is in. */
export const linksOnLine = (line: Line): Link[] =>
  line.hidden ? [] : readFileLinks([{ ...line, block: 'paragraph', opens: true }]);

/** A block's text, with spaces for its bullets and quote marks so that every offset stays. */
interface Source {
  text: string;
  start: number;
  line: number;
}

function toSource(block: [Line, ...Line[]]): Source {
  const text = block.map((line) => contentOf(line).padStart(line.text.length)).join('\n');
  return { text, start: block[0].start, line: block[0].number };
}

const AS_DEFINITION = new RegExp(DEFINITION, 'd');

function readDefinition(block: [Line, ...Line[]]): Link | [] {
  const { text, start, line } = toSource(block);
  const match = AS_DEFINITION.exec(text);
  if (!match) return [];
  const whole = { start, end: (block.at(-1) ?? block[0]).end };
  return {
    form: 'definition',
    ...destinationIn(match, 2, start),
    whole,
    label: labelKey(match[1] ?? ''),
    line,
  };
}

/** The path in the first group that matched, from `group` on. */
function destinationIn(
  match: RegExpExecArray,
  group: number,
  offset: number,
): Pick<Link, 'start' | 'end' | 'target'> {
  const found = match.findIndex((text, index) => index >= group && text !== undefined);
  const [written = ''] = (match[found] ?? '').split(/(?<!&)#|\?/);
  const start = offset + (match.indices?.[found]?.[0] ?? match.index);
  return { start, end: start + written.length, target: decodeTarget(written) };
}

const TAIL = new RegExp(
  String.raw`\(\s{0,200}(?:(?:${LINK_DESTINATION})(?:\s{1,200}(?:${LINK_TITLE}))?\s{0,200})?\)`,
  'dy',
);
const REFERENCE = new RegExp(String.raw`${LINK_LABEL}|\[\]`, 'y');
const WIKI = /!?\[\[([^[\]|#\\\n]{1,500})(?:#[^[\]|\\\n]{0,500})?(?:\\?\|([^[\]\n]{0,500}))?\]\](?!\()/dy;
const TAG = new RegExp(String.raw`${HTML_TAG}|<[a-z][a-z\d+.-]{1,31}:[^\s<>]{0,2000}>`, 'iy');
const ADDRESS = /^<(?:a|img|source)\s(?:[^>]*?\s)?(?:href|src)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/di;

/** Reads one block from left to right, because code spans and HTML hide the brackets inside them. */
class InlineReader {
  private readonly source: Source;
  private readonly labels: ReadonlySet<string | undefined>;
  private readonly links: Link[] = [];
  /** Where each `[` or `![` is that still waits for its `]`. */
  private brackets: number[] = [];
  /** The closing marks that the rest of the block is known to lack, so that none is searched for twice. */
  private readonly absent = new Set<string>();
  private counted = 0;
  private line: number;

  constructor(source: Source, labels: ReadonlySet<string | undefined>) {
    this.source = source;
    this.labels = labels;
    this.line = source.line;
  }

  read(isHtml: boolean): Link[] {
    const marks = isHtml ? /</g : /\\.|`+|<|!?\[|\]/g;
    for (let match = marks.exec(this.source.text); match; match = marks.exec(this.source.text)) {
      const { 0: mark, index } = match;
      if (mark[0] === '`') marks.lastIndex = this.skipPast(`(?<!\`)${mark}(?!\`)`, marks.lastIndex);
      else if (mark === '<') marks.lastIndex = this.readHtml(index);
      else if (mark === ']') marks.lastIndex = this.closeBracket(index);
      else if (mark[0] !== '\\') marks.lastIndex = this.openBracket(index) ?? marks.lastIndex;
    }
    return this.links;
  }

  /** The offset after the next match of `closer`, or `from` if there is none. */
  private skipPast(closer: string, from: number): number {
    if (this.absent.has(closer)) return from;
    const pattern = new RegExp(closer, 'g');
    if (this.matchAt(pattern, from)) return pattern.lastIndex;
    this.absent.add(closer);
    return from;
  }

  private readHtml(at: number): number {
    if (this.source.text.startsWith('<!--', at)) return this.skipPast('-->', at + 2);
    const tag = this.matchAt(TAG, at)?.[0] ?? '<';
    const address = ADDRESS.exec(tag);
    if (address) this.add('html', destinationIn(address, 1, this.source.start + at), at, at + tag.length);
    return at + tag.length;
  }

  private openBracket(at: number): number | undefined {
    const wiki = this.matchAt(WIKI, at);
    const [name, words] = [wiki?.indices?.[1], wiki?.indices?.[2]].map((pair) => pair && this.span(...pair));
    if (!wiki || !name) {
      this.brackets.push(at);
      return undefined;
    }
    const end = at + wiki[0].length;
    this.add('wiki', { ...name, target: wiki[1]?.trim() ?? '', words: words ?? name }, at, end);
    return end;
  }

  private closeBracket(at: number): number {
    const { text, start } = this.source;
    const opening = this.brackets.pop();
    if (opening === undefined) return at + 1;
    const isImage = text[opening] === '!';
    const wordsStart = opening + (isImage ? 2 : 1);
    const words = this.span(wordsStart, at);
    const tail = this.matchAt(TAIL, at + 1);
    const reference = tail ? null : this.matchAt(REFERENCE, at + 1);
    const end = at + 1 + ((tail ?? reference)?.[0].length ?? 0);
    if (tail) {
      this.add('inline', { ...destinationIn(tail, 1, start), words }, opening, end);
    } else {
      const label = labelKey(reference?.[1] ?? text.slice(wordsStart, Math.min(at, wordsStart + 999)));
      if (!this.labels.has(label)) return at + 1;
      this.add('reference', { ...this.span(end, end), target: '', words, label }, opening, end);
    }
    // A link cannot hold another, though an image can.
    if (!isImage) this.brackets = this.brackets.filter((other) => text[other] === '!');
    return end;
  }

  private add(
    form: Link['form'],
    parts: Omit<Link, 'form' | 'whole' | 'line'>,
    from: number,
    to: number,
  ): void {
    for (; this.counted < to; this.counted++) if (this.source.text[this.counted] === '\n') this.line++;
    this.links.push({ form, ...parts, whole: this.span(from, to), line: this.line });
  }

  private span(from: number, to: number): Span {
    return { start: this.source.start + from, end: this.source.start + to };
  }

  private matchAt(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.source.text);
  }
}
