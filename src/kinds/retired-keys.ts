// Keys that kind.yaml once had. Nothing reads them: they are only told apart from misspellings.

import type { Mistake } from '../syntax/validate.ts';
import { isMapping, own, type Value } from '../util/value.ts';

/** By where they stood. */
const RETIRED = {
  '': 'start variants review similar repeats steps tally setup scaffold newFile index brief mirrors stale removable',
  'fields.*': 'many except backlink replaces',
  'fields.*.default': 'file key',
  'states.*': 'why requires guard cascade becomes tickAll dropSection note',
  'from.*': 'remove',
  check: 'needs',
  links: 'inverse',
  imitate: 'templates unless',
};

export function retiredKeysIn(yaml: Value): Mistake[] {
  return Object.entries(RETIRED)
    .flatMap(([owner, keys]) =>
      keys.split(' ').flatMap((key) => pathsIn(yaml, `${owner}.${key}`.split('.').filter(Boolean))),
    )
    .map((path) => ({
      path,
      message: `The key '${path.join('.')}' is retired. docketry's CHANGELOG.md says what to write instead. For an unedited copy of a built-in kind, run: docketry update`,
    }));
}

/** The paths in a value that fit a pattern, in which `*` is any key. */
function pathsIn(value: Value | undefined, [step, ...rest]: string[]): string[][] {
  if (step === undefined) return value === undefined ? [] : [[]];
  if (!isMapping(value)) return [];
  return (step === '*' ? Object.keys(value) : [step]).flatMap((key) =>
    pathsIn(own(value, key), rest).map((path) => [key, ...path]),
  );
}
