// One subfolder, such as `project` or `_partials`, seen across all the templates folders that have it.
// A file in an earlier folder hides its twin in a later one.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode, readText } from '../syntax/text-file.ts';
import type { TemplateSource } from '../templates/template-owner.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { compareText } from '../util/words.ts';
import { realPath } from '../workspace/confine.ts';
import { isFolder, readFileBytes, readFolder } from '../workspace/disk.ts';
import { type TemplateFolder, templateFolders } from '../workspace/template-folders.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface FileBytes {
  /** As messages name the file. */
  path: string;
  bytes: Buffer;
  /** Its permission bits, such as 0o755. */
  mode: number;
}

/** Paths are relative to the subfolder, with `/`. One that could leave it names nothing. */
export interface LayeredFolder {
  /** The templates folders that have the subfolder, in the order in which they are searched. */
  folders: TemplateFolder[];
  /** Those of `folders` that have this file. The first is the one that is read. */
  holdersOf(file: string): TemplateFolder[];
  source(file: string): TemplateSource | undefined;
  bytes(file: string): FileBytes | undefined;
  /**
   * The files below `folder`, down to `depth` levels, as sorted paths from there. `''` is the subfolder
   * itself. Undefined where there is no such folder.
   */
  list(folder: string, depth?: number): string[] | undefined;
}

const isSafeName = (name: string): boolean => !/^(\.{0,2}|\.git)$|[\\\0]/i.test(name);
const isSafePath = (path: string): boolean => path.split('/').every(isSafeName);

export function layeredFolder(
  workspace: Workspace,
  name: string,
  among = templateFolders(workspace),
): LayeredFolder {
  const folders = among.filter(({ subfolders }) => subfolders.includes(name));
  const holds = (folder: TemplateFolder, file: string): boolean =>
    isSafePath(file) && existsSync(join(folder.absolute, name, file)) && folder.offers(`${name}/${file}`);

  function read<T>(file: string, use: (bytes: Buffer, path: string, real: string) => T): T | undefined {
    const folder = folders.find((one) => holds(one, file));
    if (!folder) return undefined;
    const path = `${folder.path}/${name}/${file}`;
    const open = (): T | undefined => {
      const real = folder.reach(`${name}/${file}`);
      const bytes = readFileBytes(real);
      return bytes && use(bytes, path, real);
    };
    return inFile(path, open, 'invalid-kind');
  }

  const sources = new Map<string, TemplateSource | undefined>();
  return {
    folders,
    holdersOf: (file) => folders.filter((folder) => holds(folder, file)),
    source(file) {
      if (!sources.has(file)) sources.set(file, read(file, toSource));
      return sources.get(file);
    },
    bytes: (file) => read(file, (bytes, path, real) => ({ path, bytes, mode: statSync(real).mode & 0o777 })),
    list(folder, depth = Number.POSITIVE_INFINITY) {
      const inside = folder.replace(/^\.(\/|$)|\/$/g, '');
      if (inside && !isSafePath(inside)) return undefined;
      const start = inside ? `${name}/${inside}` : name;
      const holders = folders.filter(({ absolute }) => isFolder(join(absolute, start)));
      const files = holders.flatMap((holder) => filesBelow(holder, start, depth));
      return holders.length ? [...new Set(files)].sort(compareText) : undefined;
    },
  };
}

function toSource(bytes: Buffer, path: string): TemplateSource {
  return { path, text: readText(bytes), verbatim: decode(bytes) };
}

/** A link that leads out of bounds is listed as a file and not followed, so that reading it is refused. */
function filesBelow(folder: TemplateFolder, start: string, depth: number): string[] {
  const files: string[] = [];
  let entries = 0;
  const walk = (path: string, above: string[]): void => {
    const open = () => {
      const real = realPath(folder.reach(path));
      if (above.includes(real))
        throw new DocketryError('invalid-kind', 'It is a link to a folder that holds it');
      const found = readFolder(real);
      entries += found.length;
      if (entries > LIMITS.templateFiles)
        throw new DocketryError(
          'invalid-kind',
          `A folder of templates may hold ${LIMITS.templateFiles} files`,
        );
      return { real, found };
    };
    const { real, found } = inFile(`${folder.path}/${path}`, open, 'invalid-kind');
    for (const entry of found) {
      const inner = `${path}/${entry.name}`;
      const isLink = entry.isSymbolicLink();
      // A link to nothing, such as an editor's lock, is no file.
      if (!isSafeName(entry.name) || (isLink && !existsSync(join(real, entry.name)))) continue;
      const target = isLink && attempt(() => folder.reach(inner));
      if (entry.isDirectory() || (typeof target === 'string' && isFolder(target))) {
        if (above.length + 1 < depth) walk(inner, [...above, real]);
      } else if (folder.offers(inner)) files.push(inner.slice(start.length + 1));
    }
  };
  walk(start, []);
  return files;
}
