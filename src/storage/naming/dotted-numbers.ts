// Numbers such as `7.1`, which is the first child of `7`.

import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { type Fields, toText } from '../../util/value.ts';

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
