import { refOf } from '../../storage/record.ts';
import type { KeptLink, Store } from '../link.ts';

/** Links implied by order: in a checklist's blocked chain, each entry depends on the one above it. */
export const chains: Store = {
  read(_draft, { records }) {
    const links: KeptLink[] = [];
    records.forEach((from, index) => {
      const to = from.follows && records[index - 1];
      if (!to) return;
      const written = { from: refOf(from), type: 'depends_on', to: refOf(to) };
      links.push({ from, type: written.type, to, store: chains, path: from.path, line: from.line, written });
    });
    return links;
  },
};
