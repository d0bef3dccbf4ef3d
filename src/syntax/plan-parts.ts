// Ways of dividing a plan into the pieces of work that it names.

import type { Span } from '../util/splice.ts';
import { parseCheckbox, readCheckbox } from './markdown/checkboxes.ts';
import { readSections } from './markdown/headings.ts';
import { readLineLabels } from './markdown/labels/labels.ts';
import { contentOf, type Line, readLines, toBlocks } from './markdown/scanner/lines.ts';
import { findSection, headingKey, matchSections, sectionText } from './markdown/sections.ts';

export interface Part {
  title: string;
  text: string;
  /** The heading that it stands under. */
  parent?: string | undefined;
  /** Whether it is one item of a list, and not a subsection. */
  isItem?: boolean;
}

/** The heading that stands for the whole text. */
const ANYWHERE = '*';

/**
 * The subsections under `headings[0]`. If it has none, the checkboxes under the first of `headings` that has any, and
 * failing those its list items. A part that has only `placeholders` for its lines is left out.
 */
export function partsOf(
  body: string,
  headings: string[],
  placeholders: ReadonlySet<string> = new Set(),
): Part[] {
  const sections = readSections(body);
  const [first = ''] = headings;
  const outer = first === ANYWHERE ? undefined : findSection(sections, first);
  const inner = sections.filter(
    ({ level, start }) => outer && level === outer.level + 1 && start > outer.start && start < outer.end,
  );
  const subsections = inner.flatMap((part) => {
    const lines = sectionText(body, part).split('\n');
    const text = lines.filter((line) => !(parseCheckbox(line) && placeholders.has(line))).join('\n');
    if (!text.trim() && placeholders.has(part.line.text)) return [];
    return { title: part.title.replace(/^\w+ \d+\s*[:.–—-]\s*(?=\S)/, ''), text };
  });
  if (subsections.length) return subsections;
  const named = headings.filter((heading) => heading !== ANYWHERE);
  const candidates = [
    ...named.map((heading) => boxesUnder(body, heading, placeholders)),
    ...named.map((heading) => itemsUnder(body, heading, placeholders)),
    headings.includes(ANYWHERE) ? boxesUnder(body, ANYWHERE, placeholders) : [],
  ];
  return candidates.find((parts) => parts.length) ?? [];
}

export function boxesUnder(body: string, heading: string, placeholders: ReadonlySet<string>): Part[] {
  return itemsUnder(body, heading, placeholders).filter(({ text }) => parseCheckbox(text));
}

/** The outermost list items below each heading or `**Label:**` of this name. An item that wraps is made one line. */
function itemsUnder(body: string, name: string, placeholders: ReadonlySet<string>): Part[] {
  const lines = readLines(body);
  const sections = readSections(body, lines);
  // "Non-Goals" under "Goals" is the opposite of a part of it.
  const opposites = sections.filter(({ title }) => /^(?:non\b|not\b|out of scope)/.test(headingKey(title)));
  const isIn = (spans: readonly Span[], { start }: Line): boolean =>
    spans.some((span) => start >= span.start && start < span.end);
  const named = name === ANYWHERE ? [{ start: 0, end: body.length }] : matchSections(sections, name);
  let isLabelled = false;
  return toBlocks(lines).flatMap((block) => {
    const [line] = block;
    if (!line.depth && line.block !== 'blank')
      isLabelled = headingKey(line.text.replace(/[*_:]/g, '')) === headingKey(name);
    const isItem =
      line.block === 'paragraph' && line.depth === 1 && !line.continued && !line.text.startsWith('>');
    if (!isItem || placeholders.has(line.text) || !(isLabelled || isIn(named, line)) || isIn(opposites, line))
      return [];
    const box = readCheckbox(line);
    const title = [box?.text ?? contentOf(line), ...block.slice(1).map(contentOf)]
      .map((text) => text.trim())
      .join(' ');
    return title ? { title, text: (box?.opening.trimStart() ?? '- ') + title, isItem: true } : [];
  });
}

/** The unticked boxes below each `**Label:**` or heading of this name, in any section. */
export function openBoxesUnder(body: string, label: string): Part[] {
  const lines = readLines(body);
  const headings = new Map(readSections(body, lines).map((section) => [section.start, section.title]));
  const isOurs = (name: string): boolean => `${headingKey(name)} `.startsWith(`${headingKey(label)} `);
  let parent: string | undefined;
  let isInside = false;
  return lines.flatMap((line) => {
    const heading = headings.get(line.start);
    const box = readCheckbox(line);
    const name =
      heading ??
      (box ? undefined : (readLineLabels(line)[0]?.name ?? /^\*\*([^*]+)\*\*/.exec(line.text)?.[1]));
    if (name !== undefined) isInside = isOurs(name);
    if (heading !== undefined && !isInside) parent = heading;
    return isInside && box?.text && !box.ticked ? { title: box.text, text: '', parent } : [];
  });
}
