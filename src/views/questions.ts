// A kind's inputs as inquirer questions, for plop and for the command.
import { defaultAnswer, type Interview, isNeeded, promptFor, withAnswers } from '../engine/prompting.ts';
import { captionOf, startName } from '../kinds/fields/inputs.ts';
import { isOnScale } from '../kinds/fields/ranks.ts';
import { holdsMany } from '../kinds/fields/values.ts';
import type { Field } from '../kinds/kind.ts';
import { isBlank, toList, toText } from '../util/value.ts';
import { withoutControls } from './style.ts';

export type Question = { name: string; message: string; default?: string | boolean | string[] } & (
  | { type: 'input' | 'confirm'; choices?: never }
  | { type: 'list' | 'checkbox'; choices: { name: string; value: string }[]; pageSize: number; loop: false }
);

const YES_OR_NO = [
  { name: 'Yes', value: 'true' },
  { name: 'No', value: 'false' },
];

/** Its words and its default may depend on the earlier answers. Its type does not. */
export function questionFor(interview: Interview, input: Field): Question {
  const { kind } = interview;
  const { name, type, labels = {} } = input;
  const fallback = defaultAnswer(interview, input);
  const isStart = !kind.isGenerator && name === startName(kind);
  const isOptional = !isNeeded(interview, input) && fallback === undefined && !isStart;
  const prompt = promptFor(interview, input);
  const worded = (usual: string): string => withoutControls(prompt ?? usual);

  // A record may leave a boolean unset, which a yes or no cannot say.
  if (type === 'boolean' && (input.required === true || input.default !== undefined))
    return { name, type: 'confirm', message: worded(`${captionOf(input)}?`), default: fallback === true };

  const choices =
    type === 'boolean'
      ? YES_OR_NO
      : input.choices?.map(({ name: value }) => ({
          name: withoutControls(
            Object.hasOwn(labels, value) ? withAnswers(interview, labels[value] ?? '') : value,
          ),
          value,
        }));
  if (choices) {
    const list = { name, message: worded(`${captionOf(input)}:`), pageSize: 15, loop: false } as const;
    if (holdsMany(input))
      return { ...list, type: 'checkbox', choices, default: toList(fallback).map(toText) };
    const skip = { name: input.default === undefined ? '(none)' : '(automatic)', value: '' };
    return {
      ...list,
      type: 'list',
      choices: isOptional ? [skip, ...choices] : choices,
      ...(fallback !== undefined && { default: toText(fallback) }),
    };
  }

  const hints = [
    type === 'date' && 'YYYY-MM-DD',
    holdsMany(input) && 'comma-separated',
    isOptional && 'optional',
  ].filter(Boolean);
  const hint = hints.length ? ` (${hints.join(', ')})` : '';
  const caption = captionOf(input) + (type === 'date' && !/date$/i.test(name) ? ' date' : '');
  return {
    name,
    type: 'input',
    message: prompt === undefined ? `${caption}${hint}:` : withoutControls(prompt + hint),
    ...(!isBlank(fallback) && { default: withoutControls(toList(fallback).map(toText).join(', ')) }),
  };
}

export const variesWithAnswers = (input: Field): boolean =>
  `${input.prompt}${input.default}${Object.values(input.labels ?? {})}`.includes('{{') ||
  typeof input.required === 'object' ||
  !!input.when;

/** A prompt has one line, so there a list is written with commas. */
export function typedAnswer(input: Field, typed: unknown): unknown {
  return byIndex(input, holdsMany(input) && typeof typed === 'string' ? typed.split(',') : typed);
}

/**
 * As in plop, a number names a choice by its place, from 0. Not where it could mean another: `1` among `p1` and `p2`,
 * or as a priority.
 */
export function byIndex(input: Field, given: unknown): unknown {
  if (Array.isArray(given)) return given.map((one) => byIndex(input, one));
  const { choices = [], labels = {} } = input;
  const words = [...choices.map(({ name }) => name), ...Object.values(labels)];
  if (typeof given !== 'string' || words.some((word) => /\d/.test(word) || isOnScale(word))) return given;
  const named = (text: string): string => (/^\s*\d+\s*$/.test(text) && choices[Number(text)]?.name) || text;
  return holdsMany(input) ? given.split(',').map(named).join() : named(given);
}
