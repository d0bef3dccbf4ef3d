import { DocketryError } from '../util/errors.ts';
import type { Language } from '../util/languages.ts';
import { LANGUAGES } from '../util/languages.ts';
import { kebabCase, unhyphenated } from '../util/slug.ts';
import { toList } from '../util/value.ts';
import { fold, quoted } from '../util/words.ts';
import { type Kind, type State, type Subject, stateOf, statesFor } from './kind.ts';

/** The state of a record whose file should say, and does not. */
export const UNKNOWN_STATE = 'unknown';

const spellings = new WeakMap<Kind, { state: State; words: string }[]>();

/** Every way of naming the kind's states, the longest first. */
function spellingsOf(kind: Kind): { state: State; words: string }[] {
  const known =
    spellings.get(kind) ??
    kind.states
      .flatMap((state) => namesOf(state).map((name) => ({ state, words: kebabCase(name) })))
      .sort((a, b) => b.words.length - a.words.length);
  spellings.set(kind, known);
  return known;
}

const namesOf = ({ name, label, aliases }: State): string[] => [name, ...toList(label), ...toList(aliases)];

/** The state and the language of a status whose first word is not English. */
export function recognizeTranslation(status: string): { name: string; language: Language } | undefined {
  const [word] = /[\p{L}\p{M}]+/u.exec(status) ?? [];
  const key = fold(word ?? '');
  for (const language of LANGUAGES) {
    const name = Object.keys(language.states).find((one) =>
      language.states[one]?.some((other) => fold(other) === key),
    );
    if (name) return { name, language };
  }
  return undefined;
}

/** The declared state that a status such as "✅ Accepted" or "superseded by …" stands for. */
export function recognizeState(kind: Kind, status: string): State | undefined {
  const exact = stateOf(kind, status) ?? kind.states.find(({ label }) => label === status);
  if (exact) return exact;
  const words = `${statusWords(status)}-`;
  const declared = spellingsOf(kind).find((spelling) => words.startsWith(`${spelling.words}-`));
  return declared?.state ?? stateOf(kind, recognizeTranslation(status.slice(0, 200))?.name);
}

/** A status that the kind does not declare is kept as a state of its own, without who, when or why. */
export function readState(kind: Kind, status: string): string {
  const state = recognizeState(kind, status);
  if (state) return state.name;
  const [opening = ''] = status
    .slice(0, 200)
    .split(/(?<=\S\S)(?:[,;(]|[:.] | [-–—(] ?| (?:by|on|in|at|as|since|via|with|per|until) | \d)/i);
  return (statusWords(opening) || statusWords(status)).split('-').slice(0, 4).join('-') || UNKNOWN_STATE;
}

/** Whether a status is the name of a state and nothing more. */
export function isBareStatus(kind: Kind, status: string): boolean {
  const words = statusWords(status);
  const state = recognizeState(kind, status);
  if (/[[(]|^This /.test(status.replace(/^\[[^\]]*\]$/, ''))) return false;
  if (!state) return readState(kind, status) === words;
  return namesOf(state).map(kebabCase).includes(words) || !words.includes('-');
}

function statusWords(status: string): string {
  const [visible = ''] = status.slice(0, 200).split(/<!--|\]\(/);
  return kebabCase(
    visible.replace(/:[a-z_]+:|<\/?[a-z][^<>]*>|^!!! \w+|^This \w+ (?:is|was|has been) /g, ''),
  );
}

/** The state that a user means: by its name, its label or an alias, with or without hyphens. */
export function findState(kind: Kind, given: string): State | undefined {
  const wanted = unhyphenated(given);
  const isMeant = (state: State): boolean =>
    namesOf(state).some((spelling) => unhyphenated(spelling) === wanted);
  const declared = stateOf(kind, kebabCase(given)) ?? (wanted ? kind.states.find(isMeant) : undefined);
  return declared ?? (/\s/.test(given) ? undefined : stateOf(kind, recognizeTranslation(given)?.name));
}

/** With `moving`, a refusal offers only the states that this record can be in next. */
export function parseState(kind: Kind, given: string, moving?: Subject): State {
  const state = findState(kind, given);
  if (state) return state;
  if (!kind.states.length) throw new DocketryError('invalid-value', `The kind '${kind.name}' has no states`);
  const moves = moving && movesOf(kind, moving);
  const valid = kind.states.flatMap(({ name }) =>
    !moves || [moving?.state, ...moves].includes(name) ? name : [],
  );
  const advice = (moves ?? valid).length
    ? `Valid states: ${valid.join(', ')}`
    : stateOf(kind, moving?.state)?.boxes
      ? 'Its state comes from its checkboxes. Tick them with set --tick N'
      : `It is ${moving?.state}, which is final`;
  throw new DocketryError('invalid-value', `Invalid state ${quoted(given)}. ${advice}`);
}

/** The states that a record can be moved to. */
export function movesOf(kind: Kind, { state, fields }: Subject): string[] {
  const fitting = statesFor(kind, fields).flatMap(({ name, boxes }) => (name === state || boxes ? [] : name));
  return stateOf(kind, state)?.to?.filter((name) => fitting.includes(name)) ?? fitting;
}

export function statusOf(kind: Kind, state: string | null): string {
  return stateOf(kind, state)?.label ?? state ?? '';
}

/** Where a record may go from a state, as the end of a refusal. */
export function describeMoves(from: string, to: readonly string[]): string {
  return to.length ? `from ${from} it can move to ${to.join(', ')}` : `${from} is final`;
}
