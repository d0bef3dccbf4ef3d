// Ways of dividing a plan into the pieces of work that it names.

import { readCheckbox, readCheckboxes } from './markdown/checkboxes.ts';
import { readSections } from './markdown/headings.ts';
import { readLineLabels } from './markdown/labels.ts';
import { readLines } from './markdown/lines.ts';
import { findSection, headingKey, sectionText } from './markdown/sections.ts';

export interface Part {
  title: string;
  text: string;
  /** The heading that it stands under. */
  parent?: string | undefined;
}

/** The subsections under `headings[0]`. If it has none, the checkboxes under the first of `headings` that has any. */
export function partsOf(body: string, headings: string[]): Part[] {
  const sections = readSections(body);
  for (const [index, heading] of headings.entries()) {
    const section = findSection(sections, heading);
    if (!section) continue;
    const inner = sections.filter(
      ({ level, start }) => level === section.level + 1 && start > section.start && start < section.end,
    );
    if (index === 0 && inner.length) {
      return inner.map((part) => ({
        title: part.title.replace(/^\w+ \d+\s*[:.–—-]\s*(?=\S)/, ''),
        text: sectionText(body, part),
      }));
    }
    const lines = readLines(body, section.content.start).filter(
      ({ start }) => start < (inner[0]?.start ?? section.end),
    );
    const boxes = readCheckboxes(lines).filter((box) => box.text && !/^\s/.test(box.opening));
    if (boxes.length) return boxes.map((box) => ({ title: box.text, text: box.opening + box.text }));
  }
  return [];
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
