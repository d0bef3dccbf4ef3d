// Text that repeats what a record's name says, such as `eip: 7` or `[SE-0007](0007-tea.md)`.

import { literal } from '../util/words.ts';
import type { Sample } from './folder/corpus.ts';
import { tally } from './tally.ts';

/** Text for a Handlebars template that stays as it is. */
export const verbatim = (text: string): string =>
  text.replace(/\\?\{\{/g, (braces) => (braces[0] === '\\' ? '\\ \\{{' : '\\{{'));

/** The templates that would give this text for this record. A number without zeros may be padded or not. */
function templatesFor(text: string, { name: { slug, number } }: Sample): string[] {
  if (text.includes('{{')) return [];
  const whole = (part: string): RegExp =>
    new RegExp(`(?<![\\p{L}\\p{N}])${literal(part)}(?![\\p{L}\\p{N}])`, 'gu');
  const withSlug = slug && text.includes(slug) ? text.replace(whole(slug), '{{slug}}') : text;
  if (!number) return [withSlug];
  const bare = String(Number(number));
  const digits = (part: string): RegExp => new RegExp(`(?<!\\d)${part}(?!\\d)`, 'g');
  const unpadded = (soFar: string): string => soFar.replace(digits(bare), '{{unpadded number}}');
  return [...new Set([unpadded(withSlug.replace(digits(number), '{{number}}')), unpadded(withSlug)])];
}

/** The template that gives most of these texts, each for its own record. */
export function sharedTemplate(
  texts: readonly (readonly [string, Sample])[],
  share: number,
): string | undefined {
  const [template, count = 0] = tally(texts.flatMap(([text, sample]) => templatesFor(text, sample)))[0] ?? [];
  return count >= share * texts.length ? template : undefined;
}
