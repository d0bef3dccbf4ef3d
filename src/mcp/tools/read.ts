import * as z from 'zod/mini';
import { getRecord } from '../../api/read/get-record.ts';
import { listAllKinds } from '../../api/read/list-kinds.ts';
import { type ListedRecord, listRecords, listRows, type RecordList } from '../../api/read/list-records.ts';
import { searchRecords } from '../../api/read/search-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { IS_WORDS } from '../../kinds/schema.ts';
import { PROGRESS_WORDS } from '../../syntax/condition.ts';
import { sectionNames } from '../../syntax/markdown/read-section.ts';
import { DATE_RANGES } from '../../util/dates.ts';
import { toList, toText } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import { describeOrigin } from '../../views/origin.ts';
import { recordView } from '../../views/records.ts';
import { pageOfRecords, pageOfRows } from '../chosen-fields.ts';
import { briefKinds } from '../instructions.ts';
import { page, recordLine, sizeOf, summary, within, withWarnings } from '../replies.ts';
import { defineTool, described, optionalText, paging, type Reply, texts } from '../tool.ts';

const BODY_BYTES = 7000;

export const listKindsTool = defineTool({
  name: 'list_kinds',
  description: 'List kinds, with their states and fields.',
  effect: 'reads',
  input: {
    brief: described(z.optional(z.boolean()), 'One line each'),
    kind: optionalText(),
    offset: paging.offset,
  },
  async run(workspace, input) {
    const { kinds, warnings } = await listAllKinds(workspace);
    if (input.brief && !input.kind) return { text: summary({}, briefKinds(workspace)).text };
    if (input.kind && !kinds.some(({ name }) => name === input.kind)) loadKind(workspace, input.kind);
    const wanted = kinds.filter(({ name }) => [undefined, name].includes(input.kind));
    return page(
      'kinds',
      wanted,
      input,
      (kind) => {
        const { name, description, fields } = kind;
        const origin = kind.origin === 'built-in' && !kind.customizedBy ? '' : ` [${describeOrigin(kind)}]`;
        const required = fields.filter((field) => field.required || (input.kind && !field.automatic));
        const states = input.kind && kind.states.length ? `. States: ${kind.states.join('|')}` : '';
        return `${name}: ${description} (${required.map((field) => field.name + (input.kind && field.choices ? `: ${field.choices.join('|')}` : '')).join(', ')})${origin}${states}`;
      },
      warnings,
    );
  },
});

const FILTERS =
  'All must hold: area=Health. = != < <= > >= ~ (contains). a,b is either; due= is unset. ' +
  `Besides fields: state, is=${IS_WORDS.join('|')}, progress=${PROGRESS_WORDS.join('|')}, heading, modified, ` +
  'links (depends_on=task:1, blocks, children, project.area=Health). ' +
  `Dates: 2031-01-01, -7d, +2w, ${Object.keys(DATE_RANGES).join(', ')}`;

export const listRecordsTool = defineTool({
  name: 'list_records',
  description: 'List records: open ones, unless `all` is set or a filter names the state.',
  effect: 'reads',
  input: {
    kind: optionalText(),
    all: z.optional(z.boolean()),
    where: described(
      z.optional(z.union([z.array(z.string()), z.string(), z.record(z.string(), z.string())])),
      FILTERS,
    ),
    sort: optionalText('-field reverses'),
    group: optionalText(),
    fields: described(z.optional(z.array(z.string())), 'Only these'),
    count: described(z.optional(z.boolean()), 'Only the numbers'),
    ...paging,
  },
  run(workspace, { limit, offset, where, fields, count, ...rest }) {
    const filters =
      typeof where === 'object' && !Array.isArray(where)
        ? Object.entries(where).map((pair) => pair.join('='))
        : toList(where);
    const query = { ...rest, where: filters };
    if (fields && !count) {
      const rows = listRows(workspace, { ...query, columns: fields });
      return withGroups(rows.groups, (reserved) => pageOfRows(rows, { limit, offset, reserved }));
    }
    const { records, groups, warnings } = listRecords(workspace, query);
    if (count) {
      // A record with two tags is in two groups.
      const total = groups
        ? new Set(records.map(({ kind, path, line }) => `${kind}:${path}:${line}`)).size
        : records.length;
      const text = withWarnings(
        warnings,
        [counted(total, 'record'), ...(groups ?? []).map(groupLine)].join('\n'),
      );
      return summary({ total, groups, warnings }, text);
    }
    const lineOf = (record: ListedRecord): string => {
      const due = record.fields.due ? ` (due ${toText(record.fields.due)})` : '';
      return `${record.group ? `${record.group}: ` : ''}${recordLine(workspace, record)}${due}`;
    };
    return withGroups(groups, (reserved) =>
      page('records', records, { limit, offset, reserved }, lineOf, warnings),
    );
  },
});

const groupLine = ({ name, count }: { name: string; count: number }): string => `${name} (${count})`;

function withGroups(groups: RecordList['groups'], makePage: (reserved: number) => Reply): Reply {
  if (!groups) return makePage(0);
  const counts = within(3000, groups);
  const { text, data } = makePage(2 * sizeOf(counts));
  return { text: `${counts.map(groupLine).join(', ')}\n${text}`, data: { ...data, groups: counts } };
}

export const searchRecordsTool = defineTool({
  name: 'search_records',
  description: 'Find records that hold every word, best first.',
  effect: 'reads',
  input: {
    query: z.string(),
    kind: optionalText(),
    where: texts,
    sort: optionalText(),
    fields: texts,
    ...paging,
  },
  run(workspace, input) {
    const { query, kind, where, sort } = input;
    const found = searchRecords(workspace, query, { kind, where, sort });
    return pageOfRecords(
      workspace,
      found,
      input,
      (record) => `${recordLine(workspace, record)}: ${record.excerpt}`,
    );
  },
});

export const getRecordTool = defineTool({
  name: 'get_record',
  description: 'Get one record with its body and links.',
  effect: 'reads',
  input: {
    ref: described(z.string(), 'kind:id, a bare id, or a path'),
    section: optionalText('Only this heading'),
    offset: paging.offset,
  },
  run(workspace, { ref, section, offset = 0 }) {
    const { body: whole, ...rest } = getRecord(workspace, ref, { section });
    let body = whole.slice(offset, offset + BODY_BYTES);
    while (sizeOf(body) > BODY_BYTES + 2) body = body.slice(0, Math.floor(body.length * 0.8));
    body = body.replace(/[\ud800-\udbff]$/, '');
    const end = offset + body.length;
    const record = { ...within(4000, rest), body };
    const text = section ? `${recordLine(workspace, record)}\n\n${body}` : recordView(workspace, record);
    if (end >= whole.length) return { text, data: { record } };
    const sections = offset ? [] : within(1000, sectionNames(whole));
    const choice = sections.length ? `, or as section one of: ${sections.join('; ')}` : '';
    return {
      text: `${text}\n(Pass offset ${end} for more${choice}.)`,
      data: { record, next_offset: end, ...(sections.length && { sections }) },
    };
  },
});
