import type { FullRecord } from '../api/read/get-record.ts';
import type { ListedRecord, RecordList } from '../api/read/list-records.ts';
import { type RecordTable, shortFields } from '../insights/record-table.ts';
import type { HeldRecord } from '../insights/survey.ts';
import { loadKind } from '../kinds/catalog.ts';
import { fieldOf } from '../kinds/kind.ts';
import { LINK_KEYS } from '../links/link.ts';
import { type DocketRecord, placeOf } from '../storage/record.ts';
import { isBlank, own, toList, toText } from '../util/value.ts';
import { spaced } from '../util/words.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { bold, cyan, dim, inOneCell } from './style.ts';
import type { Column } from './table.ts';

export const NO_RECORDS =
  'No records yet. docketry init finds the Markdown that you already keep, and docketry kinds lists what you can create.';

export const claimNote = ({ claimedBy }: HeldRecord): string =>
  claimedBy ? `claimed by ${claimedBy.join(', ')}` : '';

/** The shortest ref that names this record for certain. */
export function refFor(workspace: Workspace, { kind, id, path, fields, ref }: DocketRecord): string {
  if (ref) return ref;
  const per = loadKind(workspace, kind).number?.per;
  const group =
    per && path.split('/').find((folder) => folder.toLowerCase() === toText(fields[per]).toLowerCase());
  return `${kind}:${group && /^\d+$/.test(id) ? `${group}/` : ''}${id}`;
}

export interface Rows {
  columns: Column[];
  rows: string[][];
  /** For each row, the heading that it comes under. */
  groups?: (string | undefined)[];
}

const shortFieldsOf = (workspace: Workspace, kind: string | undefined): string[] =>
  kind ? shortFields(loadKind(workspace, kind)) : [];

const groupHeading = (name: string, count: number | undefined): string => `${name} (${count})`;

/** With `--columns`. A pipe has no headings, so there each row starts with its group. */
export function chosenRows({ columns, groups }: RecordTable, isPiped: boolean): Rows {
  return {
    columns: columns.map(({ name, heading }) => ({
      header: heading || spaced(name).toUpperCase(),
      shrinks: name === 'title',
      ...(name === 'ref' && { style: cyan }),
    })),
    rows: groups.flatMap(({ name, rows }) =>
      rows.map(({ cells }) => [...(isPiped && name ? [name] : []), ...cells.map(toText)]),
    ),
    groups: groups.flatMap(({ name, count, rows }) =>
      rows.map(() => (name ? groupHeading(name, count) : undefined)),
    ),
  };
}

/** Formats records for a pipe. There is no header, so the columns depend on the command alone, never on the records. */
export function pipedLine(
  workspace: Workspace,
  kind: string | undefined,
  extra: string[],
): (record: ListedRecord) => string {
  const names = [...new Set([...shortFieldsOf(workspace, kind), 'progress', ...extra])].filter(
    (name) => name !== 'title',
  );
  return (record) => {
    let line = `${inOneCell(refFor(workspace, record))}\t${inOneCell(record.title)}`;
    if (record.state) line += `\t${inOneCell(record.state)}`;
    let tabs = record.state ? '' : '\t';
    for (const name of names) {
      tabs += '\t';
      if (!Object.hasOwn(record.fields, name)) continue;
      const text = toText(record.fields[name]);
      if (!text) continue;
      line += tabs + inOneCell(text);
      tabs = '';
    }
    if (record.claimedBy) line += `${tabs}\t${inOneCell(claimNote(record))}`;
    return record.group ? `${inOneCell(record.group)}\t${line}` : line;
  };
}

/** The table for a terminal. If all records are of one kind, it adds the short fields that any of them has. */
export function recordRows(
  workspace: Workspace,
  { records, groups }: RecordList,
  extra: string[] = [],
): Rows {
  const counts = new Map(groups?.map(({ name, count }) => [name, count]));
  const [only, ...others] = new Set(records.map((record) => record.kind));
  const short = shortFieldsOf(workspace, others.length ? undefined : only);
  const names = [...new Set([...extra, 'progress', ...short])].filter(
    (name) => name !== 'title' && records.some((record) => !isBlank(own(record.fields, name))),
  );
  const hasClaims = records.some(({ claimedBy }) => claimedBy);
  return {
    columns: [
      { header: 'REF', style: cyan },
      { header: 'TITLE', shrinks: true },
      { header: 'STATE' },
      ...names.map((name) => ({ header: spaced(name).toUpperCase(), style: dim })),
      ...(hasClaims ? [{ header: 'CLAIMED BY', style: dim }] : []),
    ],
    rows: records.map((record) => [
      refFor(workspace, record),
      record.title,
      record.state ?? '',
      ...names.map((name) => toText(own(record.fields, name))),
      ...(hasClaims ? [toText(record.claimedBy)] : []),
    ]),
    groups: records.map(({ group }) => group && groupHeading(group, counts.get(group))),
  };
}

export function recordView(workspace: Workspace, record: FullRecord): string {
  const { out, in: incoming } = record.links;
  const kind = record.loose ? undefined : loadKind(workspace, record.kind);
  const isShownElsewhere = (name: string): boolean => {
    const { type, multiline, tag, marker } = (kind && fieldOf(kind, name)) ?? {};
    // An entry's body already shows its long fields.
    const isInBody =
      record.line !== undefined &&
      (multiline ||
        (type === 'list' &&
          !tag &&
          toList(record.fields[name]).every((item) => record.body.includes(toText(item)))));
    const isLinkKey = !type && LINK_KEYS.has(name) && out.some((link) => link.type === LINK_KEYS.get(name));
    return name === 'title' || type === 'ref' || isLinkKey || Boolean(isInBody || marker);
  };
  const facts = [
    ['ref', kind ? refFor(workspace, record) : ''],
    ['path', placeOf(record)],
    ['state', record.state ?? ''],
    ['claimed by', toText(record.claimedBy)],
    ...Object.entries(record.fields).flatMap(([name, value]) =>
      isShownElsewhere(name) ? [] : [[name, toText(value)]],
    ),
    ...out.map((link) => [`${link.type} →`, link.ref]),
    ...incoming.filter(({ type }) => type !== 'parent').map((link) => [`← ${link.type}`, link.ref]),
  ].filter(([, value]) => value);
  const width = facts.reduce((widest, [name = '']) => Math.max(widest, name.length), 0);
  const lines = facts.map(([name = '', value]) => `${dim(name.padEnd(width))}  ${value}`);
  return [bold(record.title), ...lines, ...childLines(record), '', record.body.replace(/^\n+/, '')]
    .join('\n')
    .trimEnd();
}

function childLines({ children = [], progress, ready }: FullRecord): string[] {
  if (!progress) return [];
  const { parts, boxes } = progress;
  const ticked = boxes.total ? `, ${boxes.ticked} of ${boxes.total} boxes ticked` : '';
  return [
    '',
    `${bold('Children')}  ${dim(`${parts.done} of ${parts.total} done${ticked}`)}  ${ready ? 'ready' : 'not ready'}`,
    ...children.map(({ ref, title, state, depth }) =>
      `${'  '.repeat(depth)}${cyan(ref)}  ${title}  ${dim(state ?? '')}`.trimEnd(),
    ),
  ];
}
