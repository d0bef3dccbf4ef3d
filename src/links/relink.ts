import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { Repository } from '../git/repository.ts';
import { withNumber } from '../storage/ids.ts';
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
import { attempt, DocketryError } from '../util/errors.ts';
import { startOfLine } from '../util/splice.ts';
import { checkoutOf } from '../workspace/checkout.ts';
import { skimFile } from '../workspace/disk.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';

export interface RelinkOptions {
  /** False when each file at a new path is another one, which takes the place of the one that is gone. */
  isMove?: boolean;
  /** A record's old path, and its id before and after, for the links whose words repeat the id. */
  renumbered?: { path: string; ids: [string, string] } | undefined;
}

/** Where each file or folder went. Undefined for one that was removed. */
export type Moves = ReadonlyMap<string, string | undefined>;

/**
 * Updates Markdown links after files have moved: the links in them, and those that point to them. A link to
 * something that was removed becomes plain text.
 */
export function relink(draft: Draft, moves: Moves, options: RelinkOptions = {}): void {
  const { isMove = true } = options;
  const origins = new Map([...moves].flatMap(([from, to]) => (to && isMove ? [[to, from] as const] : [])));
  const involved = new Set([...moves].flat());
  const others = [...markdownFiles(draft)].filter((path) => !involved.has(path));
  const move: Move = { ...options, draft, moves, others };

  const edit = (path: string, writtenAt: string, text: string, aim: Aim): string => {
    const all = readLinks(linkLines(text));
    const replacements = all.filter(isFileLink).flatMap((link) => {
      const mended =
        link.form === 'wiki'
          ? mendWikiLink(move, text, path, link)
          : mendPathLink(move, text, path, writtenAt, link);
      if (mended === 'unlink' && link.form === 'html')
        draft.notices.push(
          `${path}:${link.line}: The HTML there still points at ${link.target}, which is gone`,
        );
      const edits = mended === 'unlink' ? unlink(text, link, all) : mended;
      const { renumbered } = options;
      if (link.form === 'definition' && renumbered?.path === resolve(writtenAt, link.target))
        // In `[ADR-7]` the words are the label too, and must go on matching it.
        for (const use of all.filter(
          ({ form, label, words, whole }) =>
            form === 'reference' && label === link.label && whole.end - (words?.end ?? 0) > 3,
        )) {
          edits.push(...withNewNumber(text, use, ...renumbered.ids));
          aim(lineTargets(text, use.whole));
        }
      // `proveEdit` ignores where a plain inline link leads. Any other change to the line must be declared with
      // `aim`.
      const isPlain =
        link.form === 'inline' &&
        edits.length === (mended === 'unlink' ? 2 : 1) &&
        !/^(?: {4}|\t)/.test(text.slice(startOfLine(text, link.whole.start)));
      const isEmpty = link.words?.start === link.words?.end && mended === 'unlink';
      if (edits.length && (!isPlain || isEmpty)) aim(lineTargets(text, link.whole));
      return edits;
    });
    return replaceAll(text, replacements);
  };

  const clues = [...new Set([...moves.keys()].map(clueTo))];
  const isConcerned = (path: string, text: string): boolean => {
    const lowered = text.toLowerCase();
    return origins.has(path) || clues.some((clue) => lowered.includes(clue));
  };
  for (const [path, text] of [...filesWithLinks(draft)]) {
    if (!isConcerned(path, text)) continue;
    const targets: Target[] = [];
    const edited = edit(path, origins.get(path) ?? path, text, (more) => targets.push(...more));
    const write = (_old: string, aim: Aim): string => {
      aim(targets);
      return edited;
    };
    const refusal = edited !== text && attempt(() => draft.edit(path, write));
    if (refusal && origins.has(path)) throw refusal;
    if (refusal) draft.notices.push(`Links in ${path} were not updated: ${refusal.message}`);
  }
  for (const [path, { message }] of known.get(draft)?.unreadable ?? []) {
    const text = skimFile(`${draft.workspace.root}/${origins.get(path) ?? path}`);
    if (mayHaveLinks(text) && isConcerned(path, text))
      draft.warn(`Links in ${path} were not updated: ${message}`);
  }
  for (const path of unseenMentions(draft, moves))
    draft.notices.push(`Links in ${path} were not updated: this sparse checkout leaves it out`);
}

/** The Markdown files that are not checked out, and that name the part of a path that has changed. */
function unseenMentions(draft: Draft, moves: Moves): string[] {
  const { leftOut } = checkoutOf(draft);
  if (!leftOut.size || !moves.size) return [];
  const clues = [...moves].map(([from, to = posix.dirname(from)]) => {
    const [before, after] = [from.replace(MARKDOWN_EXTENSION, '').split('/'), to.split('/')];
    return before.slice(before.findIndex((name, depth) => name !== after[depth])).join('/');
  });
  const args = ['grep', '--cached', '-z', '-l', '-F', '-f', '-'];
  const found = new Repository(draft.workspace.root).text(args, clues.join('\n'))?.split('\0') ?? [];
  return found.filter((path) => leftOut.has(path) && isMarkdown(path));
}

/** To skip files quickly, search for the longest plain part of the name. Spaces and accents may be percent-encoded. */
function clueTo(path: string): string {
  const parts = stemOf(path)
    .toLowerCase()
    .match(/[a-z\d-]+/g);
  return parts?.sort((a, b) => b.length - a.length)[0] ?? '';
}

interface Move extends RelinkOptions {
  draft: Draft;
  moves: Moves;
  /** The Markdown files that stay where they are. A wiki link could mean one of those. */
  others: string[];
}

type Mended = Replacement[] | 'unlink';

function mendWikiLink(
  { draft, moves, others, renumbered }: Move,
  text: string,
  path: string,
  link: Link,
): Mended {
  const { target, start, end, line } = link;
  const [from, to] = [...moves].find(([old]) => /\.\w+$/.test(old) && isWikiTarget(target, old)) ?? [];
  if (!from || (to && isWikiTarget(target, to))) return [];
  const other = others.find((one) => isWikiTarget(target, one));
  if (other) {
    draft.notices.push(
      `${path}:${line}: [[${target}]] could mean ${from} or ${other}, and was left as it is`,
    );
    return [];
  }
  if (!to) return 'unlink';
  // Keep as many folders as the old link had. If that could mean another file too, give the whole path.
  const short = to.split('/').slice(-target.split('/').length).join('/');
  const name = others.some((one) => isWikiTarget(short, one)) ? to : short;
  return [
    { start, end, text: isMarkdown(target) ? name : name.replace(MARKDOWN_EXTENSION, '') },
    ...(renumbered?.path === from ? withNewNumber(text, link, ...renumbered.ids) : []),
  ];
}

function mendPathLink(
  { draft, moves, renumbered }: Move,
  text: string,
  path: string,
  writtenAt: string,
  link: Link,
): Mended {
  const { start, end, words } = link;
  const written = resolve(writtenAt, link.target);
  // Site generators let a link leave the extension out.
  const extension =
    moves.has(written) || draft.exists(written)
      ? ''
      : (['.md', '.markdown', '.mdx'].find((one) => moves.has(written + one)) ?? '');
  const meant = written + extension;
  const to = moves.get(meant);
  if (!to && moves.has(meant)) return 'unlink';
  // A link that was broken is left as it is.
  if (!to && (path === writtenAt || !draft.exists(meant))) return [];
  const target = pathTarget(link.target + extension, path, to ?? meant);
  if (target === undefined) return [];
  const edit = { start, end, text: target.slice(0, target.length - extension.length) };
  if (!to || !words) return [edit];
  const label = text.slice(words.start, words.end);
  const [oldName, newName] = [posix.basename(meant), posix.basename(to)];
  if (label.includes(oldName) && oldName !== newName)
    return [edit, { ...words, text: label.replace(oldName, () => newName) }];
  return [edit, ...(renumbered?.path === meant ? withNewNumber(text, link, ...renumbered.ids) : [])];
}

/** A link to a folder may end in a slash. */
const resolve = (from: string, target: string): string => resolveLink(from, target).replace(/(?<=.)\/$/, '');

/** The new destination in the style of the old, such as with `./`. Undefined if it is still right. */
function pathTarget(old: string, path: string, actual: string): string | undefined {
  if (resolve(path, old) === actual) return undefined;
  const way =
    (old.startsWith('/') ? `/${encodeTarget(actual)}` : linkTarget(path, actual) || '.') +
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

const known = new WeakMap<
  Draft,
  { texts: Map<string, string>; unreadable: Map<string, DocketryError>; caughtUpTo: number }
>();

/**
 * The text of each Markdown file that may hold a link or a path. Each is read only once for a draft, unless it changes.
 * `without` are files that the caller has seen to hold none.
 */
export function filesWithLinks(draft: Draft, without?: ReadonlySet<string>): Map<string, string> {
  const cache = known.get(draft) ?? { texts: new Map(), unreadable: new Map(), caughtUpTo: 0 };
  const paths = new Set([
    ...(known.has(draft) ? [] : [...markdownFiles(draft)].filter((path) => !without?.has(path))),
    ...draft.touched.slice(cache.caughtUpTo).filter(isMarkdown),
  ]);
  known.set(draft, Object.assign(cache, { caughtUpTo: draft.touched.length }));
  for (const path of paths) {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text === 'string' && mayHaveLinks(text)) cache.texts.set(path, text);
    else cache.texts.delete(path);
    if (text instanceof DocketryError) cache.unreadable.set(path, text);
    else cache.unreadable.delete(path);
  }
  return cache.texts;
}

export const mayHaveLinks = (text: string): boolean => /\][(:\]]|href|src=|\.md/i.test(text);
