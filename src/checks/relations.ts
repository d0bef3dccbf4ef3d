import { attempt, DocketryError } from '../errors.ts';
import { holds } from '../kinds/kind.ts';
import { collectionOf } from '../records/collection.ts';
import { scopeOf } from '../records/duplicates.ts';
import { fullId, isClosed, placeOf, type StoredRecord } from '../records/record.ts';
import { resolveReferrers, targetKind } from '../records/references.ts';
import { finderFor, idKey, open } from '../records/refs.ts';
import { kebabCase } from '../text/slug.ts';
import { isAscii } from '../text/words.ts';
import { toList, toText } from '../value.ts';
import { lineOfField, type Rule } from './rule.ts';

/** What two records must not share, each with the words for it. */
function identitiesOf(record: StoredRecord): [key: string, what: string][] {
  const { kind, file, entry } = record;
  if (entry)
    return entry.id
      ? [[idKey(kind, entry.id), `id ${entry.id}`]]
      : isClosed(record) || kind.repeats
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
    [scope ? `${scope}/${slug}` : slug, 'name'],
    ...(record.fields.title
      ? [
          [
            `${scope}/${(isAscii(record.title) ? record.title : record.title.normalize()).toLowerCase()}\n`,
            'title',
          ] satisfies [string, string],
        ]
      : []),
  ];
}

export const duplicate: Rule = {
  severity: 'error',
  prepare() {
    const seenAt = new Map<string, string>();
    return (record) => {
      const identities = identitiesOf(record);
      const [key, what] = identities.find(([one]) => seenAt.has(one)) ?? [];
      if (!key) {
        for (const [one] of identities) seenAt.set(one, placeOf(record));
        return [];
      }
      const remedy =
        record.file.values.number || (record.entry && record.kind.number)
          ? '. Mend it with rename --renumber'
          : '';
      return [{ message: `Duplicate: ${seenAt.get(key)} has the same ${what}${remedy}` }];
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
    return (record) =>
      isClosed(record) || served.has(idKey(kind, fullId(record))) || !holds(needs.when, record)
        ? []
        : [{ message: `It has no next ${needs.kind}: no open ${needs.kind} refers to it` }];
  },
};
