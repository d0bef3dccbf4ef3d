// From what a user answered to everything that a new record holds.

import type { Draft } from '../changes/draft.ts';
import { holds, isRequired, lackingItems, namesIn } from '../kinds/conditions.ts';
import { withChoicesNow } from '../kinds/fields/disk-choices.ts';
import { inputsOf, isMandatory, startName } from '../kinds/fields/inputs.ts';
import {
  failsCheck,
  holdsMany,
  missing,
  parseDate,
  parseProse,
  parseValue,
  unanswered,
} from '../kinds/fields/values.ts';
import { readFieldSetting } from '../kinds/foreign-setting.ts';
import type { Log, State } from '../kinds/kind.ts';
import {
  describeCondition,
  type Field,
  findChoice,
  type Kind,
  type Subject,
  statesFor,
} from '../kinds/kind.ts';
import { resolveReference } from '../query/ref-fields.ts';
import { modelRecord } from '../storage/conventions.ts';
import { idNear } from '../storage/ids.ts';
import type { NewRecordValues } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { type Identity, templateValues } from '../storage/template-values.ts';
import { fill } from '../templates/compile.ts';
import { readDate } from '../util/dates.ts';
import { DocketryError } from '../util/errors.ts';
import { didYouMean } from '../util/suggest.ts';
import { type Fields, isBlank, own, toList, toText, type Value } from '../util/value.ts';
import { fold, quoted } from '../util/words.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A kind's fields by name, with `title`, and where the kind has them, its start state, `slug` and `body`. */
export type Answers = Readonly<Record<string, unknown>>;

/** The same check for a value wherever it comes from: a prompt, a flag, a tool call or `set`. */
export function acceptValue(draft: Draft, field: Field, given: unknown): Value | undefined {
  const value = parseValue(field, given);
  // People differ on which day `next friday` is, so the reply says.
  if (
    field.type === 'date' &&
    value &&
    String(given).trim().toLowerCase() !== 'today' &&
    !readDate(String(given).trim())
  )
    draft.tell(`${quoted(String(given))} is ${toText(value)}`);
  return value !== undefined && field.type === 'ref' ? resolveReference(draft, field, value) : value;
}

/** A date field's `pattern` says how the date of a new record must be typed. */
export function acceptAnswer(draft: Draft, field: Field, given: unknown): Value | undefined {
  if (field.type === 'date' && field.pattern && typeof given === 'string' && given.trim())
    parseDate(field.name, given.trim(), field.pattern);
  return acceptValue(draft, field, given);
}

/** The answers under their fields' own names. */
function withoutAliases(kind: Kind, given: Answers): Answers {
  const nameOf = (key: string): string =>
    key === 'state'
      ? startName(kind)
      : (kind.fields.find(({ aliases }) => aliases?.includes(key))?.name ?? key);
  return Object.fromEntries(
    Object.entries(given).flatMap(([key, value]) => (value === undefined ? [] : [[nameOf(key), value]])),
  );
}

/** Checks the answers to a kind's questions. Those in `known` need no check. */
export function acceptAnswers(draft: Draft, kind: Kind, given: Answers, known: Fields = {}): Fields {
  const answers = withoutAliases(kind, given);
  const inputs = inputsOf(kind).map((input) =>
    draft.touched.length ? withChoicesNow(draft.workspace, input, draft.touched) : input,
  );
  const names = inputs.map((input) => input.name);
  const stranger = Object.keys(answers).find((name) => !names.includes(name) && answers[name] !== undefined);
  if (stranger !== undefined) {
    throw new DocketryError(
      'invalid-value',
      `Unknown parameter ${quoted(stranger)}.${didYouMean(stranger, names)} Accepted: ${names.join(', ')}`,
    );
  }
  const absent = inputs.find(
    (input) => isMandatory(input) && isBlank(own(known, input.name) ?? own(answers, input.name)),
  );
  if (absent) throw unanswered(absent);

  const values: Fields = { ...known };
  for (const input of inputs) {
    if (input.name in known) continue;
    const answer = own(answers, input.name);
    const value = acceptAnswer(
      draft,
      input.name === startName(kind) ? narrowed(kind, input, values, answer) : input,
      answer,
    );
    if (value !== undefined) values[input.name] = value;
    // Someone who unticks every choice does not want the default.
    else if (input.choices && holdsMany(input) && input.default && Array.isArray(answer) && !answer.length)
      values[input.name] = [];
  }
  return values;
}

/** For a word that is no state at all, the refusal offers only the states that go with the other answers. */
function narrowed(kind: Kind, input: Field, fields: Fields, given: unknown): Field {
  if (!kind.variantField || findChoice(input, String(given))) return input;
  const names = statesFor(kind, fields).map(({ name }) => name);
  return { ...input, choices: input.choices?.filter(({ name }) => names.includes(name)) };
}

/** Checks values for the fields that a kind does not ask for. */
export function acceptAutomatic(draft: Draft, kind: Kind, given: Answers = {}): Fields {
  const values: Fields = {};
  for (const [name, typed] of Object.entries(given)) {
    if (isBlank(typed)) continue;
    const field = kind.fields.find((one) => one.name === name);
    if (!field)
      throw new DocketryError('invalid-value', `The kind '${kind.name}' has no field ${quoted(name)}`);
    values[name] = acceptValue(draft, field, typed) ?? null;
  }
  return values;
}

/** The log that the answer `dir` names, in a kind that has several. */
export function chosenLog(kind: Kind, { dir }: Answers): Log | undefined {
  const input = kind.logs.length
    ? inputsOf(kind).find(({ name, homes }) => name === 'dir' && !homes.length)
    : undefined;
  const chosen = input && parseValue(input, dir);
  return kind.logs.find((log) => (log.dir || '.') === chosen);
}

export function readAnswers(draft: Draft, kind: Kind, given: Answers, known: Fields = {}): NewRecordValues {
  const { body: givenBody, ...answers }: Record<string, unknown> = given;
  const log = chosenLog(kind, answers);
  const inThatLog = (ref: unknown): string => idNear(kind, String(ref), { group: log?.name });
  for (const { name, kind: target } of log ? kind.fields : []) {
    const refs = target === kind.name && answers[name];
    if (refs) answers[name] = Array.isArray(refs) ? refs.map(inThatLog) : inThatLog(refs);
  }
  const { slug, number, [startName(kind)]: state, ...fields } = acceptAnswers(draft, kind, answers, known);
  if (log) delete fields.dir;
  if (typeof (givenBody ?? '') !== 'string')
    throw new DocketryError('invalid-value', 'The body must be text');
  const body = parseProse('body', String(givenBody ?? ''), storageOf(kind).body.isEscaped);
  if (fields.title === undefined) throw missing('title');
  return {
    fields,
    body,
    state: toText(state) || null,
    slug: toText(slug) || undefined,
    number: toText(number) || undefined,
  };
}

export const isComputed = (field: Field): boolean =>
  typeof field.default === 'string' && field.default.includes('{{');

/** Fills in the defaults that do not depend on other values, and then the state. */
export function addFixedDefaults(draft: Draft, kind: Kind, given: NewRecordValues): void {
  const { fields } = given;
  for (const field of kind.fields) {
    if (own(fields, field.name) !== undefined || isComputed(field)) continue;
    const followed = kind.imitate && field.detect ? modelRecord(draft, kind)?.fields[field.name] : undefined;
    const fallback = readFieldSetting(draft.workspace, kind, field) ?? field.default;
    const value = followed ?? parseValue(field, fallback) ?? emptyDefault(field);
    const waitsForState = !kind.isGenerator && namesIn(field.when).includes('state');
    if (value !== undefined && (waitsForState || holds(kind, field.when, given))) fields[field.name] = value;
  }
  const preferred = kind.start?.default && fill(kind, kind.start.default, { ...fields, body: given.body });
  if (!holds(kind, kind.stateField?.when, given) && !kind.places.some(({ pattern }) => pattern.has('state')))
    given.state = null;
  else
    given.state ??= stateImpliedBy(kind, fields) ?? (preferred || statesFor(kind, fields)[0]?.name || null);
}

/** A value that only one state sets, as `@waiting` is for an action, asks for that state. */
function stateImpliedBy(kind: Kind, fields: Fields): string | undefined {
  const isSetBy = ({ set = {} }: State): boolean =>
    Object.entries(set).some(([name, value]) => fold(toText(fields[name])) === fold(toText(value)));
  return kind.states.find((state) => kind.start?.states?.includes(state.name) && isSetBy(state))?.name;
}

/** `default: ""` and `default: []` keep the key in the file, with nothing in it. */
function emptyDefault(field: Field): Value | undefined {
  if (field.default === undefined || !isBlank(field.default)) return undefined;
  return holdsMany(field) ? [] : null;
}

export function addComputedDefaults(workspace: Workspace, kind: Kind, identity: Identity): void {
  for (const field of kind.fields) {
    if (identity.fields[field.name] === undefined && isComputed(field) && holds(kind, field.when, identity)) {
      const value = parseValue(
        field,
        fill(kind, String(field.default), templateValues(workspace, kind, identity)),
      );
      if (value !== undefined) identity.fields[field.name] = value;
    }
    const lacking = lackingItems(kind, field, identity);
    if (lacking.length)
      identity.fields[field.name] = [
        ...lacking.flatMap(([first]) => first ?? []),
        ...toList(identity.fields[field.name]),
      ];
  }
}

/** `problem` is asked only of a new answer: it may look at the disk, which the write is about to change. */
export function assertNoProblems(
  workspace: Workspace,
  kind: Kind,
  identity: Identity,
  fields = kind.fields,
): void {
  for (const field of fields) {
    const value = identity.fields[field.name];
    if (!field.problem || isBlank(value)) continue;
    const problem = fill(kind, field.problem, templateValues(workspace, kind, identity)).trim();
    if (problem) throw failsCheck({ ...field, message: undefined }, toText(value), problem);
  }
}

export function assertMet(kind: Kind, field: Field, subject: Subject): void {
  const value = subject.fields[field.name];
  if (!isBlank(value) && !holds(kind, field.require, subject))
    throw failsCheck(field, toText(value), `It is required that ${describeCondition(field.require)}`);
}

/** Refuses a value that is needed and absent, or present where it does not apply. */
export function assertComplete(kind: Kind, subject: Subject, fields: readonly Field[]): void {
  for (const field of fields) {
    const value = subject.fields[field.name];
    if (field.type === 'state') continue;
    if (isBlank(value) && isRequired(kind, field, subject)) throw unanswered(field);
    assertMet(kind, field, subject);
    if (!isBlank(value) && !holds(kind, field.when, subject)) {
      throw new DocketryError(
        'invalid-value',
        `The ${field.name} applies only when ${describeCondition(field.when)}`,
      );
    }
    const owner = kind.states.find((state) => state.set?.[field.name] === value && value !== undefined);
    if (
      owner &&
      owner.name !== subject.state &&
      typeof field.required === 'object' &&
      isRequired(kind, field, subject)
    ) {
      throw new DocketryError(
        'missing-value',
        `Missing required parameter: ${field.name}. '${toText(value)}' only goes with the state ${owner.name}, so give another, as ${field.name}=…`,
        { field: field.name },
      );
    }
  }
}
