// What no write may cross: from a file that git ignores to one that it tracks, into another workspace, or over a file
// that a sparse checkout hides.

import { posix } from 'node:path';
import { readText } from '../syntax/text-file.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { Checkout, checkoutOf, nestedWorkspaceOf, notCheckedOut } from '../workspace/checkout.ts';
import type { Change } from './change.ts';
import type { Draft } from './draft.ts';

/** As much of a record as says where it is and what it is called. */
interface Titled {
  path: string;
  title: string;
  file: { values: { slug?: string | undefined } };
}

/** Notes a record that the write changes or refers to. If git ignores it, no other file may newly name it. */
export function noteTitle(draft: Draft, { path, title, file }: Titled): void {
  draft.titles.push({ path, names: [title, file.values.slug ?? ''] });
}

/** Whether text may go from one file to another. */
export function mayCarry(draft: Draft, from: string, to: string): boolean {
  const checkout = checkoutOf(draft);
  return from === to || !checkout.ignores(from) || checkout.ignores(to);
}

export function assertMayCarry(draft: Draft, from: string, to: string): void {
  if (!mayCarry(draft, from, to)) throw leak('text', from, to);
}

export function assertWithinBoundaries(draft: Draft, changes: readonly Change[]): void {
  const checkout = checkoutOf(draft);
  if (changes.length && checkout.isBlind)
    throw new DocketryError(
      'unreadable',
      'git cannot say what this sparse checkout leaves out, so nothing was written. See why with: git ls-files',
    );
  for (const path of pathsOf(changes)) {
    if (checkout.leftOut.has(path)) throw notCheckedOut(path);
    const nested = nestedWorkspaceOf(draft.workspace, path);
    if (nested)
      throw new DocketryError(
        'outside-workspace',
        `${path} is in ${nested}, which is a workspace of its own. Run the command there`,
      );
  }
  const [unseen] = checkout.leftOut.size ? draft.emptied.flatMap((folder) => checkout.leftOutAt(folder)) : [];
  if (unseen) throw notCheckedOut(unseen);

  const afterwards = checkoutAfter(draft, changes);
  for (const { from, path } of changes)
    if (from !== undefined && checkout.ignores(from) && !afterwards.ignores(path))
      throw leak('text', from, path);
  const origins = new Map(changes.map(({ path, from }) => [path, from]));
  for (const { path: source, names } of draft.titles) {
    const isOther = ({ path, from, after }: Change): boolean => !!after && path !== source && from !== source;
    if (!changes.some(isOther)) continue;
    // A tracked record that moves to an ignored path has no secret to keep.
    const origin = origins.get(source);
    if (!(origin ? checkout.ignores(origin) : afterwards.ignores(source))) continue;
    const exposed = changes.find(
      (change) => !afterwards.ignores(change.path) && names.some((name) => addsName(change, name)),
    );
    if (exposed) throw leak('name', source, exposed.path);
  }
}

const pathsOf = (changes: readonly Change[]): string[] =>
  changes.flatMap(({ path, from }) => [path, from ?? []].flat());

/** A `.gitignore` may move with its folder. */
function checkoutAfter(draft: Draft, changes: readonly Change[]): Checkout {
  const paths = pathsOf(changes).filter((path) => posix.basename(path) === '.gitignore');
  if (!paths.length) return checkoutOf(draft);
  return new Checkout(draft.workspace.root, new Map(paths.map((path) => [path, draft.read(path) ?? ''])));
}

/** Only the words count, so that a name is found in a link's path and behind escapes too. */
function addsName({ before, after }: Change, name: string): boolean {
  const wordsOf = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim()} `;
  const sought = wordsOf(name);
  const count = (bytes: Buffer | undefined): number => {
    const text = bytes && attempt(() => readText(bytes));
    return wordsOf(typeof text === 'string' ? text : '').split(sought).length;
  };
  return /\p{L}/u.test(sought) && count(after) > count(before);
}

const leak = (what: string, from: string, to: string): DocketryError =>
  new DocketryError(
    'not-allowed',
    `git ignores ${from}, and its ${what} would reach ${to}, which git does not ignore. Ignore both files, or neither`,
  );
