// From a path to a record: whose file it is, and what the path says about it.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import { valuesImpliedBy } from '../kinds/conditions.ts';
import { fieldOf, inDir, type Kind, type Place } from '../kinds/kind.ts';
import { type NumberedName, numberInName, parseNumberedName } from '../kinds/places/numbered-name.ts';
import { overlappingKinds } from '../kinds/places/overlapping-kinds.ts';
import { PathPattern } from '../kinds/places/path-pattern.ts';
import { wordStyleOf } from '../util/slug.ts';
import { literal } from '../util/words.ts';
import type { KindFile } from './record.ts';

export type FileMatcher = (path: string) => KindFile | undefined;

/** Takes a path from the workspace's root. */
export function fileMatcher(kind: Kind): FileMatcher {
  const match = matcherInAll(kind);
  const { id, entries } = kind;
  if (entries || !id || !/^[^{}]*\{\{number\}\}$/.test(id)) return match;
  return (path) => {
    const file = match(path);
    if (file?.values.number) file.id = id.replace('{{number}}', file.values.number);
    return file;
  };
}

function matcherInAll(kind: Kind): FileMatcher {
  if (!kind.otherDirs.length) return matcherIn(kind, kind.dir);
  // One folder may lie in another, and the inner one has the file.
  const folders = [kind.dir, ...kind.otherDirs]
    .sort((a, b) => b.length - a.length)
    .map((dir) => ({ dir, match: matcherIn(kind, dir), log: kind.logs.find((log) => log.dir === dir) }));
  return (path) => {
    for (const { dir, match, log } of folders) {
      const file = match(path);
      if (!file) continue;
      if (log?.name) file.group = file.group ? `${log.name}-${file.group}` : log.name;
      return dir === kind.dir ? file : { ...file, dir, ...(!log && { isLoose: true }) };
    }
    return undefined;
  };
}

function matcherIn(kind: Kind, dir: string): FileMatcher {
  const folder = inDir({ dir }, '');
  const isIgnored = ignoreTest(kind, dir);
  // Try the patterns with a `when` first, as they are more specific, and the `readOnly` ones last.
  const places = kind.places.toSorted(
    (a, b) => Number(!!a.readOnly) - Number(!!b.readOnly) || Number(!!b.when) - Number(!!a.when),
  );
  const per = kind.number?.per;
  const isNested = per && fieldOf(kind, per)?.folders;
  const matchDeclared: FileMatcher = (path) => {
    let fallback: KindFile | undefined;
    for (const place of places) {
      const values = place.pattern.match(path, folder.length);
      if (!values) continue;
      const file: KindFile = {
        path,
        place,
        values: place.when ? { ...valuesImpliedBy(place.when), ...values } : values,
      };
      if (per && values.number) file.group = isNested ? values[per] : values[`year ${per}`];
      // `tea/index.md` is the record `tea` if any pattern says so.
      if (places.length === 1 || !/^(?:index|readme)$/i.test(values.slug ?? '')) return file;
      fallback ??= file;
    }
    return fallback;
  };
  const matchNumbered = numberedMatcher(kind, folder);
  const matchLoosely: FileMatcher = (path) => {
    const asMd = path.replace(/\.(markdown|mdx)$/i, '.md');
    const file = asMd === path ? undefined : matchDeclared(asMd);
    // A kind's one fixed file is not looked for under other names.
    const found = file?.place.pattern.placeholders.length ? file : matchNumbered?.(path);
    return found && { ...found, path, isLoose: true };
  };
  return (path) => {
    const file = path.startsWith(folder) ? (matchDeclared(path) ?? matchLoosely(path)) : undefined;
    return file && !isIgnored(path) ? file : undefined;
  };
}

/**
 * Whether these subfolders may hold records. `01-backend` may, as its number is shorter than a record's.
 * `0007-diagrams` holds the attachments of record 7.
 */
function mayHoldRecords(kind: Kind, folders: readonly string[], number: string): boolean {
  const isOther = (name: string): boolean =>
    /^(?:templates?|_.*)$/i.test(name) || (numberInName(name, kind.name)?.length ?? 0) >= number.length;
  return kind.imitate !== undefined && !folders.some(isOther);
}

/** For a kind whose names are a number and a slug, matches other spellings of those, such as `ADR001_use_mysql.md`. */
function numberedMatcher(kind: Kind, folder: string): FileMatcher | undefined {
  const { source = '', fixedFolders = [] } = kind.places[0]?.pattern ?? {};
  const isPlain =
    /^[^{*]*\{\{number\}\}[^/{]+\{\{slug\}\}\.md$/.test(source) && !kind.places.some(({ when }) => when);
  if (!isPlain || kind.entries || !(folder || fixedFolders.length)) return undefined;
  const home = [...fixedFolders, ''].join('/');
  const places = new Map<string, Place>();
  return (path) => {
    const below = path.startsWith(folder + home)
      ? path
          .slice((folder + home).length)
          .split('/')
          .slice(0, -1)
      : undefined;
    const name = below && parseNumberedName(posix.basename(path), kind.name);
    if (!name || (below.length && !mayHoldRecords(kind, below, name.number))) return undefined;
    const wordStyle = wordStyleOf(name.slug) ?? (name.slug.includes('-') ? undefined : wordStyleOf(name.gap));
    const form = `${home}**/${formOf(name)}`;
    const place = places.get(form + wordStyle) ?? {
      pattern: new PathPattern(form, shapeOf),
      isDated: false,
      wordStyle,
    };
    places.set(form + wordStyle, place);
    const values = place.pattern.match(path, folder.length);
    return values && { path, place, values };
  };
}

const formOf = ({ prefix, gap, slug, extension }: NumberedName): string =>
  `${prefix}{{number}}${slug && `${gap}{{slug}}`}${extension}`;

const shapeOf = ({ name }: { name: string }): string => (name === 'number' ? '\\d+' : '[^/]+');

/** A rule is a name with `*` for any characters, at any depth, or a `/regular expression/` on the path. */
export function ignoreTest({ ignore: rules = [] }: Kind, dir: string): (path: string) => boolean {
  if (!rules.length) return () => false;
  const start = inDir({ dir }, '').length;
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

/** The kinds that would read a file at this path. It need not be on disk, as a merge may be bringing it. */
export function kindsOfFile({ workspace }: Draft, path: string): { kind: Kind; file: KindFile }[] {
  const owners = loadKinds(workspace).kinds.flatMap((kind) => {
    const file = fileMatcher(kind)(path);
    return file ? { kind, file } : [];
  });
  const rankOf = ({ kind }: { kind: Kind }): number =>
    overlappingKinds(workspace, kind).filter((rival) => owners.some((owner) => owner.kind === rival)).length;
  return owners.length > 1 ? owners.sort((a, b) => rankOf(a) - rankOf(b)) : owners;
}
