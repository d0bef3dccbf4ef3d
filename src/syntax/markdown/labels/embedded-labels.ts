// Labels that are not Markdown text: a row of an HTML table, a status badge, and a preamble in a code block.

import type { Span } from '../../../util/splice.ts';
import type { Line } from '../scanner/lines.ts';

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
    String.raw`<tr(?: [^<>]{0,200})?>\s*${CELL}${MARKS}([^<>:\n]{1,40}?):?${MARKS}<\/t[hd]>\s*<td(?: [^<>]{0,200})?>${MARKS}([^<>\n]{0,500}?)${MARKS}<\/td>(?=\s*<\/?tr\b)`,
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

const HEADER = /^ {0,8}([A-Z][\w-]{0,30}(?: [\w-]{1,20})?):(?: +(.*?))? *$/d;

/** Proposals in the manner of PEPs start with headers, as an email does, in a code block or in `<pre>`. */
export function readPreamble(lines: readonly Line[]): (Omit<EmbeddedLabel, 'form'> & { form: 'plain' })[] {
  const first = lines.findIndex(
    ({ block, text }) =>
      block === 'fence' || block === 'code' || (block === 'html' && text.startsWith('<pre>')),
  );
  if (first === -1) return [];
  const end = lines.findIndex(
    (line, index) => index > first && (line.opens || line.block !== lines[first]?.block),
  );
  const labels = lines.slice(first, end === -1 ? undefined : end).flatMap((line) => {
    const match = HEADER.exec(line.text);
    if (!match) return [];
    const [from = line.text.length, to = from] = match.indices?.[2] ?? [];
    const value = { start: line.start + from, end: line.start + to };
    const whole = { start: line.start + line.text.indexOf(match[1] ?? ''), end: value.end };
    return { name: match[1] ?? '', value, whole, line, form: 'plain' as const };
  });
  const has = (name: string): boolean => labels.some((label) => label.name === name);
  return labels.length > 2 && has('Title') && has('Status') ? labels : [];
}
