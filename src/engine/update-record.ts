// Every change to an existing record comes through here, so that each keeps the same rules.

import type { Draft } from '../changes/draft.ts';
import { assertNoNewCycle } from '../links/cycles.ts';
import { noteSuccessor } from '../links/follow.ts';
import { updateIndex } from '../links/index-file.ts';
import { notePlainPaths } from '../links/plain-paths.ts';
import { relink } from '../links/relink.ts';
import { retitleLinks } from '../links/retitle.ts';
import { assertProseWritten } from '../storage/assert-written.ts';
import { fullId, type StoredRecord } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import { storageOf } from '../storage/storage-of.ts';
import { noteProgress } from './open-dependencies.ts';
import { renameReferences } from './rename-references.ts';
import { toRevision } from './revision.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects, withOwnEffects } from './rules/find-effects.ts';
import { previewUpdate, type RecordChange } from './rules/record-change.ts';
import type { Update } from './update.ts';
import { warnOfClaim } from './warn-of-claim.ts';

export function updateRecord(draft: Draft, stale: StoredRecord, asked: Update): StoredRecord {
  const record = refresh(draft, stale);
  if (asked.isInternal) return writeUpdate(draft, record, asked);
  // To a rule or an effect, `note` is the user's, whatever other effects add to it.
  const preview = (soFar: Update): RecordChange => ({ ...previewUpdate(record, soFar), note: asked.note });
  const update = withOwnEffects(draft, asked, preview);
  const change = preview(update);
  enforceRules(draft, change);
  warnOfClaim(draft, record, update);
  const effects = effectsOnOthers(draft, change);
  const result = writeUpdate(draft, record, update);
  queueEffects(draft, effects, result);
  noteProgress(draft, record, result);
  return result;
}

function writeUpdate(draft: Draft, record: StoredRecord, update: Update): StoredRecord {
  const storage = storageOf(record.kind);
  const revision = toRevision(draft, record, update);
  const movedBefore = new Map(draft.moves);
  const result = storage.update(draft, record, revision);
  assertProseWritten(result, { note: update.note, ...update.prose });
  if (update.renumber) storage.noteNumbers?.(draft, [result]);

  updateIndex(draft, record, result);
  const hasMoved = result.ownPath !== record.ownPath;
  if (hasMoved) {
    const moves = new Map([...draft.moves].filter(([from, to]) => movedBefore.get(from) !== to));
    const renumbered = { path: record.path, ids: [record.id, result.id] as [string, string] };
    relink(draft, moves, { renumbered });
    notePlainPaths(draft, record.path, result.path);
  }
  retitleLinks(draft, record, result);
  const hasNewId = idOf(result) !== idOf(record);
  if (hasNewId || hasMoved) noteSuccessor(draft, record, result);
  if (hasNewId && !update.keepsReferences)
    renameReferences(draft, record, result, (other, fields) =>
      updateRecord(draft, other, { fields, isInternal: true }),
    );
  if (!update.isInternal) assertNoNewCycle(draft, result, Object.keys(revision.fields));
  return refresh(draft, result);
}

/** Without the suffix that tells twins apart, which a freshly written entry does not have yet. */
const idOf = (record: StoredRecord): string => record.fingerprint ?? fullId(record);
