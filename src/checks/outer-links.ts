// Finds the files, commits and titles that links name, and that have gone. A URL is never fetched, so never reported.

import type { Draft } from '../changes/draft.ts';
import { lostCommits } from '../git/commits.ts';
import { Repository } from '../git/repository.ts';
import type { Kind } from '../kinds/kind.ts';
import type { KeptLink } from '../links/link.ts';
import { isInWorkspace, type OuterTarget } from '../links/outer-targets.ts';
import { findPlainPaths } from '../links/plain-paths.ts';
import { wikiName } from '../links/wiki-names.ts';
import { collectionOf } from '../storage/collection.ts';
import { entryAt } from '../storage/loose-file.ts';
import { isClosed, placeOf } from '../storage/record.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { own } from '../util/value.ts';
import type { Found } from './rule.ts';

const BROKEN_LINK = 'broken-link';

const settingOf = (kind: Kind | undefined): string | undefined => own(kind?.check?.rules ?? {}, BROKEN_LINK);

export interface OuterLink {
  link: KeptLink;
  target: OuterTarget;
}

/** What a closed record was about may be long gone, so its links are not reported. */
export function goneTargets(draft: Draft, all: readonly OuterLink[]): { link: KeptLink; message: string }[] {
  const links = all.filter(({ link }) => link.from && !isClosed(link.from));
  const hashes = links.flatMap(({ target }) => (target.sort === 'commit' ? target.name : []));
  const lost = hashes.length ? lostCommits(new Repository(draft.workspace.root), hashes) : undefined;
  return links.flatMap(({ link, target }) => {
    const { sort, name } = target;
    if (sort === 'commit' && lost?.has(name))
      return { link, message: `The ${link.type} link to the commit ${name} is on no branch here` };
    return sort === 'file' && isInWorkspace(name) && !entryAt(draft.workspace, name)
      ? { link, message: `The ${link.type} link to '${link.written.to}' names no record or file` }
      : [];
  });
}

/** For a `[[Title]]` in the text that names nothing. */
export function brokenWikiLink({ from, path, line = 1, written }: KeptLink): Found | [] {
  const name = wikiName(written.to) ?? '';
  // A picture or another attachment may be anywhere, and only Markdown files are listed.
  const isAttachment = /\.(?=\d*[a-z])[a-z\d]{2,10}$/i.test(name) && !isMarkdown(name);
  if (isAttachment || settingOf(from?.kind) === 'off') return [];
  return { path, line, severity: 'warning', rule: BROKEN_LINK, message: `The link to ${name} is broken` };
}

/** For a kind that asks for `broken-link`: the places in any Markdown file that name a record of it that has gone. */
export function checkPlainPaths(
  draft: Draft,
  kind: Kind,
  earlier: readonly Found[],
  linkless: ReadonlySet<string>,
): Found[] {
  if (!kind.dir || (settingOf(kind) ?? 'off') === 'off') return [];
  const { match } = collectionOf(draft, kind);
  let repository: Repository | undefined;
  const known = new Map<string, boolean>();
  // A plan may name a file that it means to write, but nobody foresees a date or a number.
  const hasExisted = (path: string): boolean => {
    const file = match(path);
    if (!file) return false;
    if (file.place.isDated || file.values.number) return true;
    repository ??= new Repository(draft.workspace.root);
    const args = ['log', '-1', '--format=%H', '--', `:(literal)${path}`];
    return repository.hasCommits && repository.lines(args).length > 0;
  };
  const reported = new Set(earlier.flatMap((one) => (one.rule === BROKEN_LINK ? placeOf(one) : [])));
  return findPlainPaths(draft, `${kind.dir}/`, linkless).flatMap(({ path, line, named }) => {
    if (!known.has(named)) known.set(named, !draft.exists(named) && hasExisted(named));
    return known.get(named) && !reported.has(placeOf({ path, line }))
      ? { path, line, severity: 'warning', rule: BROKEN_LINK, message: `${named} no longer exists` }
      : [];
  });
}
