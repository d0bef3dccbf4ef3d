// What the views in one text should say now.

import type { Draft } from '../../changes/draft.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { readViews, type ViewComment } from '../../syntax/markdown/view-comments.ts';
import { DocketryError } from '../../util/errors.ts';
import { splice } from '../../util/splice.ts';
import { didYouMean } from '../../util/suggest.ts';
import { own } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { NO_RECORDS } from '../format-table.ts';
import { VERBS, type ViewSetting } from './verbs.ts';
import { readArguments, type ViewArguments } from './view-arguments.ts';

function verbOf({ verb }: ViewComment) {
  const known = own(VERBS, verb);
  if (known) return known;
  const names = Object.keys(VERBS);
  throw new DocketryError(
    'usage',
    `Unknown view ${quoted(verb)}.${didYouMean(verb, names)} A view is one of: ${names.join(', ')}`,
  );
}

export const argumentsOf = (view: ViewComment): ViewArguments =>
  readArguments(view.query, [...verbOf(view).flags, 'empty']);

/** The view's Markdown. Its headings are one level below the one that it stands under in `text`. */
export function renderView(
  draft: Draft,
  text: string,
  view: ViewComment,
  setting: ViewSetting,
  whenEmpty?: string,
): string {
  const args = argumentsOf(view);
  const above = readSections(withViews(text.slice(0, view.opening), () => '')).at(-1);
  const markdown = verbOf(view).render(draft, args, { ...setting, level: (above?.level ?? 1) + 1 });
  return markdown === NO_RECORDS ? (whenEmpty ?? args.text('empty') ?? markdown) : markdown;
}

/** The lines between a view's comments. The blank ones keep a table apart from them, as formatters want. */
export function betweenComments({ margin }: ViewComment, markdown: string): string {
  const lines = markdown ? ['', ...markdown.split('\n'), ''] : [];
  return lines.map((line) => `${line ? margin + line : margin.trimEnd()}\n`).join('');
}

/** The text with each view, and its comments, replaced. */
export function withViews(text: string, replace: (view: ViewComment) => string): string {
  return readViews(text).views.reduceRight(
    (result, view) => splice(result, { start: view.opening, end: view.closing }, replace(view)),
    text,
  );
}

/** Whether two texts differ only as a formatter would make them: in padding, bullets, escapes or line breaks. */
export function readsTheSame(a: string, b: string): boolean {
  const bare = (text: string): string =>
    text
      .replace(/^[ \t>]*(?:(?:[-*+]|\d+[.)])(?= ))?/gm, '')
      .replace(/^[ |:-]*-[ |:-]*$/gm, '')
      .replace(/\\(?=[!-/:-@[-`{-~])/g, '')
      .replaceAll('*', '_')
      .replace(/\s+/g, ' ')
      .replace(/ ?\| ?/g, '|')
      .trim();
  return a === b || bare(a) === bare(b);
}
