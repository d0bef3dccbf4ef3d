// Which effects a change sets off, and on which records.

import type { Draft } from '../../changes/draft.ts';
import type { Effect } from '../../kinds/kind.ts';
import { updateLinkList } from '../../links/index-file.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { Update } from '../../storage/storage.ts';
import { readRecurrence } from '../../util/recurrence.ts';
import { toText } from '../../util/value.ts';
import { quoted, spaced } from '../../util/words.ts';
import type { Operation, PendingEffect } from '../operation.ts';
import { fires, prepareQuery } from './conditions.ts';
import { withActions } from './effect-actions.ts';
import { type RecordChange, valuesOf } from './record-change.ts';

export function applies(draft: Draft, effect: Effect, change: RecordChange): boolean {
  if (!fires(draft, effect, change)) return false;
  return !effect.unless || !prepareQuery(draft, change.record.kind, effect.unless)(change).length;
}

/** Adds the effects on the record itself to its update, in order, so that each sees what those before it did. */
export function withOwnEffects(
  draft: Draft,
  asked: Update,
  preview: (update: Update) => RecordChange,
): Update {
  let [update, change] = [asked, preview(asked)];
  const { kind } = change.record;
  for (const effect of kind.effects) {
    if (effect.each || effect.become || !applies(draft, effect, change)) continue;
    const values = valuesOf(draft, { ...change, note: asked.note });
    update = withActions(draft, kind, effect, values, change.record, update);
    change = preview(update);
  }
  return update;
}

export function effectsOnOthers(draft: Draft, change: RecordChange): PendingEffect[] {
  const { record, before } = change;
  warnOfRecurrence(draft, change);
  return record.kind.effects.flatMap((effect) => {
    if (effect.repeat && applies(draft, effect, change)) return { effect, change, targets: [], former: [] };
    if (!effect.each || !applies(draft, effect, change)) return [];
    const find = prepareQuery(draft, record.kind, effect.each);
    const former = effect.listUnder && before ? find({ ...change, record: before }) : [];
    return { effect, change, targets: find(change), former };
  });
}

/**
 * Once the change is written. `written` is the record as it now is, or undefined if it is to be removed.
 * Lists of links are edited now. The rest waits for `runEffects`.
 */
export function queueEffects(
  operation: Operation,
  effects: readonly PendingEffect[],
  written: StoredRecord | undefined,
): void {
  for (const pending of effects) {
    const { change } = pending;
    keepListed(operation.draft, pending, written);
    const { id, path, file, text, entry } = written ?? change.record;
    operation.effects.push({
      ...pending,
      change: { ...change, record: { ...change.record, id, path, file, text, entry } },
    });
  }
}

function keepListed(
  draft: Draft,
  { effect, change, targets, former }: PendingEffect,
  written: StoredRecord | undefined,
): void {
  if (!effect.listUnder) return;
  // Links to a record that has moved are mended by now.
  const before = change.before && { ...change.before, path: (written ?? change.before).path };
  for (const path of new Set([...former, ...targets].map((target) => target.path))) {
    const [was, is] = [former, targets].map((records) => records.some((target) => target.path === path));
    updateLinkList(draft, path, effect.listUnder, was ? before : undefined, is ? written : undefined);
  }
}

/** Says so when a recurrence is typed, and not only weeks later when nothing comes of it. */
function warnOfRecurrence(draft: Draft, { record, before }: RecordChange): void {
  for (const { repeat: name } of record.kind.effects) {
    const words = name && toText(record.fields[name]);
    if (!words || words === before?.fields[name] || readRecurrence(words)) continue;
    draft.notices.push(
      `${refOf(record)} will not come round again: its ${spaced(name)} ${quoted(words)} is not understood. Write it as 1w, +1m or 'every week'`,
    );
  }
}
