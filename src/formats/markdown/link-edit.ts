import type { Span } from '../../text/splice.ts';
import type { Link } from './links.ts';

export type Replacement = Span & { text: string };

/** Makes replacements that do not overlap, each at its offsets in the original text. */
export function replaceAll(text: string, replacements: readonly Replacement[]): string {
  let [result, position] = ['', 0];
  for (const { start, end, text: replacement } of replacements.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, start) + replacement;
    position = end;
  }
  return result + text.slice(position);
}

/** What turns a link into its words alone. A definition goes, and the references to it become words. */
export function unlink(link: Link, all: readonly Link[]): Replacement[] {
  const { whole, words, form, label } = link;
  if (form === 'definition') {
    const references = all.filter((other) => other.form === 'reference' && other.label === label);
    return [{ ...whole, text: '' }, ...references.flatMap((reference) => unlink(reference, all))];
  }
  if (!words) return [];
  return [
    { start: whole.start, end: words.start, text: '' },
    { start: words.end, end: whole.end, text: '' },
  ];
}
