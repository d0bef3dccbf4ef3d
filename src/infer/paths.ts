// From the records' names to the keys of kind.yaml that say where files go.

import type { FieldSpec, KindSpec } from '../kinds/schema.ts';
import { kebabCase, wordStyleOf } from '../util/slug.ts';
import { groupBy, toText } from '../util/value.ts';
import type { Corpus, Sample } from './folder/corpus.ts';
import type { Layout, NamedUnit } from './folder/layout.ts';
import { DATE } from './folder/names.ts';
import { isFolderUnit, SKILL_FILE } from './folder/units.ts';
import { isStateName } from './state-words.ts';
import { commonest, oneOf, shareOf, tally } from './tally.ts';

export interface Placement {
  /** The date's field is still written as DATE. */
  spec: Pick<KindSpec, 'path' | 'paths' | 'number' | 'slug' | 'uniquePer' | 'folder'>;
  /** The field that stands for the folders, if they are categories. */
  category?: [string, FieldSpec] | undefined;
  /** The folders, if they are states. */
  stateFolders: string[];
  /** Whether the numbers are too far apart to have been counted here. */
  hasGaps: boolean;
}

const isYear = (folder = ''): boolean => /^(?:19|20)\d\d$/.test(folder);
const isSiteFolder = oneOf('_?posts? _drafts blog content news articles? pages _.*');
const isSiteKey = oneOf('layout permalink draft slug published pubdate publishdate pubdatetime alias weight');
const MOST_CATEGORIES = 40;

export function inferPlacement(
  dir: string,
  { records, style }: Layout,
  corpus: Corpus,
  hasStatus: boolean,
): Placement {
  const newest = corpus.recent.filter(({ name }) => name.style === style);
  const models: readonly NamedUnit[] = newest.length ? newest : records;
  const { start, category, stateFolders } = inferFolders(records, models, corpus, hasStatus);
  const formOf = ({ name, stem, ending }: NamedUnit): string =>
    start +
    name.form +
    (ending.startsWith(`/${stem}.`) ? `/${name.form}${ending.slice(stem.length + 1)}` : ending);
  const onTop = models.filter(({ folders }) => !folders.length);
  const path = commonest((onTop.length ? onTop : models).slice(-10).map(formOf).reverse()) ?? '';
  // A bare slug would match any name, so it is tried last.
  const looseness = (form: string): number =>
    Number(!form.includes('{{number}}')) + Number(!form.includes(DATE)) - form.length / 1000;
  const others = [...new Map(records.map(formOf).map((form) => [form.toLowerCase(), form])).values()]
    .filter((form) => form.toLowerCase() !== path.toLowerCase())
    .sort((a, b) => looseness(a) - looseness(b));

  const numbers = records.flatMap(({ name }) => name.number ?? []);
  const isYearly = models.some(({ name }) => name.year);
  const per = isYearly
    ? DATE
    : restartsInFolders(records)
      ? (category?.[0] ?? (start.includes(DATE) ? DATE : undefined))
      : undefined;
  const ids = records.map(({ stem }) => kebabCase(stem));
  const repeats = style !== 'number' && new Set(ids).size < ids.length;
  const sorted = [...new Set(numbers.map(Number))].sort((a, b) => a - b);
  const taken = new Set(sorted);
  const slugs = records.flatMap(({ name }) => name.slug ?? []);
  const isSlugOnlyId = records.some(isFolderUnit) && style === 'date' && new Set(slugs).size < slugs.length;
  return {
    spec: {
      path,
      paths: others.length ? others.map((other) => ({ path: other, readOnly: true })) : undefined,
      folder: ownFolders(records) || undefined,
      number: numbers.length
        ? {
            digits: commonest(numbers.filter((one) => /^0\d/.test(one)).map(({ length }) => length)) ?? 1,
            per,
          }
        : undefined,
      slug: inferSlug(dir, models, corpus.recent),
      uniquePer:
        repeats || isSlugOnlyId
          ? [category && !isSlugOnlyId ? category[0] : DATE].filter(
              (name) => name !== DATE || path.includes(DATE),
            )
          : undefined,
    },
    category,
    stateFolders,
    hasGaps: !per && sorted.length > 2 && shareOf(sorted.slice(1), (number) => taken.has(number - 1)) < 0.5,
  };
}

/** Whether some records are folders, and none of those holds another record. */
function ownFolders(records: readonly NamedUnit[]): boolean {
  const folders = records.filter((unit) => isFolderUnit(unit) && (unit.name.slug || unit.name.number));
  const parents = new Set(records.map((unit) => unit.folders.join('/')));
  return folders.length > 0 && !folders.some((unit) => parents.has([...unit.folders, unit.stem].join('/')));
}

/** Whether some folder counts from the start again, with numbers that another has too. */
function restartsInFolders(records: readonly NamedUnit[]): boolean {
  const numbered = records.filter(({ name }) => Number(name.number));
  const numberOf = ({ name }: NamedUnit): number => Number(name.number);
  const folderOf = ({ folders }: NamedUnit): string => folders.join('/');
  const holders = groupBy(numbered, numberOf);
  const isElsewhere = (unit: NamedUnit): boolean =>
    !!holders.get(numberOf(unit))?.some((other) => folderOf(other) !== folderOf(unit));
  return [...groupBy(numbered, folderOf).values()].some(
    (units) =>
      shareOf(units, isElsewhere) >= 0.6 && (units.length > 2 || units.some((unit) => numberOf(unit) === 1)),
  );
}

/** What the folders between the kind's own and its records stand for: a date, a state or a category. */
function inferFolders(
  records: readonly NamedUnit[],
  models: readonly NamedUnit[],
  { all }: Corpus,
  hasStatus: boolean,
): Pick<Placement, 'category' | 'stateFolders'> & { start: string } {
  const trails = records.map(({ folders }) => folders);
  if (trails.every(({ length }) => !length)) return { start: '', stateFolders: [] };
  const dated = ({ folders }: Pick<NamedUnit, 'folders'>): string | undefined => {
    const [year, month, ...deeper] = folders;
    if (!isYear(year) || deeper.length || (month && !/^(?:0[1-9]|1[0-2])$/.test(month))) return undefined;
    return `{{year ${DATE}}}/${month ? `{{month ${DATE}}}/` : ''}`;
  };
  const byDate = commonest(records.map(dated), 1);
  if (byDate) return { start: byDate, stateFolders: [] };

  const tops = [...new Set(trails.map(([top = '']) => top))];
  const isInItsFolder = ({ statements, folders }: Sample): boolean =>
    kebabCase(toText(statements.get('status')?.value)) === folders[0];
  // A few records in another folder, such as `text`, are in a state of that name.
  const areStates =
    (!hasStatus || shareOf(all, isInItsFolder) === 1) &&
    tops.filter(isStateName).length > 1 &&
    tops.every((top) => /^[a-z]/.test(top) && top === kebabCase(top)) &&
    shareOf(trails, ([top = '']) => isStateName(top)) >= 0.8;
  const rest = areStates ? trails.map((trail) => trail.slice(1)) : trails;
  const stateFolders = areStates ? tops : [];
  const start = areStates ? '{{state}}/' : '';
  const paths = rest.map((trail) => trail.join('/'));
  if (!paths.some(Boolean)) return { start, stateFolders };

  const names = tally(paths.filter(Boolean))
    .map(([path]) => path)
    .sort();
  const lately = commonest(
    models.slice(-5).map(({ folders }) => dated({ folders: folders.slice(areStates ? 1 : 0) })),
    0.6,
  );
  const isListed = names.length <= MOST_CATEGORIES && !lately && !rest.some(([top]) => isYear(top));
  const onlyOne = names.length === 1 && !paths.includes('') ? names[0] : undefined;
  const fallback = lately?.replaceAll(DATE, 'today').slice(0, -1) ?? onlyOne;
  const name =
    ['category', 'folder', 'subfolder'].find((one) => !all.some(({ statements }) => statements.has(one))) ??
    'place';
  const field: FieldSpec = {
    type: isListed ? 'choice' : 'text',
    choices: isListed ? names : undefined,
    folders: true,
    in: 'none',
    required: (!fallback && !paths.includes('')) || undefined,
    default: fallback,
  };
  return { start: `${start}{{${name}}}/`, category: [name, field], stateFolders };
}

function inferSlug(dir: string, models: readonly NamedUnit[], recent: readonly Sample[]): KindSpec['slug'] {
  const styles = models.flatMap(({ name: { slug } }) =>
    slug && /[-_ ]|[a-z][A-Z]/.test(slug)
      ? (wordStyleOf(slug.replace(/^[a-z](?=[a-z]*[A-Z][a-z])/, 'A')) ?? 'kebab')
      : [],
  );
  const separator = ({ snake: '_', spaces: ' ', camel: '', kebab: undefined } as const)[
    commonest(styles) ?? 'kebab'
  ];
  const isSkill = models.some(({ path }) => path.endsWith(`/${SKILL_FILE}`));
  const hasKey = (test: (topic: string) => boolean): boolean =>
    shareOf(recent, ({ statements }) =>
      [...statements].some(([topic, { home }]) => home === 'front-matter' && test(topic)),
    ) >= 0.3;
  const isAddress =
    !isSkill &&
    models.some(({ name }) => name.slug) &&
    (dir.split('/').some(isSiteFolder) || hasKey(isSiteKey));
  const slug = { separator, maxLength: isSkill ? 64 : undefined, fixed: isAddress || undefined };
  return Object.values(slug).some((value) => value !== undefined) ? slug : undefined;
}
