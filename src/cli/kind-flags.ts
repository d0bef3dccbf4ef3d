// A kind's inputs as flags.

import { Option } from 'commander';
import { flagOf, inputsOf, isMandatory, plainPrompt } from '../kinds/fields/inputs.ts';
import { holdsMany } from '../kinds/fields/values.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { describeCondition } from '../kinds/kind.ts';
import { isReservedFieldName } from '../kinds/validate/kind-mistakes.ts';
import { isBlank } from '../util/value.ts';
import { withoutControls } from '../views/style.ts';
import { repeatable } from './context.ts';

/**
 * The flags that give an input, with the one to show first. `wantSaga` is `--want-saga`, unless that
 * means something else, and also `--wantsaga`.
 */
export function flagsFor(kind: Kind, input: Field): [string, ...string[]] {
  const flag = flagOf(input);
  const hyphenated = flagOf({ name: input.name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-') });
  if (hyphenated === flag) return [flag];
  const isTaken =
    isReservedFieldName(hyphenated) || inputsOf(kind).some((other) => flagOf(other) === hyphenated);
  return isTaken ? [flag] : [hyphenated, flag];
}

/** Whether its flag takes no value. A bare `--version` is docketry's own. */
export const isSwitch = (input: Field): boolean => input.type === 'boolean' && flagOf(input) !== 'version';

export function optionFor(input: Field, flag: string): Option {
  const placeholder =
    input.type === 'date'
      ? 'YYYY-MM-DD'
      : input.type === 'ref'
        ? 'ref'
        : input.type === 'number'
          ? 'number'
          : 'value';
  const isShown =
    !isBlank(input.default) && typeof input.default !== 'object' && !String(input.default).includes('{{');
  const notes = [
    isMandatory(input) && 'required',
    typeof input.required === 'object' && `required when ${describeCondition(input.required)}`,
    input.when && `only when ${describeCondition(input.when)}`,
    input.choices?.length && `one of: ${input.choices.map((choice) => choice.name).join(', ')}`,
    isShown && `default: ${input.default}`,
    holdsMany(input) && 'repeatable',
  ].filter(Boolean);
  const help = [input.description ?? plainPrompt(input), notes.length ? `(${notes.join('; ')})` : '']
    .filter(Boolean)
    .join(' ');
  const option = new Option(`--${flag}${isSwitch(input) ? '' : ` <${placeholder}>`}`, withoutControls(help));
  return holdsMany(input) ? option.argParser(repeatable) : option;
}

export function exampleFor(kind: Kind): string {
  const [first, ...others] = inputsOf(kind);
  const flags = others
    .filter(
      (input) =>
        input.default === undefined &&
        (isMandatory(input) || (input.required && input.tag && input.type !== 'ref')),
    )
    .map((input) => {
      const value =
        input.choices?.[0]?.name ??
        /such as (\S+)$/i.exec(input.description ?? '')?.[1] ??
        { date: '2031-12-31', number: '1', ref: `${input.kind}:ID` }[input.type as string] ??
        'example';
      return ` --${flagsFor(kind, input)[0]} ${/\s/.test(value) ? `"${value}"` : value}`;
    });
  const argument = kind.isGenerator
    ? first && (first.choices?.[0]?.name ?? 'example')
    : '"Fix the garden gate"';
  return ['new', kind.name, argument].filter(Boolean).join(' ') + flags.join('');
}
