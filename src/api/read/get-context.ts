import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { statedFinish } from '../../insights/finish-dates.ts';
import { excerptOf, quickTest, scoreOf } from '../../insights/match-words.ts';
import { isWithin, pathsIn } from '../../insights/mentions.ts';
import { roleOf, type Suggestion, toOverviewRecord } from '../../insights/standing.ts';
import { Survey } from '../../insights/survey.ts';
import { ROLES, type Role } from '../../kinds/schema.ts';
import type { Listing } from '../../query/gather-records.ts';
import { bodyOf, type StoredRecord } from '../../storage/record.ts';
import { toText } from '../../util/value.ts';
import { compareText, fold } from '../../util/words.ts';
import { workspacePath } from '../../workspace/confine.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface ContextRecord extends Suggestion {
  role: Role;
  excerpt: string;
}

interface Match {
  /** How closely it names the path; 0 for a match on the topic. */
  closeness: number;
  score: number;
  reason: string;
  excerpt: string;
}

const RECENT_DECISIONS = 5;

/**
 * The rules, decisions, specs and open work that mention a topic, a code path or a folder above
 * it, most specific first. With no subject: what is in progress, and what was decided lately.
 */
export function getContext(
  workspace: Workspace,
  subject = '',
  options: { limit?: number | undefined } = {},
): Listing<ContextRecord> {
  const query = subject.trim().replaceAll('\\', '/');
  const path = workspacePath(workspace, query);
  if (!path) return currentContext(workspace, options.limit);
  const isPath =
    /^\S*(\/|\.[a-z]\w*$)/.test(query) || existsSync(resolve(workspace.root, query.replaceAll('\0', '')));
  const words = query.includes('/') ? [] : fold(query).split(/\s+/);
  const mayMatch = quickTest(words);
  const matches = new Map<StoredRecord, Match>();
  const survey = new Survey(workspace, (record) => {
    const match =
      roleOf(record) !== 'note' &&
      ((isPath && matchPath(record, path)) ||
        (mayMatch(record.text, record.path) && matchTopic(record, words)));
    if (match) matches.set(record, match);
  });
  const isRelevant = (record: StoredRecord): boolean =>
    roleOf(record) === 'work' ? survey.isOpenWork(record) : survey.standingOf(record) !== 'dropped';
  const records = [...matches]
    .filter(([record]) => isRelevant(record))
    .map(([record, match]) => ({ record, role: roleOf(record), ...match }))
    .sort(
      (a, b) =>
        b.closeness - a.closeness || ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || b.score - a.score,
    )
    .slice(0, options.limit)
    .map(({ record, role, reason, excerpt }) => ({ ...toOverviewRecord(record), role, reason, excerpt }));
  return { records, warnings: survey.warnings };
}

export const proseOf = (record: StoredRecord): string =>
  `${Object.values(record.fields).map(toText).join('\n')}\n${bodyOf(record)}`;

function matchPath(record: StoredRecord, wanted: string): Match | undefined {
  if (!record.text.includes(wanted.split('/')[0] ?? '')) return undefined;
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

function currentContext(workspace: Workspace, limit: number | undefined): Listing<ContextRecord> {
  const survey = new Survey(workspace);
  const describe = (record: StoredRecord, reason: string): ContextRecord => ({
    ...toOverviewRecord(record),
    role: roleOf(record),
    reason,
    excerpt: '',
  });
  const active = survey.records.filter((record) => survey.standingOf(record) === 'active');
  const decided = survey.records
    .filter(
      (record) => roleOf(record) === 'decision' && ['settled', 'done'].includes(survey.standingOf(record)),
    )
    .map((record) => ({ record, date: statedFinish(record) ?? '' }))
    .reverse()
    .sort((a, b) => compareText(b.date, a.date))
    .slice(0, RECENT_DECISIONS);
  const records = [
    ...active.map((record) => describe(record, 'In progress')),
    ...decided.map(({ record, date }) => describe(record, `Decided ${date}`.trim())),
  ];
  return { records: records.slice(0, limit), warnings: survey.warnings };
}
