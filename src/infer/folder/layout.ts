// Sorts a folder's Markdown files into records, templates and the rest.

import { posix } from 'node:path';
import { isHousekeeping, isTemplateName } from '../../kinds/places/numbered-name.ts';
import { attempt } from '../../util/errors.ts';
import { originalOf } from '../../util/languages.ts';
import { compareText } from '../../util/words.ts';
import { isStateName } from '../state-words.ts';
import { commonest, oneOf, shareOf } from '../tally.ts';
import { asDayOfYear, asSlug, type Name, parseNames } from './names.ts';
import { commonTraits, type ReadText, traitsOf } from './sample.ts';
import { findUnits, isFolderUnit, SKILL_FILE, type Unit } from './units.ts';

export interface SkippedFile {
  path: string;
  reason: string;
}

export interface NamedUnit extends Unit {
  name: Name;
}

export interface Layout {
  style: Name['style'];
  records: NamedUnit[];
  skipped: SkippedFile[];
}

export const TEMPLATE = 'It is a template';
const UPKEEP = 'It is about the folder, as a README or an index is';

const isAssetFolder = oneOf('assets? images? img figures? media static attachments diagrams');
const isTemplateFolder = oneOf('_?templates? .*[-_]templates');
const PLACEHOLDER = /\b(?:N{3,}|X{3,}|YYYY|TITLE)\b|\{\{|^#.*(?:[[<{(]|\btitle\b|\bname\b)/im;

/** `email-template.md` may well be a record, so a name with other words needs a placeholder in the text too. */
export function isTemplate({ stem, path }: Pick<Unit, 'stem' | 'path'>, read: ReadText): boolean {
  if (/^(?:[a-z]+[-_])?(?:n{3,}|x{3,}|yyyy)(?:[-_m]|$)|^[_0-]*template$|^[a-z]+[-_]?0{3,}$/i.test(stem))
    return true;
  if (/^(?:EXAMPLE|0+[-_](?:example|skeleton))$/.test(stem)) return true;
  const isNamedSo = isTemplateName(`${stem}.md`);
  if (isNamedSo && /^\D*0{2,}\D/.test(stem)) return true;
  if (!isNamedSo && !/^\D*0{3,}[-_]/.test(stem)) return false;
  const text = attempt(() => read(path).slice(0, 1500));
  if (typeof text !== 'string') return isNamedSo;
  const isShort = isNamedSo && stem.split(/[-_. ]/).length < 3 && !/^title\s*[:=].*template/im.test(text);
  return isShort || (isNamedSo ? PLACEHOLDER.test(text) : /\b(?:N{3,}|X{3,}|YYYY)\b/.test(text));
}

/** `paths` start at the folder. Only the files whose names leave doubt are read. */
export function findLayout(paths: readonly string[], read: ReadText): Layout {
  const skipped: SkippedFile[] = [];
  const sift = <Item extends { path: string }>(
    items: Item[],
    reasonFor: (item: Item) => string | false,
  ): Item[] =>
    items.filter((item) => {
      const reason = reasonFor(item);
      if (reason) skipped.push({ path: item.path, reason });
      return !reason;
    });

  const all = new Set(paths);
  const indexes: Unit[] = [];
  const units = sift(findUnits(paths), (unit) => {
    const original = originalOf(unit.path);
    if (original && all.has(original)) return `It is a translation of ${posix.basename(original)}`;
    if (unit.folders.some(isTemplateFolder) || isTemplate(unit, read)) return TEMPLATE;
    if (unit.folders.some((folder) => /^_(?!posts$)/.test(folder)))
      return 'It is in a folder whose name starts with _';
    if (unit.stem === 'index' && unit.folders.length) indexes.push(unit);
    return /^(?:_|(?:readme|index)(?:\.|$))/i.test(unit.stem) && UPKEEP;
  });
  const everyNamed = withNames(units);
  const isApart = apartFromStates(everyNamed);
  const named = sift(
    everyNamed,
    (unit) => isApart(unit) && `It is not named as the records in the folders of states are`,
  );
  const style = mainStyle(named);
  if (style === 'slug') for (const unit of named) unit.name = asSlug(unit.stem);

  const owners = new Set(
    named.flatMap(({ folders, stem, name }) =>
      name.style === 'slug' ? [] : [stem, name.number ?? stem].map((one) => [...folders, one].join('/')),
    ),
  );
  const files = new Set(
    named
      .filter((unit) => !isFolderUnit(unit))
      .map(({ folders, name }) => [...folders, name.number].join('/')),
  );
  const isAttachment = ({ folders, stem, ending }: Unit): boolean =>
    (ending[0] === '/' && files.has([...folders, stem].join('/'))) ||
    folders.some((folder, depth) =>
      [folder, /^\d{3,}/.exec(folder)?.[0]].some(
        (one) => one && owners.has([...folders.slice(0, depth), one].join('/')),
      ),
    );
  const rest = sift(named, (unit) => isAttachment(unit) && 'It is an attachment of another record');

  const inFolders = shareOf(rest, isFolderUnit) > 0.5;
  const mayBeUpkeep = (unit: Unit): boolean =>
    !isFolderUnit(unit) && isHousekeeping(`${unit.stem}.md`) && !/template/i.test(unit.stem);
  const prefix = commonest(rest.filter(({ name }) => name.style === style).map(({ name }) => name.prefix));
  const isAside = ({ folders, name, path }: NamedUnit): boolean =>
    (folders.some((folder) => /\D/.test(folder)) && name.prefix !== prefix) ||
    (style === 'slug' && !path.endsWith(SKILL_FILE) && path.split('/').some(isAssetFolder));
  const isUsual = (unit: NamedUnit): boolean =>
    unit.name.style === style &&
    !isAside(unit) &&
    !mayBeUpkeep(unit) &&
    (style !== 'slug' || isFolderUnit(unit) === inFolders || /^\/index\./.test(unit.ending));
  const usual = rest.filter(isUsual);
  const homes = new Set(usual.map(({ folders }) => folders.join('/')));
  const isBeside = (unit: NamedUnit): boolean =>
    !isUsual(unit) && !mayBeUpkeep(unit) && homes.has(unit.folders.join('/'));
  // Many files of another form among the records are records too, named in an older way.
  const areMany = !inFolders && rest.filter(isBeside).length >= Math.max(3, 0.15 * rest.length);
  let common: string[] | undefined;
  const isAlike = (unit: Unit): boolean => {
    common ??= commonTraits(
      read,
      usual.map(({ path }) => path),
    );
    const own = traitsOf(read, unit.path);
    // Beside a post, a README has the site's front matter too.
    const least = mayBeUpkeep(unit) ? 0.75 : 0.5;
    return (
      (common.length > 1 || !mayBeUpkeep(unit)) && shareOf(common, (trait) => own.includes(trait)) >= least
    );
  };
  const records = sift(rest, (unit) => {
    if (
      isUsual(unit) ||
      (isBeside(unit) &&
        (areMany ||
          (unit.name.style !== 'slug' && !inFolders) ||
          (prefix && unit.stem.startsWith(prefix)))) ||
      isAlike(unit)
    )
      return false;
    return mayBeUpkeep(unit) ? UPKEEP : 'Neither its name nor its content is like that of the records';
  });
  // In some sites an index.md is a post like those beside it.
  const posts = indexes.filter(
    (unit) =>
      style === 'slug' &&
      isAlike(unit) &&
      common?.some((trait) => /date/.test(trait) && traitsOf(read, unit.path).includes(trait)),
  );
  for (const { path, folders, ending } of posts) {
    const stem = folders.at(-1) ?? '';
    records.push({
      path,
      folders: folders.slice(0, -1),
      stem,
      ending: `/index${ending}`,
      name: asSlug(stem),
    });
  }
  // A kind has one format for the date in its paths. A name with another is read as a whole.
  const dated = records
    .filter(({ name }) => name.style === 'date')
    .sort((a, b) => compareText(a.name.date ?? '', b.name.date ?? ''));
  const format = commonest(dated.slice(-10).map(({ name }) => name.dateFormat));
  for (const unit of dated) if (unit.name.dateFormat !== format) unit.name = asSlug(unit.stem);
  return { style, records, skipped: skipped.filter(({ path }) => !posts.some((post) => post.path === path)) };
}

/** Beside `accepted/` and `withdrawn/`, a folder such as `meetings/` is another collection, however large it is. */
function apartFromStates(units: readonly NamedUnit[]): (unit: NamedUnit) => boolean {
  const isInState = ({ folders: [top = ''] }: NamedUnit): boolean => isStateName(top);
  const inStates = units.filter(isInState);
  const style = new Set(inStates.map(({ folders }) => folders[0])).size > 1 ? mainStyle(inStates) : 'slug';
  return (unit) =>
    style !== 'slug' && unit.folders.length > 0 && !isInState(unit) && unit.name.style !== style;
}

function withNames(units: readonly Unit[]): NamedUnit[] {
  const names = parseNames(units.map(({ stem }) => stem));
  const days = units.map(({ stem, folders }) =>
    /^(?:19|20)\d\d$/.test(folders.join('/')) ? asDayOfYear(stem, folders.join('')) : undefined,
  );
  const areDays = shareOf(days, Boolean) >= 0.4;
  return units.map((unit, index) => {
    const name = names[index] ?? asSlug(unit.stem);
    // Among days, the 07 of `sync-07` is no record's number.
    return { ...unit, name: !areDays || name.style === 'date' ? name : (days[index] ?? asSlug(unit.stem)) };
  });
}

function mainStyle(units: readonly NamedUnit[]): Name['style'] {
  const styleOf = (some: readonly NamedUnit[], share: number): Name['style'] | undefined => {
    const style = commonest(some.flatMap(({ name }) => (name.style === 'slug' ? [] : name.style)));
    return shareOf(some, ({ name }) => name.style === style) >= share ? style : undefined;
  };
  const onTop = units.filter(({ folders }) => !folders.length);
  return styleOf(units, 0.4) ?? (onTop.length > 2 ? styleOf(onTop, 0.6) : undefined) ?? 'slug';
}
