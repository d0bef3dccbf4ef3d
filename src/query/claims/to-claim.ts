import { isSameActor } from '../../changes/actor.ts';
import { readHistory } from '../../changes/history.ts';
import { isClosed, refOf, type StoredRecord } from '../../storage/record.ts';
import { readDate } from '../../util/dates.ts';
import { describeDuration } from '../../util/duration.ts';
import { attempt } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Hold } from './holders.ts';

/** In seconds. */
export const STALE_AFTER = 4 * 3600;

export interface Claim {
  ref: string;
  title: string;
  actor: string;
  /** An ISO timestamp. Null where only the record shows the claim, as for one made in another clone. */
  since: string | null;
  /** Whether the holder has been silent for too long, or the worktree is gone. */
  stale: boolean;
  /** The workspace's folder in the worktree where it was claimed, if that is not this one. */
  worktree?: string;
  /** Set if the record is finished in that worktree, which has not been merged here. */
  finished?: true;
}

export function toClaim(
  workspace: Workspace,
  record: StoredRecord,
  hold: Hold,
  staleAfter = STALE_AFTER,
): Claim {
  const { actors, stored, elsewhere } = hold;
  const isFinished = elsewhere?.record !== undefined && isClosed(elsewhere.record);
  const home = elsewhere ? elsewhere.workspace : workspace;
  const limit = Date.now() - staleAfter * 1000;
  const isFresh = (): boolean =>
    (stored ? Date.parse(stored.time) : endOfNewestDay(record)) > limit ||
    (home !== undefined &&
      attempt(() => hasWrittenSince(home, elsewhere?.record ?? record, actors, limit)) === true);
  return {
    ref: refOf(record),
    title: record.title,
    actor: actors.join(', '),
    since: stored?.time ?? null,
    stale: !home || (!isFinished && !isFresh()),
    ...(elsewhere && { worktree: elsewhere.root }),
    ...(isFinished && { finished: true }),
  };
}

/** The last moment at which a record's own dates allow that it was worked on. */
function endOfNewestDay({ kind, fields }: StoredRecord): number {
  const stamps = kind.fields.filter(
    ({ name, touch }) => touch || kind.states.some(({ stamp }) => stamp === name),
  );
  const dates = stamps.flatMap(({ name }) => readDate(toText(fields[name])) ?? []);
  return Math.min(Date.now(), Math.max(0, ...dates.map((date) => Date.parse(`${date}T23:59:59`))));
}

function hasWrittenSince(
  workspace: Workspace,
  record: StoredRecord,
  actors: string[],
  limit: number,
): boolean {
  for (const { time, actor, summary, changes } of readHistory(workspace)) {
    if (Date.parse(time) <= limit) break;
    const isAbout = record.ownPath
      ? changes.some(({ path }) => path === record.ownPath)
      : summary.includes(`${refOf(record)} `);
    if (isAbout && actors.some((one) => isSameActor(one, actor))) return true;
  }
  return false;
}

/** Such as "claimed by ana 3 minutes ago, in ~/shed". */
export function describeClaim({ actor, since, stale, worktree, finished }: Claim): string {
  const age = since ? ` ${describeDuration((Date.now() - Date.parse(since)) / 1000)} ago` : '';
  const place = worktree ? `, ${finished ? 'and finished ' : ''}in ${worktree}` : '';
  return `claimed by ${actor}${age}${place}${stale ? ' (stale)' : ''}`;
}
