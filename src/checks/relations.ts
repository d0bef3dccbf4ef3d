import { holds } from '../kinds/kind.ts';
import { finderFor, open } from '../query/find-record.ts';
import { resolveReferrers, targetKind } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import { idKey } from '../storage/naming/id-key.ts';
import { fullId, isClosed, isLoose, placeOf } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { toList, toText } from '../util/value.ts';
import { lineOfField, type Rule } from './rule.ts';

export const duplicate: Rule = {
  severity: 'error',
  prepare(_draft, kind) {
    const seen = new Map<string, { place: string; isLoose: boolean }>();
    const storage = storageOf(kind);
    return (record) => {
      const keys = storage.uniqueKeys(record);
      for (const { key, what } of keys) {
        const twin = seen.get(key);
        if (twin)
          return [{ message: `Duplicate: ${twin.place} has the same ${what}`, isOnlyWarning: twin.isLoose }];
      }
      const first = { place: placeOf(record), isLoose: isLoose(record) };
      for (const { key } of keys) seen.set(key, first);
      return [];
    };
  },
};

export const danglingRef: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const fields = kind.fields
      .filter((field) => field.type === 'ref')
      .map((field) => ({ field, find: finderFor(draft, targetKind(draft, field)) }));
    if (!fields.length) return undefined;
    return (record) =>
      fields.flatMap(({ field, find }) =>
        // What a closed record refers to may be long gone.
        (isClosed(record) ? [] : toList(record.fields[field.name]).map(toText)).flatMap((id) => {
          const candidate = find(id);
          const target = candidate && field.except ? attempt(() => open(draft, candidate)) : undefined;
          const state = target instanceof DocketryError ? undefined : target?.state;
          if (candidate && !field.except?.includes(state ?? '')) return [];
          return {
            line: lineOfField(record, field),
            message: `The ${field.kind} '${id}' ${candidate ? `is ${state}` : 'does not exist'}`,
          };
        }),
      );
  },
};

export const needsOpen: Rule = {
  severity: 'warning',
  prepare(draft, kind) {
    const needs = kind.check?.needs;
    if (!needs) return undefined;
    const referrer = resolveReferrers(draft, needs);
    const served = new Set(
      collectionOf(draft, referrer.kind)
        .records()
        .flatMap((other) =>
          isClosed(other) ? [] : toList(other.fields[needs.field]).map((id) => idKey(kind, toText(id))),
        ),
    );
    const problems = [{ message: `It has no next ${needs.kind}: no open ${needs.kind} refers to it` }];
    return (record) =>
      isClosed(record) || !holds(needs.when, record) || served.has(idKey(kind, fullId(record)))
        ? []
        : problems;
  },
};
