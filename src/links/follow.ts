// Links name records by id or by path, so they must be updated when either changes. Changes are noted as they happen
// and the links are updated once at the end, because finding them means reading every record.
import type { Draft } from '../changes/draft.ts';
import { followClaims } from '../query/claims/claimed-records.ts';
import { pointsAt, referenceTo } from '../query/ref-fields.ts';
import { latest } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { confirmAll } from '../storage/storage-of.ts';
import { takeSuccessions } from '../storage/successions.ts';
import { groupBy, toList } from '../util/value.ts';
import { graphOf, keepLinks } from './graph.ts';
import type { KeptLink, LinkChange, NewLink } from './link.ts';
import { outerRef, outerTargetOf } from './outer-targets.ts';
import { fields, writeFields } from './stores/fields.ts';

/** Writes new links for which the records have no field. */
export function addLinks(draft: Draft, edges: readonly NewLink[]): void {
  // An entry's ref may have changed in this draft. The old links go first, while they can be told from the new.
  const ends = edges.flatMap(({ from, to }) => [from, to]).filter((end) => typeof end !== 'string');
  const entries = ends.filter(({ fingerprint }) => fingerprint);
  if (entries.length) followLinks(draft);
  const current = confirmAll(draft, entries);
  const now = (record: StoredRecord): StoredRecord => current.get(record) ?? record;
  keepLinks(
    draft,
    edges.map(({ from, type, to }) => ({ from: now(from), type, to: typeof to === 'string' ? to : now(to) })),
  );
}

export function followLinks(draft: Draft): void {
  const noted = takeSuccessions(draft);
  if (!noted.size) return;
  const current = (record: StoredRecord | undefined): StoredRecord | undefined => {
    let last = record;
    while (last && noted.has(last)) last = noted.get(last);
    return last && latest(draft, last);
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
  followClaims(draft, [...noted.keys()], current);
  const inFields = graph.links.filter(
    ({ store, to }) => store === fields && to?.fingerprint && noted.has(to),
  );
  if (!inFields.length) return;
  renameInFields(draft, inFields, current);
  // An entry's fields are part of its id.
  followLinks(draft);
}

/** All at once, since one twin may have taken another's id. */
function renameInFields(
  draft: Draft,
  links: readonly KeptLink[],
  current: (record: StoredRecord | undefined) => StoredRecord | undefined,
): void {
  for (const [holder, own] of groupBy(links, ({ from }) => from)) {
    const changes: FieldChanges = {};
    for (const [name, ofField] of groupBy(own, ({ written }) => written.type)) {
      const old = holder?.fields[name];
      const values = toList(old).map((value) => {
        const target = ofField.find(({ to }) => to && pointsAt(value, to))?.to;
        const now = current(target);
        return now && now.kind === target?.kind ? referenceTo(now) : value;
      });
      changes[name] = Array.isArray(old) ? values : values[0];
    }
    if (holder) writeFields(draft, holder, changes);
  }
}

/** The new ref of a linked file that has moved along with a record's folder. */
function movedFile(draft: Draft, link: KeptLink): string | undefined {
  const target = draft.moves.size ? outerTargetOf(draft, link) : undefined;
  const name = target?.sort === 'file' ? draft.moves.get(target.name) : undefined;
  return target && name ? outerRef(draft.workspace, { ...target, name }) : undefined;
}
