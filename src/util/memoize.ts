const MOST_KEPT = 1000;

/** For short texts that recur in every record, such as headings and labels. */
export function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let result = known.get(text);
    if (result !== undefined) return result;
    if (known.size === MOST_KEPT) known.clear();
    result = compute(text);
    known.set(text, result);
    return result;
  };
}
