// Which files could be records: each Markdown file, or the main file of a folder that is one record.

import { posix } from 'node:path';
import { stemOf } from '../../storage/record.ts';
import { groupBy } from '../../util/value.ts';
import { oneOf, shareOf, tally } from '../tally.ts';
import { looksOrdered } from './names.ts';

export interface Unit {
  /** The file, or the folder's main file. */
  path: string;
  /** The folders above it. */
  folders: string[];
  /** The name of the file without its extension, or of the folder. */
  stem: string;
  /** What follows the stem: `.md`, or `/README.md`. */
  ending: string;
}

export const SKILL_FILE = 'SKILL.md';
export const isFolderUnit = ({ ending }: Unit): boolean => ending.startsWith('/');

const MAIN_FILES = ['skill', 'index', 'readme', 'spec', 'proposal', 'rfc', 'design'];
const isIndex = oneOf('index readme');

/** Gives the units, without the other files of a record's folder. */
export function findUnits(paths: readonly string[]): Unit[] {
  const byFolder = groupBy(paths, posix.dirname);
  byFolder.delete('.');
  const mains = findMainFiles(byFolder);
  const isInRecord = (path: string): boolean => {
    const folder = posix.dirname(path);
    return folder !== '.' && (mains.has(folder) || isInRecord(folder));
  };
  return paths.flatMap((path): Unit | [] => {
    const folder = posix.dirname(path);
    const folders = path.split('/').slice(0, -1);
    if (mains.get(folder) === path && !isInRecord(folder))
      return {
        path,
        folders: folders.slice(0, -1),
        stem: folders.at(-1) ?? '',
        ending: path.slice(folder.length),
      };
    return isInRecord(path) ? [] : { path, folders, stem: stemOf(path), ending: posix.extname(path) };
  });
}

/** By folder, the main file of each that is a record. Any other folder is a category. */
function findMainFiles(byFolder: Map<string, string[]>): Map<string, string> {
  const folders = [...byFolder].map(([folder, files]) => ({ folder, files, name: posix.basename(folder) }));
  const shared = tally(folders.flatMap(({ files }) => files.map((file) => stemOf(file).toLowerCase())))
    .filter(([, count]) => count > 1 && count >= 0.6 * folders.length)
    .map(([stem]) => stem);
  const known = [...MAIN_FILES.filter((stem) => shared.includes(stem)), ...shared];
  const withMain = folders.flatMap(({ folder, files, name }) => {
    const main = ['skill', ...known, 'index', 'readme', name.toLowerCase()]
      .map((stem) =>
        files.find(
          (file) => stemOf(file).toLowerCase() === stem && (stem !== 'skill' || file.endsWith(SKILL_FILE)),
        ),
      )
      .find(Boolean);
    const others = files.filter((file) => file !== main).map(stemOf);
    return main
      ? { folder, name, main, others: others.filter((stem) => !shared.includes(stem.toLowerCase())) }
      : [];
  });
  const parents = new Set(
    folders.flatMap(({ folder }) =>
      folder.split('/').map((_name, depth, all) => all.slice(0, depth).join('/')),
    ),
  );
  const areLeaves = shareOf(withMain, ({ others }) => !others.length) >= 0.6;
  const isRecord = ({ folder, name, main, others }: (typeof withMain)[number]): boolean => {
    if (main.endsWith(`/${SKILL_FILE}`)) return true;
    if (
      /^(?:19|20)\d\d$/.test(name) ||
      (others.length > 1 && shareOf(others, looksOrdered) > 0.5 && !/^\D*\d{3}/.test(name))
    )
      return false;
    if (looksOrdered(name) && !/^\d\d?$/.test(name)) return true;
    if (parents.has(folder) || (!isIndex(stemOf(main)) && withMain.length < 3)) return false;
    return !others.length || (areLeaves && others.length < 3);
  };
  return new Map(withMain.filter(isRecord).map(({ folder, main }) => [folder, main]));
}
