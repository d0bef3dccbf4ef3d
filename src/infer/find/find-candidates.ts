// The folders of a repository that look as if they hold records.

import { posix } from 'node:path';
import { isHousekeeping } from '../../kinds/places/numbered-name.ts';
import { stemOf } from '../../storage/record.ts';
import { kebabCase } from '../../util/slug.ts';
import { groupBy } from '../../util/value.ts';
import { compareText } from '../../util/words.ts';
import { findLayout } from '../folder/layout.ts';
import { looksOrdered, parseNames } from '../folder/names.ts';
import { commonTraits, type ReadText } from '../folder/sample.ts';
import { SKILL_FILE } from '../folder/units.ts';
import { namesRecords, saysNothing } from '../kind-name.ts';
import { isStateName } from '../state-words.ts';
import { shareOf } from '../tally.ts';

export interface Candidate {
  dir: string;
  /** How many records `adopt` would find there. */
  files: number;
}

/** A file, or a folder by its main file. */
interface Member {
  parent: string;
  stem: string;
  path: string;
}

const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
const nameOf = (dir: string): string => kebabCase(posix.basename(dir));
const isBelow = (path: string, dir: string): boolean => !dir || path.startsWith(`${dir}/`);

/** `paths` are the Markdown files that no kind has. The folders with the most records come first. */
export function findCandidates(paths: readonly string[], read: ReadText): Candidate[] {
  const qualified = [...groupBy(membersOf(paths), ({ parent }) => parent)]
    .filter(([dir, members]) => looksLikeRecords(dir, members, read))
    .map(([dir]) => dir);
  const siblings = groupBy(qualified, parentOf);
  const widen = (dir: string): string => {
    const parent = parentOf(dir);
    const areStates = (siblings.get(parent) ?? []).filter((one) => isStateName(nameOf(one))).length > 1;
    if (!parent) return areStates && isStateName(nameOf(dir)) ? parent : dir;
    const isPart = /^\d{1,4}$/.test(nameOf(dir)) || isStateName(nameOf(dir));
    if (isPart) return widen(parent);
    if (namesRecords(nameOf(dir)))
      return namesRecords(nameOf(parent)) &&
        !/^_/.test(posix.basename(dir)) &&
        (siblings.get(parent)?.length ?? 0) > 1
        ? parent
        : dir;
    const areCategories = (siblings.get(parent)?.length ?? 0) >= 3 && !saysNothing(nameOf(parent));
    return namesRecords(nameOf(parent)) || areCategories ? widen(parent) : dir;
  };
  // Where each subfolder holds only a record or two, none qualifies alone.
  const spreadOut = [
    ...groupBy(
      paths.filter((path) => looksOrdered(stemOf(path))),
      (path) => parentOf(parentOf(path)),
    ),
  ]
    .filter(
      ([dir, files]) => dir && files.length >= 5 && new Set(files.map(parentOf)).size > files.length / 3,
    )
    .map(([dir]) => dir);
  const dirs = [...new Set([...qualified.map(widen), ...spreadOut])];
  return dirs
    .filter((dir) => !dirs.some((other) => other !== dir && other && isBelow(dir, other)))
    .map((dir) => {
      const start = dir && `${dir}/`;
      const inside = paths
        .filter((path) => (dir ? isBelow(path, dir) : !dirs.some((other) => other && isBelow(path, other))))
        .map((path) => path.slice(start.length));
      const { records } = findLayout(
        inside.filter((path) => !/(?:^|\/)\./.test(path)),
        (path) => read(start + path),
      );
      return { dir: dir || '.', files: records.length };
    })
    .filter(({ files }) => files > 0)
    .sort((a, b) => b.files - a.files || compareText(a.dir, b.dir));
}

function membersOf(paths: readonly string[]): Member[] {
  const skills = new Set(paths.filter((path) => posix.basename(path) === SKILL_FILE).map(parentOf));
  skills.delete('');
  const isInSkill = (dir: string): boolean => dir !== '' && (skills.has(dir) || isInSkill(parentOf(dir)));
  return [...groupBy(paths, parentOf)].flatMap(([dir, files]): Member[] => {
    const asFolder = (path: string): Member[] => [{ parent: parentOf(dir), stem: posix.basename(dir), path }];
    if (isInSkill(dir)) return isInSkill(parentOf(dir)) ? [] : asFolder(`${dir}/${SKILL_FILE}`);
    const own = files.filter((path) => !isHousekeeping(posix.basename(path)));
    const index = files.find((path) => /^(?:index|readme)$/i.test(stemOf(path)));
    const isNumbered = looksOrdered(posix.basename(dir)) && !/^\d{1,4}$/.test(posix.basename(dir));
    const main = index ?? files[0];
    if (main && isNumbered && shareOf(own.map(stemOf), looksOrdered) <= 0.5) return asFolder(main);
    // A folder with only a README is more often a package than a record.
    if (dir && index && !own.length && (/index/i.test(index) || namesRecords(nameOf(parentOf(dir)))))
      return asFolder(index);
    return own.map((path) => ({ parent: dir, stem: stemOf(path), path }));
  });
}

function looksLikeRecords(dir: string, members: readonly Member[], read: ReadText): boolean {
  if (members.some(({ path, stem }) => path.endsWith(`/${SKILL_FILE}`) && stem !== 'template')) return true;
  const isNamed = dir
    .split('/')
    .slice(-2)
    .some((name) => namesRecords(kebabCase(name)));
  if (members.length < (isNamed ? 2 : 3)) return false;
  const names = parseNames(members.map(({ stem }) => stem));
  // `01-intro.md` is a chapter more often than a record.
  const isOrdered =
    shareOf(
      names,
      ({ style, number, prefix, slug }) =>
        style === 'date' || (number && (prefix || !slug || number.length > 2)),
    ) >= 0.5;
  if (isOrdered || namesRecords(nameOf(dir))) return true;
  if (!dir) return false;
  const common = commonTraits(
    read,
    members.map(({ path }) => path),
    8,
  );
  const [headings, keys] = [
    common.filter((trait) => trait[0] === '#'),
    common.filter((trait) => trait[0] !== '#'),
  ];
  return isNamed
    ? common.length > 0
    : headings.length >= 3 ||
        keys.some((key) => /^(?:status|state|stage|draft|severity|author)$|date|^created|time$/.test(key));
}
