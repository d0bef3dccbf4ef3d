// The view of what holds work up: each blocker, who has it, and the chain of records that wait behind it.

import type { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { assigneesOf } from '../../query/claims/assignees.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { escapeInline } from '../../syntax/markdown/escape.ts';
import { linkTarget } from '../../syntax/markdown/link-targets.ts';
import { shorten } from '../../util/words.ts';
import { NO_RECORDS, type Setting } from '../format-table.ts';
import { surveyFilter } from '../select-records.ts';
import { obstacleIn, Survey } from '../survey.ts';
import type { ViewArguments } from './view-arguments.ts';

/** A chain can be thousands long, and Markdown parsers give up on deep lists. */
const DEEPEST = 6;

export function blockers(draft: Draft, { subject: kind, where }: ViewArguments, { path }: Setting): string {
  if (kind) loadKind(draft.workspace, kind);
  const survey = new Survey(draft);
  const test = surveyFilter(survey, { kind, where });
  const holdsUp = (record: StoredRecord): boolean =>
    survey.waitingFor(record).length > 0 || (survey.isOpenWork(record) && survey.isBlockedInItself(record));
  const all = survey.records.filter(
    (record) => holdsUp(record) && [undefined, record.kind.name].includes(kind) && test(record),
  );

  const lines: string[] = [];
  const seen = new Set<StoredRecord>();
  // The heads of the chains come first. What is still unseen after them is in a cycle, or lost its head to the filter.
  for (const head of [...all.filter((record) => !survey.blockersOf(record).length), ...all]) {
    const waiting = seen.has(head) ? [] : [{ record: head, depth: 0 }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { record, depth } = next;
      lines.push(
        `${'  '.repeat(Math.min(depth, DEEPEST))}- ${depth ? 'blocks ' : ''}${describe(record, path)}`,
      );
      if (seen.has(record)) continue;
      seen.add(record);
      for (const other of survey.waitingFor(record).toReversed())
        waiting.push({ record: other, depth: depth + 1 });
    }
  }
  return lines.join('\n') || NO_RECORDS;
}

function describe(record: StoredRecord, path: string | undefined): string {
  const title = escapeInline(record.title);
  const facts = [record.state, ...assigneesOf(record)].filter(Boolean).join(', ');
  const obstacle = obstacleIn(record)?.split('\n')[0];
  return [
    path ? `[${title}](${linkTarget(path, record.path)})` : title,
    facts && ` (${escapeInline(facts)})`,
    obstacle && `: ${escapeInline(shorten(obstacle, 160))}`,
  ].join('');
}
