/** The paths that a text names: words with a `/`, after `@` or in backticks, and file names. */
export function pathsIn(text: string): Map<string, string> {
  const paths = new Map<string, string>();
  for (const word of text.match(/[\p{L}\p{N}_@.*/`~-]{2,500}/gu) ?? []) {
    if (!/[/`]|^@|\.[a-z]/.test(word) || word.startsWith('//')) continue;
    const path = word
      .replace(/^[`*]*@?(\.{0,2}\/)*/, '')
      // `src/auth/**` and `src/auth/*.ts` name the folder.
      .split(/\/[^/*]*\*.*\.|\/\*|`/)[0]
      ?.replace(/(?<![./*])[./*]+$/, '');
    if (path && !paths.has(path)) paths.set(path, word);
  }
  // Only backticks show where a path with spaces ends.
  for (const [word, path = ''] of text.matchAll(/`(?:\.\/)?([^`\n]{1,500}?)\/?`/g))
    if (path.includes(' ') && path.includes('/') && !paths.has(path)) paths.set(path, word);
  return paths;
}

export const isWithin = (path: string, folder: string): boolean => `${path}/`.startsWith(`${folder}/`);
