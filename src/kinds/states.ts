import { DocketryError } from '../errors.ts';
import { kebabCase, unhyphenated } from '../text/slug.ts';
import { quoted } from '../text/words.ts';
import { toList } from '../value.ts';
import { type Kind, type State, stateOf } from './kind.ts';

/** The state of a record whose file should say, and does not. */
export const UNKNOWN_STATE = 'unknown';

/** The declared state that a status such as "✅ Accepted" or "superseded by …" stands for. */
export function recognizeState(kind: Kind, status: string): State | undefined {
  const exact = stateOf(kind, status);
  if (exact) return exact;
  const words = `${statusWords(status)}-`;
  let best: { state: State; length: number } | undefined;
  for (const state of kind.states) {
    for (const spelling of [state.name, ...toList(state.label), ...toList(state.aliases)].map(kebabCase)) {
      if (words.startsWith(`${spelling}-`) && spelling.length > (best?.length ?? 0))
        best = { state, length: spelling.length };
    }
  }
  return best?.state;
}

/** A status that the kind does not declare is kept as a state of its own. */
export function readState(kind: Kind, status: string): string {
  return (
    recognizeState(kind, status)?.name ??
    (statusWords(status).split('-').slice(0, 4).join('-') || UNKNOWN_STATE)
  );
}

function statusWords(status: string): string {
  const [visible = ''] = status.slice(0, 200).split(/<!--|\]\(/);
  return kebabCase(visible.replace(/:[a-z_]+:/g, ''));
}

/** The state that a user means: by its name, its label or an alias, with or without hyphens. */
export function findState(kind: Kind, given: string): State | undefined {
  const wanted = unhyphenated(given);
  const isMeant = ({ name, label, aliases }: State): boolean =>
    [name, ...toList(label), ...toList(aliases)].some((spelling) => unhyphenated(spelling) === wanted);
  return stateOf(kind, kebabCase(given)) ?? (wanted ? kind.states.find(isMeant) : undefined);
}

export function parseState(kind: Kind, given: string): State {
  const state = findState(kind, given);
  if (state) return state;
  if (!kind.states.length) throw new DocketryError('invalid-value', `The kind '${kind.name}' has no states`);
  const valid = kind.states.map(({ name }) => name).join(', ');
  throw new DocketryError('invalid-value', `Invalid state ${quoted(given)}. Valid states: ${valid}`);
}

export function statusOf(kind: Kind, state: string | null): string {
  return stateOf(kind, state)?.label ?? state ?? '';
}
