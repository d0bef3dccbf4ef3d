import type { Kind } from '../../kinds/kind.ts';
import { kebabCase } from '../../util/slug.ts';

/** Ids are equal whatever their letter case, punctuation and leading zeros. */
export function idKey(kind: Kind, id: string): string {
  const grouped = kind.number?.per && /^(.+)\/0*(\d{1,7})$/.exec(id);
  if (grouped) return `${kebabCase(grouped[1] ?? '')}/${grouped[2]}`;
  const key = kebabCase(id);
  return kind.number ? key.replace(/^(?:[a-z]+(?:-[a-z]+)?-?)?0*(\d{1,7})$/, '$1') : key;
}
