export type Hasher = (text: string) => string;

/** SHA-256. node:crypto is slow to load, and few commands need it. */
export async function loadHasher(encoding: 'hex' | 'base64' = 'hex'): Promise<Hasher> {
  const { createHash } = await import('node:crypto');
  return (text) => createHash('sha256').update(text).digest(encoding);
}
