// `check` for some records, files or folders only. Everything is still read, since a duplicate or a link has two ends.

import { resolve } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import { findRecord } from '../query/find-record.ts';
import { collectionOf } from '../storage/collection.ts';
import { namedFolderOf } from '../storage/record.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { isInside, realPath, workspacePath } from '../workspace/confine.ts';
import type { Found } from './rule.ts';

interface Target {
  /** A file, or a folder with all that is in it. Empty for the root. */
  path: string;
  /** For an entry, its first and last line. */
  lines?: [number, number];
}

export interface Scope {
  /** Whether a finding is about something that was named. It follows a file that a fix has moved. */
  holds(finding: Pick<Found, 'path' | 'line'>): boolean;
  /** The findings in scope, and a warning for each named Markdown file that was not checked at all. */
  narrow(found: readonly Found[]): Found[];
}

export function scopeOf(draft: Draft, refs: readonly string[] = []): Scope {
  const targets = refs.map((ref) => targetOf(draft, ref));
  const pathNow = ({ path }: Target): string => draft.moves.get(path) ?? path;
  const holds: Scope['holds'] = ({ path, line }) =>
    !targets.length ||
    targets.some(
      (target) =>
        [target.path, pathNow(target)].some((own) => !own || `${path}/`.startsWith(`${own}/`)) &&
        (!target.lines || (line >= target.lines[0] && line <= target.lines[1])),
    );
  const isRead = (path: string): boolean =>
    loadKinds(draft.workspace).kinds.some((kind) =>
      collectionOf(draft, kind)
        .files()
        .some((file) => file.path === path || (kind.folder && path.startsWith(`${namedFolderOf(file)}/`))),
    );
  return {
    holds,
    narrow: (found) => [
      ...found.filter(holds),
      ...[...new Set(targets.map(pathNow))]
        .filter((path) => isMarkdown(path) && !found.some((one) => one.path === path) && !isRead(path))
        .map(
          (path): Found => ({ path, line: 1, severity: 'warning', rule: 'unread-file', message: NO_RECORD }),
        ),
    ],
  };
}

const NO_RECORD = 'It is no record of any kind, so only its views were checked';

/** A path comes first, so that a file which cannot be read as a record can be named too. */
function targetOf(draft: Draft, ref: string): Target {
  const root = realPath(draft.workspace.root);
  const typed = ref.replaceAll('\\', '/');
  const paths = /[/.]/.test(typed) && !typed.includes('\0') ? [resolve(typed), resolve(root, typed)] : [];
  const path = paths
    .map(realPath)
    .filter((one) => isInside(root, one))
    .map((one) => (one === root ? '' : workspacePath({ ...draft.workspace, root }, one)))
    .find((one) => draft.exists(one));
  if (path !== undefined) return { path };
  const { kind, file, line, text } = findRecord(draft, ref);
  if (line) return { path: file.path, lines: [line, line + text.trimEnd().split('\n').length - 1] };
  return { path: (kind.folder && namedFolderOf(file)) || file.path };
}
