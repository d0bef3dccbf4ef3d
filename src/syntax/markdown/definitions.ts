// Link definitions, `[label]: destination "title"`, and the parts that inline links share with them.

const BARE = String.raw`[^\s()\\]|\\\S|\\(?=\s|$)`;

/** Sources of regular expressions. A destination has two groups: one in angle brackets, and one without. */
export const LINK_LABEL = String.raw`\[((?:[^[\]\\]|\\[^]){1,999})\]`;
export const LINK_DESTINATION = String.raw`<((?:[^<>\n\\]|\\.){0,2000})>|(?!<)((?:${BARE}|\((?:${BARE}|\((?:${BARE}){0,200}\)){0,200}\)){1,2000})`;
export const LINK_TITLE = String.raw`"(?:[^"\\]|\\[^]){0,2000}"|'(?:[^'\\]|\\[^]){0,2000}'|\((?:[^()\\]|\\[^]){0,2000}\)`;

export const DEFINITION = String.raw`${LINK_LABEL}:\s{0,200}(?:${LINK_DESTINATION})(?:\s{1,200}(?:${LINK_TITLE}))?[ \t]{0,200}(?=\n|$)`;

const AT_POSITION = new RegExp(DEFINITION, 'y');

/** For each definition at the start of a paragraph, how many lines it takes. */
export function countDefinitionLines(paragraph: string): number[] {
  const counts: number[] = [];
  AT_POSITION.lastIndex = 0;
  for (let match = AT_POSITION.exec(paragraph); match?.[1]?.trim(); match = AT_POSITION.exec(paragraph)) {
    counts.push(match[0].split('\n').length);
    AT_POSITION.lastIndex++;
  }
  return counts;
}

/** The form in which a reference and its definition have the same label. */
export const labelKey = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase();
