import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { statedFinish } from '../../insights/finish-dates.ts';
import { linkedTo, linksOf } from '../../insights/linked-context.ts';
import { excerptOf, quickTest, scoreOf } from '../../insights/match-words.ts';
import { isWithin, pathsIn } from '../../insights/mentions.ts';
import { kindsAsked, surveyFilter } from '../../insights/select-records.ts';
import {
  type OverviewRecord,
  roleOf,
  type Standing,
  type Suggestion,
  Survey,
  toOverviewRecord,
} from '../../insights/survey.ts';
import { ROLES, type Role } from '../../kinds/schema.ts';
import { scopeOf } from '../../links/link-scope.ts';
import type { RecordTest } from '../../query/filter.ts';
import type { Listing } from '../../query/gather-records.ts';
import { modifiedAt } from '../../query/modified-times.ts';
import type { FilterOptions } from '../../query/parse-filter.ts';
import { resolveName } from '../../query/resolve-name.ts';
import { groupRecords } from '../../query/sort-records.ts';
import { bodyOf, type StoredRecord } from '../../storage/record.ts';
import { toList, toText } from '../../util/value.ts';
import { compareText, fold } from '../../util/words.ts';
import { workspacePath } from '../../workspace/confine.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ContextRecord extends Suggestion {
  role: Role;
  excerpt: string;
  /** The guides and other notes that link to it, if any do. Each is given once. */
  notes?: OverviewRecord[];
  /** The records, files, commits and URLs that it links to, if any. */
  links?: { type: string; ref: string }[];
  group?: string;
}

export interface ContextOptions extends FilterOptions {
  /** A field, such as `role` or `type`. The records then come group by group, and each names its `group`. */
  group?: string | undefined;
  limit?: number | undefined;
}

/** A record, and why it is given. */
interface Found {
  record: StoredRecord;
  reason: string;
  excerpt?: string;
}

interface Match {
  /** How closely it names the path; 0 for a match on the topic. */
  closeness: number;
  score: number;
  reason: string;
  excerpt: string;
  /** A link is deliberate, so it counts even from a note or from finished work. */
  isLinked?: boolean;
}

/** How many drafts, decisions and rules are given when there is no subject. */
const RECENT = 5;

/**
 * The rules, decisions, specs and open work that mention a topic, a code path or a folder above it, most specific
 * first, and the records that link to it. With no subject: what is in progress or being drafted, and the latest decisions and rules.
 */
export function getContext(
  workspace: Workspace,
  subject = '',
  options: ContextOptions = {},
): Listing<ContextRecord> {
  const query = subject.trim().replaceAll('\\', '/');
  const path = workspacePath(workspace, query);
  const matchOf = path ? matcher(workspace, query, path) : undefined;
  const matches = new Map<StoredRecord, Match>();
  const survey = new Survey(workspace, (record) => {
    // A note is given only if a filter may be asking for it.
    const match = matchOf && (options.where?.length || roleOf(record) !== 'note') && matchOf(record);
    if (match) matches.set(record, match);
  });
  for (const [record, link] of matchOf ? linkedTo(survey, query) : []) {
    const { closeness = 0 } = matches.get(record) ?? {};
    matches.set(record, {
      ...link,
      closeness: Math.max(closeness, link.closeness),
      score: 0,
      excerpt: '',
      isLinked: true,
    });
  }
  const test = surveyFilter(survey, options);
  const found = matchOf ? rank(survey, matches, test) : current(survey, survey.records.filter(test));
  const records = describe(survey, found.slice(0, options.limit), options.group);
  return { records, warnings: survey.warnings };
}

function matcher(
  workspace: Workspace,
  query: string,
  path: string,
): (record: StoredRecord) => Match | false | undefined {
  const isPath =
    /^\S*(\/|\.[a-z]\w*$)/.test(query) || existsSync(resolve(workspace.root, query.replaceAll('\0', '')));
  const words = query.includes('/') ? [] : fold(query).split(/\s+/);
  const mayMatch = quickTest(words);
  return (record) =>
    (isPath && matchPath(record, path)) || (mayMatch(record.text, record.path) && matchTopic(record, words));
}

function rank(survey: Survey, matches: Map<StoredRecord, Match>, test: RecordTest): Found[] {
  const isRelevant = (record: StoredRecord): boolean =>
    roleOf(record) === 'work' && !matches.get(record)?.isLinked
      ? survey.isOpenWork(record)
      : survey.standingOf(record) !== 'dropped';
  return [...matches]
    .filter(([record]) => isRelevant(record) && test(record))
    .map(([record, match]) => ({ record, order: ROLES.indexOf(roleOf(record)), ...match }))
    .sort((a, b) => b.closeness - a.closeness || a.order - b.order || b.score - a.score);
}

function describe(survey: Survey, found: Found[], field: string | undefined): ContextRecord[] {
  const given = new Set(found.map(({ record }) => record));
  const isNewNote = (note: StoredRecord): boolean =>
    roleOf(note) === 'note' && survey.standingOf(note) !== 'dropped' && !given.has(note) && !!given.add(note);
  const described = new Map(
    found.map(({ record, reason, excerpt = '' }): [StoredRecord, ContextRecord] => {
      const linked = survey.graph
        .to(record)
        .filter(({ type }) => type === 'implements' || type === 'related');
      const notes = linked
        .map(({ from }) => from)
        .filter(isNewNote)
        .map((one) => toOverviewRecord(survey, one));
      const role = roleOf(record);
      const links = linksOf(survey, record);
      const more = { ...(notes.length && { notes }), ...(links.length && { links }) };
      return [record, { ...toOverviewRecord(survey, record), role, reason, excerpt, ...more }];
    }),
  );
  if (!field) return [...described.values()];
  const scope = scopeOf(survey.draft, () => survey.graph, survey.holders);
  const name = resolveName(scope, kindsAsked(survey.draft.workspace, undefined), field);
  return groupRecords(scope, [...described.keys()], name).flatMap(({ name: group, records }) =>
    records.flatMap((record) => toList(described.get(record)).map((one) => ({ ...one, group }))),
  );
}

export const proseOf = (record: StoredRecord): string =>
  `${Object.values(record.fields).map(toText).join('\n')}\n${bodyOf(record)}\n${record.boxText ?? ''}`;

function matchPath(record: StoredRecord, wanted: string): Match | undefined {
  if (![record.text, record.boxText].some((text) => text?.includes(wanted.split('/')[0] ?? '')))
    return undefined;
  const depthOf = (path: string): number => path.split('/').length;
  // The path itself, then what is inside it, then each folder above it.
  const closenessOf = (path: string): number =>
    isWithin(wanted, path) ? depthOf(path) + 1 : isWithin(path, wanted) ? depthOf(wanted) + 0.5 : 0;
  const [path = '', word = ''] =
    [...pathsIn(proseOf(record))].sort(([a], [b]) => closenessOf(b) - closenessOf(a))[0] ?? [];
  const closeness = path && closenessOf(path);
  return closeness
    ? { closeness, score: 0, reason: `Mentions ${path}`, excerpt: excerptOf(record, [fold(word)]) }
    : undefined;
}

function matchTopic(record: StoredRecord, words: string[]): Match | undefined {
  const score = words.length && scoreOf(record, words);
  if (!score) return undefined;
  const isInTitle = words.every((word) => fold(record.title).includes(word));
  const reason = `${isInTitle ? 'Is about' : 'Mentions'} ${words.join(' ')}`;
  return { closeness: isInTitle ? 0.5 : 0, score, reason, excerpt: excerptOf(record, words) };
}

function current(survey: Survey, records: StoredRecord[]): Found[] {
  const latest = (role: Role, standings: Standing[], reason: string): Found[] =>
    records
      .filter((record) => roleOf(record) === role && standings.includes(survey.standingOf(record)))
      // A spec with no state is not known to be a draft.
      .filter(({ state }) => state !== null || role !== 'spec')
      .map((record) => ({ record, date: statedFinish(record) ?? '' }))
      .map((one) => ({
        ...one,
        time: one.date || role === 'decision' ? 0 : modifiedAt(survey.draft, one.record),
      }))
      .reverse()
      .sort((a, b) => compareText(b.date, a.date) || b.time - a.time)
      .slice(0, RECENT)
      .map(({ record, date }) => ({
        record,
        reason: role === 'decision' ? `${reason} ${date}`.trim() : reason,
      }));
  return [
    ...records
      .filter((record) => survey.isInProgress(record))
      .map((record) => ({ record, reason: 'In progress' })),
    ...latest('spec', ['open'], 'Being planned'),
    ...latest('decision', ['settled', 'done'], 'Decided'),
    ...latest('rule', ['settled'], 'In force'),
  ];
}
