// What a link can lead to besides a record: a file or folder, a commit, or a URL. No URL is ever fetched.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { kindNames } from '../kinds/catalog.ts';
import { entryAt } from '../storage/loose-file.ts';
import { decodeTarget, resolveLink } from '../syntax/markdown/link-targets.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { KeptLink } from './link.ts';
import { fields } from './stores/fields.ts';
import { relations } from './stores/relations.ts';
import { fileNamed, wikiName } from './wiki-names.ts';

export interface OuterTarget {
  sort: 'file' | 'commit' | 'url';
  /** A workspace path, a hash or the whole URL. */
  name: string;
  /** What follows a path: the `/` of a folder, or a place in a file such as `#L10` or `:10`. */
  suffix: string;
}

const URL_FORM = /^(?:[a-z][a-z\d+.-]{0,30}:\/\/|mailto:)\S+$/i;

export function fileTarget(written: string): OuterTarget {
  const [, path = '', suffix = ''] =
    /^(.*?)(\/|(?<=\.\w+)(?:#[^/]*|:\d+(?:[-:]\d+)?))?$/s.exec(written) ?? [];
  return { sort: 'file', name: posix.normalize(path), suffix };
}

/** A target whose form says what it is. A kind named `file` or `commit` keeps that prefix for its records. */
export function readOuterRef(workspace: Workspace, text: string): OuterTarget | undefined {
  if (URL_FORM.test(text)) return { sort: 'url', name: text, suffix: '' };
  const [, prefix = '', rest = ''] = /^(file|commit):(\S.*)$/.exec(text) ?? [];
  if (prefix && !kindNames(workspace).includes(prefix))
    return prefix === 'file' ? fileTarget(rest) : { sort: 'commit', name: rest, suffix: '' };
  return /^[\da-f]{40}(?:[\da-f]{24})?$/.test(text) ? { sort: 'commit', name: text, suffix: '' } : undefined;
}

export function outerRef(workspace: Workspace, { sort, name, suffix }: OuterTarget): string {
  if (sort === 'url') return name;
  const prefix = !kindNames(workspace).includes(sort) ? `${sort}:` : sort === 'file' ? './' : '';
  return prefix + name + suffix;
}

/** Where a link leads that names no record. Undefined if it was meant for a record, and dangles. */
export function outerTargetOf(draft: Draft, link: KeptLink): OuterTarget | undefined {
  const { from, to, store, written } = link;
  // These two stores can name only records.
  if (!from || to || store === fields || store === relations || link.type === 'parent') return undefined;
  const name = wikiName(written.to);
  if (name === undefined)
    return readOuterRef(draft.workspace, written.to) ?? barePath(draft, link, from.path);
  const path = fileNamed(draft, name, from.path);
  return path === undefined ? undefined : { sort: 'file', name: path, suffix: '' };
}

/** Other tools write a path with no prefix, from the root or from the record's folder. */
function barePath({ workspace }: Draft, { written }: KeptLink, near: string): OuterTarget | undefined {
  if (!/\/|\.[a-z]\w{0,9}(?:[#:]|$)/i.test(written.to) || /^[a-z][\w-]*:/.test(written.to)) return undefined;
  const target = fileTarget(decodeTarget(written.to));
  const [fromRoot, fromRecord] = [target.name.replace(/^\//, ''), resolveLink(near, target.name)];
  const name = [fromRoot, fromRecord].find((path) => isInWorkspace(path) && entryAt(workspace, path));
  return { ...target, name: name ?? (target.name.startsWith('../') ? fromRecord : fromRoot) };
}

export const isInWorkspace = (path: string): boolean => !/^(?:\/|\.\.(?:\/|$))/.test(path);

/** The ref that names a link's target, whatever it is. */
export function writtenRef(draft: Draft, link: KeptLink): string {
  const target = outerTargetOf(draft, link);
  return target ? outerRef(draft.workspace, target) : link.written.to;
}

const bareUrl = (url: string): string =>
  url
    .replace(/^(?:https?:)?([^/]*\/\/[^/?#]*)/i, (_all, host: string) => host.toLowerCase())
    .replace(/\/(?=#|$)/, '');

/** Whether `target` is `wanted` or lies in it: a file in a folder, or a place in a file or a page. */
export function isAtOrIn(target: OuterTarget, wanted: OuterTarget): boolean {
  if (target.sort !== wanted.sort) return false;
  if (target.sort === 'url') return `${bareUrl(target.name)}#`.startsWith(`${bareUrl(wanted.name)}#`);
  if (target.sort === 'file')
    return (
      `${target.name}/`.startsWith(`${wanted.name}/`) && ['', '/', target.suffix].includes(wanted.suffix)
    );
  const [one, other] = [target.name.toLowerCase(), wanted.name.toLowerCase()];
  return Math.min(one.length, other.length) >= 4 && (one.startsWith(other) || other.startsWith(one));
}

export const isSameTarget = (one: OuterTarget, other: OuterTarget): boolean =>
  isAtOrIn(one, other) && isAtOrIn(other, one);
