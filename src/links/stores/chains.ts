import { refOf } from '../../records/record.ts';
import type { Store } from '../link.ts';

/** An entry that waits for the one above it, only because it stands there. */
export const chains: Store = {
  read: (_draft, { records }) =>
    records.flatMap((from, index) => {
      const to = from.entry?.follows && records[index - 1];
      if (!to) return [];
      const written = { from: refOf(from), type: 'depends_on', to: refOf(to) };
      return { from, type: written.type, to, store: chains, path: from.path, line: from.line, written };
    }),
};
