// The questions for a new record or a move, and what the answers so far would make.
import { diffLines } from 'diff';
import { createRecord } from '../../api/write/create-record.ts';
import type { FileChange } from '../../changes/commit.ts';
import type { Answers } from '../../engine/answers.ts';
import { defaultAnswer, isNeeded, problemWithAnswer } from '../../engine/prompting.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { holds } from '../../kinds/conditions.ts';
import { captionOf, inputsOf, isMandatory, plainPrompt, startName } from '../../kinds/fields/inputs.ts';
import { type Field, fieldOf, type Kind } from '../../kinds/kind.ts';
import { toLf } from '../../syntax/text-file.ts';
import { DocketryError } from '../../util/errors.ts';
import { type Fields, toList, toText } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import type { FieldView, FormView, Preview } from '../protocol/replies.ts';
import type { Reads } from '../protocol/requests.ts';
import { fromTyped, toFieldView, toTyped } from './fields.ts';
import type { Snapshot } from './snapshot.ts';

const MOST = { files: 10, characters: 20_000 };

const longText = (name: string, description?: string): Field => ({
  name,
  type: 'text',
  label: name,
  homes: [],
  multiline: true,
  ask: false,
  description,
});

const questionsOf = (kind: Kind): Field[] => [
  ...inputsOf(kind),
  ...(kind.tool?.fieldsOnly || fieldOf(kind, 'body')
    ? []
    : [longText('body', 'Markdown to add to the record')]),
];

export function toAnswers(fields: readonly Field[], typed: Record<string, string>): Answers {
  const fieldNamed = (name: string): Field | undefined => fields.find((field) => field.name === name);
  return Object.fromEntries(
    Object.entries(typed).map(([name, text]) => [name, fromTyped(fieldNamed(name), text)]),
  );
}

/** The state of a record for which none is chosen, where that does not depend on other answers. */
const usualStart = ({ start, variantField, states }: Kind): string =>
  start?.required || start?.default || variantField ? '' : (states[0]?.name ?? '');

export function formPage(snapshot: Snapshot, { kind: name }: Reads['form']): FormView {
  const kind = loadKind(snapshot.workspace, name);
  const start = startName(kind);
  const fields = questionsOf(kind).map((field) => ({
    ...toFieldView(snapshot, name, field),
    label: plainPrompt(field) ?? captionOf(field),
    fallback:
      toTyped(defaultAnswer({ workspace: snapshot.workspace, kind, answers: {} }, field)) ||
      (field.name === start ? usualStart(kind) : ''),
    isRequired: isMandatory(field),
    isRare: field.ask === false && !isMandatory(field) && field.name !== start,
  }));
  return { start, fields };
}

/** The field that a move has asked for. It may be one of the kind that the record is about to become. */
export function fieldPage(snapshot: Snapshot, { ref, name }: Reads['field']): FieldView {
  const { kind } = snapshot.find(ref).whole;
  const successors = kind.effects
    .flatMap(({ become }) => toList(become))
    .map((one) => loadKind(snapshot.workspace, one));
  const field = [kind, ...successors]
    .flatMap(inputsOf)
    .concat(kind.fields)
    .find((one) => one.name === name);
  return toFieldView(snapshot, kind.name, name === 'note' || !field ? longText(name) : field);
}

export async function previewPage(
  { workspace, viewer }: Snapshot,
  input: Reads['preview'],
): Promise<Preview> {
  const kind = loadKind(workspace, input.kind);
  const answers = toAnswers(inputsOf(kind), input.answers);
  const hidden = inapplicable(kind, input.answers);
  const inputs = inputsOf(kind).filter(({ name }) => !hidden.includes(name));
  const errors: Preview['errors'] = {};
  const interview = { workspace, kind, answers };
  for (const field of inputs) {
    const problem = problemWithAnswer(interview, field, answers[field.name]);
    if (problem)
      errors[field.name] =
        problem.code === 'missing-value' ? (field.message ?? 'This is needed.') : problem.message;
  }
  const needed = inputs.filter((field) => isNeeded(interview, field)).map(({ name }) => name);
  const preview: Preview = { errors, hidden, needed, files: [] };
  if (Object.keys(errors).length) return preview;
  try {
    const options = { dryRun: true, defaultActor: viewer.actor };
    const { changes, record } = await createRecord(
      workspace,
      kind.name,
      applicable(kind, input.answers),
      options,
    );
    const isOwn = ({ path }: FileChange): number => Number(path === record.path);
    return {
      ...preview,
      files: changes
        .toSorted((a, b) => isOwn(b) - isOwn(a))
        .slice(0, MOST.files)
        .map(toFile),
    };
  } catch (error) {
    if (!(error instanceof DocketryError)) throw error;
    return {
      ...preview,
      problem: error.message,
      errors: error.field ? { [error.field]: error.message } : {},
    };
  }
}

/** The questions whose `when` does not hold. */
function inapplicable(kind: Kind, typed: Record<string, string>): string[] {
  const fields: Fields = {};
  for (const { name, default: usual } of kind.fields)
    fields[name] = typed[name] ?? (typeof usual === 'object' ? '' : toText(usual));
  const state = typed[startName(kind)] ?? kind.states[0]?.name ?? null;
  return inputsOf(kind).flatMap(({ name, when }) => (holds(kind, when, { state, fields }) ? [] : name));
}

/** The answers, without those to questions that the form has since hidden. */
export function applicable(kind: Kind, typed: Record<string, string>): Answers {
  const hidden = inapplicable(kind, typed);
  return toAnswers(
    inputsOf(kind),
    Object.fromEntries(Object.entries(typed).filter(([name]) => !hidden.includes(name))),
  );
}

function toFile({ op, path, before = '', after = '' }: FileChange): Preview['files'][number] {
  const added = diffLines(toLf(before), toLf(after)).flatMap(({ added, value }) =>
    added ? value.trimEnd() : [],
  );
  return { path, isNew: op === 'create', text: shorten(added.join('\n⋮\n'), MOST.characters) };
}
