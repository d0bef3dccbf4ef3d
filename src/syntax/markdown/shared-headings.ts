import { groupBy } from '../../util/value.ts';
import type { Section } from './headings.ts';
import { headingKey } from './sections.ts';

export type Heading = Pick<Section, 'title' | 'level'>;

/** The headings that at least half of the documents have, in their usual order and their commonest spelling. */
export function sharedHeadings(documents: readonly (readonly Heading[])[]): Heading[] {
  const found = documents.flatMap((headings) => {
    const distinct = [...new Map(headings.map((one) => [headingKey(one.title), one])).values()];
    return distinct.map(({ title, level }, index) => ({ title, level, place: index / distinct.length }));
  });
  const placeOf = (group: typeof found): number =>
    group.reduce((sum, { place }) => sum + place, 0) / group.length;
  return [...groupBy(found, ({ title }) => headingKey(title)).values()]
    .filter(({ length }) => length >= Math.min(2, documents.length) && length * 2 >= documents.length)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .flatMap((group) => {
      const spellings = [...groupBy(group, ({ title, level }) => `${level} ${title}`).values()];
      return spellings.sort((a, b) => b.length - a.length)[0]?.[0] ?? [];
    });
}
