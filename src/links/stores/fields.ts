import type { Draft } from '../../changes/draft.ts';
import { bodyText } from '../../query/ref-fields.ts';
import { latest } from '../../storage/collection.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { type FieldChanges, withChanges } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { identityOf } from '../../storage/template-values.ts';
import { toList, toText } from '../../util/value.ts';
import { type KeptLink, linkTypeOf, type Store } from '../link.ts';

/** A kind's own ref fields. They are written as any field is, so this store only reads. */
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
