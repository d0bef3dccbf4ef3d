// Which file a `[[name]]` means. `RecordIndex` also knows records by their titles and ids.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { entryAt } from '../storage/loose-file.ts';
import { isWikiTarget, MARKDOWN_EXTENSION } from '../syntax/markdown/link-targets.ts';
import { groupBy } from '../util/value.ts';
import { markdownFiles } from './markdown-files.ts';

/** The name in `[[name#heading|words]]`. Undefined for any other text. */
export const wikiName = (text: string): string | undefined =>
  /^\[\[([^|#\]]+).*\]\]$/.exec(text)?.[1]?.trim();

/** Names and titles match in any letter case and spacing. */
export const nameKey = (name: string): string => name.normalize().toLowerCase().replace(/\s+/g, ' ').trim();

export const stemKey = (path: string): string =>
  nameKey(posix.basename(path).replace(MARKDOWN_EXTENSION, ''));

/** Of the paths that end in the name, the one that it gives in full, else the one beside `near`, else the shortest. */
export function closestPath(paths: readonly string[], name: string, near: string): string | undefined {
  const matching = paths.filter((path) => isWikiTarget(name, path));
  if (matching.length < 2) return matching[0];
  const isAt = (place: string) => (path: string) => isWikiTarget(path, place) && isWikiTarget(place, path);
  return (
    matching.find(isAt(posix.join(posix.dirname(near), name))) ??
    matching.find(isAt(name)) ??
    matching.sort((a, b) => a.length - b.length)[0]
  );
}

const noStems = (): { version: number; byStem: Map<string, string[]> } => ({
  version: -1,
  byStem: new Map(),
});

/** The Markdown file that a name means, or any other file or folder that it gives the path of. */
export function fileNamed(draft: Draft, name: string, near: string): string | undefined {
  const cache = draft.cached(noStems);
  if (cache.version !== draft.touched.length) {
    cache.byStem = groupBy(markdownFiles(draft), stemKey);
    cache.version = draft.touched.length;
  }
  return (
    closestPath(cache.byStem.get(stemKey(name)) ?? [], name, near) ??
    [posix.join(posix.dirname(near), name), posix.join('.', name)]
      .map((path) => path.replace(/\/$/, ''))
      .find((path) => !path.startsWith('..') && entryAt(draft.workspace, path))
  );
}
