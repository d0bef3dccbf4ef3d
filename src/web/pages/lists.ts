// The board, the table and search.
import { searchRecords } from '../../api/read/search-records.ts';
import { columnsOf } from '../../insights/columns.ts';
import { toMention } from '../../insights/overview/build-overview.ts';
import { shortFields } from '../../insights/record-table.ts';
import { type ListQuery, Query } from '../../insights/select-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { captionOf } from '../../kinds/fields/inputs.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { IS_WORDS } from '../../kinds/schema.ts';
import { assigneeField } from '../../query/claims/assignees.ts';
import { shownPropertyOf } from '../../query/properties.ts';
import { type DocketRecord, keyOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { PROGRESS_WORDS } from '../../syntax/condition.ts';
import { DATE_RANGES } from '../../util/dates.ts';
import { isBlank, own, toText } from '../../util/value.ts';
import { capitalize, shorten, spaced } from '../../util/words.ts';
import type { BoardView, Replies, TableView, Vocabulary } from '../protocol/replies.ts';
import type { Reads } from '../protocol/requests.ts';
import { LABEL_NAMES, toCard } from './cards.ts';
import { usualValues } from './fields.ts';
import type { Snapshot } from './snapshot.ts';

const MOST = { hits: 20, columns: 8 };

const keyOfHit = ({ kind, path, id }: DocketRecord): string => `${kind}\n${path}\n${id}`;

/** The filter box takes words to search for, and after them the language of `--where`. */
function select(
  { workspace, survey }: Snapshot,
  { where = '', ...options }: Omit<ListQuery, 'where'> & { where?: string | undefined },
) {
  const start = where.search(/(?<!\S)[\w.-]+\s*(?:!=|[=<>~])/);
  const [words, clauses] = start === -1 ? [where.trim()] : [where.slice(0, start).trim(), where.slice(start)];
  if (options.kind) loadKind(workspace, options.kind);
  const query = new Query(survey, { ...options, where: clauses });
  const { groups } = query.select();
  if (!words) return { groups, scope: query.scope };
  const hits = new Set(searchRecords(workspace, words, { kind: options.kind }).records.map(keyOfHit));
  const found = groups.map(({ name, records }) => ({
    name,
    records: records.filter((one) => hits.has(keyOf(one))),
  }));
  return { groups: found, scope: query.scope };
}

export function boardPage(snapshot: Snapshot, { limit, keep, ...query }: Reads['board']): BoardView {
  const kind = loadKind(snapshot.workspace, query.kind);
  const { groups } = select(snapshot, { ...query, all: true });
  const columns = columnsOf(kind, groups[0]?.records ?? [], !!query.sort).map(({ records, ...heading }) => {
    const kept = keep ? records.slice(limit).filter((record) => refOf(record) === keep) : [];
    const cards = [...kept, ...records.slice(0, limit)].map((record) => toCard(snapshot, record));
    return { ...heading, count: records.length, cards };
  });
  return { columns };
}

export function tablePage(snapshot: Snapshot, { limit, ...query }: Reads['table']): TableView {
  const { groups, scope } = select(snapshot, query);
  const records = groups.flatMap((group) => group.records);
  const kind = query.kind ? loadKind(snapshot.workspace, query.kind) : undefined;
  const columns = tableColumns(snapshot, kind, records, query.sort?.replace(/^-/, '')).filter(
    ({ name }) => name !== query.group || name === 'due',
  );
  const cellsOf = columns.map(({ name, type }) => {
    const property = shownPropertyOf(scope, name);
    return (record: StoredRecord): string => {
      const field = fieldOf(record.kind, name);
      const linked = type === 'ref' ? snapshot.survey.graph.from(record, field?.link ?? name) : [];
      return shorten(
        linked.map(({ to }) => toMention(to).code || to.title).join(', ') || toText(property(record)),
        200,
      );
    };
  });
  let room = limit;
  const shown = groups.flatMap(({ name, records: all }) => {
    const kept = all.slice(0, room);
    room -= kept.length;
    const rows = kept.map((record) => ({
      ...toCard(snapshot, record),
      cells: cellsOf.map((cell) => cell(record)),
    }));
    const label = query.group === 'state' ? rows[0]?.state?.label : undefined;
    return rows.length ? { name: label ?? name, count: all.length, rows } : [];
  });
  return { columns, groups: shown, total: new Set(records).size, hasMore: records.length > limit };
}

/** The short fields that any of the records has, and the one that they are sorted by. */
function tableColumns({ survey }: Snapshot, kind: Kind | undefined, records: StoredRecord[], sort = '') {
  const has = (name: string): boolean => records.some(({ fields }) => !isBlank(own(fields, name)));
  const short = kind ? [...new Set([...shortFields(kind), ...LABEL_NAMES])] : ['priority', 'due'];
  const people = kind && records[0] && assigneeField(records[0])?.name;
  const dates = kind?.fields.filter(({ type }) => type === 'date').map(({ name }) => name) ?? [];
  const names = [
    ...(kind ? [] : ['kind']),
    ...(records.some(({ state }) => state) ? ['state'] : []),
    ...[...short, people ?? '', ...dates.slice(0, short.filter(has).length < 4 ? 1 : 0)]
      .filter(has)
      .slice(0, MOST.columns),
    ...(records.some((record) => survey.boxesOf(record)) ? ['progress'] : []),
    ...(/^[\w.]+$/.test(sort) && !['title', 'id'].includes(sort) ? [sort] : []),
  ];
  return [...new Set(names)].map((name) => {
    const field = kind && fieldOf(kind, name);
    const usualType = ['due', 'modified'].includes(name)
      ? 'date'
      : ['state', 'progress', 'kind'].includes(name)
        ? name
        : 'text';
    return {
      name,
      label: field ? captionOf(field) : capitalize(spaced(name)),
      type: field?.type ?? usualType,
    };
  });
}

export function vocabularyPage(
  { workspace, survey }: Snapshot,
  { kind: name }: Reads['vocabulary'],
): Vocabulary {
  const records = survey.records.filter(({ kind }) => !name || kind.name === name);
  const kinds = name ? [loadKind(workspace, name)] : [...new Set(records.map(({ kind }) => kind))];
  const names = new Map<string, Vocabulary['names'][number]>();
  const add = (word: string, values: string[], canGroup: boolean): void => {
    names.set(word, {
      name: word,
      values: [...new Set([...(names.get(word)?.values ?? []), ...values])],
      canGroup,
    });
  };
  if (!name)
    add(
      'kind',
      kinds.map((kind) => kind.name),
      true,
    );
  for (const { states } of kinds)
    if (states.length)
      add(
        'state',
        states.map((state) => state.name),
        true,
      );
  for (const field of kinds.flatMap((kind) => kind.fields)) {
    const { type, choices, multiline, homes } = field;
    if (multiline || type === 'state' || field.name === 'title' || homes[0] === 'section') continue;
    if (type === 'date' || type === 'time') add(field.name, Object.keys(DATE_RANGES), field.name === 'due');
    else if (choices)
      add(
        field.name,
        choices.map((choice) => choice.name),
        true,
      );
    else if (!names.has(field.name)) add(field.name, usualValues(records, field.name), true);
  }
  add('is', IS_WORDS, false);
  add('progress', PROGRESS_WORDS, false);
  add('modified', Object.keys(DATE_RANGES), false);
  add('parent', [], true);
  add('title', [], false);
  add('id', [], false);
  return { names: [...names.values()] };
}

export function searchPage({ workspace, survey }: Snapshot, { words }: Reads['search']): Replies['search'] {
  const { records } = searchRecords(workspace, words, { limit: MOST.hits });
  const hits = records.flatMap((hit) => {
    const record = survey.records.find(({ path, id }) => path === hit.path && id === hit.id);
    return record ? { ...toMention(record), excerpt: hit.excerpt === hit.title ? '' : hit.excerpt } : [];
  });
  return { hits };
}
