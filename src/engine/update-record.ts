// Every change to an existing record comes through here, so that each keeps the same rules.

import { resolveActor } from '../changes/actor.ts';
import { noteTitle } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { stateOf } from '../kinds/kind.ts';
import { updateIndex } from '../links/index-file.ts';
import { notePlainPaths } from '../links/plain-paths.ts';
import { relink } from '../links/relink.ts';
import { retitleLinks } from '../links/retitle.ts';
import { assertNoNewCycle } from '../links/walk.ts';
import { assigneeField } from '../query/claims/assignees.ts';
import { isHeldBy } from '../query/claims/holders.ts';
import { describeClaim, toClaim } from '../query/claims/to-claim.ts';
import { assertProseWritten } from '../storage/assert-written.ts';
import { collectionOf, latest } from '../storage/collection.ts';
import { fullId, refOf, type StoredRecord } from '../storage/record.ts';
import type { Update } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { noteSuccessor } from '../storage/successions.ts';
import { finalizeUpdate } from './final-update.ts';
import { noteOldValues } from './lost-text.ts';
import { noteProgress } from './open-dependencies.ts';
import type { Operation } from './operation.ts';
import { childrenLeftBehind, moveCompanions, renameInOwnFolder, renameReferences } from './renumber.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects, withOwnEffects } from './rules/find-effects.ts';
import { previewUpdate, type RecordChange } from './rules/record-change.ts';
import { assertKeptState } from './transitions.ts';

export function updateRecord(operation: Operation, stale: StoredRecord, asked: Update): StoredRecord {
  const { draft } = operation;
  const record = latest(draft, stale);
  const nested = asked.editBoxes ? nestedIn(draft, record) : [];
  const { result, state } = makeUpdate(operation, record, asked);
  // A state changes only by a move. So one that the edit has changed, by whatever means, is moved to or refused.
  if (stateOf(record.kind, result.state)?.boxes && result.state !== state)
    return moveByBoxes(operation, result, state);
  assertKeptState(record, result, state);
  const now = nested.length ? nestedIn(draft, result) : [];
  const ticked = nested.flatMap((old, index) => {
    const child = now[index];
    return child?.title === old.title && child.state !== old.state ? { child, from: old.state } : [];
  });
  for (const { child, from } of ticked.toReversed()) moveByBoxes(operation, latest(draft, child), from);
  return ticked.length ? latest(draft, result) : result;
}

/** The entries among an entry's own lines. Their boxes are also its boxes. */
function nestedIn(draft: Draft, { kind, file, entry }: StoredRecord): StoredRecord[] {
  if (!entry) return [];
  return collectionOf(draft, kind)
    .readOrRefuse(file)
    .filter(({ entry: other }) => other && other.start > entry.start && other.start < entry.end);
}

/** Gives a record whose boxes have put it in a new state the rules, dates and effects of a move there. */
function moveByBoxes(operation: Operation, ticked: StoredRecord, from: string | null): StoredRecord {
  const state = stateOf(ticked.kind, ticked.state);
  return makeUpdate(operation, { ...ticked, state: from }, { state }, true).result;
}

/** `state` is the one that the update and its effects meant the record to have. */
function makeUpdate(
  operation: Operation,
  record: StoredRecord,
  asked: Update,
  isByBoxes = false,
): { result: StoredRecord; state: string | null } {
  const { draft } = operation;
  // To a rule or an effect, `note` is the user's, whatever other effects add to it.
  const preview = (soFar: Update): RecordChange => ({
    ...previewUpdate(record, soFar),
    note: asked.note,
    isByBoxes,
  });
  const update = withOwnEffects(draft, asked, preview);
  const change = preview(update);
  enforceRules(draft, change);
  warnOfClaim(operation, record, update);
  const effects = effectsOnOthers(draft, change);
  const result = writeUpdate(draft, record, update);
  queueEffects(operation, effects, result);
  if (result.state === change.record.state) noteProgress(operation, record, result);
  return { result, state: change.record.state };
}

/** A change that docketry makes to keep things in step, which no rule refuses and no effect follows. */
export function amendRecord(draft: Draft, record: StoredRecord, update: Update): StoredRecord {
  return writeUpdate(draft, latest(draft, record), update, true);
}

function writeUpdate(draft: Draft, record: StoredRecord, update: Update, isAmendment = false): StoredRecord {
  const storage = storageOf(record.kind);
  const final = finalizeUpdate(draft, record, update, isAmendment);
  const movedBefore = new Map(draft.moves);
  const result = storage.update(draft, record, final);
  noteTitle(draft, result);
  noteOldValues(draft, record, result, update, final);
  assertProseWritten(result, { note: update.note, ...update.prose });
  if (update.renumber) storage.noteNumbers?.(draft, [result]);

  updateIndex(draft, record, result);
  const hasMoved = result.ownPath !== record.ownPath;
  if (hasMoved) {
    moveCompanions(draft, record, result);
    const moves = new Map([...draft.moves].filter(([from, to]) => movedBefore.get(from) !== to));
    const renumbered = { path: record.path, ids: [record.id, result.id] as [string, string] };
    relink(draft, moves, { renumbered });
    renameInOwnFolder(draft, record, result);
    notePlainPaths(draft, record.path, result.path);
  }
  retitleLinks(draft, record, result);
  const hasNewId = idOf(result) !== idOf(record);
  if (hasNewId || hasMoved) noteSuccessor(draft, record, result);
  if (hasNewId && !update.keepsReferences)
    renameReferences(draft, record, result, (other, fields) => amendRecord(draft, other, { fields }));
  for (const child of hasNewId ? childrenLeftBehind(draft, result, record.id) : [])
    amendRecord(draft, child, { renumber: true });
  if (!isAmendment) assertNoNewCycle(draft, result, Object.keys(final.fields));
  return latest(draft, result);
}

/** Without the suffix that tells twins apart, which a freshly written entry does not have yet. */
const idOf = (record: StoredRecord): string => record.fingerprint ?? fullId(record);

/** Anyone may move or reassign a claimed record, as a reviewer does, but not without being told. */
function warnOfClaim(operation: Operation, record: StoredRecord, { state, fields = {} }: Update): void {
  const { draft } = operation;
  if (!operation.warnsOfClaims) return;
  const isMove = state !== undefined && state.name !== record.state;
  if (!isMove && !Object.hasOwn(fields, assigneeField(record)?.name ?? '')) return;
  const { workspace, author } = draft;
  const hold = operation.holders.holdOn(record);
  if (hold?.stored && !isHeldBy(hold, resolveActor(workspace, author)))
    draft.warn(`${refOf(record)} was ${describeClaim(toClaim(workspace, record, hold))}`);
}
