import {
  endOfLine,
  insertAt,
  type Span,
  splice,
  startOfLine,
  trimBlankLines,
  trimSpan,
} from '../text/splice.ts';
import { fold } from '../text/words.ts';
import { readSections, type Section } from './markdown.ts';

/** A heading without what varies between files: case, numbering, emoji, punctuation and comments. */
export function headingKey(title: string): string {
  const [visible = ''] = fold(title).split('<!--');
  return visible
    .replace(/^\d+[.)]\s/, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function findSection(sections: Section[], title: string): Section | undefined {
  const key = headingKey(title);
  const matches = sections.filter((section) => section.level > 1 && headingKey(section.title) === key);
  return matches.find((section) => section.level === 2) ?? matches[0];
}

/** A section's own lines: without the blank lines around them, or a `---` rule before the next section. */
export function sectionLines(text: string, section: Section): Span {
  let inner = trimSpan(text, section.content);
  const lastLine = startOfLine(text, inner.end);
  if (lastLine >= inner.start && text.slice(lastLine, inner.end) === '---') {
    inner = trimSpan(text, { start: inner.start, end: lastLine });
  }
  if (inner.start === inner.end) return { start: section.content.start, end: section.content.start };
  return { start: startOfLine(text, inner.start), end: endOfLine(text, inner.end) };
}

export function sectionText(text: string, section: Section): string {
  const { start, end } = sectionLines(text, section);
  return text.slice(start, end).trimEnd();
}

export function replaceSection(text: string, section: Section, content: string): string {
  const span = sectionLines(text, section);
  const lines = trimBlankLines(content);
  if (span.start < span.end) return splice(text, span, lines && `${lines}\n`);
  const isCramped = span.end < text.length && text[span.end] !== '\n';
  return lines ? splice(text, span, `\n${lines}\n${isCramped ? '\n' : ''}`) : text;
}

/** Adds lines at the end of a section, which is made at the end of the text if it is not there. */
export function appendToSection(text: string, title: string, addition: string): string {
  const section = findSection(readSections(text), title);
  if (!section) return appendBlock(text, `## ${title}\n\n${addition}`);
  const span = sectionLines(text, section);
  if (span.start === span.end) return replaceSection(text, section, addition);
  const lastLine = text.slice(startOfLine(text, span.end - 1), span.end);
  const continuesList = /^([-*] | {2})/.test(lastLine) && /^[-*] /.test(addition);
  return insertAt(text, span.end, `${continuesList ? '' : '\n'}${addition}\n`);
}

export function appendBlock(text: string, block: string): string {
  return `${text}${text === '' || text.endsWith('\n\n') ? '' : '\n'}${block}\n`;
}
