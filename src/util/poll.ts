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
