import { signal } from '@preact/signals';
import type { Card, Refusal } from '../../protocol/replies.ts';

/** The dialog that lies over the view, and over the open record if there is one. */
export type Overlay =
  | { type: 'palette' | 'kinds' | 'help' | 'warnings' | 'menu' }
  | { type: 'form'; kind: string; state?: string | undefined }
  | { type: 'states'; card: Card }
  | { type: 'ask'; card: Card; state: string; refusal: Refusal }
  | { type: 'link'; ref: string; types: string[] };

export const overlay = signal<Overlay | undefined>(undefined);

export function show(next?: Overlay): void {
  overlay.value = next;
}

export const showForm = (kind: string | undefined, state?: string): void =>
  show(kind ? { type: 'form', kind, state } : { type: 'kinds' });
