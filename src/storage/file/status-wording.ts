// A log has its own words for states: its language, its letter case, its emoji and states of its own.

import type { Draft } from '../../changes/draft.ts';
import { type Kind, type State, type Subject, stateOf } from '../../kinds/kind.ts';
import { parseState, recognizeTranslation, statusOf, UNKNOWN_STATE } from '../../kinds/states.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { unhyphenated } from '../../util/slug.ts';
import { spaced } from '../../util/words.ts';
import { collectionOf } from '../collection.ts';

/** A state that the kind declares, or else one that its records are in. */
export function parseStateInUse(draft: Draft, kind: Kind, given: string, moving?: Subject): State {
  const state = attempt(() => parseState(kind, given, moving));
  if (!(state instanceof DocketryError)) return state;
  if (!kind.stateField || kind.places.some(({ pattern }) => pattern.has('state'))) throw state;
  const own = collectionOf(draft, kind)
    .records()
    .filter((record) => record.state && record.state !== UNKNOWN_STATE && !stateOf(kind, record.state));
  const peer = own.findLast((record) => unhyphenated(record.state ?? '') === unhyphenated(given));
  if (peer?.state) {
    const count = peer.state.split('-').length;
    const words = new RegExp(`[\\p{L}\\p{N}\\p{M}]+(?:[ _-][\\p{L}\\p{N}\\p{M}]+){${count - 1}}`, 'u').exec(
      peer.status ?? '',
    );
    return { name: peer.state, label: words?.[0] ?? spaced(peer.state) };
  }
  const names = [...new Set(own.map((record) => record.state))].slice(0, 10);
  throw names.length
    ? new DocketryError(state.code, `${state.message}. Also in use: ${names.join(', ')}`)
    : state;
}

/**
 * Words a state in the language, letter case and emoji of `model`, a status that the log already has. `text` is used
 * instead of the state's label.
 */
export function wordStatus(
  draft: Draft,
  kind: Kind,
  state: string,
  model: string | undefined,
  text = statusOf(kind, state),
): string {
  const word = /\p{L}+/u.exec(model?.replace(/^(?:<[^<>]+>|:\w+:|!!! \w+)/, '') ?? '')?.[0];
  if (!model || !word) return text;
  const inCase = (words: string): string => {
    if (word === word.toLowerCase()) return words.toLowerCase();
    return word.length > 1 && word === word.toUpperCase()
      ? words.toUpperCase()
      : words.charAt(0).toUpperCase() + words.slice(1);
  };
  const language = recognizeTranslation(model)?.language;
  const peers = emojiOf(model) || language ? collectionOf(draft, kind).records() : [];
  const statuses = peers.flatMap((peer) => (peer.state === state && peer.status) || []);
  const emoji = emojiOf(statuses.findLast(emojiOf));
  const inUse = statuses.findLast(recognizeTranslation);
  const translated = language && (/[\p{L}\p{M}]+/u.exec(inUse ?? '')?.[0] ?? language.states[state]?.[0]);
  const worded = translated
    ? text.replace(/^\p{L}+( by(?= ))?/u, (_all, by?: string) =>
        `${translated} ${by ? language.by : ''}`.trim(),
      )
    : text;
  // A link's text and address keep their own case.
  return emoji + worded.replace(/^[^[]*/, inCase);
}

const emojiOf = (status: string | undefined): string =>
  /^(?:[\p{Extended_Pictographic}\p{M}]+|:[a-z_]+:) */u.exec(status ?? '')?.[0] ?? '';
