// Rules of Markdown style, which a kind has to ask for.

import type { Draft } from '../changes/draft.ts';
import type { RuleName } from '../kinds/schema.ts';
import { placeOf, type StoredRecord } from '../storage/record.ts';
import { isAccidental } from '../syntax/markdown/headings.ts';
import { contentOf } from '../syntax/markdown/lines.ts';
import type { MarkdownDocument } from '../syntax/markdown-document.ts';
import { documentOf, type Problem, type Rule } from './rule.ts';

const styleRule = (check: (document: MarkdownDocument) => Problem[]): Rule => ({
  severity: 'off',
  prepare: () => (record) => {
    const document = documentOf(record);
    return document ? check(document) : [];
  },
});

const singleTitle = styleRule(({ sections }) => {
  const [first, ...others] = sections.filter((section) => section.level === 1);
  return first
    ? others.map(({ line }) => ({ line: line.number, message: 'There should be only one H1' }))
    : [{ message: 'There is no H1' }];
});

const headingLevel = styleRule(({ sections }) =>
  sections
    .filter((section, index) => section.level > (sections[index - 1]?.level ?? 1) + 1)
    .map(({ line, level }) => ({ line: line.number, message: `This H${level} skips a heading level` })),
);

const headingPunctuation = styleRule(({ sections }) =>
  sections
    .filter((section) => !isAccidental(section))
    .filter(({ title }) => /[.:;!?]$/.test(title))
    .map(({ line }) => ({ line: line.number, message: 'A heading should not end in punctuation' })),
);

const fenceLanguage = styleRule(({ lines }) =>
  lines
    .filter((line) => line.block === 'fence' && line.opens && /^(`+|~+)\s*$/.test(contentOf(line)))
    .map(({ number }) => ({ line: number, message: 'This code fence names no language' })),
);

const emoji = styleRule(({ lines }) =>
  lines
    .filter((line) => !line.hidden && /\p{Emoji_Presentation}|\ufe0f/u.test(line.text))
    .map(({ number }) => ({ line: number, message: 'This kind takes no emoji' })),
);

export const STYLE_RULES = {
  'single-title': singleTitle,
  'heading-level': headingLevel,
  'heading-punctuation': headingPunctuation,
  'fence-language': fenceLanguage,
  emoji,
} satisfies Partial<Record<RuleName, Rule>>;

/** A user's text is written as given, so they are told at once if `check` will refuse it. */
export function warnOfStyle(draft: Draft, record: StoredRecord): void {
  for (const [name, rule] of Object.entries(STYLE_RULES)) {
    if (record.kind.check?.rules?.[name as RuleName] !== 'error') continue;
    const [problem] = rule.prepare(draft, record.kind)?.(record) ?? [];
    if (!problem) continue;
    const place = placeOf({ path: record.path, line: problem.line ?? 1 });
    draft.notices.push(`${place} will fail check: ${problem.message}`);
  }
}
