// Clients send arguments loosely: "true" for true, JSON text for a list, and "" for what they leave out.

import { DocketryError } from '../util/errors.ts';
import { isBlank, isMapping, own } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import type { JsonSchema } from './schemas.ts';

export interface ToolArguments {
  /** Without the empty ones, and without the request for a dry run. */
  input: Record<string, unknown>;
  dryRun: boolean;
  /** From `as`, with which agents that share one server tell themselves apart. */
  actor: string | undefined;
}

/**
 * Gives each argument the type that the schema asks for. One that cannot have it is left for the tool
 * to refuse. `keepsEmpty` names those for which "", or an empty list, is a value.
 */
export function readArguments(
  schema: JsonSchema,
  given: Record<string, unknown>,
  keepsEmpty: readonly string[] = [],
): ToolArguments {
  const entries: [string, unknown][] = [];
  let dryRun = false;
  let actor: string | undefined;
  for (const [name, sent] of Object.entries(given)) {
    const property = own(schema.properties ?? {}, name);
    // A kind may have a field of its own called `dryrun`.
    if (name === 'dry_run' || (!property && /^[\W_]*dry[\W_]*run\W*$/i.test(name))) {
      dryRun = asksForDryRun(name, sent) || dryRun;
      continue;
    }
    if (name === 'as' && !property && typeof sent === 'string') {
      actor = sent.trim() || undefined;
      continue;
    }
    const value = property ? convert(property, sent) : sent;
    const isAbsent = value === null || (property && isEmpty(value));
    const isEmptyValue = property?.type === 'array' ? Array.isArray(value) : value === '';
    if (!isAbsent || (isEmptyValue && keepsEmpty.includes(name))) entries.push([name, value]);
  }
  return { input: Object.fromEntries(entries), dryRun, actor };
}

function asksForDryRun(name: string, value: unknown): boolean {
  const answer = isBlank(value) ? false : toBoolean(value);
  if (answer !== undefined) return answer;
  throw new DocketryError(
    'invalid-value',
    `Invalid ${name} ${quoted(JSON.stringify(value))}. Expected true or false. Nothing was written`,
  );
}

const isEmpty = (value: unknown): boolean =>
  isBlank(value) || (isMapping(value) && !Object.keys(value).length);

function convert(schema: JsonSchema, value: unknown): unknown {
  if (isEmpty(value)) return value;
  const forms = schema.anyOf ?? [schema];
  const formFor = (...types: string[]): JsonSchema | undefined =>
    forms.find(({ type = '' }) => types.includes(type));
  const list = formFor('array');
  const parsed = typeof value === 'string' && (list || formFor('object')) ? parseJson(value) : value;
  const toItem = (item: unknown): unknown => convert(list?.items ?? {}, item);

  if (list && Array.isArray(parsed)) return parsed.map(toItem);
  if (formFor('object') && (isMapping(parsed) || isEmpty(parsed))) return parsed;
  if (formFor('boolean')) return toBoolean(value) ?? value;
  if (formFor('integer', 'number'))
    return typeof value === 'string' && /^\s*-?\d{1,15}(\.\d{1,15})?\s*$/.test(value) ? Number(value) : value;
  if (formFor('string')) return typeof value === 'number' ? String(value) : value;
  return list ? [toItem(value)] : value;
}

function toBoolean(value: unknown): boolean | undefined {
  const word = typeof value === 'object' ? '' : String(value).trim();
  if (/^(true|yes|1)$/i.test(word)) return true;
  return /^(false|no|0)$/i.test(word) ? false : undefined;
}

/** The list or object that the text holds, else the text. */
function parseJson(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return text;
    throw error;
  }
}
