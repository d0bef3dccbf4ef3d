// Links name records by id or by path, so they must be updated when either changes. Changes are noted as they happen
// and the links are updated once at the end, because finding them means reading every record.
import type { Draft } from '../changes/draft.ts';
import type { StoredRecord } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import { groupBy } from '../util/value.ts';
import { graphOf, keepLinks } from './graph.ts';
import type { Edge, LinkChange } from './link.ts';

const successors = new WeakMap<Draft, Map<StoredRecord, StoredRecord | undefined>>();

/** Notes that `before` has become `after`, or with no `after` that it has been removed. */
export function noteSuccessor(draft: Draft, before: StoredRecord, after: StoredRecord | undefined): void {
  successors.set(draft, (successors.get(draft) ?? new Map()).set(before, after));
}

export function followLinks(draft: Draft): void {
  const noted = successors.get(draft);
  if (!noted) return;
  successors.delete(draft);
  const current = (record: StoredRecord | undefined): StoredRecord | undefined => {
    let last = record;
    while (last && noted.has(last)) last = noted.get(last);
    return last && refresh(draft, last);
  };
  const graph = graphOf(draft, [...noted.keys()]);
  for (const { path, message } of graph.warnings)
    draft.notices.push(`Links in ${path} were not updated: ${message}`);
  const stale = graph.links.filter(
    ({ store, from, to }) => store.accepts && from && to && (noted.has(from) || noted.has(to)),
  );
  const displaced: Edge[] = [];
  for (const [store, links] of groupBy(stale, (link) => link.store)) {
    const changes = links.map((old): LinkChange => {
      const [from, to] = [current(old.from), current(old.to)];
      const now = from && to && from !== to ? { from, type: old.type, to } : undefined;
      if (!now || store.accepts?.(now)) return { old, now };
      displaced.push(now);
      return { old };
    });
    store.write?.(draft, changes);
  }
  keepLinks(draft, displaced);
}
