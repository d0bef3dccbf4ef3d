// Where the records keep their titles, and what stands around them.

import type { FieldLocation } from '../kinds/schema.ts';
import { lengthOfNumbering } from '../storage/title.ts';
import { labelWords } from '../util/languages.ts';
import { kebabCase } from '../util/slug.ts';
import { toText } from '../util/value.ts';
import { literal } from '../util/words.ts';
import type { InferredField } from './fields.ts';
import type { Corpus, Sample } from './folder/corpus.ts';
import { topicOf } from './folder/sample.ts';
import { sharedTemplate } from './repeated-values.ts';
import { locate } from './spelling.ts';
import { commonest, shareOf } from './tally.ts';
import { inferType } from './value-type.ts';

export interface TitleField extends InferredField {
  /** The template for a new record's heading, with its marks. Undefined if records have none. */
  heading: string | undefined;
}

export function inferTitle({ all, recent }: Corpus): TitleField {
  const statedAs = (topics: string[]) =>
    all.flatMap(({ statements }) => topics.flatMap((topic) => statements.get(topic) ?? []));
  const headed = ownHeadings(recent);
  const isInWords = (topic: string): boolean =>
    shareOf(all, ({ statements, stem }) => {
      const text = toText(statements.get(topic)?.value);
      return (
        text && text !== stem && (statements.get(topic)?.home === 'front-matter' || text !== kebabCase(text))
      );
    }) >= 0.7;
  const titleTopics = labelWords('title').map(topicOf);
  const other =
    statedAs(titleTopics).length || headed.length * 2 >= recent.length
      ? undefined
      : ['name', 'headline', 'subject', 'topic'].find(isInWords);
  const topics = other ? [other] : titleTopics;
  const found = statedAs(topics);
  // One stray line such as "Title: …" in a quoted email is not where titles are kept.
  const labelled = found.filter(({ home }) => home === 'label').length;
  const stated = labelled >= 0.1 * all.length ? found : found.filter(({ home }) => home !== 'label');

  const place = stated.length ? locate('title', stated) : { in: [] };
  const given = [place.in ?? 'front-matter'].flat();
  const keyed = recent.flatMap((sample) => {
    const text = toText(topics.map((topic) => sample.statements.get(topic)).find(Boolean)?.value);
    return text ? [[text, sample] as const] : [];
  });
  const isStated = keyed.length * 2 >= recent.length;
  const headings = headed.map((sample) => [sample.heading?.title ?? '', sample] as const);
  const [inKey, inHeading] = [frameOf(keyed), frameOf(headings)];
  // Below a title in the front matter, a heading is part of the layout only if it repeats that title.
  const repeating = keyed.filter(
    ([text, { heading }]) => heading && kebabCase(heading.title).includes(kebabCase(text).slice(0, 12)),
  );
  const isInName = shareOf(recent, ({ name }) => name.slug) >= 0.5;
  const hasHeading = (isStated ? repeating : headed).length * 2 >= recent.length || !(isStated || isInName);
  const marks = commonest(
    headed.map(
      ({ document, heading }) =>
        /(?:^|\n)(#+) +$/.exec(document.text.slice(0, heading?.titleSpan.start).slice(-10))?.[1] ?? '#',
    ),
  );
  // A key that only a few old records have is read, and not written.
  const homes: FieldLocation[] = isStated ? [...given, 'heading', 'none'] : ['heading', ...given, 'none'];
  const { words } = isStated ? inKey : inHeading;
  return {
    name: 'title',
    topics,
    heading: hasHeading ? `${marks ?? '#'} ${inHeading.template}` : undefined,
    spec: {
      type: 'text',
      ...place,
      in: homes,
      extract: words && `^(?:${literal(words)})?(.+)$`,
      format: isStated && inKey.template !== '{{title}}' ? inKey.template : undefined,
      quote: inferType('title', stated)?.quote,
    },
  };
}

/** The records whose first heading is their own. A heading that most files share is a section. */
function ownHeadings(samples: readonly Sample[]): Sample[] {
  const shared =
    samples.length > 1 &&
    commonest(
      samples.map(({ heading }) => heading?.title),
      0.51,
    );
  return samples.filter(({ heading }) => heading && heading.title !== shared);
}

/** What most titles begin with: their numbering, as in `RFC-0007: `, or words such as `Postmortem: `. */
function frameOf(titles: readonly (readonly [string, Sample])[]): {
  template: string;
  words?: string | undefined;
} {
  const numberings = titles.map(([text, sample]) => {
    const { slug = '', number = '', year } = sample.name;
    return [
      text
        .slice(0, lengthOfNumbering(text, { values: { slug, number } }))
        .replace(year ?? /^$/, year ? 'YYYY' : ''),
      sample,
    ] as const;
  });
  const numbering = sharedTemplate(numberings, 0.5)?.replace('YYYY', '{{year today}}');
  if (numbering) return { template: `${numbering}{{title}}` };
  const words =
    titles.length > 1 &&
    commonest(
      titles.map(([text]) => /^[\p{L} -]{2,30}?(?:: | [-–—] )(?=\S)/u.exec(text)?.[0]),
      0.6,
    );
  return words ? { template: `${words}{{title}}`, words } : { template: '{{title}}' };
}
