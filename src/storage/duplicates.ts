// Two records that are files may not have the same name, however each tool spells it.

import { posix } from 'node:path';
import type { Kind, Place } from '../kinds/kind.ts';
import { DocketryError } from '../util/errors.ts';
import { kebabCase, toSlug, wordStyleFor } from '../util/slug.ts';
import { capitalize, fold, isAscii, quoted } from '../util/words.ts';
import type { Collection } from './collection.ts';
import type { KindFile } from './record.ts';

/** A name without what tools write differently: letter case, punctuation, and "and", which may stand for `&`. */
function squash(name: string): string {
  return (isAscii(name) ? name : kebabCase(name))
    .toLowerCase()
    .replace(/[-_ ]and[-_ ]|[^a-z0-9\u0080-\uffff]/g, '');
}

const squashed = new WeakMap<KindFile, string>();

/** The other parts of a path, such as a date. Two files are duplicates only if these are equal as well as the slugs. */
export function scopeOf(kind: Kind, place: Place, values: Record<string, string>): string {
  if (place.pattern.inName.length === 1 && place.pattern.inName[0]?.name === 'slug' && !kind.uniquePer)
    return '';
  const inName = place.pattern.inName
    .filter(({ name }) => name !== 'slug' && name !== 'state')
    .map(({ key }) => key);
  return [...inName, ...(kind.uniquePer ?? [])].map((key) => fold(values[key] ?? '')).join('/');
}

/**
 * Finds an existing file for this record: one with the same slug, or one that another tool named differently for the
 * same title. Only files with similar names are opened.
 */
export function findTwin(
  collection: Collection,
  title: string,
  slug: string,
  scope: string,
  except?: string,
): KindFile | undefined {
  const { kind } = collection;
  // Some tools drop every letter that is not ASCII.
  const [name, asciiName] = [squash(slug), squash(title.normalize('NFD').replace(/[^ -~]/g, ''))];
  // A quick test first: the name's last letters in order, with only punctuation or "and" between them.
  const spread = (letters: string): string => [...letters.slice(-6)].join('(?:[^a-z\\d]|and)*');
  const mayBeAlike = new RegExp(
    ['[^ -~]', ...[name, asciiName].filter((one) => one && isAscii(one)).map(spread)].join('|'),
    'i',
  );
  return collection
    .filesWhere((path) => mayBeAlike.test(path))
    .find((file) => {
      const other = squashed.get(file) ?? squash(file.values.slug ?? '');
      squashed.set(file, other);
      if (other !== name && !(other && other === asciiName)) return false;
      if (file.path === except || scopeOf(kind, file.place, file.values) !== scope) return false;
      if (wordStyleFor(kind.slug) || toSlug(file.values.slug ?? '', kind.slug) === slug) return true;
      const records = collection.read(file);
      return (
        !(records instanceof DocketryError) &&
        records.some((record) => toSlug(record.title, kind.slug) === slug)
      );
    });
}

export function assertNoTwin(collection: Collection, title: string, file: KindFile, except?: string): void {
  const { slug, number } = file.values;
  if (!slug || number) return;
  const twin = findTwin(collection, title, slug, scopeOf(collection.kind, file.place, file.values), except);
  if (twin) throw alreadyExists(collection.kind, title, twin);
}

export function alreadyExists(kind: Kind, title: string, twin: KindFile): DocketryError {
  const isCut = toSlug(title, kind.slug).length < toSlug(title).length;
  const hint = isCut ? '. The name is cut short, so if this is another record, name it with --slug' : '';
  const folder = twin.place.pattern.has('state') ? twin.values.state : posix.dirname(twin.path);
  return new DocketryError(
    'duplicate',
    `${capitalize(kind.name)} ${quoted(title)} already exists in ${folder}/ as ${posix.basename(twin.path)}${hint}`,
  );
}
