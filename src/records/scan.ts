import type { Dirent } from 'node:fs';
import { attempt, DocketryError } from '../errors.ts';
import { inDir, type Kind, type Place } from '../kinds/kind.ts';
import { literal } from '../text/words.ts';
import { confine } from '../workspace/confine.ts';
import { isFolder, readFolder } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { KindFile, Warning } from './record.ts';

/** Tells which of a kind's places a path in its folder is at. Places with a condition are the more specific. */
export function fileMatcher(kind: Kind): (path: string) => KindFile | undefined {
  const start = inDir(kind, '').length;
  const isIgnored = ignoreTest(kind.ignore ?? [], start);
  const places = kind.places.toSorted(
    (a, b) => Number(!!a.readOnly) - Number(!!b.readOnly) || Number(!!b.when) - Number(!!a.when),
  );
  return (path) => {
    for (const place of places) {
      const values = place.pattern.match(path, start);
      if (!values) continue;
      if (isIgnored(path)) return undefined;
      return { path, place, values: place.when ? { ...impliedBy(place), ...values } : values };
    }
    return undefined;
  };
}

/** A rule is a name with `*` for any characters, at any depth, or a `/regular expression/` on the path. */
function ignoreTest(rules: readonly string[], start: number): (path: string) => boolean {
  if (!rules.length) return () => false;
  const expressions = rules.flatMap((rule) =>
    /^\/.+\/$/.test(rule) ? new RegExp(rule.slice(1, -1), 'iu') : [],
  );
  const names = rules
    .filter((rule) => !/^\/.+\/$/.test(rule))
    .map((rule) => literal(rule).replaceAll('\\*', '[^/]*'));
  const named = new RegExp(`(?:^|/)(?:${names.join('|')})$`, 'g');
  return (path) => {
    named.lastIndex = start - 1;
    return (
      named.test(path) || (expressions.length > 0 && expressions.some((one) => one.test(path.slice(start))))
    );
  };
}

function impliedBy(place: Place): Record<string, string> {
  const single = Object.entries(place.when ?? {}).filter(([, value]) => !Array.isArray(value));
  return Object.fromEntries(single.map(([name, value]) => [name, String(value)]));
}

/** Node lists a name that is not UTF-8 with this mark in it, and then finds nothing by that name. */
export const isMisnamed = (path: string): boolean => path.includes('\ufffd');
export const MISNAMED = 'Its name is not UTF-8. Rename it';

export interface Scan {
  /** Every file in the folders where a record could be. Matching them to places is left until it is needed. */
  paths: string[];
  /** Why a file must not be opened, even if it has a record's name. */
  unreadable: Map<string, string>;
  warnings: Warning[];
}

/** Lists a kind's files, entering only the folders where one could be. */
export function scan(workspace: Workspace, kind: Kind): Scan {
  const result: Scan = { paths: [], unreadable: new Map(), warnings: [] };

  const namesHidden = kind.places.some(({ pattern }) => /(^|\/)\./.test(pattern.source));
  const entered = new Set<string>();
  const linked: [string, string[]][] = [];

  const enter = (folder: string, trail: string[]): void => {
    const entries = attempt(() => {
      const real = confine(workspace, folder);
      if (isMisnamed(folder) && !isFolder(real)) throw new DocketryError('unreadable', MISNAMED);
      if (entered.has(real)) return [];
      entered.add(real);
      return readFolder(real);
    });
    if (entries instanceof DocketryError) {
      result.warnings.push({ path: folder || '.', message: entries.message });
      return;
    }
    const prefix = folder && `${folder}/`;
    entries.forEach((entry) => {
      const { name } = entry;
      if ((name[0] === '.' && !namesHidden) || name === 'node_modules') return;
      if (entry.isFile()) result.paths.push(prefix + name);
      else visitOther(prefix + name, [...trail, name], entry);
    });
  };

  const visitOther = (path: string, trail: string[], entry: Dirent): void => {
    const isLink = entry.isSymbolicLink();
    if (entry.isDirectory() || (isLink && isFolder(`${workspace.root}/${path}`))) {
      if (!kind.places.some(({ pattern }) => pattern.mayEnter(trail))) return;
      // Links wait until the end, so that a folder is listed under its real name.
      if (isLink) linked.push([path, trail]);
      else enter(path, trail);
      return;
    }
    result.paths.push(path);
    result.unreadable.set(path, `It is ${isLink ? 'a symbolic link' : 'not a regular file'}`);
  };

  if (isFolder(`${workspace.root}/${kind.dir}`)) enter(kind.dir, []);
  for (const [path, trail] of linked) enter(path, trail);
  return result;
}
