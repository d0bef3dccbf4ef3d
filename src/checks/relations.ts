// Rules that compare a record with others.
import { attempt, DocketryError } from '../errors.ts';
import { holds } from '../kinds/kind.ts';
import { collectionOf } from '../records/collection.ts';
import { scopeOf } from '../records/duplicates.ts';
import { fullId, isClosed, placeOf, type StoredRecord } from '../records/record.ts';
import { resolveReferrers, targetKind } from '../records/references.ts';
import { candidatesOf, idKey, open } from '../records/refs.ts';
import { kebabCase } from '../text/slug.ts';
import { toList, toText } from '../value.ts';
import { lineOfField, type Rule } from './rule.ts';

/** What two records must not share, each with the words for it. */
function identitiesOf(record: StoredRecord): [key: string, what: string][] {
  const { kind, file, entry } = record;
  if (entry)
    return entry.id
      ? [[idKey(kind, entry.id), `id ${entry.id}`]]
      : isClosed(record)
        ? []
        : [[record.id.slice(0, 6), 'text']];
  if (file.values.number)
    return [
      [`${kebabCase(file.values[kind.number?.per ?? ''] ?? '')}/${Number(record.id)}`, `number ${record.id}`],
    ];
  if (kind.partOf) return [];
  const scope = scopeOf(kind, file.place, file.values);
  const slug = kebabCase(file.values.slug ?? record.path);
  return [
    [`${scope}/${slug}`, 'name'],
    ...(record.fields.title
      ? [[`${scope}/${record.title.normalize().toLowerCase()}\n`, 'title'] satisfies [string, string]]
      : []),
  ];
}

export const duplicate: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const first = new Map<string, StoredRecord>();
    const problems = new Map<StoredRecord, string>();
    for (const record of collectionOf(draft, kind).records()) {
      for (const [key, what] of identitiesOf(record)) {
        const twin = first.get(key);
        const remedy = record.file.values.number ? '. Mend it with rename --renumber' : '';
        if (!twin) first.set(key, record);
        else if (!problems.has(record))
          problems.set(record, `Duplicate: ${placeOf(twin)} has the same ${what}${remedy}`);
      }
    }
    return ({ record }) => toList(problems.get(record)).map((message) => ({ message }));
  },
};

export const danglingRef: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const fields = kind.fields
      .filter((field) => field.type === 'ref')
      .map((field) => {
        const target = targetKind(draft, field);
        const keyOf = (id: string): string => idKey(target, id);
        const groupOf = (values: Record<string, string>): string =>
          target.number?.per ? `${values[target.number.per]}/` : '';
        return {
          field,
          keyOf,
          targets: new Map(
            candidatesOf(draft, target).map((one) => [keyOf(groupOf(one.file.values) + one.id), one]),
          ),
        };
      });
    return (subject) =>
      fields.flatMap(({ field, keyOf, targets }) =>
        // What a closed record refers to may be long gone.
        (isClosed(subject.record) ? [] : toList(subject.record.fields[field.name]).map(toText)).flatMap(
          (id) => {
            const candidate = targets.get(keyOf(id));
            const target = candidate && field.except ? attempt(() => open(draft, candidate)) : undefined;
            const state = target instanceof DocketryError ? undefined : target?.state;
            if (candidate && !field.except?.includes(state ?? '')) return [];
            return {
              line: lineOfField(subject, field),
              message: `The ${field.kind} '${id}' ${candidate ? `is ${state}` : 'does not exist'}`,
            };
          },
        ),
      );
  },
};

export const needsOpen: Rule = {
  severity: 'warning',
  prepare(draft, kind) {
    const needs = kind.check?.needs;
    if (!needs) return () => [];
    const referrer = resolveReferrers(draft, needs);
    const served = new Set(
      collectionOf(draft, referrer.kind)
        .records()
        .flatMap((other) =>
          isClosed(other) ? [] : toList(other.fields[needs.field]).map((id) => idKey(kind, toText(id))),
        ),
    );
    return ({ record }) =>
      isClosed(record) || served.has(idKey(kind, fullId(record))) || !holds(needs.when, record)
        ? []
        : [{ message: `It has no next ${needs.kind}: no open ${needs.kind} refers to it` }];
  },
};
