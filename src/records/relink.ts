import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { linkTarget, readFileLinks, removeLinks, resolveLink, rewriteLinks } from '../formats/links.ts';
import { readLines } from '../formats/markdown.ts';
import { loadKinds } from '../kinds/catalog.ts';
import { inDir } from '../kinds/kind.ts';
import { readFolder } from '../workspace/disk.ts';
import { collectionOf } from './collection.ts';
import { stemOf } from './record.ts';

const isMarkdown = (path: string): boolean => posix.extname(path).toLowerCase() === '.md';

/**
 * Keeps relative Markdown links true once the file at `from` is at `to`: its own if it moved, and
 * those of the files around it. With no `to` it is gone, and links to it become plain text.
 */
export function relink(draft: Draft, from: string, to: string | undefined, { isMove = true } = {}): void {
  const retarget = (path: string, writtenAt: string): void =>
    draft.edit(path, (text) => {
      const links = readFileLinks(readLines(text));
      if (!to)
        return removeLinks(
          text,
          links.filter(({ target }) => resolveLink(path, target) === from),
        );
      return rewriteLinks(text, links, ({ target }) => {
        const meant = resolveLink(writtenAt, target);
        const actual = meant === from ? to : meant;
        // A link that was already broken is not ours to guess at.
        if (resolveLink(path, target) === actual || !draft.exists(actual)) return undefined;
        const way = linkTarget(path, actual) + (target.endsWith('/') ? '/' : '');
        return target.startsWith('./') && !way.startsWith('.') ? `./${way}` : way;
      });
    });

  if (to && isMove && isMarkdown(to)) retarget(to, from);
  // Spaces and accents may be percent-encoded in a link, so only a plain stretch of the name is looked for.
  const [clue = ''] =
    stemOf(from)
      .match(/[\w-]+/g)
      ?.sort((a, b) => b.length - a.length) ?? [];
  for (const [path, text] of [...filesWithLinks(draft)]) {
    const refusal = !(isMove && path === to) && text.includes(clue) && attempt(() => retarget(path, path));
    if (refusal) draft.notices.push(`Links in ${path} were not updated: ${refusal.message}`);
  }
}

const known = new WeakMap<Draft, { texts: Map<string, string>; caughtUpTo: number }>();

/** Of the records, their indexes, and the Markdown at the root and under docs/. Each is read once for a draft. */
function filesWithLinks(draft: Draft): Map<string, string> {
  const cache = known.get(draft) ?? { texts: new Map(), caughtUpTo: 0 };
  const paths = new Set([
    ...(known.has(draft) ? [] : candidates(draft)),
    ...draft.touched.slice(cache.caughtUpTo).filter(isMarkdown),
  ]);
  known.set(draft, Object.assign(cache, { caughtUpTo: draft.touched.length }));
  for (const path of paths) {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text === 'string' && (text.includes('](') || text.includes(']:'))) cache.texts.set(path, text);
    else cache.texts.delete(path);
  }
  return cache.texts;
}

function candidates(draft: Draft): string[] {
  const markdownIn = (folder: string): string[] => {
    const entries = attempt(() => readFolder(`${draft.workspace.root}/${folder}`));
    return (entries instanceof DocketryError ? [] : entries).flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      const isEntered =
        entry.isDirectory() && (folder ? !/^(\.|node_modules$)/.test(entry.name) : path === 'docs');
      return isEntered ? markdownIn(path) : entry.isFile() && isMarkdown(path) ? path : [];
    });
  };
  const ofKinds = loadKinds(draft.workspace).kinds.flatMap((kind) => [
    ...collectionOf(draft, kind).readablePaths(),
    ...(kind.index ? [inDir(kind, kind.index.file)] : []),
  ]);
  return [...ofKinds, ...markdownIn('')];
}
