// Every change to an existing record comes through here, so that each keeps the same rules.

import type { Draft } from '../changes/draft.ts';
import { fieldOf, type State, stateOf } from '../kinds/kind.ts';
import { parseState } from '../kinds/states.ts';
import { assertNoNewCycle } from '../links/cycles.ts';
import { noteSuccessor } from '../links/follow.ts';
import { updateIndex, updateLinkList } from '../links/index-file.ts';
import { relink } from '../links/relink.ts';
import { noteUnclearMentions } from '../links/unclear-mentions.ts';
import {
  bodyText,
  fieldsReferringTo,
  linkTo,
  pointsAt,
  recordsReferringTo,
  referenceTo,
  resolveReferrers,
  targetsOf,
} from '../query/ref-fields.ts';
import { assertProseWritten } from '../storage/assert-written.ts';
import { collectionOf } from '../storage/collection.ts';
import { addRemark } from '../storage/file/status.ts';
import { fullId, refOf, type StoredRecord } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import type { BodyEdit, FieldChanges } from '../storage/storage.ts';
import { inTurn, withChanges } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { identityOf } from '../storage/template-values.ts';
import { fill } from '../templates/compile.ts';
import { timestamp, today } from '../util/dates.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { type Fields, own, sameValue, toList, toText } from '../util/value.ts';
import { quoted, spaced } from '../util/words.ts';
import { assertComplete } from './answers.ts';
import { assertMayMove, assertStateFits, bodyOnEntering, fieldsOnEntering } from './transitions.ts';

export interface Update {
  slug?: string | undefined;
  renumber?: boolean | undefined;
  /** A change that docketry makes to keep things in step, which no rule refuses and no effect follows. */
  isInternal?: boolean;
  /** Values that have been checked. Undefined removes a field. */
  fields?: FieldChanges;
  state?: State | undefined;
  /** A longer wording for the new state, such as "Superseded by …". */
  status?: string;
  editBody?: BodyEdit | undefined;
  /** The user's own words that `editBody` adds, by what they are called. */
  prose?: Record<string, string | undefined>;
  editBoxes?: BodyEdit | undefined;
}

export function updateRecord(draft: Draft, stale: StoredRecord, update: Update): StoredRecord {
  const record = refresh(draft, stale);
  const { kind } = record;
  const storage = storageOf(kind);
  const entering = update.state?.name === record.state ? undefined : update.state;
  if (entering && !update.isInternal) assertMayMove(draft, record, entering);

  const asked: FieldChanges = { ...fieldsOnEntering(entering, record.fields), ...update.fields };
  for (const { name, type } of kind.fields) {
    const lost = entering?.drop?.includes(name) && type !== 'date' && toText(record.fields[name]);
    if (lost) draft.notices.push(`The ${spaced(name)} ${quoted(lost)} was dropped; undo brings it back`);
  }
  const identity = identityOf(record);
  const wanted = {
    ...identity,
    state: update.state?.name ?? record.state,
    fields: withChanges(identity.fields, asked),
  };
  const inPath = [
    ...Object.keys(asked),
    ...(entering ? ['state'] : []),
    ...storage.rename(
      draft,
      record,
      wanted,
      { ...update, followsTitle: asked.title !== undefined && !update.isInternal },
      asked,
    ),
  ];
  const isNew = (name: string): boolean =>
    !sameValue(own(record.fields, name), asked[name]) ||
    !!record.inferred?.includes(name) ||
    (asked[name] === undefined && name in record.fields);
  const fields = Object.fromEntries(Object.entries(asked).filter(([name]) => isNew(name)));
  if (!update.isInternal) {
    assertComplete(
      kind,
      wanted,
      kind.fields.filter(
        (field) =>
          field.name in fields ||
          (entering && typeof field.required === 'object' && 'state' in field.required),
      ),
    );
    if (entering || (kind.variants && kind.variants.field in fields)) assertStateFits(kind, wanted);
    const isChanged = entering || update.editBody || update.editBoxes || Object.keys(fields).length;
    for (const field of kind.fields)
      if (field.touch && isChanged) fields[field.name] ??= field.type === 'time' ? timestamp() : today();
  }

  const moved = draft.moves.size;
  const { state } = update;
  const result = storage.update(draft, record, {
    wanted,
    fields,
    inPath,
    mayRelocate:
      state !== undefined ||
      kind.places.some(({ when }) => Object.keys(when ?? {}).some((name) => name in fields)),
    status:
      state && (entering || update.status || update.isInternal) ? { state, text: update.status } : undefined,
    editBoxes: update.editBoxes,
    editBody: inTurn([
      update.editBody,
      entering?.tickAll || entering?.dropSection
        ? (body, aim) => bodyOnEntering(draft, entering, body, aim)
        : undefined,
    ]),
    display: (field, value, path) => bodyText(draft, kind, field, value, path),
  });
  assertProseWritten(result, update.prose ?? {});
  if (update.renumber) storage.noteNumbers?.(draft, [result]);
  const sideFiles = [...draft.moves].slice(moved).filter(([from]) => from !== record.path);

  updateIndex(draft, record, result);
  if (!update.isInternal) followReferences(draft, record, result, fields);
  const hasMoved = result.ownPath !== record.ownPath;
  for (const [from, to] of hasMoved ? [[record.path, result.path] as const, ...sideFiles] : [])
    relink(draft, from, to, { renumbered: from === record.path ? [record.id, result.id] : undefined });
  const hasNewId = idOf(result) !== idOf(record);
  if (hasNewId || hasMoved) noteSuccessor(draft, record, result);
  if (hasNewId) renameReferences(draft, record, result);
  if (!update.isInternal) assertNoNewCycle(draft, result, Object.keys(fields));
  if (entering?.cascade) {
    const referrer = resolveReferrers(draft, entering.cascade);
    const state = parseState(referrer.kind, entering.cascade.state);
    for (const other of recordsReferringTo(draft, result, referrer)) updateRecord(draft, other, { state });
  }
  return refresh(draft, result);
}

/** Without the suffix that tells twins apart, which a freshly written entry does not have yet. */
const idOf = (record: StoredRecord): string => record.fingerprint ?? fullId(record);

/** The other side of a record's ref fields: lists that link back to it, and records that it replaces. */
export function followReferences(
  draft: Draft,
  before: StoredRecord | undefined,
  after: StoredRecord | undefined,
  changed: FieldChanges,
): void {
  const kind = (after ?? before)?.kind;
  for (const field of kind?.fields ?? []) {
    if (!kind || !(field.backlink || field.replaces)) continue;
    const existing = (value: Fields[string] | undefined): StoredRecord[] =>
      toList(value).flatMap((ref) => {
        const found = attempt(() => targetsOf(draft, field, ref));
        return found instanceof DocketryError ? [] : found;
      });
    const old = existing(before?.fields[field.name]);
    const current = after
      ? existing(field.name in changed ? changed[field.name] : after.fields[field.name])
      : [];
    for (const path of new Set([...old, ...current].map((target) => target.path))) {
      const [was, is] = [old, current].map((targets) => targets.find((target) => target.path === path));
      if (field.backlink) updateLinkList(draft, path, field.backlink, was && before, is && after);
      if (!field.replaces || was || !is || !after) continue;
      if (is.path === after.path)
        throw new DocketryError('not-allowed', `${refOf(after)} cannot replace itself`);
      const status = fill(kind, field.replaces.status, { link: linkTo(draft, after, is.path) });
      const replaced = updateRecord(draft, is, { state: stateOf(is.kind, field.replaces.state), status });
      const remark = fill(kind, field.replaces.remark, {
        ...after.fields,
        link: linkTo(draft, replaced, after.path),
      });
      draft.edit(after.path, (text) => (text.includes(remark) ? text : addRemark(kind, text, remark)));
    }
  }
}

function renameReferences(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  // With a twin left behind, nobody can tell which of the two a reference meant.
  if (
    collectionOf(draft, before.kind)
      .records()
      .some((other) => pointsAt(fullId(other), before))
  ) {
    if (before.kind.number) noteUnclearMentions(draft, before, after);
    return;
  }
  for (const referrer of fieldsReferringTo(draft, before.kind)) {
    const { name } = referrer.field;
    for (const other of recordsReferringTo(draft, before, referrer).toReversed()) {
      const old = other.fields[name];
      const values = toList(old).map((value) => (pointsAt(value, before) ? referenceTo(after) : value));
      const isList = Array.isArray(old) || fieldOf(other.kind, name)?.many;
      updateRecord(draft, other, { fields: { [name]: isList ? values : values[0] }, isInternal: true });
    }
  }
}
