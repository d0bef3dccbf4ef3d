// Links name records by id or by path, so they must be updated when either changes. Changes are noted as they happen
// and the links are updated once at the end, because finding them means reading every record.
import type { Draft } from '../changes/draft.ts';
import type { StoredRecord } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import { groupBy } from '../util/value.ts';
import { graphOf, keepLinks } from './graph.ts';
import type { KeptLink, LinkChange, NewLink } from './link.ts';
import { outerRef, outerTargetOf } from './outer-targets.ts';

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
  const isStale = (link: KeptLink): boolean => {
    const { store, from, to } = link;
    if (!store.accepts || !from) return false;
    if (to) return noted.has(to) || noted.has(from);
    // A link that a record holds itself has moved with it.
    const isLeftBehind = noted.has(from) && link.path !== from.path && outerTargetOf(draft, link);
    return Boolean(isLeftBehind || movedFile(draft, link));
  };
  const stale = graph.links.filter(isStale);
  const displaced: NewLink[] = [];
  for (const [store, links] of groupBy(stale, (link) => link.store)) {
    const changes = links.map((old): LinkChange => {
      const from = current(old.from);
      const to = old.to ? current(old.to) : (movedFile(draft, old) ?? old.written.to);
      const now = from && to && from !== to ? { from, type: old.type, to } : undefined;
      if (!now || store.keepsItsOwn || store.accepts?.(now)) return { old, now };
      displaced.push(now);
      return { old };
    });
    store.write?.(draft, changes);
  }
  keepLinks(draft, displaced);
}

/** The new ref of a linked file that has moved along with a record's folder. */
function movedFile(draft: Draft, link: KeptLink): string | undefined {
  const target = draft.moves.size ? outerTargetOf(draft, link) : undefined;
  const name = target?.sort === 'file' ? draft.moves.get(target.name) : undefined;
  return target && name ? outerRef(draft.workspace, { ...target, name }) : undefined;
}
