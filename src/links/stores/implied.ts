// Links that nobody writes, since they follow from where a record stands.

import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { KeptLink, Store } from '../link.ts';

export const implied: Store = {
  read(_draft, index) {
    const links: KeptLink[] = [];
    const add = (from: StoredRecord, type: string, to: StoredRecord | undefined): void => {
      if (!to) return;
      const written = { from: refOf(from), type, to: refOf(to) };
      links.push({ from, type, to, store: implied, path: from.path, line: from.line, written });
    };
    // In a checklist's blocked chain, each entry depends on the one above it.
    index.records.forEach((from, at) => {
      if (from.follows) add(from, 'depends_on', index.records[at - 1]);
    });
    // An entry is a child of the one that it is nested in, and the id `7.1` of `7`.
    const byStart = new Map<number, StoredRecord>();
    for (const from of index.records) {
      const { entry, kind, id, path } = from;
      if (entry) {
        byStart.set(entry.start, from);
        const outer = entry.nestedIn === undefined ? undefined : byStart.get(entry.nestedIn);
        if (outer?.path === path && outer.kind === kind) add(from, 'parent', outer);
      } else if (kind.number?.dotted && id.includes('.') && !from.fields.parent) {
        add(from, 'parent', index.inKind(kind, id.slice(0, id.lastIndexOf('.'))));
      }
    }
    return links;
  },
};
