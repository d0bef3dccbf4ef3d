// Links that are a kind's own fields. They are written as any field is, wherever the record keeps it.

import type { Draft } from '../../changes/draft.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { bodyText } from '../../query/ref-fields.ts';
import { latest } from '../../storage/collection.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { type FieldChanges, withChanges } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { identityOf } from '../../storage/template-values.ts';
import { toList, toText } from '../../util/value.ts';
import type { NewLink } from '../link.ts';
import { type KeptLink, linkTypeOf, type Store } from '../link.ts';

/** Ref fields. Setting one is an update like any other, so this store only reads. */
export const fields: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    const referring = new Set(index.kinds.filter((kind) => kind.fields.some(({ type }) => type === 'ref')));
    for (const from of index.records.filter(({ kind }) => referring.has(kind))) {
      for (const field of from.kind.fields) {
        if (field.type !== 'ref') continue;
        for (const id of toList(from.fields[field.name]).map(toText)) {
          const to = index.inKind(index.kindNamed(field.kind), id);
          const written = { from: refOf(from), type: field.name, to: `${field.kind}:${id}` };
          links.push({
            from,
            type: linkTypeOf(field),
            to,
            store: fields,
            path: from.path,
            line: from.line,
            written,
          });
        }
      }
    }
    return links;
  },
};

/** Writes fields that hold links, with no rules and no effects. */
export function writeFields(draft: Draft, holder: StoredRecord, changes: FieldChanges): void {
  const record = latest(draft, holder);
  storageOf(record.kind).update(draft, record, {
    wanted: { ...identityOf(record), fields: withChanges(record.fields, changes) },
    fields: changes,
    inPath: [],
    mayRelocate: false,
    display: (field, value, path) => bodyText(draft, record.kind, field, value, path),
  });
}

/** The text fields that stand for a link. One named as a link type is read with the rest of the front matter. */
export const linkingFields = ({ fields }: Kind): Field[] =>
  fields.filter(({ type, link, name }) => type === 'text' && link && link !== name);

function fieldFor({ from, type, to }: NewLink): Field | undefined {
  return linkingFields(from.kind).find(
    ({ link, kind }) => link === type && typeof to !== 'string' && kind === to.kind.name,
  );
}

/**
 * A text field with `link` takes any text, and is a link where that names something: with `kind` the title of such a
 * record, as in `Release: 1.2.0`, and otherwise a path or a URL.
 */
export const textFields: Store = {
  read(_draft, index) {
    const byKind = new Map(index.kinds.map((kind) => [kind, linkingFields(kind)]));
    const links: KeptLink[] = [];
    for (const from of index.records) {
      for (const { name, kind, link: type = '' } of byKind.get(from.kind) ?? []) {
        const text = toText(from.fields[name]);
        if (!text || (!kind && !/^\S*\/\S|\.md$/.test(text))) continue;
        const to = kind ? index.titled(text, index.kindNamed(kind)) : index.find(text, from);
        if (kind && !to) continue;
        const written = { from: refOf(from), type: name, to: text };
        links.push({ from, type, to, store: textFields, path: from.path, line: from.line, written });
      }
    }
    return links;
  },

  accepts: (link) => fieldFor(link) !== undefined,
  keepsItsOwn: true,

  write(draft, changes) {
    for (const { old, now } of changes) {
      const holder = now?.from ?? old?.from;
      const field = old
        ? holder?.kind.fields.find(({ name }) => name === old.written.type)
        : now && fieldFor(now);
      if (!holder || !field) continue;
      writeFields(draft, holder, { [field.name]: now && textFor(field, now.to) });
    }
  },
};

function textFor({ kind }: Field, to: StoredRecord | string): string {
  if (typeof to === 'string') return to.replace(/^file:(?!\/)/, '');
  return kind ? to.title : (to.ownPath ?? refOf(to));
}
