import type { Draft } from '../changes/draft.ts';
import type { Kind } from '../kinds/kind.ts';
import { statusOf } from '../kinds/states.ts';
import { collectionOf } from './collection.ts';

/**
 * A state's wording in the manner of `model`, a status that the log already has: its letter case,
 * and the emoji that other records put before this state. `text` replaces the state's own label.
 */
export function wordStatus(
  draft: Draft,
  kind: Kind,
  state: string,
  model: string | undefined,
  text = statusOf(kind, state),
): string {
  const word = /\p{L}+/u.exec(model ?? '')?.[0];
  if (!model || !word) return text;
  const inCase = (words: string): string => {
    if (word === word.toLowerCase()) return words.toLowerCase();
    return word.length > 1 && word === word.toUpperCase()
      ? words.toUpperCase()
      : words.charAt(0).toUpperCase() + words.slice(1);
  };
  const emojiOf = (status: string | undefined): string =>
    /^[\p{Extended_Pictographic}\p{M}]+ */u.exec(status ?? '')?.[0] ?? '';
  const peers = emojiOf(model) ? collectionOf(draft, kind).records() : [];
  const emoji = emojiOf(peers.findLast((peer) => peer.state === state && emojiOf(peer.status))?.status);
  // A link's text and address keep their own case.
  return emoji + text.replace(/^[^[]*/, inCase);
}
