import type { Kind } from '../kinds/kind.ts';
import { DocketryError } from '../util/errors.ts';

export function cannotHold(kind: Kind, what: string): DocketryError {
  return new DocketryError(
    'invalid-value',
    `The ${kind.name} format cannot hold this ${what}: it would not read back as given`,
  );
}
