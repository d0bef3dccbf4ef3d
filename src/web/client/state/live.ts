// Keeps what is on screen in step with the files.
import { signal } from '@preact/signals';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Refusal, Replies } from '../../protocol/replies.ts';
import type { Reads } from '../../protocol/requests.ts';
import { read } from './api.ts';

const RETRY_MS = 1000;

/** Why the server cannot be reached, if it cannot. */
export const outage = signal<Refusal | undefined>(undefined);

const loaders = new Set<() => Promise<void>>();

/** Reads again all that is on screen. */
export async function refresh(): Promise<void> {
  // A write may have changed what is on screen, so let that be drawn first.
  await new Promise((resolve) => setTimeout(resolve));
  await Promise.all([...loaders].map((load) => load()));
}

export interface Reading<T> {
  /** The last good reply. It stays through a refusal, so that nothing which is being typed into disappears. */
  data?: T | undefined;
  error?: Refusal | undefined;
}

/** A reply that is read again whenever the input or a file changes. Without an input, nothing is read. */
export function useRead<Name extends keyof Reads>(
  name: Name,
  input: Reads[Name] | undefined,
  delay = 0,
): Reading<Replies[Name]> {
  const [reading, setReading] = useState<Reading<Replies[Name]>>({});
  useLayoutEffect(() => {
    if (!input) return;
    let [asked, shown] = [0, 0];
    const load = async (): Promise<void> => {
      clearTimeout(timer);
      const turn = ++asked;
      const { data, error } = await read(name, input);
      if (turn < shown || !loaders.has(load)) return;
      shown = turn;
      const isOutage = error?.code === 'offline' || error?.code === 'forbidden';
      if (isOutage) outage.value = error;
      else setReading((old) => ({ data: data ?? old.data, error }));
    };
    loaders.add(load);
    const timer = setTimeout(load, delay);
    return () => {
      clearTimeout(timer);
      loaders.delete(load);
    };
  }, [name, JSON.stringify(input)]);
  return reading;
}

const event = (name: string): Promise<unknown> =>
  new Promise((resolve) => document.addEventListener(name, resolve, { once: true }));

export const presentVersion = async (): Promise<string | undefined> =>
  (await read('changes', {})).data?.version;

/** The server answers `changes` once there is one. A hidden tab lets go, as a browser has few connections to share. */
export async function followChanges(first: string | undefined): Promise<void> {
  await refresh();
  let request = new AbortController();
  document.addEventListener('visibilitychange', () => request.abort());
  let since = first;
  for (;;) {
    while (document.hidden) await event('visibilitychange');
    request = new AbortController();
    const { data, error } = await read(
      'changes',
      { since: outage.value ? undefined : since },
      request.signal,
    );
    if (request.signal.aborted) continue;
    const wasOut = outage.value !== undefined;
    outage.value = error;
    if (!data) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    else if (wasOut || data.version !== since) await refresh();
    since = data?.version;
  }
}
