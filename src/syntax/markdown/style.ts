// Checks of Markdown style. They are off unless a kind turns them on.

import type { MarkdownDocument } from '../markdown-document.ts';
import { isAccidental } from './headings.ts';
import { contentOf } from './scanner/lines.ts';

export type StyleCheck = (document: MarkdownDocument) => { message: string; line?: number }[];

const singleTitle: StyleCheck = ({ sections }) => {
  const [first, ...others] = sections.filter((section) => section.level === 1);
  return first
    ? others.map(({ line }) => ({ line: line.number, message: 'There should be only one H1' }))
    : [{ message: 'There is no H1' }];
};

const headingLevel: StyleCheck = ({ sections }) =>
  sections
    .filter((section, index) => section.level > (sections[index - 1]?.level ?? 1) + 1)
    .map(({ line, level }) => ({ line: line.number, message: `This H${level} skips a heading level` }));

const headingPunctuation: StyleCheck = ({ sections }) =>
  sections
    .filter((section) => !isAccidental(section))
    .filter(({ title }) => /[.:;!?]$/.test(title))
    .map(({ line }) => ({ line: line.number, message: 'A heading should not end in punctuation' }));

const fenceLanguage: StyleCheck = ({ lines }) =>
  lines
    .filter((line) => line.block === 'fence' && line.opens && /^(`+|~+)\s*$/.test(contentOf(line)))
    .map(({ number }) => ({ line: number, message: 'This code fence names no language' }));

const emoji: StyleCheck = ({ lines }) =>
  lines
    .filter((line) => !line.hidden && /\p{Emoji_Presentation}|\ufe0f/u.test(line.text))
    .map(({ number }) => ({ line: number, message: 'This kind takes no emoji' }));

export const STYLE_CHECKS = {
  'single-title': singleTitle,
  'heading-level': headingLevel,
  'heading-punctuation': headingPunctuation,
  'fence-language': fenceLanguage,
  emoji,
};
