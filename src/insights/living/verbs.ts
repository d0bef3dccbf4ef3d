// All that a living view can ask for. Each verb only reads, and gives Markdown.

import type { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { escapeInline } from '../../syntax/markdown/escape.ts';
import { linkTarget } from '../../syntax/markdown/link-targets.ts';
import { DocketryError } from '../../util/errors.ts';
import { capitalize, quoted, spaced } from '../../util/words.ts';
import { formatTable, markdownTable, NO_RECORDS, type Setting } from '../format-table.ts';
import { tabulate } from '../record-table.ts';
import { Query, surveyFilter } from '../select-records.ts';
import { findShipped } from '../shipped/find-shipped.ts';
import { shippedMarkdown } from '../shipped/shipped-markdown.ts';
import { suggest } from '../suggest.ts';
import { Survey } from '../survey.ts';
import { blockers } from './blockers.ts';
import { quote } from './quote.ts';
import type { ViewArguments } from './view-arguments.ts';

export interface ViewSetting extends Setting {
  /** Set for a view that a kind's own template holds, and that is shown without being written to a file. */
  isTrusted?: boolean | undefined;
}

export interface Verb {
  /** The flags that it takes. Every verb also takes `--empty`, the text that stands for `NO_RECORDS`. */
  flags: string[];
  render(draft: Draft, args: ViewArguments, setting: ViewSetting): string;
}

export const VERBS: Record<string, Verb> = {
  list: { flags: ['where', 'all', 'sort', 'group', 'limit', 'last', 'columns', 'format'], render: list },
  count: { flags: ['where', 'all', 'group'], render: count },
  next: { flags: ['where', 'limit'], render: next },
  blockers: { flags: ['where'], render: blockers },
  shipped: { flags: ['since', 'until', 'where'], render: shipped },
  quote: { flags: ['file', 'section', 'key'], render: quote },
};

const queryOf = (args: ViewArguments) => ({
  kind: args.subject,
  where: args.where,
  all: args.has('all'),
  group: args.text('group'),
});

function list(draft: Draft, args: ViewArguments, setting: Setting): string {
  const format = args.text('format') ?? 'markdown';
  if (format !== 'markdown' && format !== 'bullets')
    throw new DocketryError(
      'usage',
      `Invalid format ${quoted(format)}. A view is written as markdown or bullets`,
    );
  const [sort, columns, limit, last] = [
    args.text('sort'),
    args.text('columns'),
    args.count('limit'),
    args.count('last'),
  ];
  const table = tabulate(draft, { ...queryOf(args), sort, columns, limit });
  const groups = table.groups.map((group) => ({ ...group, rows: group.rows.slice(last && -last) }));
  return formatTable({ ...table, groups }, format, setting);
}

function count(draft: Draft, args: ViewArguments): string {
  const query = queryOf(args);
  const { groups } = new Query(draft, query).select();
  if (!query.group) return String(groups[0]?.count ?? 0);
  const rows = groups.map((group) => [escapeInline(group.name), String(group.count)]);
  return rows.length
    ? markdownTable([[escapeInline(capitalize(spaced(query.group))), 'Count'], ...rows])
    : NO_RECORDS;
}

/** Claims are left out of account, so that every clone writes the same text. */
function next(draft: Draft, args: ViewArguments, { path }: Setting): string {
  const { kind, where } = queryOf(args);
  if (kind) loadKind(draft.workspace, kind);
  const survey = new Survey(draft);
  const among = survey.records.filter(surveyFilter(survey, { kind, where }));
  const lines = suggest(survey, among, { kind, limit: args.count('limit') }).map((record, index) => {
    const title = escapeInline(record.title);
    return `${index + 1}. ${path ? `[${title}](${linkTarget(path, record.path)})` : title}: ${record.reason}`;
  });
  return lines.join('\n') || NO_RECORDS;
}

function shipped(draft: Draft, args: ViewArguments, { path, level = 2 }: Setting): string {
  const options = { since: args.text('since') ?? args.subject, until: args.text('until'), where: args.where };
  const found = findShipped(new Survey(draft), options, path);
  return found.changes.length ? shippedMarkdown(found, level) : NO_RECORDS;
}
