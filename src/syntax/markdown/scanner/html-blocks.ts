// The ways in which a line can open a block of HTML, as CommonMark lists them.

export interface HtmlBlock {
  isComment?: boolean;
  /** Matches the block's last line. Without it, the block ends at a blank line. */
  closer?: RegExp;
}

const BLOCK_TAGS =
  'address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|' +
  'dl|dt|fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|' +
  'link|main|menu|menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|' +
  'tfoot|th|thead|title|tr|track|ul';

const OPENINGS: [RegExp, HtmlBlock][] = [
  [/^<!--/, { isComment: true, closer: /-->/ }],
  [/^<(?:pre|script|style|textarea)(?:[\s>]|$)/i, { closer: /<\/(?:pre|script|style|textarea)>/i }],
  [/^<\?/, { closer: /\?>/ }],
  [/^<![a-z]/i, { closer: />/ }],
  [/^<!\[CDATA\[/, { closer: /\]\]>/ }],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?:\\s|/?>|$)`, 'i'), {}],
];

const ATTRIBUTE = String.raw`\s{1,99}[a-z_:][\w.:-]{0,99}(?:\s{0,9}=\s{0,9}(?:[^\s"'=<>\x60]{1,2000}|'[^']{0,2000}'|"[^"]{0,2000}"))?`;

/** An opening or a closing tag, as the source of a regular expression that ignores case. */
export const HTML_TAG = String.raw`<[a-z][a-z\d-]{0,99}(?:${ATTRIBUTE}){0,99}\s{0,99}/?>|</[a-z][a-z\d-]{0,99}\s{0,99}>`;

const LONE_TAG = new RegExp(`^(?:${HTML_TAG})\\s*$`, 'i');

export function htmlBlockAt(text: string, isInParagraph: boolean): HtmlBlock | undefined {
  const known = OPENINGS.find(([opening]) => opening.test(text));
  return known?.[1] ?? (!isInParagraph && LONE_TAG.test(text) ? {} : undefined);
}

export function withoutComments(text: string): string {
  let result = '';
  let from = 0;
  for (let open = text.indexOf('<!--'); open !== -1; open = text.indexOf('<!--', from)) {
    const close = text.indexOf('-->', open);
    if (close === -1) break;
    result += text.slice(from, open);
    from = close + '-->'.length;
  }
  return result + text.slice(from);
}
