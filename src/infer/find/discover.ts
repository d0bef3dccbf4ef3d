// What `init` finds in a repository besides the records that the kinds already read.

import type { Draft } from '../../changes/draft.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { configuredFolders } from '../../kinds/places/find-folder.ts';
import { collectionOf } from '../../storage/collection.ts';
import { fileMatcher } from '../../storage/match-file.ts';
import { namedFolderOf } from '../../storage/record.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { textReader } from '../folder/read-folder.ts';
import { oneOf } from '../tally.ts';
import { type Candidate, findCandidates } from './find-candidates.ts';
import { findLogs } from './find-logs.ts';

/** Folders of other people's files, of copies, and of examples for tests. */
const isForeign = oneOf(String.raw`\.changeset venv \.terraform \.yarn bower_components
  site-packages vendor third[-_]party dist _site __\w+__ tests? testdata fixtures? test[-_]fixtures i18n versioned_docs .*_TEMPLATE .*\{\{.*`);

export interface Discoveries {
  /** The kind for decision logs, with all the folders that it should read. Unset if it reads them already. */
  logs?: { kind: Kind; dirs: string[] } | undefined;
  candidates: Candidate[];
}

/** `inUse` are the kinds that have records. */
export function discover(draft: Draft, inUse: readonly Kind[]): Discoveries {
  const { workspace } = draft;
  const read = textReader(workspace.root);
  const paths = checkoutOf(draft).walk(isMarkdown, (name) => !isForeign(name));
  const logKind = loadKinds(workspace).kinds.find(
    ({ imitate, role, number }) => imitate && number && role === 'decision',
  );
  const others = [
    ...inUse,
    ...loadKinds(workspace, presentKindNames(workspace)).kinds.filter(({ partOf }) => partOf),
  ].filter((kind) => kind !== logKind);
  const free = paths.filter(notHeldBy(draft, others));
  if (!logKind) return { candidates: findCandidates(free, read) };

  const match = fileMatcher(logKind);
  const present = [logKind.dir, ...logKind.otherDirs].filter(
    (dir) =>
      configuredFolders(workspace, logKind.name).includes(dir) ||
      collectionOf(draft, logKind)
        .files()
        .some((file) => (file.dir ?? logKind.dir) === dir),
  );
  const found = findLogs(logKind, free, read);
  // A folder above a log that someone has chosen is no new log.
  const added = found.filter((dir) => !present.some((other) => other === dir || other.startsWith(`${dir}/`)));
  const dirs = [...present, ...added];
  const widened = added.length
    ? fileMatcher({ ...logKind, dir: dirs[0] ?? '', otherDirs: dirs.slice(1) })
    : match;
  const inLogs = dirs.filter(
    (dir) => dir && free.some((path) => path.startsWith(`${dir}/`) && widened(path)),
  );
  const rest = free.filter((path) => !widened(path) && !inLogs.some((dir) => path.startsWith(`${dir}/`)));
  return {
    logs: added.length || (dirs.length > 1 && !logKind.logs.length) ? { kind: logKind, dirs } : undefined,
    candidates: findCandidates(rest, read),
  };
}

/** A kind holds its records' files, and the whole of a folder that is named after it, such as `openspec/`. */
function notHeldBy(draft: Draft, kinds: readonly Kind[]): (path: string) => boolean {
  const collections = kinds.map((kind) => collectionOf(draft, kind));
  const folders = kinds.flatMap(({ name, dir, partOf, entries }) => {
    const names = dir.split('/');
    const depth = names.findIndex((folder) => folder.replace(/^\./, '') === name);
    return partOf || entries || !dir || depth === -1 ? [] : `${names.slice(0, depth + 1).join('/')}/`;
  });
  const recordFolders = new Set(
    collections.flatMap((one) => (one.kind.folder ? one.files().map(namedFolderOf) : [])),
  );
  const isHeld = (path: string): boolean =>
    collections.some((collection) => {
      const file = collection.file(path);
      if (!file || !(collection.kind.signature || collection.kind.only)) return file !== undefined;
      const records = collection.read(file);
      return !Array.isArray(records) || records.length > 0;
    });
  return (path) =>
    !folders.some((folder) => path.startsWith(folder)) &&
    !path.split('/').some((_name, depth, names) => recordFolders.has(names.slice(0, depth).join('/'))) &&
    !isHeld(path);
}
