// What the status page shows, as plain data.

import { Repository } from '../../git/repository.ts';
import { headingFor } from '../../kinds/kind.ts';
import { standingOfState } from '../../kinds/standing.ts';
import { steppedField } from '../../kinds/triggers.ts';
import { bodyOf, isClosed, placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { groupBy, toText } from '../../util/value.ts';
import type { Warning } from '../../util/warning.ts';
import { capitalize, compareText, spaced } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { projectName } from '../../workspace/worktree.ts';
import { statedFinish } from '../finish-dates.ts';
import { overdueReason } from '../lateness.ts';
import { briefPage } from '../living/brief.ts';
import { surveyFilter } from '../select-records.ts';
import { type Boxes, isOver, type Standing } from '../standing.ts';
import { suggest } from '../suggest.ts';
import { sumBoxes } from '../sum-boxes.ts';
import { Survey } from '../survey.ts';
import { chooseParts, type PartOptions, type Parts } from './parts.ts';

export interface Item {
  /** Its position among the items, by which the page's script finds it. */
  key: number;
  ref: string;
  title: string;
  state: string;
  standing: Standing;
  /** The parts of the page that it is in. */
  groups: string[];
  /** Progress, a due date or the day that it was finished. */
  note: string;
  isLate: boolean;
  place: string;
}

/** A link between two items, by their keys. */
export interface ItemLink {
  from: number;
  type: string;
  to: number;
}

export interface Progress {
  done: number;
  total: number;
  percent: number;
}

export interface Model {
  title: string;
  date: string;
  /** With it, a new page differs from the old one, which ends the notice that commits have landed. */
  commit: string | undefined;
  /** The record that the page is about, if it is about one. */
  subject: { ref: string; state: string; body: string; steps: { name: string; mark: string }[] } | undefined;
  progress: Progress & { noun: string };
  tallies: { label: string; count: number; standing: string }[];
  cards: (Progress & { name: string; active: number; blocked: number })[];
  shipped: Item[];
  pending: (Item & { reason: string })[];
  columns: { name: string; standing: Standing; items: Item[] }[];
  items: Item[];
  links: ItemLink[];
  /** How many files or entries could not be read. */
  unreadable: number;
  warnings: Warning[];
}

const LIST_LENGTH = 6;
const COLUMNS: [string, Standing][] = [
  ['To do', 'open'],
  ['In progress', 'active'],
  ['Blocked', 'blocked'],
  ['Later', 'parked'],
  ['Done', 'done'],
  ['Dropped', 'dropped'],
];

const columnOf = (standing: Standing): Standing => (standing === 'settled' ? 'done' : standing);
const toProgress = (done: number, total: number): Progress => ({
  done,
  total,
  percent: total && Math.floor((done / total) * 100),
});

/** How many items are in each column. */
function tally(items: readonly Item[]): Record<Standing, number> {
  const counts = { open: 0, active: 0, blocked: 0, parked: 0, settled: 0, done: 0, dropped: 0 };
  for (const item of items) counts[columnOf(item.standing)]++;
  return counts;
}

const progressOf = ({ open, active, blocked, parked, done }: Record<Standing, number>): Progress =>
  toProgress(done, open + active + blocked + parked + done);

export function buildModel(
  workspace: Workspace,
  subject: StoredRecord | undefined,
  survey = new Survey(workspace),
  choice: PartOptions = {},
): Model {
  const own = subject && survey.records.find((record) => placeOf(record) === placeOf(subject));
  // Journals, logs and other records that are never finished have no progress to show.
  const isTracked = (record: StoredRecord): boolean =>
    survey.roleOf(record) === 'work' || (record.state !== null && survey.roleOf(record) !== 'note');
  const tracked = subject ? (own ? survey.partsOf(own) : []) : survey.records.filter(isTracked);
  const records = tracked.filter(surveyFilter(survey, { ...choice, isShared: true }));
  const parts = chooseParts(survey, records, choice);
  const memberships = (parts ?? []).flatMap(({ name, records: inPart }) =>
    inPart.map((record) => ({ name, record })),
  );
  const partsOf = groupBy(memberships, ({ record }) => record);
  const items = records.map((record, key) =>
    toItem(
      survey,
      record,
      key,
      partsOf.get(record)?.map(({ name }) => name),
    ),
  );
  const counts = tally(items);
  const late = items.filter(({ isLate }) => isLate);
  const boxes: Boxes = sumBoxes(survey, own && !items.length ? [own] : []);
  const repository = new Repository(workspace.root);
  const [commit] = repository.hasCommits ? repository.lines(['rev-parse', '--short', 'HEAD']) : [];

  return {
    title:
      subject?.title ?? survey.records.find(({ kind }) => briefPage(kind))?.title ?? projectName(workspace),
    date: survey.today,
    commit,
    subject: subject && {
      ref: refOf(subject),
      state: spaced(subject.state ?? ''),
      body: bodyOf(subject),
      steps: stepsOf(subject),
    },
    progress: boxes.total
      ? { ...toProgress(boxes.ticked, boxes.total), noun: 'boxes' }
      : { ...progressOf(counts), noun: 'records' },
    tallies: [
      ...COLUMNS.slice(0, 3).map(([label, standing]) => ({ label, standing, count: counts[standing] })),
      { label: 'Overdue', standing: 'late', count: late.length },
    ],
    cards: cardsFor(items, parts),
    shipped: items
      .filter(({ standing }) => columnOf(standing) === 'done')
      .reverse()
      .sort((a, b) => compareText(b.note, a.note))
      .slice(0, LIST_LENGTH),
    pending: suggest(survey, records, { limit: LIST_LENGTH }).flatMap(({ ref, reason }) => {
      const item = items.find((one) => one.ref === ref);
      return item ? { ...item, reason } : [];
    }),
    columns: columnsFor(records, late.concat(items.filter(({ isLate }) => !isLate))),
    items,
    links: linksAmong(survey, records),
    unreadable: survey.warnings.length,
    warnings: [...survey.warnings, ...repository.warnings('The page does not name its commit')],
  };
}

/** A part that was chosen by hand has its card even while it is empty. */
function cardsFor(items: readonly Item[], parts: Parts = []): Model['cards'] {
  const members = new Map<string, Item[]>(parts.map(({ name }) => [name, []]));
  for (const item of items)
    for (const name of item.groups) (members.get(name) ?? members.set(name, []).get(name))?.push(item);
  return [...members].map(([name, inGroup]) => {
    const counts = tally(inGroup);
    return { name, ...progressOf(counts), active: counts.active, blocked: counts.blocked };
  });
}

function toItem(survey: Survey, record: StoredRecord, key: number, groups: string[] | undefined): Item {
  const standing = survey.standingOf(record);
  const late = isOver(standing) ? undefined : overdueReason(survey, record);
  const area = record.fields.area ?? survey.parentsOf(record)[0]?.fields.area;
  return {
    key,
    ref: survey.refOf(record),
    title: record.title,
    state: record.state?.replaceAll('-', ' ') ?? '',
    standing,
    groups: groups ?? [area ? toText(area) : headingFor(record.kind)],
    note: late ?? noteFor(survey, record, standing),
    isLate: late !== undefined,
    place: placeOf(record),
  };
}

function linksAmong(survey: Survey, records: readonly StoredRecord[]): ItemLink[] {
  const keys = new Map<StoredRecord, number>();
  records.forEach((record, key) => {
    keys.set(record, key);
  });
  const links: ItemLink[] = [];
  for (const edge of survey.graph.edges) {
    const from = keys.get(edge.from);
    const to = keys.get(edge.to);
    if (from !== undefined && to !== undefined) links.push({ from, type: edge.type, to });
  }
  return links;
}

function noteFor(survey: Survey, record: StoredRecord, standing: Standing): string {
  if (isOver(standing)) return statedFinish(record) ?? '';
  if (standing === 'blocked') return 'blocked';
  const boxes = survey.boxesOf(record);
  return record.fields.due
    ? `due ${toText(record.fields.due)}`
    : boxes
      ? `${boxes.ticked}/${boxes.total}`
      : '';
}

/** Records of one kind get its own states. Mixed kinds share columns by what their states mean. */
function columnsFor(records: readonly StoredRecord[], items: readonly Item[]): Model['columns'] {
  const [first] = records;
  if (!first?.state || records.some(({ kind }) => kind !== first.kind)) {
    const byStanding = groupBy(items, ({ standing }) => columnOf(standing));
    return COLUMNS.flatMap(([name, standing]) =>
      byStanding.has(standing) ? { name, standing, items: byStanding.get(standing) ?? [] } : [],
    );
  }
  const byState = groupBy(items, ({ key }) => records[key]?.state ?? '');
  return [...new Set([...first.kind.states.map(({ name }) => name), ...byState.keys()])].flatMap((name) => {
    const standing = columnOf(standingOfState({ ...first, state: name }));
    return byState.has(name)
      ? { name: capitalize(spaced(name)), standing, items: byState.get(name) ?? [] }
      : [];
  });
}

/** A step counts as taken if the log names it, so that one which was skipped shows as such. */
export function stepsOf(record: StoredRecord): { name: string; mark: string }[] {
  const steps = steppedField(record.kind);
  const current = toText(record.fields[steps?.name ?? '']);
  const hasFailed = standingOfState(record) === 'dropped';
  return (steps?.choices ?? []).map(({ name }) => {
    if (name === current)
      return { name, mark: hasFailed ? 'failed' : isClosed(record) ? 'taken' : 'current' };
    return { name, mark: record.text.includes(` ${name}: `) ? 'taken' : 'ahead' };
  });
}
