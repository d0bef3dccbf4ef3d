export type Hasher = (text: string) => string;

/** SHA-256. node:crypto is slow to load, and few commands need it. */
export async function loadHasher(): Promise<Hasher> {
  const { createHash } = await import('node:crypto');
  return (text) => createHash('sha256').update(text).digest('hex');
}

/** A quick 32-bit hash of a text's code units. */
export function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}
