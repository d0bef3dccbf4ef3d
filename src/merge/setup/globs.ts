// The patterns of .gitattributes that cover a kind's files. One may match more, as the driver hands a file that it
// does not know back to git.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { filesThatMayHaveViews } from '../../insights/living/check-views.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import { inDir, type Kind, type Place } from '../../kinds/kind.ts';
import { LINKS_FILE } from '../../links/stores/links-file.ts';
import { collectionOf } from '../../storage/collection.ts';
import { readViews } from '../../syntax/markdown/view-comments.ts';
import { attempt } from '../../util/errors.ts';
import { compareText } from '../../util/words.ts';
import { companionsOf } from '../companions.ts';

/** Patterns from the workspace's root, for every kind, whether it has records yet or not, and every file with a view. */
export function mergedGlobs(draft: Draft): string[] {
  const { kinds } = loadKinds(draft.workspace);
  const files = [
    LINKS_FILE,
    ...filesWithViews(draft),
    ...kinds.flatMap((kind) => Object.values(companionsOf(kind)).flat()),
  ];
  const globs = new Set([...files.map(escapeGlob), ...kinds.flatMap((kind) => globsOf(draft, kind))]);
  const all = [...globs].filter(isInside);
  return all.filter((glob) => !all.some((other) => covers(other, glob))).sort(compareText);
}

function filesWithViews(draft: Draft): string[] {
  return filesThatMayHaveViews(draft).filter((path) => {
    const text = attempt(() => draft.readScanned(path));
    return typeof text === 'string' && readViews(text).views.length > 0;
  });
}

export function globsOf(draft: Draft, kind: Kind): string[] {
  const declared = [kind.dir, ...kind.otherDirs].flatMap((dir) =>
    kind.places.flatMap((place) => placeGlobs(kind, dir, place)),
  );
  // A kind also reads the files that someone has named `.markdown` or `.mdx`.
  const extensions = collectionOf(draft, kind)
    .files()
    .flatMap(({ path }) => /\.(?:markdown|mdx)$/i.exec(path)?.[0] ?? []);
  const others = [...new Set(extensions)].flatMap((one) =>
    declared.map((glob) => glob.replace(/\.md$/, one)),
  );
  return [...declared, ...others].filter(isInside);
}

/** .gitattributes has no say over a folder outside its own. */
const isInside = (glob: string): boolean => !/^(?:\.\.)?\//.test(glob);

function placeGlobs(kind: Kind, dir: string, { pattern }: Place): string[] {
  const { source, fixedFolders, placeholders } = pattern;
  if (!placeholders.length && !source.includes('*')) return [escapeGlob(inDir({ dir }, source))];
  const folder = [dir, ...fixedFolders].filter(Boolean).join('/');
  const extension = /\.\w+$/.exec(source)?.[0] ?? '';
  if (folder) return [`${escapeGlob(folder)}/**/*${extension}`];
  // With no folder of its own, the pattern must be exact, or it would take in the whole repository.
  const exact = source
    .split(/(\{\{.*?\}\}|\*+)/)
    .map((part, index) => (index % 2 ? wildcardFor(part) : escapeGlob(part)))
    .join('');
  return kind.folder ? [exact, `${posix.dirname(exact)}/**/*.md`] : [exact];
}

function wildcardFor(placeholder: string): string {
  if (placeholder.startsWith('*')) return placeholder;
  return /\b(?:date|number)\s*\}\}/.test(placeholder) ? '[0-9]*' : '*';
}

const escapeGlob = (path: string): string => path.replace(/[\\*?[\]]/g, '\\$&');

/** Whether `wide` is another pattern that matches all that `glob` does. */
export function covers(wide: string, glob: string): boolean {
  const [, folder, extension = ''] = /^(.*\/)\*\*\/\*(\.\w+)$/.exec(wide) ?? [];
  return wide !== glob && folder !== undefined && glob.startsWith(folder) && glob.endsWith(extension);
}
