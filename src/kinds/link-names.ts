// The names by which a filter follows links, in either direction.

import { own } from '../util/value.ts';
import type { Kind } from './kind.ts';
import { INVERSE_NAMES, LINK_TYPES } from './schema.ts';

export interface LinkName {
  /** A link type, or the name of a ref field. Undefined for links of every type. */
  type: string | undefined;
  direction: 'out' | 'in' | 'both';
}

/** The names that need no ref field, with what each follows. */
export const LINK_NAMES: ReadonlyMap<string, LinkName> = new Map([
  ...LINK_TYPES.flatMap((type): [string, LinkName][] =>
    type === 'related'
      ? [[type, { type, direction: 'both' }]]
      : [
          [type, { type, direction: 'out' }],
          [own<string>(INVERSE_NAMES, type) ?? `${type}_of`, { type, direction: 'in' }],
        ],
  ),
  ['linked', { type: undefined, direction: 'both' }],
]);

/** What a name follows from a record of this kind. A field of that name that is no ref keeps its meaning. */
export function readLinkName(
  kind: Kind,
  name: string,
  allKinds: () => readonly Kind[],
): LinkName | undefined {
  const field = kind.fields.find((one) => one.name === name);
  if (field?.type === 'ref') return { type: name, direction: name === 'related' ? 'both' : 'out' };
  // Front matter under the name of a link type is read as links, even where the kind calls it a list.
  if (field && (name === 'parent' || !LINK_TYPES.some((type) => type === name))) return undefined;
  if (LINK_NAMES.has(name) || !name.endsWith('_of')) return LINK_NAMES.get(name);
  const type = name.slice(0, -'_of'.length);
  const isLink =
    LINK_TYPES.some((one) => one === type) ||
    allKinds().some(({ fields }) => fields.some((one) => one.type === 'ref' && one.name === type));
  return isLink ? { type, direction: 'in' } : undefined;
}

/** `parent.area` is the link `parent` and the rest, `area`. A name with no dot has no rest. */
export function splitAtLink(name: string): [link: string, rest: string | undefined] {
  const dot = name.indexOf('.');
  return dot === -1 ? [name, undefined] : [name.slice(0, dot), name.slice(dot + 1)];
}

/** The words that open a line with a link, each with what the link is. */
export function linkPhrases({ links }: Kind): { type: string; isInverse: boolean; words: string }[] {
  return Object.entries(links?.phrases ?? {})
    .flatMap(([name, words]) => {
      const link = LINK_NAMES.get(name);
      return link?.type ? { type: link.type, isInverse: link.direction === 'in', words } : [];
    })
    .sort((a, b) => Number(a.isInverse) - Number(b.isInverse));
}
