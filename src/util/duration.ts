import { DocketryError } from './errors.ts';
import { counted, quoted } from './words.ts';

const SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };

/** The seconds in a length of time such as `90`, `90s`, `10m`, `2h` or `1d`. */
export function parseDuration(name: string, given: number | string): number {
  const [, amount, unit = ''] = /^(\d{1,9}(?:\.\d{1,20})?) ?([smhd]?)$/i.exec(String(given).trim()) ?? [];
  if (amount) return Number(amount) * (SECONDS[unit.toLowerCase()] ?? 1);
  throw new DocketryError(
    'invalid-value',
    `Invalid ${name} ${quoted(String(given))}. Expected a number of seconds, or a time such as 10m, 2h or 1d`,
  );
}

export function describeDuration(seconds: number): string {
  if (seconds < 120) return counted(Math.max(0, Math.round(seconds)), 'second');
  if (seconds < 7200) return counted(Math.floor(seconds / 60), 'minute');
  return seconds < 172_800
    ? counted(Math.floor(seconds / 3600), 'hour')
    : counted(Math.floor(seconds / 86_400), 'day');
}

/** Calls `look` until it gives something, or the time is up. It always looks at least once. */
export async function poll<T>(
  look: () => T | undefined | Promise<T | undefined>,
  seconds: number,
  signal?: AbortSignal,
): Promise<T | undefined> {
  const deadline = performance.now() + seconds * 1000;
  for (let round = 1; ; round++) {
    signal?.throwIfAborted();
    const start = performance.now();
    const found = await look();
    const now = performance.now();
    if (found !== undefined || now >= deadline) return found;
    // In a large workspace a look is dear, so most of the time goes to the pause.
    const pause = Math.max(Math.min(round * 50, 1000), (now - start) * 4);
    await new Promise((wake) => setTimeout(wake, Math.min(pause, deadline - now)));
  }
}
