import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { withNumber } from '../storage/file/read-title.ts';
import { stemOf } from '../storage/record.ts';
import type { Replacement } from '../syntax/markdown/link-edit.ts';
import { replaceAll, unlink } from '../syntax/markdown/link-edit.ts';
import {
  encodeTarget,
  isMarkdown,
  isWikiTarget,
  linkTarget,
  MARKDOWN_EXTENSION,
  resolveLink,
} from '../syntax/markdown/link-targets.ts';
import type { Link } from '../syntax/markdown/links.ts';
import { isFileLink, readLinks } from '../syntax/markdown/links.ts';
import type { Aim, Target } from '../syntax/markdown/proof.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { attempt } from '../util/errors.ts';
import { startOfLine } from '../util/splice.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';

export interface RelinkOptions {
  /** False when the file at `to` is another one, which takes the place of the one that is gone. */
  isMove?: boolean;
  /** The record's id before and after, for the links whose words repeat it. */
  renumbered?: [string, string] | undefined;
}

/**
 * Updates Markdown links after the file at `from` has moved to `to`: the links in it, and those that point to it.
 * With no `to` the file has been removed, and links to it become plain text.
 */
export function relink(
  draft: Draft,
  from: string,
  to: string | undefined,
  options: RelinkOptions = {},
): void {
  const { isMove = true } = options;
  const others = [...markdownFiles(draft)].filter((path) => path !== to && path !== from);
  const namesakesOf = (path: string): string[] => others.filter((other) => isWikiTarget(stemOf(path), other));
  const move: Move = {
    ...options,
    draft,
    from,
    to,
    namesakes: namesakesOf(from),
    isNameTaken: !!to && namesakesOf(to).length > 0,
  };

  const edit = (path: string, writtenAt: string, text: string, aim: Aim): string => {
    const all = readLinks(linkLines(text));
    const replacements = all.filter(isFileLink).flatMap((link) => {
      const mended =
        link.form === 'wiki'
          ? mendWikiLink(move, path, link)
          : mendPathLink(move, text, path, writtenAt, link);
      if (mended === 'unlink' && link.form === 'html')
        draft.notices.push(
          `${path}:${link.line}: The HTML there still points at ${link.target}, which is gone`,
        );
      const edits = mended === 'unlink' ? unlink(text, link, all) : mended;
      // `proveEdit` ignores where a plain inline link leads. Any other change to the line must be declared with
      // `aim`.
      const isPlain =
        link.form === 'inline' &&
        edits.length === (to ? 1 : 2) &&
        !/^(?: {4}|\t)/.test(text.slice(startOfLine(text, link.whole.start)));
      const isEmpty = link.words?.start === link.words?.end && !to;
      if (edits.length && (!isPlain || isEmpty)) aim(lineTargets(text, link.whole));
      return edits;
    });
    return replaceAll(text, replacements);
  };

  if (to && isMove && isMarkdown(to)) draft.edit(to, (text, aim) => edit(to, from, text, aim));
  // To skip files quickly, search for the longest plain part of the name. Spaces and accents may be percent-encoded.
  const [clue = ''] =
    stemOf(from)
      .toLowerCase()
      .match(/[a-z\d-]+/g)
      ?.sort((a, b) => b.length - a.length) ?? [];
  for (const [path, text] of [...filesWithLinks(draft)]) {
    if ((isMove && path === to) || !text.toLowerCase().includes(clue)) continue;
    const targets: Target[] = [];
    const edited = edit(path, path, text, (more) => targets.push(...more));
    const write = (_old: string, aim: Aim): string => {
      aim(targets);
      return edited;
    };
    const refusal = edited !== text && attempt(() => draft.edit(path, write));
    if (refusal) draft.notices.push(`Links in ${path} were not updated: ${refusal.message}`);
  }
}

interface Move extends RelinkOptions {
  draft: Draft;
  from: string;
  to: string | undefined;
  /** The other files that a wiki link to the old name could mean. */
  namesakes: string[];
  isNameTaken: boolean;
}

type Mended = Replacement[] | 'unlink';

function mendWikiLink({ draft, from, to, namesakes, isNameTaken }: Move, path: string, link: Link): Mended {
  const { target, start, end, line } = link;
  if (!isWikiTarget(target, from) || (to && isWikiTarget(target, to))) return [];
  const other = namesakes.find((one) => isWikiTarget(target, one));
  if (other) {
    draft.notices.push(
      `${path}:${line}: [[${target}]] could mean ${from} or ${other}, and was left as it is`,
    );
    return [];
  }
  if (!to) return 'unlink';
  // Keep as many folders as the old link had. If another file has the new name too, give the whole path.
  const name = isNameTaken ? to : to.split('/').slice(-target.split('/').length).join('/');
  return [{ start, end, text: isMarkdown(target) ? name : name.replace(MARKDOWN_EXTENSION, '') }];
}

function mendPathLink(
  { draft, from, to, renumbered }: Move,
  text: string,
  path: string,
  writtenAt: string,
  link: Link,
): Mended {
  const { start, end, words } = link;
  // Site generators let a link leave the extension out.
  const extension =
    resolveLink(writtenAt, link.target) === from.replace(MARKDOWN_EXTENSION, '') &&
    !draft.exists(resolveLink(writtenAt, link.target))
      ? posix.extname(from)
      : '';
  const meant = resolveLink(writtenAt, link.target + extension);
  if (!to) return meant === from ? 'unlink' : [];
  const target = pathTarget(draft, link.target + extension, path, meant === from ? to : meant);
  if (target === undefined) return [];
  const edit = { start, end, text: target.slice(0, target.length - extension.length) };
  if (meant !== from || !words) return [edit];
  const label = text.slice(words.start, words.end);
  const [oldName, newName] = [posix.basename(from), posix.basename(to)];
  if (label.includes(oldName) && oldName !== newName)
    return [edit, { ...words, text: label.replace(oldName, () => newName) }];
  return [edit, ...(renumbered ? withNewNumber(text, link, ...renumbered) : [])];
}

/** The new destination in the style of the old, such as with `./`. Undefined if it is still right, or was broken. */
function pathTarget(draft: Draft, old: string, path: string, actual: string): string | undefined {
  if (resolveLink(path, old) === actual || !draft.exists(actual)) return undefined;
  const way =
    (old.startsWith('/') ? `/${encodeTarget(actual)}` : linkTarget(path, actual)) +
    (old.endsWith('/') ? '/' : '');
  return old.startsWith('./') && !way.startsWith('.') ? `./${way}` : way;
}

function withNewNumber(text: string, { words }: Link, old: string, id: string): Replacement[] {
  const written = words && old !== id && /^\d+$/.test(old) ? text.slice(words.start, words.end) : '';
  // In "Phase 1 of the move", the number is not the record's.
  const isId =
    /^\W{0,3}(?:[A-Za-z_ -]{0,30}0\d|[A-Z_ -]{0,30}\d+(?:\W{0,3}$|[.:_-]| [-–—])|adr\W?\d)/.test(written) ||
    /^\W{0,3}ADR\W?\d/.test(written);
  const fresh = isId ? withNumber(written, old, id) : written;
  return words && fresh !== written ? [{ ...words, text: fresh }] : [];
}

const known = new WeakMap<Draft, { texts: Map<string, string>; caughtUpTo: number }>();

/** The text of each Markdown file that may hold a link. Each is read only once for a draft, unless it changes. */
function filesWithLinks(draft: Draft): Map<string, string> {
  const cache = known.get(draft) ?? { texts: new Map(), caughtUpTo: 0 };
  const paths = new Set([
    ...(known.has(draft) ? [] : markdownFiles(draft)),
    ...draft.touched.slice(cache.caughtUpTo).filter(isMarkdown),
  ]);
  known.set(draft, Object.assign(cache, { caughtUpTo: draft.touched.length }));
  for (const path of paths) {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text === 'string' && /\][(:\]]|href|src=/i.test(text)) cache.texts.set(path, text);
    else cache.texts.delete(path);
  }
  return cache.texts;
}
