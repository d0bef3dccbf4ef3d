// What a prompt or a form can tell of one question before the write: whether to ask it, its words, its default, and
// what is wrong with an answer.

import { Draft } from '../changes/draft.ts';
import { holds, isRequired, namesIn } from '../kinds/conditions.ts';
import { inputsOf, isMandatory, startName } from '../kinds/fields/inputs.ts';
import { parseValue, unanswered } from '../kinds/fields/values.ts';
import { readFieldSetting } from '../kinds/foreign-setting.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { collectionOf } from '../storage/collection.ts';
import { alreadyExists, findTwin, scopeOf } from '../storage/duplicates.ts';
import { slugFor } from '../storage/paths.ts';
import { storageOf } from '../storage/storage-of.ts';
import { type Identity, templateValues } from '../storage/template-values.ts';
import { compile, fill } from '../templates/compile.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { type Fields, isBlank, own, toText, type Value } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Answers, acceptAnswer, assertMet, assertNoProblems, isComputed } from './answers.ts';

/** A kind's questions, with the answers so far. */
export interface Interview {
  workspace: Workspace;
  kind: Kind;
  answers: Answers;
  folders?: Pick<Identity, 'dest' | 'cwd'>;
}

/** What is wrong with one answer, for a prompt to say before it asks again. */
export function problemWithAnswer(
  interview: Interview,
  input: Field,
  given: unknown,
): DocketryError | undefined {
  const { workspace, kind, answers } = interview;
  const draft = new Draft(workspace);
  return attempt((): undefined => {
    const value = acceptAnswer(draft, input, given);
    if (value === undefined && isNeeded(interview, input))
      // Beside its question, the kind's own message needs no introduction.
      throw input.message && !input.choicesFrom
        ? new DocketryError('missing-value', input.message, { field: input.name })
        : unanswered(input);
    if (input.problem || input.require)
      assertOwnChecks({ ...interview, answers: { ...answers, [input.name]: value } }, input);
    const [place] = kind.places;
    if (!place) return;
    if (input.name === 'slug' && value !== undefined) slugFor(kind, '', toText(value));
    if (input.name !== 'title' || !storageOf(kind).hasOwnPath || answers.slug) return;
    const slug = slugFor({ ...kind, slug: { ...kind.slug, pattern: undefined } }, toText(value));
    // Where a number, a date or another answer is part of the name, the title alone cannot clash.
    if (place.pattern.inName.length > 1 || place.pattern.has('number') || kind.uniquePer) return;
    const twin = findTwin(collectionOf(draft, kind), toText(value), slug, scopeOf(kind, place, {}));
    if (twin) throw alreadyExists(kind, toText(value), twin);
  });
}

/** A check that waits for a later answer is left to the write. */
function assertOwnChecks(interview: Interview, input: Field): void {
  const { workspace, kind } = interview;
  const known = withComputed(interview);
  const waitsFor = (names: Iterable<string>): boolean =>
    [...names].some((name) => isToCome(interview, input, name));
  if (!waitsFor(namesIn(input.require))) assertMet(kind, input, known);
  if (input.problem && !waitsFor(compile(kind, input.problem).uses))
    assertNoProblems(workspace, kind, known, [input]);
}

/** Whether an answer is required, as far as the earlier ones tell. */
export function isNeeded(interview: Interview, input: Field): boolean {
  const { kind, answers } = interview;
  if (input.name === 'slug' && !kind.isGenerator && typeof answers.title === 'string') {
    const { title } = answers;
    return attempt(() => slugFor(kind, title)) instanceof DocketryError;
  }
  if (input.default !== undefined || !input.required) return false;
  return isRequired(kind, input, kind.isGenerator ? withComputed(interview) : soFar(interview));
}

/** Whether a question applies, as far as the earlier answers tell. */
export function isAsked(interview: Interview, input: Field): boolean {
  return (
    !input.when ||
    namesIn(input.when).some((name) => isToCome(interview, input, name)) ||
    holds(interview.kind, input.when, withComputed(interview))
  );
}

/** What an input will be if it is left blank, where that can be told. */
export function defaultAnswer(interview: Interview, input: Field): Value | undefined {
  const { workspace, kind, answers } = interview;
  if (input.detect) return undefined;
  if (isComputed(input))
    return withComputed({ ...interview, answers: { ...answers, [input.name]: undefined } }).fields[
      input.name
    ];
  const value = parsed(input, readFieldSetting(workspace, kind, input) ?? input.default);
  // `today` says more than the date does, and `now` must be the time of the write.
  return value && ['date', 'time'].includes(input.type) ? (input.default ?? value) : value;
}

/** The kind's own wording of a question. */
export const promptFor = (interview: Interview, { prompt }: Field): string | undefined =>
  prompt && withAnswers(interview, prompt);

/** Fills in a template with the answers so far. */
export function withAnswers(interview: Interview, source: string): string {
  const { workspace, kind } = interview;
  return fill(kind, source, templateValues(workspace, kind, withComputed(interview)));
}

/** Whether the answer of this name has yet to be given: it is asked after `input`, or a flag came before it. */
function isToCome({ kind, answers }: Interview, input: Field, name: string): boolean {
  const key = name === 'state' ? startName(kind) : name;
  const inputs = inputsOf(kind);
  const other = inputs.find((one) => one.name === key);
  if (!other || !isBlank(own(answers, key))) return false;
  return isMandatory(other) || inputs.indexOf(other) > inputs.findIndex((one) => one.name === input.name);
}

function parsed(field: Field, given: unknown): Value | undefined {
  const value = attempt(() => parseValue(field, given));
  return value instanceof DocketryError ? undefined : value;
}

/** The answers that can be read, with the plain defaults of the rest. */
function soFar({ kind, answers, folders }: Interview): Identity {
  const fields: Fields = {};
  for (const field of kind.fields) {
    const fallback = isComputed(field) ? undefined : field.default;
    const value = parsed(field, own(answers, field.name)) ?? parsed(field, fallback);
    if (value !== undefined) fields[field.name] = value;
  }
  const start = kind.isGenerator ? undefined : own(answers, startName(kind));
  return { ...folders, state: start ? String(start) : (kind.states[0]?.name ?? null), fields };
}

/** What a template can be given before the write. The rest, such as a record's number, is not known yet. */
const KNOWN_EARLY = ['today', 'workspace', 'gitUser', 'cwd'];

/** As `soFar`, with each default that can be worked out already. */
function withComputed(interview: Interview): Identity {
  const { workspace, kind } = interview;
  const known = soFar(interview);
  for (const field of kind.fields.filter(isComputed)) {
    if (field.name in known.fields) continue;
    const template = compile(kind, String(field.default));
    const isKnown = (name: string): boolean =>
      KNOWN_EARLY.includes(name) || (name in known.fields && !isToCome(interview, field, name));
    const text =
      [...template.uses].every(isKnown) &&
      attempt(() => template.render(templateValues(workspace, kind, known)));
    const value = typeof text === 'string' ? parsed(field, text) : undefined;
    if (value !== undefined) known.fields[field.name] = value;
  }
  return known;
}
