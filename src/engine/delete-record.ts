import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { updateIndex } from '../links/index-file.ts';
import { notePlainPaths } from '../links/plain-paths.ts';
import { relink } from '../links/relink.ts';
import { retitleLinks } from '../links/retitle.ts';
import type { Referrer } from '../query/ref-fields.ts';
import { fieldsReferringTo, pointsAt, recordsReferringTo } from '../query/ref-fields.ts';
import { collectionOf, latest } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import { fullId, isClosed, keyOf, listed, refOf } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { noteSuccessor } from '../storage/successions.ts';
import { DocketryError } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { counted, shorten, spaced } from '../util/words.ts';
import type { Operation, PendingEffect } from './operation.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects } from './rules/find-effects.ts';
import type { RecordChange } from './rules/record-change.ts';
import { amendRecord } from './update-record.ts';

/** Links to the record go with it, or pass to its successor. */
export function deleteRecord(operation: Operation, stale: StoredRecord, successor?: StoredRecord): void {
  const { draft } = operation;
  let record = latest(draft, stale);
  const { kind } = record;
  const change: RecordChange = { event: 'remove', record, before: record, changed: [] };
  enforceRules(draft, change);
  const effects = effectsOnOthers(draft, change);
  // What refers to an id that two records have goes on meaning the other.
  const hasTwin =
    kind.number &&
    collectionOf(draft, kind)
      .records()
      .filter((other) => pointsAt(fullId(other), record)).length > 1;
  for (const referrer of hasTwin ? [] : fieldsReferringTo(draft, kind)) {
    if (referrer.field.many) dropFromLists(draft, record, referrer);
    else assertNotNeeded(draft, record, referrer, effects);
  }
  record = latest(draft, record);
  queueEffects(operation, effects, undefined);
  const gone = storageOf(kind).remove(draft, record);
  draft.expected.lines.push(record.text);
  draft.expected.words.push(record.path, successor ? refOf(record) : '');
  const companions = gone.filter((path) => path !== record.path && !draft.emptied.includes(path));
  if (companions.length)
    draft.tell(
      `With ${refOf(record)} went ${shorten(companions.map((path) => posix.relative(posix.dirname(record.path), path)).join(', '), 400)}`,
    );
  updateIndex(draft, record, undefined);
  noteSuccessor(draft, record, successor);
  const heirOf = (path: string): string | undefined => (path === record.path ? successor?.path : undefined);
  if (gone.length) relink(draft, new Map(gone.map((path) => [path, heirOf(path)])), { isMove: false });
  if (record.ownPath) notePlainPaths(draft, record.path, successor?.path);
  retitleLinks(draft, record, successor);
}

/** An open record must not be left pointing at nothing. Those that an effect will see to do not count. */
function assertNotNeeded(
  draft: Draft,
  record: StoredRecord,
  referrer: Referrer,
  effects: readonly PendingEffect[],
): void {
  const seenTo = new Set(effects.flatMap(({ targets }) => targets.map(keyOf)));
  const others = recordsReferringTo(draft, record, referrer).filter((other) => !seenTo.has(keyOf(other)));
  const stillOpen = others.filter((other) => !isClosed(other));
  const { name } = referrer.kind;
  if (stillOpen.length)
    throw new DocketryError(
      'blocked',
      `${refOf(record)} cannot be removed while it has ${counted(stillOpen.length, `open ${name}`)}. Close or remove these first:${listed(stillOpen)}`,
    );
  if (others.length)
    draft.notices.push(`${refOf(record)} is still named in ${counted(others.length, `closed ${name}`)}`);
}

function dropFromLists(draft: Draft, record: StoredRecord, referrer: Referrer): void {
  const { name } = referrer.field;
  for (const other of recordsReferringTo(draft, record, referrer).toReversed()) {
    const kept = toList(other.fields[name]).filter((id) => !pointsAt(id, record));
    amendRecord(draft, other, { fields: { [name]: kept.length ? kept : undefined } });
    draft.tell(`${refOf(other)} no longer has ${refOf(record)} in its ${spaced(name)}`);
  }
}
