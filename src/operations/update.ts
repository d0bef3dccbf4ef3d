// Every change to an existing record comes through here, so that each keeps the same rules.
import type { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { fieldOf, type State, stateOf } from '../kinds/kind.ts';
import { parseState } from '../kinds/states.ts';
import { fill } from '../kinds/templates.ts';
import { collectionOf } from '../records/collection.ts';
import { updateIndex, updateLinkList } from '../records/index-file.ts';
import { nextNumber } from '../records/numbers.ts';
import { pathPart, slugFor } from '../records/paths.ts';
import { fullId, refOf, type StoredRecord } from '../records/record.ts';
import {
  fieldsReferringTo,
  linkTo,
  pointsAt,
  recordsReferringTo,
  referenceTo,
  resolveReferrers,
  targetsOf,
} from '../records/references.ts';
import { refresh } from '../records/refs.ts';
import { relink } from '../records/relink.ts';
import { addRemark } from '../records/status.ts';
import { type Identity, identityOf, templateValues } from '../records/template-values.ts';
import { today } from '../text/dates.ts';
import { type Fields, own, sameValue, toList, toText } from '../value.ts';
import { assertComplete } from './answers.ts';
import { assertMayMove, bodyOnEntering, type FieldChanges, fieldsOnEntering } from './lifecycle.ts';
import { rewriteEntry, rewriteFile } from './rewrite.ts';

export interface Update {
  /** Values that have been checked. Undefined removes a field. */
  fields?: FieldChanges;
  state?: State | undefined;
  /** A longer wording for the new state, such as "Superseded by …". */
  status?: string;
  editBody?: ((body: string) => string) | undefined;
  slug?: string | undefined;
  renumber?: boolean | undefined;
  /** Upkeep that the user did not ask for by name: it has no guards, and no effects of its own. */
  isUpkeep?: boolean;
}

export function updateRecord(draft: Draft, stale: StoredRecord, update: Update): StoredRecord {
  const record = refresh(draft, stale);
  const { kind } = record;
  const entering = update.state?.name === record.state ? undefined : update.state;
  if (entering && !update.isUpkeep) assertMayMove(draft, record, entering);

  const asked: FieldChanges = { ...fieldsOnEntering(entering), ...update.fields };
  const wanted = withChanges(identityOf(record), asked, update.state?.name ?? record.state);
  const inPath = [
    ...Object.keys(asked),
    ...(entering ? ['state'] : []),
    ...renameIn(draft, record, wanted, update, asked),
  ];
  const isNew = (name: string): boolean =>
    !sameValue(own(record.fields, name), asked[name]) ||
    !!record.inferred?.includes(name) ||
    (asked[name] === undefined && name in record.fields);
  const fields = Object.fromEntries(Object.entries(asked).filter(([name]) => isNew(name)));
  if (!update.isUpkeep) {
    assertComplete(
      kind,
      wanted,
      kind.fields.filter(
        (field) =>
          field.name in fields ||
          (entering && typeof field.required === 'object' && 'state' in field.required),
      ),
    );
    const isChanged = entering || update.editBody || Object.keys(fields).length;
    for (const field of kind.fields) if (field.touch && isChanged) fields[field.name] ??= today();
  }

  const moved = draft.moves.size;
  const result = (record.entry ? rewriteEntry : rewriteFile)(draft, record, {
    wanted,
    fields,
    inPath,
    mayRelocate:
      update.state !== undefined ||
      kind.places.some(({ when }) => Object.keys(when ?? {}).some((name) => name in fields)),
    status:
      update.state && (entering || update.status || update.isUpkeep) ? { text: update.status } : undefined,
    editBody: (body) => bodyOnEntering(entering, update.editBody?.(body) ?? body),
  });
  const sideFiles = [...draft.moves].slice(moved).filter(([from]) => from !== record.path);

  updateIndex(draft, kind, record, result);
  if (!update.isUpkeep) followReferences(draft, record, result, fields);
  if (!record.entry && result.path !== record.path) {
    for (const [from, to] of [[record.path, result.path] as const, ...sideFiles]) relink(draft, from, to);
  }
  if (!record.entry && fullId(result) !== fullId(record)) renameReferences(draft, record, result);
  if (entering?.cascade) {
    const referrer = resolveReferrers(draft, entering.cascade);
    const state = parseState(referrer.kind, entering.cascade.state);
    for (const other of recordsReferringTo(draft, result, referrer)) updateRecord(draft, other, { state });
  }
  return refresh(draft, result);
}

function withChanges(identity: Identity, changes: FieldChanges, state: string | null): Identity {
  const fields: Fields = { ...identity.fields };
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) delete fields[name];
    else fields[name] = value;
  }
  return { ...identity, state, fields };
}

/** Gives `wanted` its new slug and number, if any, and says which of them changed. */
function renameIn(
  draft: Draft,
  record: StoredRecord,
  wanted: Identity,
  update: Update,
  asked: FieldChanges,
): string[] {
  const { kind, file } = record;
  const renamed: string[] = [];
  if (
    !record.entry &&
    !kind.slug?.fixed &&
    file.place.pattern.has('slug') &&
    (update.slug || (asked.title !== undefined && !update.isUpkeep))
  ) {
    wanted.slug = slugFor(kind, toText(wanted.fields.title), update.slug);
    renamed.push('slug');
  }
  const per = file.place.pattern.placeholders.find(({ name }) => name === kind.number?.per);
  const changesGroup = per && per.name in asked && pathPart(kind, per, wanted) !== file.values[per.key];
  if (update.renumber && !file.values.number)
    throw new DocketryError('not-allowed', `${refOf(record)} has no number in its file name`);
  if (!file.values.number || !(update.renumber || changesGroup)) return renamed;

  const group = per && (changesGroup ? pathPart(kind, per, wanted) : file.values[per.key]);
  wanted.id = wanted.number = nextNumber(draft.workspace, collectionOf(draft, kind), group);
  for (const { name, default: source } of kind.fields) {
    if (typeof source !== 'string' || !source.includes('{{number}}') || !(name in record.fields)) continue;
    asked[name] = wanted.fields[name] = fill(kind, source, templateValues(draft.workspace, kind, wanted));
  }
  return [...renamed, 'number'];
}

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
      .some((other) => other.path !== after.path && pointsAt(fullId(other), before))
  )
    return;
  for (const referrer of fieldsReferringTo(draft, before.kind)) {
    const { name } = referrer.field;
    for (const other of recordsReferringTo(draft, before, referrer).toReversed()) {
      const old = other.fields[name];
      const values = toList(old).map((value) => (pointsAt(value, before) ? referenceTo(after) : value));
      const isList = Array.isArray(old) || fieldOf(other.kind, name)?.many;
      updateRecord(draft, other, { fields: { [name]: isList ? values : values[0] }, isUpkeep: true });
    }
  }
}
