import type { Kind } from '../kind.ts';

/**
 * Whether the field says how often a record recurs. It is left out of an entry's id and of a list's columns, so that
 * neither changes when a kind begins to recur.
 */
export const recursBy = ({ effects }: Kind, name: string): boolean =>
  effects.some(({ repeat }) => repeat === name);
