import type { Draft } from '../../changes/draft.ts';
import type { Effect } from '../../kinds/kind.ts';
import { LINK_NAMES } from '../../kinds/link-names.ts';
import { recognizeState } from '../../kinds/states.ts';
import { graphOf } from '../../links/graph.ts';
import { linkTo } from '../../query/ref-fields.ts';
import { latest } from '../../storage/collection.ts';
import { keyOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { addRemark, readStatuses, writeStatus } from '../../storage/status.ts';
import { resolveLink } from '../../syntax/markdown/link-targets.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import type { Fields } from '../../util/value.ts';
import { deleteRecord } from '../delete-record.ts';
import { addLink } from '../links.ts';
import { noteRemoved } from '../lost-text.ts';
import type { Operation } from '../operation.ts';
import { updateRecord } from '../update-record.ts';
import { withActions } from './effect-actions.ts';
import { previewUpdate, type RecordChange, valuesOf } from './record-change.ts';
import { repeatRecord } from './repeat-record.ts';

/** Carries out the effects on other records, and those that these set off in turn. */
export function runEffects(operation: Operation): void {
  const { draft } = operation;
  // Each happens once for a pair of records, so effects that set each other off come to an end.
  const done = new Set<string>();
  const removed = new Set<string>();
  for (let pending = operation.effects.shift(); pending; pending = operation.effects.shift()) {
    const { effect, change, targets } = pending;
    if (effect.repeat) repeatRecord(operation, effect.repeat, change);
    for (const target of targets) {
      const key = [change.record.kind.effects.indexOf(effect), keyOf(change.record), keyOf(target)].join(
        '\n',
      );
      if (done.has(key) || removed.has(keyOf(target))) continue;
      done.add(key);
      if (effect.remove) {
        removed.add(keyOf(target));
        const successor = change.event === 'remove' ? undefined : latest(draft, change.record);
        noteRemoved(draft, target, successor);
        deleteRecord(operation, target, successor);
      } else applyTo(operation, effect, change, latest(draft, target));
    }
  }
}

function applyTo(operation: Operation, effect: Effect, change: RecordChange, target: StoredRecord): void {
  const { draft } = operation;
  const { record } = change;
  const { kind } = record;
  const values = (link: string): Fields => ({ ...valuesOf(draft, change, target), link });
  const isGone = change.event === 'remove';
  // The remark may be the only place that keeps the link, and the other record's rules may ask for it.
  if (effect.remark && !isGone) {
    const { path } = latest(draft, record);
    const remark = fill(kind, effect.remark, values(linkTo(draft, target, path)));
    draft.edit(path, (text) => (text.includes(remark) ? text : addRemark(kind, text, remark)));
  }
  const update = withActions(draft, kind, effect, values(linkTo(draft, record, target.path)), target, {});
  const hasWork = update.status || previewUpdate(target, update).changed.length;
  let updated = hasWork ? updateRecord(operation, target, update) : target;
  if (updated.state !== target.state && !update.status) updated = withdrawStatus(draft, updated, record);
  if (updated.state !== target.state) draft.tell(`${refOf(updated)} is now ${updated.state}`);
  if (effect.link && !isGone) linkBack(operation, latest(draft, updated), effect.link, latest(draft, record));
}

/** `name` is the link as seen from `found`: `depends_on` leads from it, and `blocks` leads to it. */
function linkBack(operation: Operation, found: StoredRecord, name: string, changed: StoredRecord): void {
  const { type = name, direction } = LINK_NAMES.get(name) ?? {};
  const [from, to] = direction === 'in' ? [changed, found] : [found, changed];
  const graph = graphOf(operation.draft);
  if (!graph.from(from, type).some((edge) => edge.to === to)) addLink(operation, graph, { from, type, to });
}

/** Words and one link, with nothing that a person added. */
const ONLY_A_LINK = /^[^[\]()]{1,40}\[(?:[^\]\\]|\\.)*\]\(([^()]*)\)$/;

/**
 * When the record that a status points at moves this one on, as a rejected successor does, that status was a mistake
 * and no history. So it is not kept as a remark, and the wording from before it comes back.
 */
function withdrawStatus(draft: Draft, record: StoredRecord, cause: StoredRecord): StoredRecord {
  const { kind, path, ownPath, text, state } = record;
  if (!ownPath || !text.includes(' (was: ')) return record;
  const statuses = readStatuses(kind, new MarkdownDocument(text)).map(({ status }) => status);
  const [short, ...remarks] = statuses.find((status) => status.includes(' (was: '))?.split(' (was: ') ?? [];
  const [last = '', ...earlier] = remarks.map((remark) => remark.replace(/\)$/, ''));
  const target = ONLY_A_LINK.exec(last)?.[1];
  if (!short || !target || resolveLink(path, target) !== cause.path) return record;
  const [own, ...history] =
    recognizeState(kind, earlier[0] ?? '')?.name === state ? earlier : [short, ...earlier];
  const long = own + history.map((one) => ` (was: ${one})`).join('');
  draft.edit(path, (now, aim) => writeStatus(kind, now, { short, long }, false, aim));
  return latest(draft, record);
}
