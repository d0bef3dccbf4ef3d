import { lazy } from './lazy.cjs';
import { LIMITS } from './limits.ts';
import { capitalize, isAscii, spaced } from './words.ts';

const RESERVED_BY_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;
const COMMON_EMOJI = /[\u2600-\u2767\u{1f300}-\u{1f6ff}]\ufe0f?/gu;
const KEBAB = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;
/** A name that is cut to a few words should not end in one of these. */
const LEADS_ON = /^(?:an?|the|and|or|but|of|to|in|on|at|by|for|from|with|into|as|when|that|is|are)$/;
const KEEP_EVERYTHING = { remove: /(?!)/g };

/** Lower-case words joined by hyphens. Letters with no transliteration stay. */
export function kebabCase(text: string): string {
  if (text.length < 1000 && KEBAB.test(text)) return text;
  // Drop common emoji first, so that "📝 To Do" takes the ASCII path. Unicode regular expressions are slow to compile.
  const plain = text.replace(COMMON_EMOJI, ' ');
  if (isAscii(plain))
    return (
      plain
        .toLowerCase()
        .replaceAll("'", '')
        .match(/[a-z0-9]+/g)
        ?.join('-') ?? ''
    );
  const words = text
    .normalize('NFC')
    .replace(/['’‘ʼ\p{Me}\p{Variation_Selector}\u00ad]|\u200c|\u200d/gu, '')
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  return (words ?? []).map(transliterate).filter(Boolean).join('-');
}

function transliterate(word: string): string {
  const slugify = lazy.slugify();
  return slugify(word.normalize('NFKC').toLowerCase(), KEEP_EVERYTHING)
    .normalize('NFD')
    .replace(/([a-z0-9])\p{M}+/giu, '$1')
    .replace(/[^\p{L}\p{N}\p{M}]/gu, '')
    .normalize('NFC')
    .toLowerCase();
}

export interface SlugStyle {
  separator?: string | undefined;
  maxLength?: number | undefined;
  maxWords?: number | undefined;
}

/** A file name for a title, without its extension. Empty when the title has no letter or digit. */
export function toSlug(title: string, style: SlugStyle = {}): string {
  const all = kebabCase(title).split('-');
  const words = all.slice(0, style.maxWords);
  while (words.length < all.length && words.length > 2 && LEADS_ON.test(words.at(-1) ?? '')) words.pop();
  const slug = cutAtWord(words.join('-'), Math.min(style.maxLength ?? LIMITS.slugBytes, LIMITS.slugBytes));
  return (RESERVED_BY_WINDOWS.test(slug) ? `${slug}-record` : slug).replaceAll(
    '-',
    style.separator === '_' ? '_' : '-',
  );
}

/** The style of a kind whose `slug.separator` is a space, or nothing. */
export function wordStyleFor({ separator }: SlugStyle = {}): WordStyle | undefined {
  return separator === ' ' ? 'spaces' : separator === '' ? 'camel' : undefined;
}

function cutAtWord(slug: string, maxBytes: number): string {
  if (slug.length * 3 <= maxBytes) return slug;
  // encodeInto stops before a character that would not fit whole.
  const { read } = new TextEncoder().encodeInto(slug, new Uint8Array(maxBytes));
  if (read === slug.length) return slug;
  const wordEnd = slug.lastIndexOf('-', read);
  return slug.slice(0, wordEnd > 0 ? wordEnd : read);
}

/** The form in which `to-do`, `todo` and "📝 To Do" are one name. */
export function unhyphenated(text: string): string {
  return kebabCase(text).replaceAll('-', '');
}

/** `use_my_sql`, `Use my SQL` or `UseMySQL`. */
export type WordStyle = 'snake' | 'spaces' | 'camel';

export function wordStyleOf(name: string): WordStyle | undefined {
  if (name.includes(' ')) return 'spaces';
  if (name.includes('-')) return undefined;
  return name.includes('_') ? 'snake' : /^[A-Z].*[a-z][A-Z]/.test(name) ? 'camel' : undefined;
}

/** A slug in another style. The words keep the spelling that they have in the title, where the style has capitals. */
export function restyle(slug: string, title: string, style: WordStyle | undefined): string {
  if (!style) return slug;
  const words = slug.split(/[-_]/);
  if (style === 'snake') return words.join('_');
  const typed = new Map(title.split(/[^\p{L}\p{N}\p{M}]+/u).map((word) => [kebabCase(word), word]));
  const spelled = words.map((word) => typed.get(word) ?? word);
  return style === 'spaces' ? spelled.join(' ') : spelled.map(capitalize).join('');
}

/** A file's name as a title: `use-my-sql` is "Use my sql". */
export function titleFromSlug(slug: string): string {
  return capitalize(slug.includes(' ') ? slug : spaced(slug));
}
