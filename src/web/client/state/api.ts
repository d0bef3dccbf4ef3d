import type { Refusal, Replies, Written } from '../../protocol/replies.ts';
import type { Reads, Writes } from '../../protocol/requests.ts';

export type Outcome<T> = { data: T; error?: undefined } | { data?: undefined; error: Refusal };

const STORED = 'docketry-token';

/** Moves the secret out of the address, so that a view can be bookmarked or shown to someone without it. */
function takeToken(): string | null {
  const address = new URL(location.href);
  const token = address.searchParams.get('token');
  if (!token) return null;
  withStorage((storage) => storage.setItem(STORED, token));
  address.searchParams.delete('token');
  history.replaceState(null, '', address);
  return token;
}

/** A browser may forbid storage. The page then works until it is reloaded. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const given = takeToken();

async function call<T>(path: string, input: object, signal?: AbortSignal): Promise<Outcome<T>> {
  // Read each time, so that an open tab carries on once the next run's address has been opened in another.
  const token = withStorage((storage) => storage.getItem(STORED)) ?? given;
  try {
    const response = await fetch(`/api/${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify(input),
      signal,
    });
    const reply = await response.json();
    return response.ok ? { data: reply } : { error: reply.error };
  } catch {
    return {
      error: { code: 'offline', message: 'The server does not answer. Is docketry serve still running?' },
    };
  }
}

export function read<Name extends keyof Reads>(name: Name, input: Reads[Name], signal?: AbortSignal) {
  return call<Replies[Name]>(`read/${name}`, input, signal);
}

export function send<Name extends keyof Writes>(name: Name, input: Writes[Name]) {
  return call<Written>(`write/${name}`, input);
}
