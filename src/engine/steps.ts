// A kind with `steps` has a field that must go through its values in order, and logs each change.
import type { Draft } from '../changes/draft.ts';
import { stateOf } from '../kinds/kind.ts';
import { statusOf } from '../kinds/states.ts';
import { isClosed, refOf, type StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { own, toText } from '../util/value.ts';
import { capitalize, spaced } from '../util/words.ts';
import type { Update } from './update-record.ts';

/** Checks the step that `update` takes, adds its effects to it, and gives the line to log. */
export function takeStep(
  draft: Draft,
  record: StoredRecord,
  update: Update,
  note: string | undefined,
): string | undefined {
  const { kind } = record;
  const { fields = {}, state } = update;
  if (!kind.steps) return note;
  const { field, order, limit } = kind.steps;
  if (!(field in fields)) {
    if (!state || state.name === record.state) return note;
    return [capitalize(spaced(statusOf(kind, state.name))), note].filter(Boolean).join('. ');
  }

  const [current, wanted] = [toText(record.fields[field]), toText(fields[field])];
  const refuse = (reason: string): DocketryError =>
    new DocketryError('not-allowed', `${refOf(record)} cannot go to ${wanted || 'no step'}: ${reason}`);
  if (isClosed(record)) throw refuse(`it is ${record.state}`);
  const allowed = own(order, current) ?? Object.keys(order);
  if (wanted !== current && !allowed.includes(wanted))
    throw refuse(
      allowed.length ? `after ${current} comes ${allowed.join(' or ')}` : `${current} is the last step`,
    );
  // Taking a step picks up a record that was waiting.
  update.state ??= kind.states[0]?.name === record.state ? undefined : kind.states[0];
  if (wanted !== limit?.step) return note ?? (wanted === current ? 'Resumed' : 'Started');

  const attempt = (Number(record.fields[limit.field]) || 0) + 1;
  if (attempt <= limit.max) {
    fields[limit.field] = attempt;
    return [`Attempt ${attempt} of ${limit.max}`, note].filter(Boolean).join('. ');
  }
  update.state = stateOf(kind, limit.state);
  draft.notices.push(`${refOf(record)} is now ${limit.state}: ${wanted} allows ${limit.max} attempts`);
  return [`Gave up after ${limit.max} attempts`, note].filter(Boolean).join('. ');
}
