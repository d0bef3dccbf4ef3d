// Works out the overview of some records, for the live page and for the status page.

import { headingFor, type Kind } from '../../kinds/kind.ts';
import { standingOfState } from '../../kinds/standing.ts';
import { fullId, isClosed, placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { groupBy, toText } from '../../util/value.ts';
import { compareText } from '../../util/words.ts';
import { headingOfState } from '../columns.ts';
import { statedFinish } from '../finish-dates.ts';
import { overdueReason } from '../lateness.ts';
import { suggest } from '../suggest.ts';
import { isOver, type Survey } from '../survey.ts';
import { layOutGraph } from './graph-layout.ts';
import type { Fraction, Item, ItemLink, Mention, Overview, Standing, StateView, Step } from './model.ts';

export const LIST_LENGTH = 6;

export const COLUMNS: [string, Standing][] = [
  ['To do', 'open'],
  ['In progress', 'active'],
  ['Blocked', 'blocked'],
  ['Later', 'parked'],
  ['Done', 'done'],
  ['Dropped', 'dropped'],
];

export const columnOf = (standing: Standing): Standing => (standing === 'settled' ? 'done' : standing);

/** In the order of the page. A record may be in several. */
export type Parts = { name: string; records: StoredRecord[] }[];

/** Journals, logs and other records that are never finished have no progress to show. */
export const trackedRecords = (survey: Survey): StoredRecord[] =>
  survey.records.filter(
    (record) =>
      survey.roleOf(record) === 'work' || (record.state !== null && survey.roleOf(record) !== 'note'),
  );

/** Without `parts`, records are grouped by area, or else by kind. `startable` are those that may be next. */
export async function buildOverview(
  survey: Survey,
  records: readonly StoredRecord[],
  { parts = [], startable = records }: { parts?: Parts; startable?: readonly StoredRecord[] },
): Promise<Overview & { items: Item[]; links: ItemLink[] }> {
  const memberships = groupBy(
    parts.flatMap((part) => part.records.map((record) => ({ name: part.name, record }))),
    ({ record }) => record,
  );
  const items = records.map((record, index) => {
    const groups = memberships.get(record)?.map(({ name }) => name);
    return toItem(survey, record, index, groups);
  });
  const links = linksAmong(survey, records);
  const counts = tally(items);
  const next = suggest(survey, startable, { limit: LIST_LENGTH }).flatMap(({ ref, reason }) => {
    const item = items.find((one) => one.ref === ref);
    return item ? { ...item, reason } : [];
  });
  const shipped = items
    .filter(({ standing }) => columnOf(standing) === 'done')
    .reverse()
    .sort((a, b) => compareText(b.note, a.note))
    .slice(0, LIST_LENGTH);
  return {
    progress: { ...progressOf(counts), noun: 'records' },
    tallies: [
      ...COLUMNS.slice(0, 3).map(([label, standing]) => ({ label, standing, count: counts[standing] })),
      { label: 'Overdue', standing: 'late', count: items.filter(({ isLate }) => isLate).length },
    ],
    groups: groupsOf(items, parts),
    next: { rows: next },
    shipped: { rows: shipped.map((item) => ({ ...item, reason: item.note })) },
    graph: await layOutGraph(items, links),
    items,
    links,
  };
}

/** How many items are in each column. */
function tally(items: readonly Item[]): Record<Standing, number> {
  const counts = { open: 0, active: 0, blocked: 0, parked: 0, settled: 0, done: 0, dropped: 0 };
  for (const item of items) counts[columnOf(item.standing)]++;
  return counts;
}

const progressOf = ({ open, active, blocked, parked, done }: Record<Standing, number>): Fraction => ({
  done,
  total: open + active + blocked + parked + done,
});

/** A part that was chosen by hand is shown even while it is empty. */
function groupsOf(items: readonly Item[], parts: Parts): Overview['groups'] {
  const members = new Map<string, Item[]>(parts.map(({ name }) => [name, []]));
  for (const item of items)
    for (const name of item.groups) (members.get(name) ?? members.set(name, []).get(name))?.push(item);
  return [...members].map(([name, inGroup]) => {
    const counts = tally(inGroup);
    return { name, ...progressOf(counts), active: counts.active, blocked: counts.blocked };
  });
}

const headings = new WeakMap<Kind, Map<string, StateView>>();

/** Thousands of records share a few states. */
function stateViewOf(kind: Kind, state: string): StateView {
  const known = headings.get(kind) ?? new Map<string, StateView>();
  const view = known.get(state) ?? headingOfState(kind, state);
  headings.set(kind, known.set(state, view));
  return view;
}

export function toMention(record: StoredRecord): Mention {
  const { kind, title, state, file, entry } = record;
  return {
    ref: refOf(record),
    kind: kind.name,
    code: file.values.number || entry?.id ? fullId(record) : '',
    title,
    state: state === null ? null : stateViewOf(kind, state),
  };
}

function toItem(survey: Survey, record: StoredRecord, index: number, groups: string[] | undefined): Item {
  const standing = survey.standingOf(record);
  const late = isOver(standing) ? undefined : overdueReason(survey, record);
  const area = record.fields.area ?? survey.parentsOf(record)[0]?.fields.area;
  return Object.assign(toMention(record), {
    index,
    standing,
    groups: groups ?? [area ? toText(area) : headingFor(record.kind)],
    note: late ?? noteFor(survey, record, standing),
    isLate: late !== undefined,
    place: placeOf(record),
  });
}

function noteFor(survey: Survey, record: StoredRecord, standing: Standing): string {
  if (isOver(standing)) return statedFinish(record) ?? '';
  if (standing === 'blocked') return 'blocked';
  if (record.fields.due) return `due ${toText(record.fields.due)}`;
  const boxes = survey.boxesOf(record);
  return boxes ? `${boxes.ticked}/${boxes.total}` : '';
}

function linksAmong(survey: Survey, records: readonly StoredRecord[]): ItemLink[] {
  const positions = new Map(records.map((record, index) => [record, index]));
  const links: ItemLink[] = [];
  for (const edge of survey.graph.edges) {
    const [from, to] = [positions.get(edge.from), positions.get(edge.to)];
    if (from !== undefined && to !== undefined) links.push([from, edge.type, to]);
  }
  return links;
}

/** A step counts as taken if the log names it, so that one which was skipped shows as such. */
export function stepsOf(record: StoredRecord): Step[] {
  const steps = record.kind.stepField;
  const current = toText(record.fields[steps?.name ?? '']);
  const hasFailed = standingOfState(record) === 'dropped';
  return (steps?.choices ?? []).map(({ name }) => {
    if (name === current)
      return { name, mark: hasFailed ? 'failed' : isClosed(record) ? 'taken' : 'current' };
    return { name, mark: record.text.includes(` ${name}: `) ? 'taken' : 'ahead' };
  });
}
