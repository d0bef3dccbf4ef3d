// Every change that the page makes, with its message and its undo.
import { signal } from '@preact/signals';
import type { Card, Refusal, Written } from '../../protocol/replies.ts';
import type { Writes } from '../../protocol/requests.ts';
import { nameOf } from '../parts/words.ts';
import { type Outcome, send } from './api.ts';
import { moveDrafts } from './drafts.ts';
import { refresh } from './live.ts';
import { show } from './overlay.ts';
import { adjust, route } from './route.ts';
import { notify } from './toasts.ts';
import { kindNamed } from './workspace.ts';

/** The steps of history that were made in this tab, oldest first. */
let ownSteps: number[] = [];

/** Cards that are shown in their new column while the server is still at work. */
export const movesUnderWay = signal<ReadonlyMap<string, string>>(new Map());

/** The card that was moved last. A long column shows it, wherever it falls. */
export const lastMoved = signal<string | undefined>(undefined);

export const complain = ({ message }: Refusal): void => notify({ tone: 'error', text: message });

/** Makes a change and says so. A refusal is left to the caller, who may have a better place for it. */
export async function write<Name extends keyof Writes>(
  name: Name,
  input: Writes[Name],
  message?: string,
): Promise<Outcome<Written>> {
  const outcome = await send(name, input);
  if (outcome.data) {
    const { ref, step, summary, notices, news } = outcome.data;
    if (ref && 'ref' in input && input.ref === route.value.open) adjust({ open: ref });
    if (ref && 'ref' in input) moveDrafts(input.ref, ref);
    if (ref && name === 'move') lastMoved.value = ref;
    if (step && name !== 'undo') ownSteps.push(step);
    const action =
      name === 'undo'
        ? { label: 'Redo', run: () => act('redo', {}) }
        : step
          ? { label: 'Undo', run: () => undo(step) }
          : undefined;
    notify({
      tone: notices.length ? 'warning' : 'done',
      text: (step && message) || summary,
      details: [...news, ...notices],
      action,
    });
  }
  await refresh();
  return outcome;
}

/** As `write`, and shows a refusal. Gives whether it went through. */
export async function act<Name extends keyof Writes>(name: Name, input: Writes[Name], message?: string) {
  const { error } = await write(name, input, message);
  if (error) complain(error);
  return !error;
}

export async function undo(step = ownSteps.at(-1)): Promise<void> {
  if (!step)
    return notify({
      tone: 'done',
      text: 'Nothing has been changed in this tab. The overview can undo other writes.',
    });
  ownSteps = ownSteps.filter((other) => other !== step);
  await act('undo', { step });
}

export function sendMove(card: Card, state: string, more: Pick<Writes['move'], 'note' | 'fields'> = {}) {
  const label = kindNamed(card.kind)?.states.find(({ name }) => name === state)?.label ?? state;
  const expected = { state: card.state?.name ?? null };
  return write('move', { ref: card.ref, state, expected, ...more }, `Moved ${nameOf(card)} to ${label}`);
}

/** Moves a record, and asks for a note or a field if the move turns out to need one. */
export async function move(card: Card, state: string): Promise<void> {
  if (movesUnderWay.value.has(card.ref)) return;
  movesUnderWay.value = new Map(movesUnderWay.value).set(card.ref, state);
  const { error } = await sendMove(card, state);
  movesUnderWay.value = new Map([...movesUnderWay.value].filter(([ref]) => ref !== card.ref));
  if (error?.field) show({ type: 'ask', card, state, refusal: error });
  else if (error) complain(error);
}
