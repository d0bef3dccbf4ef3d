// Finding a section by its heading, and editing what stands under it.

import { DocketryError } from '../../util/errors.ts';
import { memoize } from '../../util/memoize.ts';
import { endOfLine, insertAt, type Span, splice, trimBlankLines } from '../../util/splice.ts';
import { fold } from '../../util/words.ts';
import { findOuterCloser, isFileAside } from './asides.ts';
import { labelKey } from './definitions.ts';
import { readSections, type Section } from './headings.ts';
import { closingOf, type Marked } from './marked-sections.ts';
import { lineTargets, type Target } from './proof.ts';
import { withoutComments } from './scanner/html-blocks.ts';
import { contentOf, type Line, readLines, toBlocks } from './scanner/lines.ts';

/** A heading without what varies between files: case, numbering, emoji, punctuation and comments. */
export const headingKey = memoize((title): string => {
  const [visible = ''] = fold(title).split(/<!--|\{#/);
  return visible
    .replace(/^\d+[.)]\s/, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
});

const visibleTitle = memoize((title) => withoutComments(title).replace(/\s+/g, ' ').trim());
const foldedTitle = memoize((title) => fold(visibleTitle(title)));

/** Whether two headings differ in a part that their keys leave out, as `1. Review` and `2. Review` or `C#` and `C++` do. */
export function contradicts(a: string, b: string): boolean {
  return [/^\W*(\d+)[.)]\s/, /\p{L}(#|\+\+?)(?!\S)/u].some((part) => {
    const [ofA, ofB] = [part.exec(a)?.[1], part.exec(b)?.[1]];
    return ofA !== undefined && ofB !== undefined && ofA !== ofB;
  });
}

/** The sections that a name fits best: exactly, else in any letter case, else by its words alone. */
export function matchSections(sections: readonly Section[], name: string): Section[] {
  // The first H1 is the title, unless the document uses H1s for its sections.
  const hasH1Sections = sections.filter(({ level }) => level === 1).length > 1;
  const candidates = sections.filter(({ level }) => level > 1 || hasH1Sections);
  for (const keyOf of [visibleTitle, foldedTitle, headingKey]) {
    const key = keyOf(name);
    const matches = candidates.filter(({ title }) => keyOf(title) === key && !contradicts(name, title));
    if (key && matches.length) return matches;
  }
  return [];
}

/** The section that a name fits best. If several fit equally, the first H2 among them, else the first. */
export function findSection(sections: readonly Section[], name: string): Section | undefined {
  const matches = matchSections(sections, name);
  return matches.find(({ level }) => level === 2) ?? matches[0];
}

/** A link definition or a footnote, with all its lines. */
interface Definition extends Span {
  label: string;
}

export function readDefinitions(lines: readonly Line[]): Definition[] {
  const definitions: Definition[] = [];
  let open: Definition | undefined;
  for (const line of lines) {
    if (line.block === 'blank') continue;
    const isFootnote = line.depth > 0 && /^ {0,3}\[\^/.test(line.text);
    if (!line.continued && line.opens) {
      const label = /\[((?:[^\]\\]|\\.)*)/.exec(line.text.slice(0, 1000))?.[1] ?? '';
      const isDefinition = isFootnote || (line.block === 'definition' && !line.depth);
      open = isDefinition ? { start: line.start, end: line.end, label: labelKey(label) } : undefined;
      if (open) definitions.push(open);
    } else if (open) open.end = line.end;
  }
  return definitions;
}

/** Where the text in these lines ends, not counting trailing blank lines, rules, link definitions and footers. */
export function endOfProse(lines: readonly Line[]): number | undefined {
  const definitions = readDefinitions(lines);
  for (const line of lines.toReversed()) {
    while ((definitions.at(-1)?.start ?? -1) > line.start) definitions.pop();
    const isDefinition = line.start < (definitions.at(-1)?.end ?? 0);
    if (
      line.text.trim() &&
      !isDefinition &&
      (line.depth || (line.block !== 'rule' && !isFileAside(line.text)))
    )
      return line.end;
  }
  return undefined;
}

function linesUnder(text: string, { content }: Section): Line[] {
  return readLines(text.slice(0, content.end), content.start);
}

/**
 * The span of a section's content. A trailing footer or link definition is left out, as it serves the whole document.
 */
export function sectionLines(text: string, section: Section): Span {
  if (section.marked) return { start: section.marked.start, end: section.marked.end };
  const { start } = section.content;
  const closer = findOuterCloser(text.slice(start, section.end)) ?? section.end;
  const lines = linesUnder(text, section).filter((line) => line.start < start + closer);
  const end = endOfProse(lines);
  return end === undefined
    ? { start, end: start }
    : { start: lines.find((line) => line.text.trim())?.start ?? start, end };
}

export function sectionText(text: string, section: Section): string {
  const { start, end } = sectionLines(text, section);
  return text.slice(start, end).trimEnd();
}

/** The definitions inside a span that the text around it, or what replaces it, still refers to. */
export function definitionsInUse(text: string, span: Span, replacement: string): string {
  const inside = text.slice(span.start, span.end);
  if (!inside.includes(']:')) return '';
  const rest = labelKey(splice(text, span, replacement));
  const redefined = new Set(readDefinitions(readLines(replacement)).map(({ label }) => label));
  const candidates = inside + nestedDefinitions(inside);
  return readDefinitions(readLines(candidates))
    .filter(({ label }) => !redefined.has(label) && rest.includes(`[${label}]`))
    .map(({ start, end }) => candidates.slice(start, end))
    .join('');
}

/** A definition in a list or a quote serves the whole document too. Gives those without their bullets and marks. */
function nestedDefinitions(text: string): string {
  return toBlocks(readLines(text))
    .filter(([{ block, depth }]) => block === 'definition' && depth > 0)
    .map((lines) => `\n${lines.map(contentOf).join('\n')}\n`)
    .join('');
}

export function replaceSection(text: string, section: Section, content: string): string {
  const span = sectionLines(text, section);
  const kept = definitionsInUse(text, span, content).trimEnd();
  const lines = [trimBlankLines(content), kept].filter(Boolean).join('\n\n');
  if (section.marked) return splice(text, span, insideMarkers(section.marked, lines && `${lines}\n`));
  if (!lines) return splice(text, span, '');
  const isNew = span.start === span.end;
  const gap = needsGap(text, span.end) && (isNew || !startsHeading(text, span.end) || /^\s*</m.test(lines));
  return splice(text, span, `${isNew ? '\n' : ''}${lines}\n${gap ? '\n' : ''}`);
}

function insideMarkers({ marker }: Marked, text: string): string {
  const closing = closingOf(marker);
  if (!text.includes(closing)) return text;
  throw new DocketryError('invalid-value', `The text cannot hold ${closing}, which ends its section`);
}

/** What replacing a section's text may change, to pass to `aim`. */
export function sectionTargets(text: string, { marked, line }: Section): Target[] {
  if (!marked) return [{ block: line.text }];
  return marked.start < marked.end ? lineTargets(text, marked) : [];
}

/** Whether text inserted at this offset needs a blank line after it, so that it does not join the next line. */
export const needsGap = (text: string, offset: number): boolean =>
  offset < text.length && text.slice(offset, endOfLine(text, offset)).trim() !== '';

const startsHeading = (text: string, offset: number): boolean =>
  /^#{1,6}\s/.test(text.slice(offset, offset + 7));

/** Takes a section out with its heading. */
export function removeSection(text: string, section: Section): string {
  const own = section.marked ? { end: section.marked.outerEnd } : sectionLines(text, section);
  const span = { start: section.start, end: own.end };
  // A rule that only separated this section from the next is removed with it.
  const after = linesUnder(text, section).find(
    ({ start, block }) => start >= own.end && block !== 'blank' && block !== 'rule',
  );
  const kept = definitionsInUse(text, span, '');
  const rest = (kept && `${kept}\n`) + text.slice(after?.start ?? section.end);
  const above = text.slice(0, section.start);
  if (!rest.trim()) return `${above.trimEnd()}\n`;
  return `${above}${above && !above.endsWith('\n\n') && !startsHeading(rest, 0) ? '\n' : ''}${rest.trimEnd()}\n`;
}

/** Adds lines at the end of a section, which is made at the end of the text if it is not there. */
export function appendToSection(text: string, title: string, addition: string): string {
  const section = findSection(readSections(text), title);
  if (!section) return appendBlock(text, `## ${title}\n\n${addition}`);
  const span = sectionLines(text, section);
  if (span.start === span.end) return replaceSection(text, section, addition);
  const lines = linesUnder(text, section).filter(({ end }) => end <= span.end);
  const lastItem = lines.findLast(({ continued, block }) => !continued && block !== 'blank');
  const bullet = /^[-*] /.test(addition) && lastItem?.depth ? /^[-*+] /.exec(lastItem.text)?.[0] : undefined;
  if (section.marked) insideMarkers(section.marked, addition);
  const gap = !section.marked && needsGap(text, span.end) && !startsHeading(text, span.end) ? '\n' : '';
  return insertAt(text, span.end, `${bullet ? bullet + addition.slice(2) : `\n${addition}`}\n${gap}`);
}

export function appendBlock(text: string, block: string): string {
  return `${text}${text === '' || text.endsWith('\n\n') ? '' : '\n'}${block}\n`;
}

/** The definitions in `text` that `part` refers to, and does not have itself. */
export function definitionsFor(part: string, text: string): string {
  if (!part.includes(']') || !text.includes(']:')) return '';
  const used = labelKey(part);
  return readDefinitions(readLines(text))
    .filter(({ label }) => used.includes(`[${label}]`) && !used.includes(`[${label}]:`))
    .map(({ start, end }) => text.slice(start, end))
    .join('');
}
