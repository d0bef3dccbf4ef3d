import { fieldOf } from '../../kinds/kind.ts';
import { lastingRef, type StoredRecord, stemOf } from '../../storage/record.ts';
import { setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { locateFrontMatter, readFrontMatter } from '../../syntax/front-matter/read-front-matter.ts';
import { decodeTarget, isMarkdown, linkTarget } from '../../syntax/markdown/link-targets.ts';
import { fill } from '../../templates/compile.ts';
import { groupBy, own, toList, toText } from '../../util/value.ts';
import { type KeptLink, LINK_KEYS, type LinkChange, linkTypeIn, type NewLink, type Store } from '../link.ts';

/** Lists such as `depends_on: [adr:7]`, in a record that has front matter. */
export const frontMatter: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    for (const from of index.records) {
      for (const key in from.fields) {
        const type = linkTypeIn(from.kind, key);
        if (!type || !from.ownPath || fieldOf(from.kind, key)?.type === 'ref') continue;
        for (const item of toList(from.fields[key])) {
          const text = toText(item);
          if (!text || (text.includes('://') && (type === 'parent' || /\s/.test(text)))) continue;
          const to = index.find(text, from);
          // Site generators have a `parent` key too, which names a page in their menu.
          if (type === 'parent' && !/^[a-z][\w-]*:\S/.test(text) && !(to && /\d|\.md$|^\[\[/.test(text)))
            continue;
          const written = { from: from.id, type: key, to: text };
          links.push({
            from,
            type,
            to,
            store: frontMatter,
            path: from.path,
            written,
          });
        }
      }
    }
    return links;
  },

  accepts: ({ from, type }) =>
    from.ownPath !== undefined &&
    Boolean(from.kind.links?.keys ?? true) &&
    fieldOf(from.kind, type)?.type !== 'ref' &&
    !(type === 'parent' && hasOtherParent(from)) &&
    locateFrontMatter(from.text).span !== undefined,

  write(draft, changes) {
    for (const [path, ofFile] of groupBy(changes, ({ old, now }) => old?.path ?? now?.from.path ?? '')) {
      draft.edit(path, (text) => ofFile.reduce(applyChange, text));
    }
  },
};

/** Whether the key `parent` is taken by something that is no link of ours. */
const hasOtherParent = ({ kind, fields }: StoredRecord): boolean =>
  fieldOf(kind, 'parent') !== undefined || !/^$|^[a-z][\w-]*:\S|\d$|\.md$|^\[\[/.test(toText(fields.parent));

function applyChange(text: string, { old, now }: LinkChange): string {
  const { fields } = readFrontMatter(text);
  const present = [...LINK_KEYS].find(([name, type]) => type === now?.type && name in fields)?.[0];
  const declared = own(now?.from.kind.links?.keys || {}, now?.type ?? '');
  const key =
    old?.written.type ?? present ?? (declared?.startsWith('## ') ? undefined : declared) ?? now?.type ?? '';
  const items = toList(fields[key]);
  const position = old ? items.findIndex((item) => toText(item) === old.written.to) : items.length;
  if (position === -1) return text;
  const edited = items.toSpliced(position, 1, ...(now ? [nameFor(now, old)] : []));
  const isScalar = old ? !Array.isArray(fields[key]) : key === 'parent' && !items.length;
  return setFrontMatter(text, key, isScalar || !edited.length ? edited[0] : edited);
}

/** A link that another tool wrote keeps its form. */
function nameFor({ from, to }: NewLink, old: KeptLink | undefined): string {
  if (typeof to === 'string') return to;
  const was = old?.written.to;
  if (
    was &&
    isMarkdown(was) &&
    to.ownPath &&
    !was.startsWith(`${old?.to?.kind.name}:`) &&
    !was.startsWith('file:')
  )
    return was === old.to?.path ? to.path : decodeTarget(linkTarget(from.path, to.path));
  if (was?.startsWith('[['))
    return was.replace(/(?<=^\[\[)[^|\]#]*/, () => (to.ownPath ? stemOf(to.ownPath) : to.id));
  if (from.kind !== to.kind || from.file.group !== to.file.group) return lastingRef(to);
  const form = /^\d{1,7}$/.test(to.id) && from.kind.links?.id;
  if (form) return fill(to.kind, form, { id: to.id, number: to.id });
  return was && !was.includes(':') ? to.id : lastingRef(to);
}
