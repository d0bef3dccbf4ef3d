// What is being typed. It is kept outside the components, so that neither a change on disk nor closing a panel loses it.
import { signal } from '@preact/signals';

export interface Draft {
  text: string;
  /** The text as it was when editing began, and for a field its value. A save is refused unless it is still so. */
  base: { text: string; value?: unknown };
}

export const drafts = signal<ReadonlyMap<string, Draft>>(new Map());

export function setDraft(key: string, draft: Draft | undefined): void {
  const next = new Map(drafts.value);
  if (draft) next.set(key, draft);
  else next.delete(key);
  drafts.value = next;
}

/** A ref holds no line break, so the keys of one record's drafts all begin alike. */
export const draftKey = (ref: string, name: string): string => `${ref}\n${name}`;

/** Follows a record that has a new ref. */
export function moveDrafts(from: string, to: string): void {
  const prefix = draftKey(from, '');
  const rekey = (key: string): string =>
    key.startsWith(prefix) ? draftKey(to, key.slice(prefix.length)) : key;
  drafts.value = new Map([...drafts.value].map(([key, draft]) => [rekey(key), draft]));
}

addEventListener('beforeunload', (event) => {
  if ([...drafts.value.values()].some(({ text, base }) => text !== base.text)) event.preventDefault();
});
