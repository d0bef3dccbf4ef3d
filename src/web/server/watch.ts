// Watches the folders that can hold a record, a kind or history, and no others: a repository may have thousands.
import { statSync } from 'node:fs';
import { extname, posix, relative, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { mayEnter } from '../../storage/scan.ts';
import { messageOf } from '../../util/errors.ts';
import { isFolder } from '../../workspace/disk.ts';
import { STATE_FOLDER, type Workspace } from '../../workspace/workspace.ts';

const TEXT_FILES = [
  '',
  '.md',
  '.markdown',
  '.mdx',
  '.txt',
  '.yaml',
  '.yml',
  '.json',
  '.toml',
  '.hbs',
  '.step',
];

export interface Territory {
  root: string;
  kinds: Kind[];
  /** Folders that are watched whole, because they hold kinds. */
  packs: string[];
  /** Differs whenever the watcher must start again. */
  key: string;
}

const dirsOf = ({ dir, otherDirs }: Kind): string[] => [dir, ...otherDirs];

export function territoryOf(workspace: Workspace): Territory {
  const { root } = workspace;
  const { kinds } = loadKinds(workspace, presentKindNames(workspace));
  const packs = workspace.packs?.map(({ folder }) => relative(root, folder).split(sep).join('/')) ?? [];
  const places = kinds.map((kind) => [
    kind.name,
    dirsOf(kind).map((dir) => (dir.startsWith('../') ? [dir, isFolder(resolve(root, dir))] : dir)),
    kind.places.map(({ pattern }) => pattern.source),
  ]);
  const { ino, birthtimeMs } = statSync(root);
  return { root, kinds, packs, key: JSON.stringify([ino, birthtimeMs, places, packs]) };
}

const isWithin = (folder: string, path: string): boolean => `${path}/`.startsWith(`${folder}/`);

function isWatchedFolder({ kinds, packs }: Territory, path: string): boolean {
  if (isWithin(STATE_FOLDER, path)) return path === STATE_FOLDER || path === `${STATE_FOLDER}/history`;
  if (['.docketry', ...packs].some((folder) => isWithin(folder, path) || isWithin(path, folder))) return true;
  if (['node_modules', '.git'].includes(posix.basename(path))) return false;
  return kinds.some((kind) =>
    dirsOf(kind).some((dir) => {
      if (isWithin(path, dir)) return true;
      return (!dir || isWithin(dir, path)) && mayEnter(kind, path.slice(dir ? dir.length + 1 : 0).split('/'));
    }),
  );
}

/** `onChange` is also called once the watcher is ready, for what it may have missed until then. */
export function watchTerritory(territory: Territory, onChange: () => void, warn: (message: string) => void) {
  const { root, kinds, packs } = territory;
  const endings = new Set([
    ...TEXT_FILES,
    ...kinds.flatMap(({ places }) => places.map(({ pattern }) => extname(pattern.source))),
  ]);
  const outside = [...kinds.flatMap(dirsOf), ...packs].filter((dir) => dir.startsWith('../'));
  let watcher: FSWatcher;
  const start = (backend: 'auto' | 'polling'): void => {
    const started = watch([root, ...outside.map((dir) => resolve(root, dir)).filter(isFolder)], {
      backend,
      pollingInterval: 1000,
      pollingBinaryInterval: 1000,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      ignored(path, stats) {
        if (!stats || stats.isSymbolicLink()) return false;
        if (!stats.isDirectory())
          return !endings.has(extname(path).toLowerCase()) || path.endsWith('/state/lock');
        const folder = relative(root, path).split(sep).join('/');
        return folder !== '' && !isWatchedFolder(territory, folder);
      },
    });
    watcher = started;
    started.on('all', onChange).on('ready', onChange);
    started.on('error', (error) => {
      if (backend === 'polling' || watcher !== started) return;
      warn(`The files cannot be watched (${messageOf(error)}), so they are checked once a second instead`);
      started.close();
      start('polling');
    });
  };
  start('auto');
  return { close: (): Promise<void> => watcher.close() };
}
