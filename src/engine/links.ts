import type { Draft } from '../changes/draft.ts';
import { parseValue } from '../kinds/fields/values.ts';
import { fieldOf } from '../kinds/kind.ts';
import { isGuest } from '../kinds/places/declared-places.ts';
import { addLinks } from '../links/follow.ts';
import type { Graph } from '../links/graph.ts';
import { type Edge, type KeptLink, linkField } from '../links/link.ts';
import { isSameTarget, type OuterTarget, outerRef, outerTargetOf } from '../links/outer-targets.ts';
import { fields } from '../links/stores/fields.ts';
import { assertNoCycle } from '../links/walk.ts';
import { pointsAt, resolveReference } from '../query/ref-fields.ts';
import { latest } from '../storage/collection.ts';
import { assertShared } from '../storage/loose-file.ts';
import { placeOf, refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy, toList, toText } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import type { Operation } from './operation.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects } from './rules/find-effects.ts';
import type { RecordChange } from './rules/record-change.ts';
import { updateRecord } from './update-record.ts';

/** Keeps a new link in the record's own field for it, or else where its format keeps links. */
export function addLink(operation: Operation, graph: Graph, asked: Edge): void {
  const { draft } = operation;
  assertNoCycle(graph, asked);
  const edge = asked.type === 'parent' ? withoutOldParent(operation, graph, asked) : asked;
  const { from, type, to } = edge;
  const field = linkField(from.kind, type, to.kind);
  const old = toList(from.fields[field?.name ?? '']);
  // The other tools that read such a file cannot find a record by an id that is not written there.
  const isUnwritten = isGuest(from.kind) && to.fingerprint !== undefined;
  if (!field || isUnwritten || (old.length && !field.many)) {
    noteLink(operation, edge);
    addLinks(draft, [edge]);
    return;
  }
  const added = resolveReference(draft, field, to.ownPath ?? refOf(to));
  updateRecord(operation, from, {
    fields: { [field.name]: field.many ? [...old, ...toList(added)] : added },
  });
}

/** A record has one parent, so a new one takes the place of the old. */
function withoutOldParent(operation: Operation, graph: Graph, edge: Edge): Edge {
  const { draft } = operation;
  const old = graph.links.filter(({ from, type }) => from === edge.from && type === edge.type);
  const isList = linkField(edge.from.kind, edge.type, edge.to.kind)?.many;
  if (!old.length || isList) return edge;
  removeLinks(operation, old);
  draft.notices.push(
    `${refOf(edge.from)} is no longer a child of ${old.map(({ written }) => written.to).join(', ')}`,
  );
  return { ...edge, from: latest(draft, edge.from) };
}

/** Puts a link that no field holds to the kind's rules and effects. Its type may be `source`, for `--from-record`. */
export function noteLink(operation: Operation, { from, type, to }: Edge): void {
  const { draft } = operation;
  const change: RecordChange = { event: 'link', record: from, before: from, changed: [type], linked: to };
  enforceRules(draft, change);
  queueEffects(operation, effectsOnOthers(draft, change), from);
}

/** Links a record to a file, a commit or a URL, unless it has that link. */
export function addOuterLink(
  draft: Draft,
  graph: Graph,
  { from, type, to }: { from: StoredRecord; type: string; to: OuterTarget },
): void {
  const ref = outerRef(draft.workspace, to);
  if (type === 'parent')
    throw new DocketryError('invalid-value', `A parent must be a record, and ${quoted(ref)} is not one`);
  if (/^(?:javascript|vbscript|data):/i.test(ref))
    throw new DocketryError('invalid-value', `${quoted(ref)} is a script, and not an address`);
  parseValue({ name: 'target', type: 'text', label: '', homes: [], maxLength: 2000 }, ref);
  if (to.sort === 'file') assertShared(draft.workspace, to.name);
  const isThere = graph.looseEnds(from).some((link) => {
    const target = link.type === type && outerTargetOf(draft, link);
    return target && isSameTarget(target, to);
  });
  if (isThere) return;
  // What a private record links to is its text too.
  draft.titles.push({ path: from.path, names: [to.name] });
  if (type === 'depends_on') draft.notices.push(`${ref} has no state, so it does not block ${refOf(from)}`);
  addLinks(draft, [{ from, type, to: ref }]);
}

export function removeLinks(operation: Operation, found: readonly KeptLink[]): void {
  // Phrases and wiki links are found by their line, so they go before anything shifts it.
  for (const [store, links] of [...groupBy(found, (link) => link.store)].reverse()) {
    if (store.write)
      store.write(
        operation.draft,
        links.map((old) => ({ old })),
      );
    else for (const link of links) dropFromField(operation, link);
  }
}

function dropFromField(operation: Operation, link: KeptLink): void {
  const { from, to, written } = link;
  const field = from && link.store === fields && fieldOf(from.kind, written.type);
  if (!field)
    throw new DocketryError(
      'not-allowed',
      link.type !== 'parent'
        ? `The link comes from the order of the entries at ${placeOf(link)}. Move one of them instead`
        : `The parent of ${written.from} is ${written.to}, because of its ${link.line ? `indentation at ${placeOf(link)}` : 'number'}. Change that instead`,
    );
  const kept = toList(from.fields[field.name]).filter((id) =>
    to ? !pointsAt(id, to) : `${field.kind}:${toText(id)}` !== written.to,
  );
  updateRecord(operation, from, { fields: { [field.name]: field.many && kept.length ? kept : kept[0] } });
}
