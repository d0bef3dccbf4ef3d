// The words `field=value`, `field+=value` and `field-=value` of a command line.

import type { Edit } from '../engine/edit-record.ts';
import { DocketryError } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import { quoted } from '../util/words.ts';

const ASSIGNMENT = /^([A-Za-z][\w-]*?)([+-]?=)(.*)$/s;

export const isAssignment = (word: string): boolean => ASSIGNMENT.test(word);

export function toChanges(words: readonly string[]): Pick<Edit, 'fields' | 'add' | 'remove'> {
  const all = words.map((word) => {
    const [, name, operator, value = ''] = ASSIGNMENT.exec(word) ?? [];
    if (!name) throw new DocketryError('usage', `Expected field=value, got ${quoted(word)}`);
    return { name, operator, value };
  });
  const valuesAfter = (wanted: string): [string, string[]][] =>
    [
      ...groupBy(
        all.filter(({ operator }) => operator === wanted),
        ({ name }) => name,
      ),
    ].map(([name, group]) => [name, group.map(({ value }) => value)]);
  return {
    fields: Object.fromEntries(valuesAfter('=').map(([name, values]) => [name, values.at(-1)])),
    add: Object.fromEntries(valuesAfter('+=')),
    remove: Object.fromEntries(valuesAfter('-=')),
  };
}
