import type { Draft } from '../changes/draft.ts';
import { attempt } from '../errors.ts';
import type { Replacement } from '../formats/markdown/link-edit.ts';
import { replaceAll, unlink } from '../formats/markdown/link-edit.ts';
import {
  encodeTarget,
  isMarkdown,
  isWikiTarget,
  linkTarget,
  MARKDOWN_EXTENSION,
  resolveLink,
} from '../formats/markdown/link-targets.ts';
import type { Link } from '../formats/markdown/links.ts';
import { isFileLink, readLinks } from '../formats/markdown/links.ts';
import type { Aim, Target } from '../formats/markdown/proof.ts';
import { lineTargets } from '../formats/markdown/proof.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';
import { stemOf } from './record.ts';
import { withNumber } from './title.ts';

export interface RelinkOptions {
  /** False when the file at `to` is another one, which takes the place of the one that is gone. */
  isMove?: boolean;
  /** The record's id before and after, for the links whose words repeat it. */
  renumbered?: [string, string] | undefined;
}

/**
 * Keeps Markdown links true once the file at `from` is at `to`: its own if it moved, and those of
 * the files around it. With no `to` it is gone, and links to it become plain text.
 */
export function relink(
  draft: Draft,
  from: string,
  to: string | undefined,
  options: RelinkOptions = {},
): void {
  const { isMove = true, renumbered } = options;
  const namesakes = [...markdownFiles(draft)].filter(
    (path) => path !== to && path !== from && isWikiTarget(stemOf(from), path),
  );

  const edit = (path: string, writtenAt: string, text: string, aim: Aim): string => {
    const all = readLinks(linkLines(text));
    const replacements = all.filter(isFileLink).flatMap((link): Replacement[] => {
      const isWiki = link.form === 'wiki';
      if (isWiki && !isWikiTarget(link.target, from)) return [];
      if (isWiki && namesakes.some((other) => isWikiTarget(link.target, other))) {
        draft.notices.push(
          `${path}:${link.line}: [[${link.target}]] could mean ${from} or ${namesakes[0]}, and was left as it is`,
        );
        return [];
      }
      const meant = isWiki ? from : resolveLink(writtenAt, link.target);
      if (isWiki || (meant === from && link.form === 'definition')) aim(lineTargets(text, link.whole));
      if (!to) return meant === from ? removal(draft, path, link, all) : [];
      const actual = meant === from ? to : meant;
      const target = isWiki ? wikiTarget(link.target, to) : pathTarget(draft, link.target, path, actual);
      if (target === undefined) return [];
      if (link.form === 'definition') aim(lineTargets(text, link.whole));
      const relabelled =
        meant === from && renumbered && !isWiki ? withNewNumber(text, link, ...renumbered) : [];
      aim(relabelled.flatMap((words) => lineTargets(text, words)));
      return [{ start: link.start, end: link.end, text: target }, ...relabelled];
    });
    return replaceAll(text, replacements);
  };

  if (to && isMove && isMarkdown(to)) draft.edit(to, (text, aim) => edit(to, from, text, aim));
  // Spaces and accents may be percent-encoded in a link, so only a plain stretch of the name is looked for.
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

function removal(draft: Draft, path: string, link: Link, all: readonly Link[]): Replacement[] {
  if (link.form === 'html')
    draft.notices.push(`${path}:${link.line}: The HTML there still points at ${link.target}, which is gone`);
  return unlink(link, all);
}

/** The new destination, in the manner of the old. A link that was already broken is not ours to guess at. */
function pathTarget(draft: Draft, old: string, path: string, actual: string): string | undefined {
  if (resolveLink(path, old) === actual || !draft.exists(actual)) return undefined;
  const way =
    (old.startsWith('/') ? `/${encodeTarget(actual)}` : linkTarget(path, actual)) +
    (old.endsWith('/') ? '/' : '');
  return old.startsWith('./') && !way.startsWith('.') ? `./${way}` : way;
}

/** With as many folders as the old name had, and with its extension if it had one. */
function wikiTarget(old: string, to: string): string | undefined {
  if (isWikiTarget(old, to)) return undefined;
  const name = to.split('/').slice(-old.split('/').length).join('/');
  return isMarkdown(old) ? name : name.replace(MARKDOWN_EXTENSION, '');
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

/** Each is read once for a draft. */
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
