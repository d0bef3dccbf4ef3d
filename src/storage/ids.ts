// Ids as text: when two are the same, numbers with parts such as `7.1`, and the hashes that name an entry which has
// no id of its own.

import type { Kind } from '../kinds/kind.ts';
import { fieldOf } from '../kinds/kind.ts';
import { isGuest } from '../kinds/places/declared-places.ts';
import { fnv1a } from '../util/hash.ts';
import { kebabCase } from '../util/slug.ts';
import { type Fields, toText } from '../util/value.ts';
import { isAscii } from '../util/words.ts';

/** Such as `billing/3` or `billing/ADR-003`. */
const GROUPED = /^(.+)\/(?:[a-z]+[-_ ]?)?0*(\d{1,7})$/i;

/** Ids are equal whatever their letter case, punctuation and leading zeros. */
export function idKey(kind: Kind, id: string): string {
  const grouped = (kind.number?.per || kind.logs.length > 0) && GROUPED.exec(id);
  if (grouped) {
    const [group, number = ''] = [kebabCase(grouped[1] ?? ''), grouped[2]];
    return group === kind.logs[0]?.alias ? number : `${group}/${number}`;
  }
  const dotted = kind.number?.dotted && /^(?:[a-z][a-z_-]*)?(\d{1,7}(?:\.\d{1,7})+)$/i.exec(id)?.[1];
  if (dotted) return dotted.replace(/\b0+(?=\d)/g, '');
  const key = kebabCase(id);
  return kind.number ? key.replace(/^(?:[a-z]+(?:-[a-z]+)?-?)?0*(\d{1,7})$/, '$1') : key;
}

/** A bare number that is written in one of several logs names a record of that log. */
export function idNear(kind: Kind, id: string, near: { group?: string | undefined } | undefined): string {
  const isInLog = near?.group && kind.logs.some(({ name }) => name === near.group);
  return isInLog && !GROUPED.test(id) && /^\d+$/.test(idKey(kind, id))
    ? `${near.group}/${idKey(kind, id)}`
    : id;
}

/** A text such as `ADR-007` or `7. Tea` with another number, padded as it was. */
export function withNumber(text: string, old: string, number: string): string {
  return text.replace(/\d+/, (digits) => {
    if (Number(digits) !== Number(old)) return digits;
    return digits === old
      ? number
      : String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0');
  });
}

const partsOf = (number = ''): number[] => number.split('.').map(Number);

export function compareDotted(a: string | undefined, b: string | undefined): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  const at = left.findIndex((part, index) => part !== right[index]);
  return at === -1 ? left.length - right.length : (left[at] ?? 0) - (right[at] ?? -1) || 0;
}

/** The part of a number that counts the children of `parent`, or with no parent its first part. */
export function partBelow(parent: string | undefined, number: string | undefined): string | undefined {
  const [above, parts] = [parent ? partsOf(parent) : [], number?.split('.') ?? []];
  return above.every((part, index) => part === Number(parts[index])) ? parts[above.length] : undefined;
}

/** The number below which a child is numbered, in a kind with dotted numbers. */
export function parentNumber(kind: Kind, { fields }: { fields: Fields }): string | undefined {
  const isOwnKind = kind.number?.dotted && fieldOf(kind, 'parent')?.kind === kind.name;
  return isOwnKind ? /\d[\d.]*$/.exec(toText(fields.parent))?.[0] : undefined;
}

/** Drops link destinations before hashing, so that an entry keeps its id when a file that it links to is renamed. */
const withoutTargets = (text: string): string => text.replace(/\]\([^()]{0,2000}\)|\[/g, '');

/** An id hashed from the entry's values. It needs no marker in the file, and survives edits to other lines. */
export function fingerprint(names: readonly string[], fields: Fields): string {
  return hashOf(names.map((name) => `${withoutTargets(toText(fields[name]))}\n`).join(''));
}

function hashOf(text: string): string {
  const hash = fnv1a(isAscii(text) ? text : text.normalize());
  // A leading letter keeps it from being taken for a number.
  return (10 * 36 ** 5 + (hash % (26 * 36 ** 5))).toString(36);
}

/** The heading or the entry that an entry stands under, and what that stands under in turn. The last is its file. */
export interface Container {
  name: string;
  outer: Container | undefined;
}

interface Placed {
  kind: Kind;
  id: string;
  fingerprint?: string | undefined;
  under?: Container | undefined;
}

/** The id of an entry that stays where it is, with its place after `~`. That decides if an editor adds a twin. */
export function hintedId(record: Placed): string | undefined {
  const place = isGuest(record.kind) ? placeIdsOf(record).at(-1) : undefined;
  return place && `${record.id}~${place.slice(-6)}`;
}

/** The ids that name an entry by its place: by what it stands under, then by that and what is above it, and so on. */
export function placeIdsOf({ fingerprint, under }: Placed): string[] {
  const ids: string[] = [];
  let place = '';
  for (let container = under; container && fingerprint; container = container.outer) {
    place += `${withoutTargets(container.name)}\n`;
    ids.push(`${fingerprint}-${hashOf(place)}`);
  }
  return ids;
}

/** The entry that one of those ids names. */
export function findByPlace<T extends Placed>(records: readonly T[], kind: Kind, ref: string): T | undefined {
  const [, id, words, place] = /^((\w{6})(?:-\d+)?)[-~]([a-z]\w{5})$/.exec(ref) ?? [];
  const twins = words ? records.filter((one) => one.fingerprint === words && one.kind === kind) : [];
  const there = twins.filter((one) => placeIdsOf(one).includes(`${words}-${place}`));
  const isNamed = (one: T): boolean => one.id === id && ref.includes('~');
  return there.find(isNamed) ?? there[0] ?? twins.find(isNamed);
}
