// What a name in a filter, a sort or a column means. One that nothing has is a typing mistake, not an empty answer.

import { loadKinds } from '../kinds/catalog.ts';
import { startName } from '../kinds/fields/inputs.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { LINK_NAMES, splitAtLink } from '../kinds/link-names.ts';
import { collectionOf } from '../storage/collection.ts';
import { DERIVED_PROPERTIES, OWN_PROPERTIES } from '../syntax/condition.ts';
import { DocketryError } from '../util/errors.ts';
import { didYouMean } from '../util/suggest.ts';
import { quoted } from '../util/words.ts';
import { isAssigneeName } from './claims/assignees.ts';
import type { RecordTest } from './filter.ts';
import { linkNamed, type Scope } from './scope.ts';

const fieldNames = (kinds: readonly Kind[]): string[] => [
  ...new Set([
    ...OWN_PROPERTIES,
    ...kinds.flatMap((kind) => [startName(kind), ...kind.fields.map(({ name }) => name)]),
    ...DERIVED_PROPERTIES,
  ]),
];

/** Whether a name has a meaning in these kinds, whatever their files hold. */
export function isDeclared(scope: Scope, kinds: readonly Kind[], name: string): boolean {
  return (
    fieldNames(kinds).includes(name) || isAssigneeName(name) || isLinkIn(scope, kinds, splitAtLink(name)[0])
  );
}

export const isLinkIn = (scope: Pick<Scope, 'draft'>, kinds: readonly Kind[], name: string): boolean =>
  kinds.some((kind) => linkNamed(scope, kind, name));

/** The name as the kinds or their records spell it. */
export function resolveName(scope: Scope, kinds: readonly Kind[], given: string): string {
  const spellings = [...new Set([given, given.toLowerCase().replaceAll('-', '_')])];
  for (const name of spellings) {
    const [link, rest] = splitAtLink(name);
    if (rest && isLinkIn(scope, kinds, link))
      return `${link}.${resolveName(scope, kindsBeyond(scope, kinds, link), rest)}`;
    if (
      isDeclared(scope, kinds, name) ||
      someRecord(scope, kinds, ({ fields }) => Object.hasOwn(fields, name))
    )
      return name;
  }
  const [fields, links] = [fieldNames(kinds), [...LINK_NAMES.keys()]];
  const hint = didYouMean(given, [...fields, ...links]);
  // All the kinds together have too many fields to be read.
  const shown =
    kinds.length > 1
      ? `${fieldNames([]).join(', ')}, and those that docketry kinds lists`
      : fields.join(', ');
  throw new DocketryError(
    'invalid-value',
    `Unknown field ${quoted(given)}.${hint} Fields: ${shown}. Links: ${links.join(', ')}`,
  );
}

/** The kinds that a link from these can lead to. */
export function kindsBeyond(scope: Scope, kinds: readonly Kind[], link: string): Kind[] {
  const all = loadKinds(scope.draft.workspace).kinds;
  const targets = kinds.flatMap((kind) => (linkNamed(scope, kind, link) ? [fieldOf(kind, link)?.kind] : []));
  return targets.includes(undefined) ? all : all.filter(({ name }) => targets.includes(name));
}

/** Reads only until it finds one. */
export function someRecord({ draft }: Scope, kinds: readonly Kind[], test: RecordTest): boolean {
  return kinds.some((kind) => {
    const collection = collectionOf(draft, kind);
    return collection.files().some((file) => {
      const records = collection.read(file);
      return Array.isArray(records) && records.some(test);
    });
  });
}
