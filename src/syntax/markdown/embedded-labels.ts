// Labels that are not Markdown text: a row of an HTML table, and a status badge.

import type { Span } from '../../util/splice.ts';
import type { Line } from './lines.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** How each form escapes a value. In a badge's address a hyphen ends the value, and `_` is a space. */
export const EMBEDDINGS = {
  html: {
    read: (text: string): string =>
      Object.entries(ENTITIES).reduceRight((result, [sign, entity]) => result.replaceAll(entity, sign), text),
    write: (text: string): string => text.replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? sign),
  },
  badge: {
    read: (text: string): string =>
      text.replace(/--|__|_|%20/g, (found) => (/^(--|__)$/.test(found) ? found.charAt(0) : ' ')),
    write: (text: string): string =>
      encodeURIComponent(text.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').replace(/[-_]/g, '$&$&'))
        .replaceAll('(', '%28')
        .replaceAll(')', '%29'),
  },
};

const MARKS = String.raw`(?:\s{0,99}<\/?(?:b|strong|em|i|code|p)>){0,3}\s{0,99}`;
const CELL = '<t[hd](?: [^<>]{0,200})?>';
const FORMS = {
  html: new RegExp(
    String.raw`<tr(?: [^<>]{0,200})?>\s*${CELL}${MARKS}([^<>:\n]{1,40}?):?${MARKS}<\/t[hd]>\s*<td(?: [^<>]{0,200})?>${MARKS}([^<>\n]{0,500}?)${MARKS}<\/td>\s*<\/tr>`,
    'dgi',
  ),
  badge: /\/badge\/(status|state|stage)-((?:--|[^-\s)?"]){1,60})-(?!-)/dgi,
};

interface EmbeddedLabel {
  name: string;
  value: Span;
  whole: Span;
  line: Line;
  form: keyof typeof FORMS;
}

export function readEmbeddedLabels(text: string, lines: readonly Line[]): EmbeddedLabel[] {
  const [first, last] = [lines[0], lines.at(-1)];
  const source = first && last ? text.slice(first.start, last.end) : '';
  if (!first || !/<tr\b|\/badge\//i.test(source)) return [];
  return (['html', 'badge'] as const).flatMap((form) =>
    [...source.matchAll(FORMS[form])].slice(0, 100).flatMap((match) => {
      const [start = 0, end = 0] = match.indices?.[2]?.map((offset) => offset + first.start) ?? [];
      const line = lines.find((one) => one.start <= start && start < one.end);
      const isShown =
        line && (form === 'html' ? line.block === 'html' : !line.hidden || line.block === 'html');
      const isInComment = text.lastIndexOf('<!--', start) > text.lastIndexOf('-->', start);
      const value = { start, end };
      return isShown && !isInComment
        ? { name: (match[1] ?? '').trim(), value, whole: value, line, form }
        : [];
    }),
  );
}
