// One part of a body, for a reader who does not want all of it.
import { DocketryError } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import { readSections } from './headings.ts';
import { findPart, partText, readParts } from './labels/labelled-parts.ts';
import { headingKey, matchSections, sectionText } from './sections.ts';

/** The headings below the title. A body that has none may have bold labels in their place. */
export function sectionNames(body: string): string[] {
  const sections = readSections(body);
  const hasTitle = sections.filter(({ level }) => level === 1).length === 1;
  const headings = sections.filter(({ level }) => level > 1 || !hasTitle).map(({ title }) => title);
  return [...new Set(headings.length ? headings : readParts(body).map(({ name }) => name))];
}

/** Some words of the heading are enough. Where several sections fit, each comes with its heading. */
export function readSection(body: string, name: string): string {
  const sections = readSections(body);
  const named = matchSections(sections, name.replace(/^#+ /, ''));
  const part = named.length ? undefined : findPart(body, name);
  if (part) return partText(body, part);
  const key = headingKey(name);
  const fitting = named.length
    ? named
    : sections.filter(
        ({ level, title }) => level > 1 && key && ` ${headingKey(title)} `.includes(` ${key} `),
      );
  const [only, ...others] = fitting.filter(
    (one) => !fitting.some(({ start, end }) => start < one.start && one.end <= end),
  );
  if (only && !others.length) return sectionText(body, only);
  if (only) return [only, ...others].map(({ start, end }) => body.slice(start, end).trimEnd()).join('\n\n');
  throw new DocketryError(
    'not-found',
    `No section matches ${quoted(name)}. Sections: ${sectionNames(body).slice(0, 50).join('; ') || 'none'}`,
  );
}
