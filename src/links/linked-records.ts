// Following one ref field or link type, in either direction. Each finder is made once, to serve many records.

import type { Draft } from '../changes/draft.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { fieldOf } from '../kinds/kind.ts';

import { finderFor, open } from '../query/find-record.ts';
import { targetKind } from '../query/ref-fields.ts';
import { idKey, idNear } from '../storage/ids.ts';
import type { StoredRecord } from '../storage/record.ts';
import { fullId, keyOf } from '../storage/record.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { groupBy, toList, toText } from '../util/value.ts';
import { graphOf } from './graph.ts';
import { type Edge, linkTypeIn } from './link.ts';

type Finder = (record: StoredRecord) => StoredRecord[];

export const distinct = (records: readonly StoredRecord[]): StoredRecord[] => [
  ...new Map(records.map((record) => [keyOf(record), record])).values(),
];

/** What a record names in its ref fields of this name or link type. A ref to nothing is left out. */
export function fieldTargets(draft: Draft, kind: Kind, name: string): Finder {
  const fields = kind.fields.filter(
    (field) => field.type === 'ref' && [field.name, field.link].includes(name),
  );
  const finders = new Map<Field, ReturnType<typeof finderFor>>();
  return (record) =>
    fields.flatMap((field) =>
      toList(record.fields[field.name]).flatMap((id) => {
        const find = finders.get(field) ?? finderFor(draft, targetKind(draft, field));
        finders.set(field, find);
        const candidate = find(toText(id), record.file);
        const target = candidate && attempt(() => open(draft, candidate));
        return !target || target instanceof DocketryError ? [] : target;
      }),
    );
}

/** The records that a record points at. */
export function targetFinder(draft: Draft, kind: Kind, name: string): Finder {
  const inFields = fieldTargets(draft, kind, name);
  const edges = groupBy(edgesOfType(draft, name, [kind]), ({ from }) => keyOf(from));
  return (record) => distinct([...inFields(record), ...(edges.get(keyOf(record)) ?? []).map(({ to }) => to)]);
}

/** Those of the candidates that point at a record of this kind. */
export function referrerFinder(
  draft: Draft,
  kind: Kind,
  name: string,
  candidates: readonly StoredRecord[],
): Finder {
  const refs = candidates.flatMap((from) => {
    const field = fieldOf(from.kind, name);
    const ids = field && (field.kind ?? kind.name) === kind.name ? toList(from.fields[name]) : [];
    return ids.map((id) => ({ from, id: idKey(kind, idNear(kind, toText(id), from.file)) }));
  });
  const byId = groupBy(refs, ({ id }) => id);
  const keys = new Set(candidates.map(keyOf));
  const edges = groupBy(
    keys.size
      ? edgesOfType(
          draft,
          name,
          candidates.map((one) => one.kind),
        ).filter(({ from }) => keys.has(keyOf(from)))
      : [],
    ({ to }) => keyOf(to),
  );
  return (target) =>
    distinct(
      [...(byId.get(idKey(kind, fullId(target))) ?? []), ...(edges.get(keyOf(target)) ?? [])].map(
        ({ from }) => from,
      ),
    );
}

/** A link type may be kept outside the fields too, so finding it takes the whole graph. */
function edgesOfType(draft: Draft, name: string, sources: readonly Kind[]): Edge[] {
  return sources.some((kind) => linkTypeIn(kind, name) === name)
    ? graphOf(draft).edges.filter(({ type }) => type === name)
    : [];
}
