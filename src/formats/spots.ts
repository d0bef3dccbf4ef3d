// A spot is where a value sits in a Markdown body: in the H1 or the quote below it, after a label, or under a heading.
import { insertAt, type Span, splice, trimSpan } from '../text/splice.ts';
import type { MarkdownDocument } from './document.ts';
import { findLabel, readLabel } from './labels.ts';
import { appendBlock, findSection, replaceSection, sectionLines } from './sections.ts';

export interface Spot {
  in: 'heading' | 'quote' | 'label' | 'section';
  label?: string | undefined;
  /** A regular expression whose first group is the part that counts. */
  extract?: string | undefined;
}

export function locateSpot(document: MarkdownDocument, spot: Spot): Span | undefined {
  const span = locateWhole(document, spot);
  if (!span || !spot.extract) return span;
  const indices = new RegExp(spot.extract, 'du').exec(document.text.slice(span.start, span.end))?.indices;
  const part = indices?.[1] ?? indices?.[0];
  return part && { start: span.start + part[0], end: span.start + part[1] };
}

function locateWhole(document: MarkdownDocument, { in: home, label = '' }: Spot): Span | undefined {
  const { text } = document;
  if (home === 'heading') return document.heading?.titleSpan;
  if (home === 'quote') {
    const line = document.head.find((one) => !one.hidden && one.text.startsWith('>'));
    return line && trimSpan(text, { start: line.start + 1, end: line.end - 1 });
  }
  if (home === 'label') return findLabel(text, document.head, label)?.value;
  const section = findSection(document.sections, label);
  return section && trimSpan(text, sectionLines(text, section));
}

export function readSpot(document: MarkdownDocument, spot: Spot): string | undefined {
  const span = locateSpot(document, spot);
  return span && document.text.slice(span.start, span.end);
}

/** Replaces all of a spot, whatever it extracts, and adds the spot if the document lacks it. */
export function writeSpot(document: MarkdownDocument, spot: Spot, value: string): string {
  const { text } = document;
  const label = spot.label ?? '';
  if (spot.in === 'section') {
    const section = findSection(document.sections, label);
    return section ? replaceSection(text, section, value) : appendBlock(text, `## ${label}\n\n${value}`);
  }
  const span = locateWhole(document, spot);
  if (span)
    return splice(text, span, span.start === span.end && text[span.start - 1] !== ' ' ? ` ${value}` : value);
  if (spot.in === 'heading') return insertAt(text, document.frontMatter.bodyStart, `# ${value}\n\n`);

  if (spot.in === 'quote') return insertBelowHeading(document, `> ${value}`);

  const last = document.head.findLast((line) => readLabel(text, line) && /^[-*]/.test(line.text));
  if (last)
    return insertAt(
      text,
      last.end,
      `${last.text.startsWith('**') ? `**${label}:**` : `${last.text[0]} ${label}:`} ${value}\n`,
    );
  return insertBelowHeading(document, `**${label}:** ${value}`);
}

export function insertBelowHeading(document: MarkdownDocument, block: string): string {
  const { text, heading, frontMatter } = document;
  const offset = heading?.content.start ?? frontMatter.bodyStart;
  const isCramped = offset < text.length && text[offset] !== '\n';
  return insertAt(text, offset, `${offset ? '\n' : ''}${block}\n${isCramped ? '\n' : ''}`);
}

export function removeSpot(document: MarkdownDocument, spot: Spot): string {
  const span = spot.in === 'label' || spot.in === 'quote' ? locateWhole(document, spot) : undefined;
  const line = span && document.head.find(({ end }) => end > span.start);
  if (line) return splice(document.text, line, '');
  return spot.in === 'section' && locateWhole(document, spot) ? writeSpot(document, spot, '') : document.text;
}
