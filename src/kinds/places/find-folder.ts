import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { own, toList } from '../../util/value.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { workspacePath } from '../../workspace/confine.ts';
import { isFolder, readFolder, resolveUserPath } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { readForeignSetting, readForeignSettings } from '../foreign-setting.ts';
import type { Place } from '../kind.ts';
import type { ForeignSetting, KindSpec } from '../schema.ts';
import { parseNumberedName } from './numbered-name.ts';

/** The leading folders, free of placeholders, that all the paths share. */
export function sharedFolder(paths: readonly string[]): string {
  const [first = [], ...others] = paths.map((path) => path.split('/').slice(0, -1));
  const end = first.findIndex(
    (folder, depth) => /[{*]/.test(folder) || others.some((other) => other[depth] !== folder),
  );
  return first.slice(0, end === -1 ? undefined : end).join('/');
}

/** A folder that a sparse checkout leaves out is the kind's all the same, or a second one would be started. */
const isLeftOut = (workspace: Workspace, path: string): boolean =>
  checkoutOf(workspace).leftOutAt(path).length > 0;

/** False when neither a folder that the kind would look in exists, nor a setting that could name another. */
export function mayHaveFolder(
  workspace: Workspace,
  name: string,
  { dir, path = '', paths = [], optIn }: KindSpec,
): boolean {
  const settings = own(workspace.kindSettings, name);
  if (settings?.dir !== undefined || settings?.files) return true;
  const candidates = toList(dir ?? sharedFolder([path, ...paths.map((place) => place.path)]));
  const signOf = (one: (typeof candidates)[number]): string =>
    typeof one === 'string' ? one : 'ifUsed' in one ? one.ifUsed : one.file;
  const isThere = (path: string): boolean =>
    existsSync(`${workspace.root}/${path}`) || isLeftOut(workspace, path);
  if (candidates.some((one) => one && isThere(signOf(one)))) return true;
  if (candidates.some((one) => one && typeof one === 'string')) return false;
  // The root is always there, so the kind's files themselves must be.
  const names = [path, ...paths.map((place) => place.path)].map((one) => one.toLowerCase());
  if (!optIn || names.some((one) => /[/{*]/.test(one))) return !candidates.length || candidates.includes('');
  return readFolder(workspace.root).some((entry) => names.includes(entry.name.toLowerCase()));
}

/** The folders that docketry.yaml gives the kind. */
export function configuredFolders(workspace: Workspace, name: string): string[] {
  const given = [own(workspace.kindSettings, name)?.dir ?? []].flat();
  return [...new Set(given.map((path) => workspacePath(workspace, resolveUserPath(workspace.root, path))))];
}

/** The kind's folder: the one in docketry.yaml, else the first candidate in use, else the first plain one. */
export function findFolder(
  workspace: Workspace,
  name: string,
  candidates: KindSpec['dir'],
  places: Place[],
): string {
  const fromUser = (path: string): string => workspacePath(workspace, resolveUserPath(workspace.root, path));
  const [configured] = configuredFolders(workspace, name);
  if (configured !== undefined) return configured;
  if (typeof candidates === 'string') return workspacePath(workspace, candidates);

  for (const candidate of toList(candidates)) {
    if (typeof candidate === 'string') {
      if (isFolder(`${workspace.root}/${candidate}`) || isLeftOut(workspace, candidate))
        return workspacePath(workspace, candidate);
    } else if ('ifUsed' in candidate) {
      if (holdsRecords(workspace, name, places, candidate.ifUsed))
        return workspacePath(workspace, candidate.ifUsed);
    } else if (!namesSeveral(candidate)) {
      const path = readForeignSetting(workspace, candidate);
      if (path) return fromUser(path);
    }
  }
  return workspacePath(
    workspace,
    toList(candidates).find((candidate) => typeof candidate === 'string') ?? '',
  );
}

const namesSeveral = ({ key }: ForeignSetting): boolean => key?.split('.').includes('*') ?? false;

function holdsRecords(
  workspace: Workspace,
  name: string,
  places: Place[],
  folder: string,
  depth = 1,
): boolean {
  const isRecord = (file: string): boolean =>
    places.some(
      ({ pattern }) => pattern.match(file) || (pattern.has('number') && parseNumberedName(file, name)),
    );
  if (
    checkoutOf(workspace)
      .leftOutAt(folder)
      .some((path) => isRecord(posix.basename(path)))
  )
    return true;
  return readFolder(`${workspace.root}/${folder}`).some((entry) =>
    entry.isDirectory()
      ? depth > 0 && holdsRecords(workspace, name, places, `${folder}/${entry.name}`, depth - 1)
      : isRecord(entry.name),
  );
}

/**
 * The folders that are read besides the kind's own: the rest of those in docketry.yaml, those that a setting with `*` in its key lists,
 * and, where nobody has said which folder it is, the other candidates that have records too.
 */
export function findOtherFolders(
  workspace: Workspace,
  name: string,
  candidates: KindSpec['dir'],
  places: Place[],
  main: string,
): string[] {
  const guesses = toList(candidates).flatMap((one) =>
    typeof one === 'string' ? one : 'ifUsed' in one ? one.ifUsed : [],
  );
  const isGuess = guesses.includes(main) && own(workspace.kindSettings, name)?.dir === undefined;
  const isInUse = (folder: string): boolean =>
    folder !== main &&
    (isFolder(`${workspace.root}/${folder}`) || isLeftOut(workspace, folder)) &&
    holdsRecords(workspace, name, places, folder);
  const listed = toList(candidates)
    .flatMap((one) =>
      typeof one === 'object' && 'file' in one && namesSeveral(one)
        ? readForeignSettings(workspace, one)
        : [],
    )
    .map((path) => workspacePath(workspace, resolveUserPath(workspace.root, path)));
  const found = [...listed, ...(isGuess ? guesses.filter(isInUse) : [])].filter(
    (folder) => !`${folder}/`.startsWith(`${main}/`),
  );
  return [...new Set([...configuredFolders(workspace, name).slice(1), ...found])];
}
