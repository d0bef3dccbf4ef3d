import { statSync } from 'node:fs';
import { Repository, SHALLOW_CLONE } from '../../git/repository.ts';
import {
  type Boxes,
  dateIn,
  type OverviewRecord,
  obstacleIn,
  roleOf,
  type Suggestion,
  toOverviewRecord,
} from '../../insights/standing.ts';
import { Survey } from '../../insights/survey.ts';
import { dependencyOrder, describePath } from '../../links/walk.ts';
import { isClosed, refOf, type StoredRecord } from '../../storage/record.ts';
import { daysBetween } from '../../util/dates.ts';
import { groupBy, toText } from '../../util/value.ts';
import type { Warning } from '../../util/warning.ts';
import { counted, shorten } from '../../util/words.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';

export interface KindStatus {
  kind: string;
  total: number;
  open: number;
  /** How many records are in each state that has any. */
  states: Record<string, number>;
  boxes: Boxes;
}

export interface SpecStatus extends OverviewRecord {
  /** The records that implement it. */
  parts: { done: number; total: number };
  /** Theirs, or its own if it has no parts. */
  boxes: Boxes;
}

export interface Blocked extends Suggestion {
  /** What it waits for, what that waits for, and so on for a few steps. */
  chain: string[];
}

export interface Status {
  kinds: KindStatus[];
  specs: SpecStatus[];
  active: OverviewRecord[];
  overdue: Suggestion[];
  blocked: Blocked[];
  stale: Suggestion[];
  notices: string[];
  warnings: Warning[];
}

const LONGEST_CHAIN = 4;
const STALE_DAYS = { active: 14, open: 30 };
const COMMITS_FOR_NOTICE = 3;

export function getStatus(workspace: Workspace): Status {
  const survey = new Survey(workspace);
  const { records, warnings } = survey;
  const work = records.filter((record) => survey.isOpenWork(record));
  const withReason = (reasonFor: (record: StoredRecord) => string | undefined): Suggestion[] =>
    work.flatMap((record) => {
      const reason = reasonFor(record);
      return reason ? Object.assign(toOverviewRecord(record), { reason }) : [];
    });
  const { cycles } = dependencyOrder(work, (record) => survey.blockersOf(record));
  const page = pageAge(workspace);
  return {
    kinds: [...groupBy(records, (record) => record.kind)].map(([kind, ofKind]) => {
      const counts = groupBy(ofKind, (record) => record.state);
      const names = [...new Set([...kind.states.map(({ name }) => name), ...counts.keys()])];
      const states = Object.fromEntries(
        names.flatMap((name) => (name && counts.has(name) ? [[name, counts.get(name)?.length ?? 0]] : [])),
      );
      return {
        kind: kind.name,
        total: ofKind.length,
        open: ofKind.filter((record) => !isClosed(record)).length,
        states,
        boxes: sumBoxes(survey, ofKind),
      };
    }),
    specs: records.flatMap((record) => (roleOf(record) === 'spec' && specStatus(survey, record)) || []),
    active: work.filter((record) => survey.standingOf(record) === 'active').map(toOverviewRecord),
    overdue: withReason((record) => overdueReason(survey, record)),
    blocked: work
      .filter((record) => survey.standingOf(record) === 'blocked')
      .map((record) => toBlocked(survey, record)),
    stale: withReason((record) => staleReason(survey, record)),
    notices: [
      ...cycles.map((cycle) => `A cycle of depends_on: ${describePath(cycle.map(refOf))}`),
      ...page.notices,
    ],
    warnings: [...warnings, ...page.warnings],
  };
}

export function sumBoxes(survey: Survey, records: readonly StoredRecord[]): Boxes {
  const sum = { ticked: 0, total: 0 };
  for (const record of records) {
    const boxes = survey.boxesOf(record);
    sum.ticked += boxes?.ticked ?? 0;
    sum.total += boxes?.total ?? 0;
  }
  return sum;
}

function specStatus(survey: Survey, record: StoredRecord): SpecStatus | undefined {
  const parts = survey.partsOf(record).filter((part) => survey.standingOf(part) !== 'dropped');
  const boxes = sumBoxes(survey, parts.length ? parts : [record]);
  if (!parts.length && !boxes.total) return undefined;
  return {
    ...toOverviewRecord(record),
    parts: { done: parts.filter(isClosed).length, total: parts.length },
    boxes,
  };
}

export function overdueReason(survey: Survey, record: StoredRecord): string | undefined {
  const due = dateIn(record, 'due');
  return due && due < survey.today ? `${counted(daysBetween(due, survey.today), 'day')} overdue` : undefined;
}

export function toBlocked(survey: Survey, record: StoredRecord): Blocked {
  const seen = [record];
  const chain: string[] = [];
  let next = holdsUp(survey, record);
  for (; next && chain.length < LONGEST_CHAIN && !seen.includes(next); next = holdsUp(survey, next)) {
    seen.push(next);
    chain.push(survey.refOf(next));
  }
  const end = next ? [seen.includes(next) ? `${refOf(next)} (a cycle)` : '…'] : [];
  const others = survey.blockersOf(record).length - 1;
  const path = chain.concat(end).join(' → ');
  const reason = path
    ? `Waits for ${path}${others > 0 ? `, and ${others} more` : ''}`
    : ownReason(survey, record);
  return Object.assign(toOverviewRecord(record), { reason, chain });
}

function holdsUp(survey: Survey, record: StoredRecord): StoredRecord | undefined {
  return (
    survey.blockersOf(record)[0] ??
    survey
      .parentsOf(record)
      .find((parent) => survey.isOpenWork(parent) && survey.standingOf(parent) === 'blocked')
  );
}

function ownReason(survey: Survey, record: StoredRecord): string {
  const obstacle = obstacleIn(record)?.split('\n')[0];
  if (obstacle) return shorten(obstacle, 160);
  return survey.isBlockedInItself(record) ? `Its state is ${record.state}` : 'Waits for its parts';
}

/** By the kind's own rule, else by the newest date in the record: a file's time says nothing after a clone. */
function staleReason(survey: Survey, record: StoredRecord): string | undefined {
  const standing = survey.standingOf(record);
  if (standing !== 'active' && standing !== 'open') return undefined;
  const { stale, fields } = record.kind;
  if (stale) {
    const minutes = Math.floor((Date.now() - Date.parse(toText(record.fields[stale.field]))) / 60_000);
    if (!(minutes >= stale.minutes)) return undefined;
    return `Silent for ${minutes < 120 ? counted(minutes, 'minute') : minutes < 2880 ? counted(Math.floor(minutes / 60), 'hour') : counted(Math.floor(minutes / 1440), 'day')}`;
  }
  let newest = '';
  for (const { name, type } of fields) {
    const date = type === 'date' && name !== 'due' && dateIn(record, name);
    if (date && date > newest) newest = date;
  }
  const days = newest ? daysBetween(newest, survey.today) : 0;
  return days > STALE_DAYS[standing] ? `Nothing since ${newest}` : undefined;
}

/** A notice if the status page has fallen behind, or a warning if git cannot tell. */
function pageAge({ root }: Workspace): Pick<Status, 'notices' | 'warnings'> {
  const page = statSync(`${root}/${STATUS_PAGE}`, { throwIfNoEntry: false });
  if (!page) return { notices: [], warnings: [] };
  const repository = new Repository(root);
  const subjects = repository.hasCommits ? subjectsSincePage(repository, page.mtimeMs) : [];
  const count = subjects.filter((subject) => /^(feat(ure)?|fix(e[sd])?)\b/i.test(subject)).length;
  if (count < COMMITS_FOR_NOTICE)
    return { notices: [], warnings: repository.warnings(`${STATUS_PAGE} may be out of date`) };
  const notice = `${count} feature or fix commits have landed since ${STATUS_PAGE} changed. Run docketry report`;
  return { notices: [notice], warnings: [] };
}

function subjectsSincePage(repository: Repository, modifiedMs: number): string[] {
  const [last] = repository.uncommitted(STATUS_PAGE).length
    ? []
    : repository.lines(['log', '-1', '--format=%H %P', '--', STATUS_PAGE]);
  const [commit, parent] = last?.split(' ') ?? [];
  // Where a shallow clone's history is cut off, the commit seems to add the page.
  if (commit && !parent && repository.isShallow) repository.problem ??= SHALLOW_CLONE;
  const range = commit ? `${commit}..HEAD` : `--since=@${Math.ceil(modifiedMs / 1000)}`;
  return repository.lines(['log', '--format=%s', range]);
}
