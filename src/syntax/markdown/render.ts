// Markdown as HTML that is safe to show. A user's own HTML stays text, and nothing is fetched unless the caller says where from.
import type MarkdownIt from 'markdown-it';
import { lazy } from '../../util/lazy.cjs';
import type { Span } from '../../util/splice.ts';
import { type Checkbox, readCheckboxes } from './checkboxes.ts';
import { withoutComments } from './scanner/html-blocks.ts';
import { readLines } from './scanner/lines.ts';

export interface RenderOptions {
  /** The address for a link to a file, or undefined to leave it as text. Default: as it is written. */
  linkTo?(target: string): string | undefined;
  /** The address of a picture in a file. Without one, its description is shown. */
  pictureAt?(target: string): string | undefined;
  /** The number by which a box is ticked. It is asked for each box in turn. */
  numberOf?(box: Checkbox): number | undefined;
  /** Whether each line break is kept. */
  breaks?: boolean;
}

// Our scanner decides what is a box, as it does for `--tick`. Each goes through markdown-it as its index between two
// non-characters.
const BOX = /\ufdd8(\d+)\ufdd9/g;
const ELSEWHERE = /^(?:https?:\/\/|mailto:)/i;
const HAS_SCHEME = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** Gives a function that renders the text, or a span of whole blocks. A span still sees all link definitions. */
export function markdownRenderer(source: string, options: RenderOptions = {}): (span?: Span) => string {
  const text = source.replace(/[\ufdd8\ufdd9]/g, '\ufffd');
  const boxes = readCheckboxes(readLines(text)).map((box) => ({ ...box, number: options.numberOf?.(box) }));
  const parser = safeParser(options);
  const { escapeHtml } = parser.utils;
  const withBoxes = (html: string, show: (box: (typeof boxes)[number]) => string): string =>
    html.replace(BOX, (_all, index) => (boxes[index] ? show(boxes[index]) : ''));
  parser.renderer.rules.text = (tokens, at) =>
    withBoxes(
      escapeHtml(tokens[at]?.content ?? ''),
      ({ ticked, number, text: words }) =>
        `<input type="checkbox" disabled${ticked ? ' checked' : ''}${number ? ` data-box="${number}"` : ''} aria-label="${escapeHtml(words)}">`,
    );
  const definitions = {};
  if (text.includes(']:')) parser.parse(text, definitions);

  return ({ start, end } = { start: 0, end: text.length }) => {
    let [marked, from] = ['', start];
    boxes.forEach(({ markSpan }, index) => {
      if (markSpan.start < start || markSpan.end > end) return;
      marked += `${text.slice(from, markSpan.start - 1)}\ufdd8${index}\ufdd9`;
      from = markSpan.end + 1;
    });
    const html = parser.render(marked + text.slice(from, end), definitions);
    return withBoxes(html, ({ mark }) => escapeHtml(`[${mark}]`));
  };
}

function safeParser({ linkTo = (target) => target, pictureAt, breaks = false }: RenderOptions): MarkdownIt {
  // HTML is parsed only so that comments can be dropped, while code that shows one keeps it.
  const parser = new (lazy.markdownIt())({ html: true, linkify: true, breaks });
  parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  const { escapeHtml } = parser.utils;
  const { rules } = parser.renderer;
  const open = (target: string): string => {
    if (ELSEWHERE.test(target)) return `<a href="${escapeHtml(target)}" target="_blank" rel="noreferrer">`;
    const address = target.startsWith('#')
      ? `#h-${target.slice(1)}`
      : !HAS_SCHEME.test(target) && linkTo(target);
    return address ? `<a href="${escapeHtml(address)}">` : `<a title="${escapeHtml(target)}">`;
  };
  rules.html_inline = (tokens, at) => {
    const html = tokens[at]?.content ?? '';
    return /^<br ?\/?>$/i.test(html) ? '<br>' : escapeHtml(withoutComments(html));
  };
  rules.html_block = (tokens, at) => {
    const html = withoutComments(tokens[at]?.content ?? '').trim();
    return html && `<p class="markup">${escapeHtml(html)}</p>\n`;
  };
  rules.link_open = (tokens, at) => open(tokens[at]?.attrGet('href') ?? '');
  rules.image = (tokens, at) => {
    const [target, description] = [tokens[at]?.attrGet('src') ?? '', escapeHtml(tokens[at]?.content ?? '')];
    const address = HAS_SCHEME.test(target) ? undefined : pictureAt?.(target);
    if (address) return `<img src="${escapeHtml(address)}" alt="${description}" loading="lazy">`;
    const stand = `<span class="picture">${description || 'Picture'}</span>`;
    return ELSEWHERE.test(target) ? `${open(target)}${stand}</a>` : stand;
  };
  rules.heading_open = (tokens, at) => {
    const words = (tokens[at + 1]?.content ?? '').toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, '');
    return `<${tokens[at]?.tag} id="h-${words.replaceAll(' ', '-')}">`;
  };
  // A content security policy forbids the `style` that would align a cell.
  rules.th_open = rules.td_open = (tokens, at) =>
    `<${tokens[at]?.tag} class="${/right|center/.exec(tokens[at]?.attrGet('style') ?? '')?.[0] ?? 'left'}">`;
  return parser;
}
