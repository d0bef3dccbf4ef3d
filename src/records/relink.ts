import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { attempt } from '../errors.ts';
import { linkTarget, readFileLinks, resolveLink, rewriteLinks } from '../formats/links.ts';
import { readLines } from '../formats/markdown.ts';
import { loadKinds } from '../kinds/catalog.ts';
import { inDir } from '../kinds/kind.ts';
import { collectionOf } from './collection.ts';
import { stemOf } from './record.ts';

/** Keeps relative Markdown links true after a file has moved: its own, and those of every record and index. */
export function relink(draft: Draft, from: string, to: string): void {
  const retarget = (path: string, writtenAt: string): void =>
    draft.edit(path, (text) =>
      rewriteLinks(text, readFileLinks(readLines(text)), ({ target }) => {
        const meant = resolveLink(writtenAt, target);
        const actual = meant === from ? to : meant;
        // A link that was already broken is not ours to guess at.
        if (resolveLink(path, target) === actual || !draft.exists(actual)) return undefined;
        const way = linkTarget(path, actual) + (target.endsWith('/') ? '/' : '');
        return target.startsWith('./') && !way.startsWith('.') ? `./${way}` : way;
      }),
    );
  if (posix.extname(to).toLowerCase() === '.md') retarget(to, from);

  // Spaces and accents may be percent-encoded in a link, so only a plain stretch of the name is looked for.
  const [clue = ''] =
    stemOf(from)
      .match(/[\w-]+/g)
      ?.sort((a, b) => b.length - a.length) ?? [];
  const paths = loadKinds(draft.workspace).kinds.flatMap((kind) => [
    ...collectionOf(draft, kind).readablePaths(),
    ...(kind.index && draft.exists(inDir(kind, kind.index.file)) ? [inDir(kind, kind.index.file)] : []),
  ]);
  for (const path of new Set([...paths, ...(draft.exists('README.md') ? ['README.md'] : [])])) {
    const text = path !== to && attempt(() => draft.readScanned(path));
    if (typeof text === 'string' && text.includes(clue) && text.includes(']'))
      attemptRetarget(draft, path, () => retarget(path, path));
  }
}

function attemptRetarget(draft: Draft, path: string, retarget: () => void): void {
  const refusal = attempt(retarget);
  if (refusal) draft.notices.push(`Links in ${path} were not updated: ${refusal.message}`);
}
