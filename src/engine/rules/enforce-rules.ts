import type { Draft } from '../../changes/draft.ts';
import { holds } from '../../kinds/conditions.ts';
import type { KindRule } from '../../kinds/kind.ts';
import { stateOf } from '../../kinds/kind.ts';
import { describeMoves, movesOf } from '../../kinds/states.ts';
import { isAlways, severityOf, watches } from '../../kinds/triggers.ts';
import { listed, refOf } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import type { Breach } from './breaches.ts';
import { asSentence, isMessageOnly, prepareRule } from './breaches.ts';
import { fires } from './conditions.ts';
import type { RecordChange } from './record-change.ts';

/** Refuses a change that the kind's states or rules forbid, and gives a notice for each rule that only warns. */
export function enforceRules(draft: Draft, change: RecordChange): void {
  const { kind } = change.record;
  const rules = kind.rules.filter(
    (rule) => !isAlways(rule) && severityOf(kind, rule) !== 'off' && fires(draft, rule, change),
  );
  const barred = attempt(() => assertMayMove(change));
  // A rule that is only a message may say better why a move is barred.
  for (const rule of barred ? rules.filter(isMessageOnly) : rules) {
    for (const breach of prepareRule(draft, kind, rule)(change)) {
      if (severityOf(kind, rule) === 'error') throw refusal(change, rule, breach);
      draft.notices.push(withRef(change, breach.message) + listed(breach.obstacles));
    }
  }
  if (barred) throw barred;
}

function assertMayMove({ before, record, isByBoxes }: RecordChange): void {
  const target = stateOf(record.kind, record.state);
  if (!before || !target || target.name === before.state) return;
  const refuse = (reason: string): DocketryError =>
    new DocketryError('not-allowed', `${refOf(before)} cannot move to ${target.name}: ${reason}`);
  if (target.boxes && !isByBoxes)
    throw refuse('its state comes from its checkboxes. Tick them with set --tick N');
  if (before.state === null && !holds(before.kind, before.kind.stateField?.when, before))
    throw refuse('it has no state');
  const from = stateOf(before.kind, before.state);
  if (from?.to && !from.to.includes(target.name))
    throw refuse(describeMoves(from.name, movesOf(before.kind, before)));
}

function refusal(
  change: RecordChange,
  rule: KindRule,
  { message, obstacles, isDefault, field }: Breach,
): DocketryError {
  const { event, record } = change;
  if (field === 'note' && isDefault) {
    const reason = rule.entering ? `. A move to ${record.state} needs its reason` : '';
    return new DocketryError('missing-value', `Missing required parameter: note${reason}`, { field });
  }
  const code = obstacles.length ? 'blocked' : 'not-allowed';
  const isMove = event === 'update' && (rule.entering || watches(rule, 'state'));
  const task = isMove ? `move to ${record.state}` : event === 'remove' ? 'be removed' : undefined;
  if (!task || message.includes(refOf(record)))
    return new DocketryError(
      code,
      (event === 'create' ? asSentence(message) : withRef(change, message)) + listed(obstacles),
      { field },
    );
  const reason = !isDefault
    ? `: ${message}`
    : obstacles.length
      ? ` while ${message}. Close or remove these first:`
      : `: ${rule.require ? 'first ' : ''}${message}`;
  return new DocketryError(code, `${refOf(record)} cannot ${task}${reason}${listed(obstacles)}`, { field });
}

/** One command may change several records, so a message must say which it is about. */
function withRef({ record }: RecordChange, message: string): string {
  return message.includes(refOf(record)) ? message : `${refOf(record)}: ${message}`;
}
