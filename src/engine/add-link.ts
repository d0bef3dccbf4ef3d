import { isGuest } from '../kinds/places/declared-places.ts';
import { assertNoCycle } from '../links/cycles.ts';
import { addLinks } from '../links/follow.ts';
import type { Graph } from '../links/graph.ts';
import type { Edge } from '../links/link.ts';
import { linkField } from '../links/link.ts';
import { resolveReference } from '../query/ref-fields.ts';
import { latest } from '../storage/collection.ts';
import { refOf } from '../storage/record.ts';
import { toList } from '../util/value.ts';
import type { Operation } from './operation.ts';
import { removeLinks } from './remove-links.ts';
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
