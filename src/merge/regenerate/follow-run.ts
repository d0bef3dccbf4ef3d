// One run of a tracked generator: its answers as the generator now asks for them, and then its files and edits.

import type { Draft } from '../../changes/draft.ts';
import {
  type Answers,
  acceptAnswers,
  addComputedDefaults,
  addFixedDefaults,
  assertComplete,
} from '../../engine/answers.ts';
import { formatText } from '../../engine/files/commands.ts';
import { isId, outputOf, type Rendering, renderRun, STAND_IN } from '../../engine/tracking/render-run.ts';
import { type Run, type StoredRun, writeRun } from '../../engine/tracking/stored-runs.ts';
import { matters, remember } from '../../engine/tracking/track-run.ts';
import { holds, isRequired } from '../../kinds/conditions.ts';
import { inputsOf } from '../../kinds/fields/inputs.ts';
import { missing } from '../../kinds/fields/values.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { templateValues } from '../../storage/template-values.ts';
import { readText } from '../../syntax/text-file.ts';
import { type Fields, isBlank } from '../../util/value.ts';
import { checkoutOf, notCheckedOut } from '../../workspace/checkout.ts';
import { followEdits } from './follow-edits.ts';
import { type Following, followFiles } from './follow-files.ts';

/** Whether any of the run's files is left. One whose files have all been deleted gains no new ones. */
export function isAlive(draft: Draft, { files, shared, edits }: Run): boolean {
  const paths = Object.keys(files).filter((path) => files[path] && !shared?.includes(path));
  const unseen = [...Object.keys(files), ...edits.map(({ path }) => path)].find((path) =>
    checkoutOf(draft).leftOut.has(path),
  );
  if (unseen) throw notCheckedOut(unseen);
  return !paths.length || paths.some((path) => draft.exists(path));
}

/** The run's answer, under the field's name or one of its aliases. Undefined if the field is new to it. */
function answerTo(run: Run, { name, aliases = [] }: Field): Fields[string] | undefined {
  const key = [name, ...aliases].find((one) => Object.hasOwn(run.answers, one));
  return key && (run.withheld?.includes(key) ? STAND_IN : run.answers[key]);
}

function answersOf(kind: Kind, run: Run): Fields {
  return Object.fromEntries(
    kind.fields.flatMap((field) => {
      const answer = answerTo(run, field);
      return answer === undefined || answer === null ? [] : [[field.name, answer]];
    }),
  );
}

/** The questions that a run was never asked, and those that it left empty and now may not. */
export function openQuestions(kind: Kind, run: Run): Field[] {
  const subject = { state: null, fields: answersOf(kind, run) };
  return inputsOf(kind).filter((field) => {
    const answer = answerTo(run, field);
    return answer === undefined || (isBlank(answer) && isRequired(kind, field, subject));
  });
}

export const lacksAnswer = (kind: Kind, run: Run, name: string): boolean =>
  !!run.withheld?.includes(name) || openQuestions(kind, run).some((field) => field.name === name);

function valuesFor(draft: Draft, kind: Kind, run: Run, answers: Answers): NewRecordValues {
  const known = answersOf(kind, run);
  const open = openQuestions(kind, run);
  const offered = Object.entries(answers).filter(([name]) => lacksAnswer(kind, run, name));
  for (const [name] of offered) delete known[name];
  const fields = acceptAnswers(draft, kind, Object.fromEntries(offered), known);
  const given: NewRecordValues = { fields, dest: run.dest, cwd: run.cwd, state: null, body: '' };
  // One answer serves all runs, and may not apply to this one.
  for (const { name, when } of open) if (!holds(kind, when, given)) delete fields[name];
  const asked = kind.fields.filter((field) => open.includes(field) || answerTo(run, field) === undefined);
  addFixedDefaults(draft, { ...kind, fields: asked }, given);
  addComputedDefaults(draft.workspace, kind, given);
  assertComplete(kind, given, asked);
  return given;
}

/** Renders the run. A file that the template has renamed keeps its ids, which are kept by path. */
function render(draft: Draft, kind: Kind, given: NewRecordValues, { values }: Run): Rendering {
  const rendering = renderRun(draft, kind, given, values);
  const spare = Object.keys(values).filter((key) => isId(key) && !(key in rendering.values));
  const fresh = Object.keys(rendering.values).filter((key) => isId(key) && !(key in values));
  if (!spare.length || !fresh.length) return rendering;
  const known = { ...rendering.values };
  for (const key of fresh) {
    const at = spare.findIndex((old) => old.split(' ')[0] === key.split(' ')[0]);
    if (at !== -1) known[key] = values[spare.splice(at, 1)[0] ?? ''] ?? null;
  }
  return renderRun(draft, kind, given, known);
}

export async function followRun(
  draft: Draft,
  kind: Kind,
  { path, run }: StoredRun,
  {
    answers,
    conflicts,
    signal,
  }: { answers: Answers; conflicts: Set<string>; signal?: AbortSignal | undefined },
): Promise<void> {
  const given = valuesFor(draft, kind, run, answers);
  const rendering = render(draft, kind, given, run);
  const rendered = { kind, given, rendering };
  const needed =
    outputOf(rendering).includes(STAND_IN) &&
    Object.keys(given.fields).find(
      (name) => given.fields[name] === STAND_IN && matters(draft, rendered, { [name]: '0' }),
    );
  if (needed) throw missing(needed);
  const values = { ...templateValues(draft.workspace, kind, given), ...rendering.values };
  const format: Following['format'] = async (file, text) =>
    kind.format ? readText(Buffer.from(await formatText(draft, kind, file, text, values, signal))) : text;
  const following = { draft, run, format, conflicts };
  const owned = await followFiles(following, rendering);
  const edits = await followEdits(following, kind, rendering.edits);
  const remembered = remember(draft, rendered, run, (file) => owned.has(file));
  writeRun(draft, { path, run: { ...run, ...remembered, edits } });
}
