// From a record to its path: which of its kind's patterns applies, and what fills it.

import { holds, namesIn } from '../kinds/conditions.ts';
import { missing } from '../kinds/fields/values.ts';
import {
  type Field,
  fieldOf,
  findChoice,
  formatInPath,
  inDir,
  type Kind,
  type Place,
  type Subject,
} from '../kinds/kind.ts';
import { type Placeholder, SUBFOLDERS } from '../kinds/places/path-pattern.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { DATE_PARTS } from '../templates/helpers.ts';
import { formatDate } from '../util/date-format.ts';
import { isDate } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { restyle, toSlug, wordStyleFor } from '../util/slug.ts';
import { splice } from '../util/splice.ts';
import { own, toText } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import type { KindFile } from './record.ts';
import type { Identity } from './template-values.ts';

export function mayBeInPath(kind: Kind, { name }: Field): boolean {
  return (
    name !== 'title' &&
    kind.places.some(({ pattern, when }) => pattern.has(name) || namesIn(when).includes(name))
  );
}

export function valueInPath({ values, place }: KindFile, field: Field): string | undefined {
  if (!place.when && !place.pattern.has(field.name)) return undefined;
  const compact = field.type === 'date' ? values[`compact ${field.name}`] : undefined;
  const year = field.format === 'MM-DD' && values[field.name] && values[`year ${field.name}`];
  if (year) return `${year}-${values[field.name]}`;
  const value = compact?.replace(/^(\d{4})(\d\d)/, '$1-$2-') ?? own(values, field.name);
  return field.name === 'title' ? undefined : value;
}

/** The path patterns that apply to a record with this state and these fields. */
export function placesFor(kind: Kind, subject: Subject): Place[] {
  const specific = kind.places.filter((place) => place.when && holds(kind, place.when, subject));
  return specific.length ? specific : kind.places.filter((place) => !place.when);
}

/**
 * Chooses a record's path pattern. It prefers that of `like`: the record's own file, or the one that a new record
 * copies.
 */
export function choosePlace(kind: Kind, subject: Subject, like: KindFile | undefined, isNew: boolean): Place {
  // If `like` is named in a way that the kind does not declare, keep that way.
  if (like && !kind.places.includes(like.place)) return like.place;
  const places = placesFor(kind, subject).filter((place) => !isNew || !place.readOnly);
  const canFill = (place: Place): boolean =>
    isNew || !place.pattern.has('number') || like?.values.number !== undefined;
  const place = places.find((one) => one === like?.place) ?? places.find(canFill);
  if (place) return place;
  throw new DocketryError(
    'not-allowed',
    `The kind '${kind.name}' has no path for this record in the state ${subject.state}`,
  );
}

/** The record's path. Parts of the current one stay as they are spelled, unless named in `changed`. */
export function renderPath(
  kind: Kind,
  place: Place,
  identity: Identity,
  current?: KindFile,
  changed: string[] = [],
): string {
  const path = place.pattern.render((placeholder) => {
    const isKept = current && !changed.includes(placeholder.name);
    if (isKept && current.place === place) return current.values[placeholder.key] ?? '';
    return (isKept && current.values[placeholder.key]) || pathPart(kind, placeholder, identity);
  }, current?.values[SUBFOLDERS]);
  // A stand-in keeps its own name, which its pattern may leave open.
  const depth = current?.place === place && place.standsInFor ? place.pattern.depthInRecordFolder : 0;
  const named =
    current && depth
      ? [...path.split('/').slice(0, -depth), ...current.path.split('/').slice(-depth)].join('/')
      : path;
  return withManner(inDir({ dir: current?.dir ?? kind.dir }, named), current);
}

export function pathPart(kind: Kind, { name, helper }: Placeholder, identity: Identity): string {
  if (name === 'state' || name === 'slug' || name === 'number') return identity[name] ?? '';
  const field = fieldOf(kind, name);
  const text = toText(identity.fields[name]);
  // A choice names a folder that is there already, so it keeps its spelling.
  const listed = field?.folders && findChoice(field, text)?.name;
  if (listed && !listed.split('/').includes('..')) return listed;
  if (field?.folders)
    return text
      .split('/')
      .flatMap((folder) => (folder ? folderName(name, folder) : []))
      .join('/');
  if (!field || !text) throw missing(name);
  if (field.type === 'date' && isDate(text))
    return (helper && DATE_PARTS[helper]?.of(text)) || formatDate(text, formatInPath(field));
  return findChoice(field, text)?.slug ?? folderName(name, text);
}

function folderName(field: string, text: string): string {
  const slug = toSlug(text);
  if (/^\.\.?$|[/\\]\.\.|\.\.[/\\]/.test(text) || !slug) {
    throw new DocketryError(
      'invalid-value',
      `Invalid ${field} ${quoted(text)}. It goes into a path, so it needs a letter or digit and no '..'`,
    );
  }
  // Keep `my_area` as typed. Its slug, `my-area`, would make a second folder beside the one that the user means.
  return text.includes('_') && text.replaceAll('_', '-') === slug ? text : slug;
}

export function slugFor(kind: Kind, title: string, given?: string): string {
  const slug = restyle(toSlug(given ?? title, kind.slug), given ?? title, wordStyleFor(kind.slug));
  const name = given === undefined ? 'title' : 'slug';
  if (!slug) {
    throw new DocketryError(
      'invalid-value',
      `Invalid ${name} ${quoted(given ?? title)}. It needs at least one letter or digit to name the file`,
    );
  }
  const pattern = kind.slug?.pattern;
  if (pattern && !new RegExp(pattern, 'u').test(slug)) {
    throw new DocketryError(
      'invalid-value',
      `The ${name} gives the file name '${slug}', but a name of this kind must match ${pattern}. Give one with --slug`,
    );
  }
  return kind.slug?.keepCase ? restyle(slug, given ?? title, 'spaces').replaceAll(' ', '-') : slug;
}

/** Gives a path the extension and the prefix's letter case of `like`: beside `RDR-7.mdx`, `rdr-8.md` is `RDR-8.mdx`. */
export function withManner(given: string, like: KindFile | undefined): string {
  const extension = /\.\w+$/.exec(like?.path ?? '')?.[0] ?? '';
  const isAlike =
    given.toLowerCase().endsWith(extension.toLowerCase()) || (isMarkdown(given) && isMarkdown(extension));
  const path = extension && isAlike ? given.replace(/\.\w+$/, extension) : given;
  const start = path.lastIndexOf('/') + 1;
  const [prefix = ''] =
    /^[a-z]+[-_](?=\d)/i.exec(like?.path.slice(like.path.lastIndexOf('/') + 1) ?? '') ?? [];
  const span = { start, end: start + prefix.length };
  return path.slice(span.start, span.end).toLowerCase() === prefix.toLowerCase()
    ? splice(path, span, prefix)
    : path;
}

/** In a numbered kind whose files are named by date instead, that date is the record's id and not one of its fields. */
export const isDateAnId = (kind: Kind, place: Place): boolean => place.isDated && kind.number !== undefined;
