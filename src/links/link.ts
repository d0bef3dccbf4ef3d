import type { Draft } from '../changes/draft.ts';
import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import { LINK_TYPES, type LinkType } from '../kinds/schema.ts';
import type { StoredRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import type { RecordIndex } from './record-index.ts';

export interface Edge {
  from: StoredRecord;
  /** One of the link types, or the name of a ref field such as `project`. */
  type: string;
  to: StoredRecord;
}

/** A link to be written. One to a file, a commit or a URL gives its ref. */
export interface NewLink extends Omit<Edge, 'to'> {
  to: StoredRecord | string;
}

/** A link as a file has it. An end that names no record is undefined. */
export interface KeptLink {
  from: StoredRecord | undefined;
  type: string;
  to: StoredRecord | undefined;
  store: Store;
  path: string;
  line?: number | undefined;
  /** The link's ends and type, as the file spells them. */
  written: { from: string; type: string; to: string };
}

/** With only `now`, adds a link. With only `old`, removes one. With both, replaces `old` by `now`. */
export interface LinkChange {
  old?: KeptLink | undefined;
  now?: NewLink | undefined;
}

/** One place where links are kept. */
export interface Store {
  read(draft: Draft, index: RecordIndex): KeptLink[];
  /** Left out by a store that takes no new links. */
  accepts?(link: NewLink): boolean;
  /** Whether a link stays here when its target changes, even if it would not be accepted as a new one. */
  keepsItsOwn?: boolean;
  write?(draft: Draft, changes: readonly LinkChange[]): void;
}

/** The front matter keys that hold links, with their types. */
export const LINK_KEYS: ReadonlyMap<string, LinkType> = new Map([
  ...LINK_TYPES.map((type) => [type, type] as const),
  ['relates_to', 'related'],
  ['depends-on', 'depends_on'],
]);

/** The link type that a key stands for in this kind. A kind's own field named `parent` keeps its meaning. */
export function linkTypeIn(kind: Kind, key: string): LinkType | undefined {
  const own = key === 'parent' && fieldOf(kind, key);
  return own ? own.link : LINK_KEYS.get(key);
}

/** The types in which a cycle makes no sense. */
export const ORDERED_TYPES: readonly string[] = LINK_TYPES.filter((type) => type !== 'related');

export function parseLinkType(given: string): LinkType {
  const type = LINK_KEYS.get(given.toLowerCase().replaceAll('-', '_'));
  if (type) return type;
  throw new DocketryError(
    'invalid-value',
    `Invalid link type ${quoted(given)}. Valid types: ${LINK_TYPES.join(', ')}`,
  );
}

export const linkTypeOf = (field: Field): string => field.link ?? field.name;

/** The ref field in which a kind keeps links of this type to that kind. */
export function linkField(kind: Kind, type: string, target: Kind): Field | undefined {
  return kind.fields.find(
    (field) => field.type === 'ref' && linkTypeOf(field) === type && field.kind === target.name,
  );
}
