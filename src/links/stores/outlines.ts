import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { KeptLink, Store } from '../link.ts';

/** Parents that need no saying: an entry is a child of the one that it is nested in, and the id `7.1` of `7`. */
export const outlines: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    const byStart = new Map<number, StoredRecord>();
    for (const from of index.records) {
      const { entry, kind, id, path, line } = from;
      let to: StoredRecord | undefined;
      if (entry) {
        byStart.set(entry.start, from);
        const outer = entry.nestedIn === undefined ? undefined : byStart.get(entry.nestedIn);
        if (outer?.path === path && outer.kind === kind) to = outer;
      } else if (kind.number?.dotted && id.includes('.') && !from.fields.parent) {
        to = index.inKind(kind, id.slice(0, id.lastIndexOf('.')));
      }
      if (!to) continue;
      const written = { from: refOf(from), type: 'parent', to: refOf(to) };
      links.push({ from, type: written.type, to, store: outlines, path, line, written });
    }
    return links;
  },
};
