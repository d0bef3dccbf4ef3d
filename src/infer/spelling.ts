// Where the records keep a field, and under which names.

import type { FieldSpec } from '../kinds/schema.ts';
import { fold, spaced } from '../util/words.ts';
import type { Statement } from './folder/sample.ts';
import { commonest, tally } from './tally.ts';

const LATELY = 30;

/** The values that the newest statements use come first. */
function byUse<Value>(values: readonly Value[]): Value[] {
  return [...new Set([...tally(values.slice(-LATELY)), ...tally(values)].map(([value]) => value))];
}

export function usualSpelling(stated: readonly Statement[]): string {
  return byUse(stated.map(({ written }) => written))[0] ?? '';
}

/** Leaves out whatever a field of this name has by default. */
export function locate(
  name: string,
  stated: readonly Statement[],
): Pick<FieldSpec, 'in' | 'key' | 'label' | 'aliases' | 'file'> {
  const spellingsIn = (home: Statement['home']): string[] =>
    byUse(stated.filter((one) => one.home === home).map(({ written }) => written));
  const [[key, ...otherKeys], [label, ...otherLabels]] = [spellingsIn('front-matter'), spellingsIn('label')];
  const plain = (text = ''): string => fold(spaced(text));
  const aliases = [
    ...otherKeys.filter((other) => fold(other) !== fold(key ?? '') && fold(other) !== fold(name)),
    ...otherLabels.filter((other) => plain(other) !== plain(label)),
  ];
  const homes = byUse(stated.map(({ home }) => home));
  return {
    file: commonest(stated.map(({ file }) => file)),
    in: homes.length > 1 ? homes : homes[0] === 'label' ? 'label' : undefined,
    key: key === name ? undefined : key,
    label: label && plain(label) !== plain(name) ? label : undefined,
    aliases: aliases.length ? [...new Map(aliases.map((alias) => [fold(alias), alias])).values()] : undefined,
  };
}
