import { type Span, trimSpan } from '../text/splice.ts';

export interface Line extends Span {
  text: string;
  number: number;
  /** In a code fence or an HTML comment, where headings and checkboxes do not count. */
  hidden: boolean;
  /** The language of the fence that this line opens; empty when it names none. */
  opensFence?: string;
}

/** The lines from `from` on. Each span includes its newline; each text does not. */
export function readLines(text: string, from = 0): Line[] {
  const lines: Line[] = [];
  let closes: ((line: string) => boolean) | undefined;
  for (let start = 0, number = 1; start < text.length; number++) {
    const newline = text.indexOf('\n', start);
    const end = newline === -1 ? text.length : newline + 1;
    if (start >= from) {
      const content = text.slice(start, newline === -1 ? end : newline);
      const line: Line = { start, end, number, text: content, hidden: closes !== undefined };
      if (!closes) closes = openBlock(line);
      else if (closes(content)) closes = undefined;
      lines.push(line);
    }
    start = end;
  }
  return lines;
}

function openBlock(line: Line): ((line: string) => boolean) | undefined {
  const [opening, marker] = /^\s*(`{3,}|~{3,}|<!--)/.exec(line.text) ?? [];
  if (!opening || !marker) return undefined;
  const rest = line.text.slice(opening.length);
  if (marker === '<!--') return rest.includes('-->') ? undefined : (text) => text.includes('-->');
  if (marker[0] === '`' && rest.includes('`')) return undefined;
  line.hidden = true;
  line.opensFence = rest.trim();
  return (text) => text.trimStart().startsWith(marker) && /^(`+|~+)$/.test(text.trim());
}

/** Whether the text opens a fence or a comment that would swallow whatever follows it. */
export function leavesBlockOpen(text: string): boolean {
  return readLines(`${text}\n.`).at(-1)?.hidden ?? false;
}

export interface Section extends Span {
  level: number;
  title: string;
  titleSpan: Span;
  line: number;
  /** From under the heading to the next one that is as high or higher. */
  content: Span;
}

export function readSections(text: string, lines: Line[] = readLines(text)): Section[] {
  const sections: Section[] = [];
  const open: Section[] = [];
  lines.forEach((line, index) => {
    const section = line.hidden ? undefined : headingAt(text, lines, line, index);
    if (!section) return;
    for (let last = open.at(-1); last && last.level >= section.level; last = open.at(-1)) {
      last.end = last.content.end = section.start;
      open.pop();
    }
    open.push(section);
    sections.push(section);
  });
  return sections;
}

function headingAt(text: string, lines: Line[], line: Line, index: number): Section | undefined {
  const hashes = /^ {0,3}(#{1,6})(?=\s|$)/.exec(line.text);
  const underline = hashes ? undefined : underlineOf(lines, line, index);
  if (!hashes && !underline) return undefined;
  const titleSpan = trimSpan(text, { start: line.start + (hashes?.[0].length ?? 0), end: line.end });
  return {
    level: hashes?.[1]?.length ?? (underline?.text[0] === '=' ? 1 : 2),
    title: text.slice(titleSpan.start, titleSpan.end),
    titleSpan,
    line: line.number,
    start: line.start,
    end: text.length,
    content: { start: (underline ?? line).end, end: text.length },
  };
}

function underlineOf(lines: Line[], line: Line, index: number): Line | undefined {
  const next = lines[index + 1];
  const isUnderlined = next !== undefined && /^(={3,}|-{3,})\s*$/.test(next.text);
  return isUnderlined && /^[\p{L}\p{N}]/u.test(line.text) && !lines[index - 1]?.text.trim()
    ? next
    : undefined;
}

export interface Checkbox {
  ticked: boolean;
  /** The offset of the character between the brackets. */
  mark: number;
  text: string;
  line: Line;
}

export function readCheckbox(line: Line): Checkbox | undefined {
  const match = line.hidden ? null : /^\s*(?:[-*+]|\d{1,9}[.)])\s+\[([ \xa0xX])\](?=\s|$)/.exec(line.text);
  if (!match) return undefined;
  const { length } = match[0];
  return {
    ticked: /x/i.test(match[1] ?? ''),
    mark: line.start + length - 2,
    text: line.text.slice(length).trim(),
    line,
  };
}

export function readCheckboxes(lines: Line[]): Checkbox[] {
  return lines.flatMap((line) => readCheckbox(line) ?? []);
}

export function withoutComments(text: string): string {
  let result = '';
  let from = 0;
  for (let open = text.indexOf('<!--'); open !== -1; open = text.indexOf('<!--', from)) {
    const close = text.indexOf('-->', open);
    if (close === -1) break;
    result += text.slice(from, open);
    from = close + '-->'.length;
  }
  return result + text.slice(from);
}
