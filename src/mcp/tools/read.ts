import * as z from 'zod/mini';
import { getRecord } from '../../api/read/get-record.ts';
import { listKinds } from '../../api/read/list-kinds.ts';
import { listRecords } from '../../api/read/list-records.ts';
import { searchRecords } from '../../api/read/search-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { toList, toText } from '../../util/value.ts';
import { describeOrigin } from '../../views/origin.ts';
import { recordView } from '../../views/records.ts';
import { page, recordLine, sizeOf, within } from '../replies.ts';
import { defineTool, described, optionalText, paging, ref } from '../tool.ts';

const BODY_BYTES = 7000;

export const listKindsTool = defineTool({
  name: 'list_kinds',
  description: 'List the kinds of record, with their states, fields and choices.',
  effect: 'reads',
  input: { kind: optionalText('Only this kind'), offset: paging.offset },
  run(workspace, input) {
    if (input.kind) loadKind(workspace, input.kind);
    const { kinds, warnings } = listKinds(workspace);
    const wanted = kinds.filter(({ name }) => [undefined, name].includes(input.kind));
    return page(
      'kinds',
      wanted,
      input,
      (kind) => {
        const { name, description, fields } = kind;
        const origin = kind.origin === 'built-in' && !kind.customizedBy ? '' : ` [${describeOrigin(kind)}]`;
        const required = fields.filter((field) => field.required || (input.kind && !field.automatic));
        return `${name}: ${description} (${required.map((field) => field.name + (input.kind && field.choices ? `: ${field.choices.join('|')}` : '')).join(', ')})${origin}`;
      },
      warnings,
    );
  },
});

export const listRecordsTool = defineTool({
  name: 'list_records',
  description: 'List records: open ones, unless `all` is set or a filter names the state.',
  effect: 'reads',
  input: {
    kind: optionalText(),
    all: z.optional(z.boolean()),
    where: described(
      z.optional(z.union([z.array(z.string()), z.string(), z.record(z.string(), z.string())])),
      'Such as area=Health, priority>=High, parent=task:1, modified>=-7d, completed=last_week; also != and ~',
    ),
    sort: optionalText('-field reverses'),
    group: optionalText(),
    ...paging,
  },
  run(workspace, { limit, offset, where, ...query }) {
    const filters =
      typeof where === 'object' && !Array.isArray(where)
        ? Object.entries(where).map((pair) => pair.join('='))
        : toList(where);
    const { records, groups, warnings } = listRecords(workspace, { ...query, where: filters });
    const reply = page(
      'records',
      records,
      { limit, offset },
      (record) => {
        const due = record.fields.due ? ` (due ${toText(record.fields.due)})` : '';
        return `${record.group ? `${record.group}: ` : ''}${recordLine(workspace, record)}${due}`;
      },
      warnings,
    );
    if (!groups) return reply;
    const counts = within(3000, groups);
    const line = counts.map(({ name, count }) => `${name} (${count})`).join(', ');
    return { text: `${line}\n${reply.text}`, data: { ...reply.data, groups: counts } };
  },
});

export const searchRecordsTool = defineTool({
  name: 'search_records',
  description: 'Find records that hold every word, best first.',
  effect: 'reads',
  input: {
    query: z.string(),
    kind: optionalText(),
    where: z.optional(z.array(z.string())),
    sort: optionalText(),
    ...paging,
  },
  run(workspace, input) {
    const { query, kind, where, sort } = input;
    const { records, warnings } = searchRecords(workspace, query, { kind, where, sort });
    return page(
      'records',
      records,
      input,
      (record) => `${recordLine(workspace, record)}: ${record.excerpt}`,
      warnings,
    );
  },
});

export const getRecordTool = defineTool({
  name: 'get_record',
  description: 'Get one record with its body and links. A long body comes in pages.',
  effect: 'reads',
  input: { ref, offset: paging.offset },
  run(workspace, { ref: wanted, offset = 0 }) {
    const { body: whole, ...rest } = getRecord(workspace, wanted);
    let body = whole.slice(offset, offset + BODY_BYTES);
    while (sizeOf(body) > BODY_BYTES + 2) body = body.slice(0, Math.floor(body.length * 0.8));
    body = body.replace(/[\ud800-\udbff]$/, '');
    const end = offset + body.length;
    const record = { ...within(4000, rest), body };
    const more = end < whole.length ? { next_offset: end } : undefined;
    return {
      text: recordView(workspace, record) + (more ? `\n(Pass offset ${end} for more.)` : ''),
      data: { record, ...more },
    };
  },
});
