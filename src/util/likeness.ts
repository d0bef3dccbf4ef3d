import { fold } from './words.ts';

const wordsOf = (text: string): Set<string> => new Set(fold(text).match(/[\p{L}\p{N}]+/gu));

function compare(a: string, b: string): { shared: number; sizes: [number, number] } {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return { shared: [...first].filter((word) => second.has(word)).length, sizes: [first.size, second.size] };
}

/** The share of their words that two texts have in common, from 0 to 1. */
export function likeness(a: string, b: string): number {
  const { shared, sizes } = compare(a, b);
  return shared && (2 * shared) / (sizes[0] + sizes[1]);
}

/** Whether one text is the other with words added, or with few of many words changed. */
export function isRewording(a: string, b: string): boolean {
  const { shared, sizes } = compare(a, b);
  return shared > 0 && (shared === Math.min(...sizes) || likeness(a, b) >= 0.8);
}
