// Which of two words is the greater, for filters such as `priority>=High` and `state<review`.

import { fold } from '../../util/words.ts';
import { fieldOf, findChoice, type Kind } from '../kind.ts';
import { recognizeState } from '../states.ts';
import { startName } from './inputs.ts';

/** The usual words for how much something matters, the least first. They let kinds that word it differently be compared. */
const SCALE = [
  ['lowest', 'trivial', 'p4'],
  ['low', 'minor', 'p3'],
  ['medium', 'normal', 'moderate', 'p2'],
  ['high', 'major', 'p1'],
  ['critical', 'urgent', 'highest', 'blocker', 'p0'],
];

const LISTED_FROM_THE_TOP = /^(priority|severity|urgency|importance)$/;

export function namesState(kind: Kind, name: string): boolean {
  return (
    (name === 'state' && !kind.isGenerator) ||
    (kind.states.length > 0 && (name === startName(kind) || name === kind.stateField?.name))
  );
}

function onScale(text: string): number | undefined {
  const word = fold(text).replace(/^\W+|\W+$/g, '');
  const level = SCALE.findIndex((words) => words.includes(word));
  return level === -1 ? undefined : level;
}

export const isOnScale = (text: string): boolean => onScale(text) !== undefined;

/**
 * Gives a function that says how far a value is above `bound`, or NaN if it has no rank. Undefined if `bound` itself has
 * none in this field.
 */
export function rankAgainst(
  kind: Kind,
  name: string,
  bound: string,
): ((value: string) => number) | undefined {
  for (const rankOf of [declaredRanks(kind, name), namesState(kind, name) ? undefined : usualRanks(name)]) {
    const level = rankOf?.(bound);
    if (rankOf && level !== undefined) return (value) => (rankOf(value) ?? Number.NaN) - level;
  }
  return undefined;
}

type Ranks = (text: string) => number | undefined;

/** States and choices count upwards as they are listed, unless the list is one that starts at the top. */
function declaredRanks(kind: Kind, name: string): Ranks | undefined {
  const positionIn = <Item>(items: Item[], item: Item | undefined): number | undefined =>
    item && items.indexOf(item);
  if (namesState(kind, name)) return (text) => positionIn(kind.states, recognizeState(kind, text));
  const field = fieldOf(kind, name);
  const choices = field?.choices;
  if (!field || !choices) return undefined;
  const [first = 0, ...others] = choices.flatMap((choice) => onScale(choice.name) ?? []);
  const isFromTheTop = others.length ? first > Math.min(...others) : LISTED_FROM_THE_TOP.test(name);
  const ascending = isFromTheTop ? choices.toReversed() : choices;
  return (text) => positionIn(ascending, findChoice(field, text));
}

/** A priority may also be a letter, as in todo.txt, where A is the highest. */
const usualRanks =
  (name: string): Ranks =>
  (text) =>
    LISTED_FROM_THE_TOP.test(name) && /^[a-z]$/i.test(text)
      ? SCALE.length - 2 - (Number.parseInt(text, 36) - 10)
      : onScale(text);
