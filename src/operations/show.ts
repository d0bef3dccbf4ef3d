import { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { locateFrontMatter } from '../formats/front-matter.ts';
import { collectionOf } from '../records/collection.ts';
import { type DocketRecord, refOf, type StoredRecord, toRecord } from '../records/record.ts';
import { fieldsReferringTo, pointsAt, targetsOf } from '../records/references.ts';
import { findRecord } from '../records/refs.ts';
import { toList, toText } from '../value.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface Link {
  type: string;
  ref: string;
}

export interface FullRecord extends DocketRecord {
  body: string;
  links: { out: Link[]; in: Link[] };
}

export function bodyOf(record: StoredRecord): string {
  return record.entry ? record.entry.body : record.text.slice(locateFrontMatter(record.text).bodyStart);
}

/** One record with its body, what it refers to, and what refers to it. */
export function getRecord(workspace: Workspace, ref: string): FullRecord {
  const draft = new Draft(workspace);
  const record = findRecord(draft, ref);
  const out = record.kind.fields
    .filter((field) => field.type === 'ref')
    .flatMap((field) =>
      toList(record.fields[field.name]).map((value) => {
        const found = attempt(() => targetsOf(draft, field, value)[0]);
        return {
          type: field.name,
          ref: found && !(found instanceof DocketryError) ? refOf(found) : `${field.kind}:${toText(value)}`,
        };
      }),
    );
  const incoming = fieldsReferringTo(draft, record.kind).flatMap(({ kind, field }) =>
    collectionOf(draft, kind)
      .records()
      .filter((other) => toList(other.fields[field.name]).some((value) => pointsAt(value, record)))
      .map((other) => ({ type: field.name, ref: refOf(other) })),
  );
  return { ...toRecord(record), body: bodyOf(record), links: { out, in: incoming } };
}
