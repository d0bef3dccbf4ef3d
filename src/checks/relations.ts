import { holds } from '../kinds/kind.ts';
import { finderFor, idKey, open } from '../query/find-record.ts';
import { resolveReferrers, targetKind } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import { scopeOf } from '../storage/naming/duplicates.ts';
import { fullId, isClosed, isLoose, placeOf, type StoredRecord } from '../storage/record.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { toList, toText } from '../util/value.ts';
import { isAscii } from '../util/words.ts';
import { lineOfField, type Rule } from './rule.ts';

/** What two records must not share, if anything. Titles are compared apart from this. */
function identityOf(record: StoredRecord): string | undefined {
  const { kind, file, entry } = record;
  if (entry?.id) return idKey(kind, entry.id);
  if (entry) return isClosed(record) || kind.repeats ? undefined : record.id.slice(0, 6);
  if (file.values.number)
    return `${kebabCase(file.values[kind.number?.per ?? ''] ?? '')}/${Number(record.id)}`;
  return kind.partOf ? undefined : inScope(record, kebabCase(file.values.slug ?? record.path));
}

function titleKeyOf(record: StoredRecord): string | undefined {
  const { entry, file, fields, title } = record;
  if (entry || file.values.number || !fields.title) return undefined;
  return inScope(record, (isAscii(title) ? title : title.normalize()).toLowerCase());
}

function inScope({ kind, file }: StoredRecord, key: string): string {
  const scope = scopeOf(kind, file.place, file.values);
  return scope ? `${scope}/${key}` : key;
}

function identityWords({ kind, id, entry, file }: StoredRecord): string {
  const what = entry ? (entry.id ? `id ${entry.id}` : 'text') : file.values.number ? `number ${id}` : 'name';
  return file.values.number || (entry && kind.number) ? `${what}. Mend it with rename --renumber` : what;
}

export const duplicate: Rule = {
  severity: 'error',
  prepare() {
    const [identities, titles] = [new Map<string, string>(), new Map<string, string>()];
    const loose = new Set<string>();
    return (record) => {
      const identity = identityOf(record);
      if (identity === undefined) return [];
      const twin = identities.get(identity);
      if (twin)
        return [
          {
            message: `Duplicate: ${twin} has the same ${identityWords(record)}`,
            isOnlyWarning: loose.has(twin),
          },
        ];
      const title = titleKeyOf(record);
      const namesake = title && titles.get(title);
      if (namesake) return [{ message: `Duplicate: ${namesake} has the same title` }];
      identities.set(identity, placeOf(record));
      if (isLoose(record)) loose.add(placeOf(record));
      if (title) titles.set(title, placeOf(record));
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
