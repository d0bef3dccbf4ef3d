// Fields of type `ref`: what they point to, and who points at a record.

import { noteTitle } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { loadKind, loadKinds } from '../kinds/catalog.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { collectionOf } from '../storage/collection.ts';
import { idKey } from '../storage/ids.ts';
import { fullId, refOf, type StoredRecord } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { identityOf, templateValues } from '../storage/template-values.ts';
import { markdownLink } from '../syntax/markdown/link-targets.ts';
import { fill } from '../templates/compile.ts';
import { DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { toList, toText, type Value } from '../util/value.ts';
import { findRecord } from './find-record.ts';

export function targetKind(draft: Draft, field: Field): Kind {
  return loadKind(draft.workspace, field.kind ?? '');
}

export function targetsOf(draft: Draft, field: Field, value: Value | undefined): StoredRecord[] {
  return toList(value).map((ref) => findRecord(draft, toText(ref), targetKind(draft, field)));
}

/** How a ref field names a record. A hand-made file name may hold spaces, which a tag cannot. */
export function referenceTo(record: StoredRecord): string {
  return /\s/.test(record.id) ? kebabCase(record.id) : fullId(record);
}

export function checkedReference(field: Field, target: StoredRecord): string {
  if (target.kind.name !== field.kind)
    throw new DocketryError(
      'invalid-value',
      `Invalid ${field.name}: expected a ${field.kind}, got ${refOf(target)}`,
    );
  return referenceTo(target);
}

/** Checks that each named record exists, and gives its proper id. */
export function resolveReference(draft: Draft, field: Field, value: Value): Value {
  const targets = targetsOf(draft, field, value);
  for (const target of targets) noteTitle(draft, target);
  const ids = targets.map((target) => checkedReference(field, target));
  return field.many ? [...new Set(ids)] : (ids[0] ?? null);
}

export function pointsAt(value: Value, target: StoredRecord): boolean {
  return idKey(target.kind, toText(value)) === idKey(target.kind, fullId(target));
}

export interface Referrer {
  kind: Kind;
  field: Field;
}

/** Every field of any kind that can point at a record of this one. */
export function fieldsReferringTo(draft: Draft, target: Kind): Referrer[] {
  return loadKinds(draft.workspace).kinds.flatMap((kind) =>
    kind.fields
      .filter((field) => field.type === 'ref' && field.kind === target.name)
      .map((field) => ({ kind, field })),
  );
}

/** Refuses when a shared file cannot be read, since acting on part of the answer would be a guess. */
export function allRecordsOf(draft: Draft, kind: Kind): StoredRecord[] {
  const collection = collectionOf(draft, kind);
  if (!storageOf(kind).hasOwnPath) for (const file of collection.files()) collection.readOrRefuse(file);
  return collection.records();
}

export function recordsReferringTo(
  draft: Draft,
  target: StoredRecord,
  { kind, field }: Referrer,
): StoredRecord[] {
  return allRecordsOf(draft, kind).filter((record) =>
    toList(record.fields[field.name]).some((value) => pointsAt(value, target)),
  );
}

/** A Markdown link to a record, as written in the file at `from`. */
export function linkTo(draft: Draft, target: StoredRecord, from: string): string {
  noteTitle(draft, target);
  const { kind } = target;
  const text = fill(
    kind,
    kind.linkText ?? '{{title}}',
    templateValues(draft.workspace, kind, identityOf(target)),
  );
  return markdownLink(text, from, target.path);
}

/** A field's value as the body of the file at `path` shows it. */
export function bodyText(
  draft: Draft,
  kind: Kind,
  field: Field,
  value: Value | undefined,
  path: string,
): string {
  const { format } = field;
  if (field.type !== 'ref' || !format) return toText(value) || (field.blank ?? '');
  const texts = targetsOf(draft, field, value).map((target) =>
    fill(kind, format, { id: target.id, link: linkTo(draft, target, path) }),
  );
  return texts.join(', ') || (field.blank ?? '');
}
