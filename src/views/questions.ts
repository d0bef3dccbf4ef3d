// A kind's inputs as inquirer questions, for plop and for the command.
import { captionOf } from '../kinds/fields/inputs.ts';
import { holdsMany } from '../kinds/fields/values.ts';
import type { Field } from '../kinds/kind.ts';
import { isBlank } from '../util/value.ts';

export type Question = { name: string; message: string; default?: string } & (
  | { type: 'input' }
  | { type: 'list'; choices: { name: string; value: string }[]; pageSize: number; loop: false }
);

export function questionFor(input: Field, isStart = false): Question {
  const fallback =
    typeof input.default === 'object' ||
    input.detect ||
    String(input.default).includes('{{') ||
    isBlank(input.default)
      ? undefined
      : String(input.default);
  const isOptional = !input.required && fallback === undefined && !isStart;
  const base = { name: input.name, ...(fallback !== undefined && { default: fallback }) };
  const names = input.type === 'boolean' ? ['true', 'false'] : input.choices?.map((choice) => choice.name);
  if (names && !holdsMany(input)) {
    const skip = isOptional
      ? [{ name: input.default === undefined ? '(none)' : '(automatic)', value: '' }]
      : [];
    const choices = [...skip, ...names.map((name) => ({ name, value: name }))];
    return { ...base, type: 'list', message: `${captionOf(input)}:`, choices, pageSize: 15, loop: false };
  }
  const hints = [
    input.type === 'date' && 'YYYY-MM-DD',
    holdsMany(input) && 'comma-separated',
    isOptional && 'optional',
  ].filter(Boolean);
  const caption = captionOf(input) + (input.type === 'date' && !/date$/i.test(input.name) ? ' date' : '');
  return { ...base, type: 'input', message: `${caption}${hints.length ? ` (${hints.join(', ')})` : ''}:` };
}

/** A prompt has one line, so there a list is written with commas. */
export function typedAnswer(input: Field, typed: unknown): unknown {
  return holdsMany(input) && typeof typed === 'string' ? typed.split(',') : typed;
}
