import { type ActorOptions, resolveActor } from '../../changes/actor.ts';
import { Draft } from '../../changes/draft.ts';
import { findClaimable } from '../../insights/claimable.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { canEnd, isOver, standingOfState } from '../../kinds/standing.ts';
import { partFollower } from '../../links/standings.ts';
import { Holders } from '../../query/claims/holders.ts';
import { findRecord } from '../../query/find-record.ts';
import { parseStateInUse } from '../../storage/conventions.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { describeDuration, parseDuration, poll } from '../../util/duration.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { reopened, type Workspace } from '../../workspace/workspace.ts';

export interface WaitOptions extends ActorOptions {
  /** Without a ref, the kind in which something must be ready. */
  kind?: string | undefined;
  /** With a ref, a state that ends the wait too, such as `in-review`. */
  state?: string | undefined;
  /** Seconds, or a time such as `10m`, which is the default. */
  timeout?: number | string | undefined;
  signal?: AbortSignal | undefined;
}

export interface WaitResult {
  /** Its `state` tells work that is done from work that was dropped. */
  record: DocketRecord;
  /** Set if the record got there in the worktree that claimed it, and not yet in this one. */
  worktree?: string;
}

/** Waits until a record is finished or, with no ref, until something is ready to claim. It writes nothing. */
export async function waitFor(
  workspace: Workspace,
  ref?: string,
  options: WaitOptions = {},
): Promise<WaitResult> {
  const seconds = parseDuration('timeout', options.timeout ?? '10m');
  const look = ref === undefined ? lookForWork(workspace, options) : lookAtRecord(workspace, ref, options);
  let last = '';
  const result = await poll(
    () => {
      const seen = look(reopened(workspace));
      if (typeof seen !== 'string') return seen;
      last = seen;
      return undefined;
    },
    seconds,
    options.signal,
  );
  if (result) return result;
  const code = ref === undefined ? 'nothing-ready' : 'timed-out';
  throw new DocketryError(code, `Waited for ${describeDuration(seconds)}. ${last}`);
}

/** Gives the result, or says how things stand. */
type Look = (workspace: Workspace) => WaitResult | string;

function lookForWork(first: Workspace, options: WaitOptions): Look {
  if (options.state) throw new DocketryError('usage', 'A state to wait for needs a ref');
  if (options.kind) loadKind(first, options.kind);
  const query = { actor: resolveActor(first, options), kind: options.kind };
  return (workspace) => {
    const best = findClaimable(workspace, query);
    return typeof best === 'string' ? best : { record: best };
  };
}

function lookAtRecord(first: Workspace, given: string, { kind, state }: WaitOptions): Look {
  const draft = new Draft(first);
  const start = findRecord(draft, given, kind ? loadKind(first, kind) : undefined);
  const ref = refOf(start);
  const wanted = state ? parseStateInUse(draft, start.kind, state).name : undefined;
  if (!wanted && !canEnd(start))
    throw new DocketryError('not-allowed', `${ref} has no state in which it is finished`);
  const isThere = (record: StoredRecord): boolean =>
    record.state === wanted || isOver(standingOfState(record));
  let misses = 0;
  return (workspace) => {
    const now = new Draft(workspace);
    const record = attempt(() => partFollower(now)(findRecord(now, ref)));
    if (record instanceof DocketryError) {
      // A reader takes no lock, so it may catch a record halfway between two files.
      if (++misses > 2) throw record;
      return record.message;
    }
    misses = 0;
    if (isThere(record)) return { record: toRecord(record) };
    const { elsewhere } = new Holders(workspace).holdOn(record) ?? {};
    if (elsewhere?.record && isThere(elsewhere.record))
      return { record: toRecord(elsewhere.record), worktree: elsewhere.root };
    return `${ref} is still ${(elsewhere?.record ?? record).state ?? 'open'}`;
  };
}
