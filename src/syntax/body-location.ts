// Reads and writes a value at a `BodyLocation`, here also called a spot: the H1, the quote below the H1, the text
// after a label such as `**Status:**`, or a section.

import { labelWords } from '../util/languages.ts';
import { endOfLine, insertAt, type Span, splice, startOfLine, trimSpan } from '../util/splice.ts';
import type { Section } from './markdown/headings.ts';
import { findLabel, removeLabel, writeLabel } from './markdown/labels/labels.ts';
import type { Target } from './markdown/proof.ts';
import { lineTargets } from './markdown/proof.ts';
import {
  appendBlock,
  findSection,
  headingKey,
  needsGap,
  replaceSection,
  sectionLines,
  sectionTargets,
} from './markdown/sections.ts';
import type { MarkdownDocument } from './markdown-document.ts';

export interface BodyLocation {
  in: 'heading' | 'quote' | 'label' | 'section';
  label?: string | undefined;
  /** A regular expression whose first group is the part that counts. */
  extract?: string | undefined;
}

export function locateInBody(document: MarkdownDocument, spot: BodyLocation): Span | undefined {
  const span = locateWhole(document, spot);
  if (!span || !spot.extract) return span;
  const indices = new RegExp(spot.extract, 'du').exec(document.text.slice(span.start, span.end))?.indices;
  const part = indices?.[1] ?? indices?.[0];
  return part && { start: span.start + part[0], end: span.start + part[1] };
}

/** The section with this label as its heading, in any language. */
export function sectionFor(document: MarkdownDocument, label = ''): Section | undefined {
  const words = labelWords(label);
  if (words.length === 1) return findSection(document.sections, label);
  // A Status or Date heading inside another section belongs to an option or an example, not to the record.
  const own = document.ownSections;
  return (
    findSection(own, label) ?? own.find(({ title, level }) => level > 1 && words.includes(headingKey(title)))
  );
}

function locateWhole(document: MarkdownDocument, { in: home, label = '' }: BodyLocation): Span | undefined {
  const { text } = document;
  if (home === 'heading') return document.heading?.titleSpan;
  if (home === 'quote') {
    const line = document.head.find((one) => !one.hidden && one.text.startsWith('>'));
    return line && trimSpan(text, { start: line.start + 1, end: line.end - 1 });
  }
  if (home === 'label') return findLabel(document.labels, label)?.value;
  const section = sectionFor(document, label);
  return section && trimSpan(text, sectionLines(text, section));
}

export function readSpot(document: MarkdownDocument, spot: BodyLocation): string | undefined {
  const span = locateInBody(document, spot);
  return span && document.text.slice(span.start, span.end);
}

/** The lines that writing to a spot may change, to pass to `aim`. */
export function targetsOfSpot(document: MarkdownDocument, spot: BodyLocation): Target[] {
  const section = spot.in === 'section' && sectionFor(document, spot.label);
  if (section) return sectionTargets(document.text, section);
  const span =
    (spot.in === 'label' && findLabel(document.labels, spot.label ?? '')?.whole) ||
    locateWhole(document, spot);
  return span ? lineTargets(document.text, span) : [];
}

/** Replaces the whole spot, ignoring `extract`. Adds the spot if the document lacks it. */
export function writeSpot(document: MarkdownDocument, spot: BodyLocation, value: string): string {
  const { text } = document;
  const name = spot.label ?? '';
  if (spot.in === 'section') {
    const section = sectionFor(document, name);
    return section ? replaceSection(text, section, value) : appendBlock(text, `## ${name}\n\n${value}`);
  }
  if (spot.in === 'label') {
    const label = findLabel(document.labels, name);
    return label ? writeLabel(text, label, value) : addLabel(document, name, value);
  }
  const span = locateWhole(document, spot);
  if (span)
    return splice(text, span, span.start === span.end && text[span.start - 1] !== ' ' ? ` ${value}` : value);
  if (spot.in === 'heading') return insertAt(text, document.frontMatter.bodyStart, `# ${value}\n\n`);
  return insertBelowHeading(document, `> ${value}`);
}

/** Adds a label below the last one that is a bullet or in bold, and in the same style. */
function addLabel(document: MarkdownDocument, name: string, value: string): string {
  const { text, lines } = document;
  const model = document.labels.findLast(
    ({ line, form, whole }) =>
      whole.start === line.content &&
      line.block === 'paragraph' &&
      (form === 'emphasized' || line.depth === 1),
  );
  if (!model) return insertBelowHeading(document, `**${name}:** ${value}`);
  const opening = text
    .slice(model.line.start, model.value.start)
    .trimEnd()
    .replace(model.name, () => name);
  // Insert after the bullet's continuation lines, not between them.
  const next = lines.find(
    (line) => line.start > model.line.start && (!line.continued || line.block === 'blank'),
  );
  const offset = model.line.depth ? (next?.start ?? text.length) : model.line.end;
  return insertAt(text, offset, `${opening} ${value}\n`);
}

export function insertBelowHeading(document: MarkdownDocument, block: string): string {
  const { text, heading, frontMatter } = document;
  const offset = heading?.content.start ?? frontMatter.bodyStart;
  return insertAt(text, offset, `${offset ? '\n' : ''}${block}\n${needsGap(text, offset) ? '\n' : ''}`);
}

export function removeSpot(document: MarkdownDocument, spot: BodyLocation): string {
  const { text } = document;
  const label = spot.in === 'label' && findLabel(document.labels, spot.label ?? '');
  if (label) return removeLabel(text, label);
  const span = locateWhole(document, spot);
  if (span && spot.in === 'quote')
    return splice(text, { start: startOfLine(text, span.start), end: endOfLine(text, span.end) }, '');
  return span && spot.in === 'section' ? writeSpot(document, spot, '') : text;
}
