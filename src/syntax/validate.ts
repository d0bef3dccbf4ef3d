import type * as z from 'zod/mini';
import { DocketryError } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { didYouMean } from '../util/suggest.ts';
import type { ParsedYaml } from './front-matter/yaml.ts';

export interface Mistake {
  path: PropertyKey[];
  message: string;
}

/** Gives a key of a schema its description. Only the script that writes the reference keeps them. */
export type Describe = <Schema extends z.ZodMiniType>(schema: Schema, description: string) => Schema;

export const undescribed: Describe = (schema) => schema;

/** Checks a value against a schema, and words what is wrong for the person who wrote it. */
export function validate<T>(schema: z.ZodMiniType<T>, value: unknown): { data: T } | { mistakes: Mistake[] } {
  const result = lazy.zod().safeParse(schema, value, { error: wording });
  return result.success ? { data: result.data } : { mistakes: result.error.issues.flatMap(toMistakes) };
}

const wording: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === 'invalid_type' && issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_key') return issue.issues[0]?.message;
  if (issue.code !== 'unrecognized_keys') return lazy.zod().english().localeError(issue);
  const known = issue.inst && 'shape' in issue.inst ? Object.keys(issue.inst.shape ?? {}) : [];
  const [key = ''] = issue.keys;
  return `Unknown key '${key}'.${didYouMean(key, known) || ` Known keys: ${known.join(', ')}`}`;
};

function toMistakes(issue: z.core.$ZodIssue): Mistake[] {
  if (issue.code === 'invalid_union') {
    // Report on the alternative that has the right outer shape: its complaint is the useful one.
    const closest = issue.errors.find((issues) =>
      issues.some((one) => one.path.length || one.code !== 'invalid_type'),
    );
    const inner = (closest ?? issue.errors[0] ?? []).map((one) => ({
      ...one,
      path: [...issue.path, ...one.path],
    }));
    if (inner.length) return inner.flatMap(toMistakes);
  }
  const name = issue.path.join('.');
  const message = !name
    ? issue.message
    : `${name}${issue.message === 'is missing' ? '' : ':'} ${issue.message}`;
  return [
    { path: issue.code === 'unrecognized_keys' ? [...issue.path, ...issue.keys] : issue.path, message },
  ];
}

/** One error that lists every mistake in a YAML file, each with its line. */
export function mistakesIn(
  file: string,
  yaml: ParsedYaml,
  mistakes: Mistake[],
  code: 'invalid-config' | 'invalid-kind',
): DocketryError {
  const lines = mistakes.map(({ path, message }) => `${file}:${yaml.lineOf(path)}: ${message}`);
  return new DocketryError(code, lines.join('\n'));
}
