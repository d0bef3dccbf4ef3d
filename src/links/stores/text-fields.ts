import type { Field, Kind } from '../../kinds/kind.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { toText } from '../../util/value.ts';
import type { KeptLink, NewLink, Store } from '../link.ts';
import { writeFields } from './fields.ts';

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
