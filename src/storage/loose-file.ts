// A loose file is Markdown in the workspace that is no record. It can be read and pointed at, and is never changed.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { locateFrontMatter, readFrontMatter } from '../syntax/front-matter/read-front-matter.ts';
import { readSections } from '../syntax/markdown/headings.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { ABSENT, attempt, DocketryError, tolerate } from '../util/errors.ts';
import { type Fields, toText } from '../util/value.ts';
import { Checkout } from '../workspace/checkout.ts';
import { confine, isInside, realPath, workspacePath } from '../workspace/confine.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { stemOf } from './record.ts';

export interface LooseFile {
  path: string;
  title: string;
  fields: Fields;
  body: string;
}

/** What is at a workspace path, if anything. */
export function entryAt({ root }: Workspace, path: string): 'file' | 'folder' | undefined {
  const stat = path.includes('\0')
    ? undefined
    : tolerate([...ABSENT, 'EACCES', 'ELOOP', 'ENAMETOOLONG'], () =>
        statSync(resolve(root, path), { throwIfNoEntry: false }),
      );
  return stat?.isDirectory() ? 'folder' : stat?.isFile() ? 'file' : undefined;
}

/** The workspace path of something that exists, given from the root or else from the working folder. */
export function existingPath(workspace: Workspace, typed: string): string | undefined {
  // A workspace that serves only some kinds was not opened from inside, so its other files are not on offer.
  if (workspace.onlyKinds || typed.includes('\0')) return undefined;
  const given = typed.replaceAll('\\', '/');
  const root = realPath(workspace.root);
  const fromHere = tolerate([...ABSENT, 'ENAMETOOLONG'], () => realPath(resolve(given)));
  return [
    ...(isInside(workspace.root, resolve(workspace.root, given)) ? [workspacePath(workspace, given)] : []),
    ...(fromHere && isInside(root, fromHere) ? [workspacePath({ ...workspace, root }, fromHere)] : []),
  ].find((path) => path && entryAt(workspace, path));
}

/** Refuses a path that leads out of the workspace or that git ignores. Gives the path that it really leads to. */
export function assertShared(workspace: Workspace, path: string): string {
  const root = realPath(workspace.root);
  const real = workspacePath({ ...workspace, root }, confine({ ...workspace, allowed: [] }, path));
  if (new Checkout(root).ignores(entryAt(workspace, path) === 'folder' ? `${real}/` : real))
    throw new DocketryError('not-allowed', `${path} is ignored by git, so docketry leaves it alone`);
  return real;
}

/** The Markdown file at this path. Undefined if there is none. */
export function readLooseFile(draft: Draft, typed: string): LooseFile | undefined {
  const path = isMarkdown(typed) ? existingPath(draft.workspace, typed) : undefined;
  if (!path || entryAt(draft.workspace, path) !== 'file') return undefined;
  if (!isMarkdown(assertShared(draft.workspace, path)))
    throw new DocketryError('not-allowed', `${path} is a symbolic link to a file that is not Markdown`);
  const text = draft.read(path) ?? '';
  const matter = attempt(() => readFrontMatter(text));
  // Front matter that cannot be parsed is shown as it is written.
  const isParsed = !(matter instanceof DocketryError);
  const fields = isParsed ? matter.fields : {};
  const body = isParsed ? text.slice(locateFrontMatter(text).bodyStart) : text;
  const heading = readSections(body).find(({ level }) => level === 1)?.title;
  return { path, title: toText(fields.title) || heading || stemOf(path), fields, body };
}
