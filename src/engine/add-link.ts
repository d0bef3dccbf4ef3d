import type { Draft } from '../changes/draft.ts';
import { assertNoCycle } from '../links/cycles.ts';
import { type Graph, keepLinks } from '../links/graph.ts';
import type { Edge } from '../links/link.ts';
import { linkField } from '../links/link.ts';
import { resolveReference } from '../query/ref-fields.ts';
import { refOf } from '../storage/record.ts';
import { toList } from '../util/value.ts';
import { enforceRules } from './rules/enforce-rules.ts';
import { effectsOnOthers, queueEffects } from './rules/find-effects.ts';
import type { RecordChange } from './rules/record-change.ts';
import { updateRecord } from './update-record.ts';

/** Keeps a new link in the record's own field for it, or else where its format keeps links. */
export function addLink(draft: Draft, graph: Graph, edge: Edge): void {
  const { from, type, to } = edge;
  assertNoCycle(graph, edge);
  const field = linkField(from.kind, type, to.kind);
  const old = toList(from.fields[field?.name ?? '']);
  if (!field || (old.length && !field.many)) {
    noteLink(draft, edge);
    keepLinks(draft, [edge]);
    return;
  }
  const added = resolveReference(draft, field, to.ownPath ?? refOf(to));
  updateRecord(draft, from, { fields: { [field.name]: field.many ? [...old, ...toList(added)] : added } });
}

/** Puts a link that no field holds to the kind's rules and effects. Its type may be `source`, for `--from-record`. */
export function noteLink(draft: Draft, { from, type, to }: Edge): void {
  const change: RecordChange = { event: 'link', record: from, before: from, changed: [type], linked: to };
  enforceRules(draft, change);
  queueEffects(draft, effectsOnOthers(draft, change), from);
}
