// Runs a generator that has `track: true`, and remembers the run for `regenerate`.

import type { Draft } from '../../changes/draft.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { templateValues } from '../../storage/template-values.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { kebabCase } from '../../util/slug.ts';
import { type Fields, isBlank, own, toText } from '../../util/value.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { applyStep } from '../files/add-files.ts';
import { queueCommands } from '../files/commands.ts';
import { type Occasion, planFiles } from '../files/plan-files.ts';
import {
  outputOf,
  type Rendering,
  recalling,
  renderRun,
  STAND_IN,
  withoutEntry,
  wordsIn,
} from './render-run.ts';
import {
  hashOf,
  type Run,
  readRuns,
  type StoredRun,
  saveText,
  TRACKED_FOLDER,
  writeRun,
} from './stored-runs.ts';

export function trackRun(draft: Draft, occasion: Occasion): void {
  const { kind, given } = occasion;
  const known: Fields = {};
  const steps = planFiles(draft, { ...occasion, valuesFor: recalling(draft, kind, given, {}, known) });
  const applied = steps.filter((step) => {
    const before = draft.touched.length;
    applyStep(draft, kind, step, occasion);
    return draft.touched.length > before;
  });
  queueCommands(
    draft,
    kind,
    templateValues(draft.workspace, kind, given),
    applied.map(({ path }) => path),
  );
  const rendering = renderRun(draft, kind, given, known);
  const created = new Set(applied.flatMap(({ op, path }) => (op === 'create' ? path : [])));
  const made = new Set(
    applied.flatMap((step) => (step.op === 'create' ? [] : JSON.stringify(withoutEntry(step)))),
  );
  if (applied.every(({ path }) => rendering.ignored.has(path))) {
    if (applied.length) draft.tell('git ignores all that this run writes, so it is not tracked');
    return;
  }

  const earlier = readRuns(draft, kind.name);
  const run: Run = {
    generator: kind.name,
    order: (earlier.at(-1)?.run.order ?? 0) + 1,
    dest: given.dest || undefined,
    cwd: given.cwd || undefined,
    ...remember(draft, { kind, given, rendering }, { answers: {}, words: [] }, (path) => created.has(path)),
    edits: rendering.edits
      .map(withoutEntry)
      .map((edit) => ({ ...edit, outcome: made.has(JSON.stringify(edit)) ? 'made' : 'there' })),
  };
  const name = nameOf(run);
  const path = `${TRACKED_FOLDER}/${kind.name}.${name && `${name}-`}${hashOf([...created, ...(created.size ? [] : made)].join('\n')).slice(0, 6)}.json`;
  for (const other of earlier) supersede(draft, other, { path, run });
  writeRun(draft, { path, run });
  if (checkoutOf(draft).ignores(path))
    draft.warn(`git ignores ${path}, so only this clone can regenerate the run`);
}

const nameOf = ({ answers }: Run): string => kebabCase(toText(Object.values(answers)[0])).slice(0, 40);

/** A file belongs to the run that made it last. A run that is made again gives way whole, but for its edits. */
function supersede(draft: Draft, { path, run }: StoredRun, { path: laterPath, run: later }: StoredRun): void {
  const taken = Object.keys(run.files).filter((file) => run.files[file] && own(later.files, file));
  if (!taken.length) return;
  if (nameOf(run) !== nameOf(later)) {
    for (const file of taken) run.files[file] = null;
    writeRun(draft, { path, run });
    return;
  }
  const keyOf = (edit: object): string => JSON.stringify({ ...edit, outcome: undefined });
  later.edits = later.edits.map(
    (edit) => run.edits.find((old) => old.outcome === 'made' && keyOf(old) === keyOf(edit)) ?? edit,
  );
  for (const [file, hash] of Object.entries(later.files))
    if (!hash) later.files[file] = own(run.files, file) ?? null;
  later.order = run.order;
  if (path !== laterPath) draft.remove(path);
}

export interface RenderedRun {
  kind: Kind;
  given: NewRecordValues;
  rendering: Rendering;
}

/** Saves the texts of the files that the run owns. Old words keep their numbers, so unchanged texts keep their hashes. */
export function remember(
  draft: Draft,
  rendered: RenderedRun,
  old: Pick<Run, 'answers' | 'words'>,
  owns: (path: string) => boolean,
): Pick<Run, 'answers' | 'withheld' | 'values' | 'words' | 'files' | 'shared'> {
  const { kind, given, rendering } = rendered;
  const withheld = kind.fields
    .map(({ name }) => name)
    .filter((name) => isBlank(own(old.answers, name)) && isPrivate(draft, rendered, name));
  const answers = Object.fromEntries(
    kind.fields.map(({ name }) => [name, withheld.includes(name) ? null : (own(given.fields, name) ?? null)]),
  );
  const { workspace: _name, ...others } = rendering.values;
  // The name of the author's folder is kept only if the files show it.
  const values = matters(draft, rendered, {}, { workspace: STAND_IN }) ? rendering.values : others;
  const texts = [...rendering.files.values()].map(({ text }) => text).join('\n');
  const words = [
    ...new Set([...old.words, ...wordsIn(texts, [...Object.values(answers), ...Object.values(values)])]),
  ];
  const files: Run['files'] = Object.fromEntries([...rendering.ignored].map((path) => [path, null]));
  for (const [path, { text, bytes, mode }] of rendering.files)
    if (!owns(path)) files[path] = null;
    else files[path] = text === undefined ? hashOf(bytes) : saveText(draft, text, words, mode);
  const shared = [...rendering.files].flatMap(([path, { keep }]) => (keep && owns(path) ? path : []));
  return { answers, values, words, files, withheld: ifAny(withheld), shared: ifAny(shared) };
}

const ifAny = (list: string[]): string[] | undefined => (list.length ? list : undefined);

/** Whether an answer, such as a key for `.env`, makes no difference to what git will see. */
function isPrivate(draft: Draft, rendered: RenderedRun, name: string): boolean {
  const { kind, given, rendering } = rendered;
  const value = own(given.fields, name);
  if (value === STAND_IN) return true;
  if (!rendering.ignored.size || isBlank(value) || typeof value === 'boolean' || fieldOf(kind, name)?.choices)
    return false;
  return !matters(draft, rendered, { [name]: STAND_IN });
}

/** Whether the run would come out otherwise with these answers and values. */
export function matters(
  draft: Draft,
  { kind, given, rendering }: RenderedRun,
  answers: Fields,
  values: Fields = {},
): boolean {
  const fields = { ...given.fields, ...answers };
  const other = attempt(() =>
    renderRun(draft, kind, { ...given, fields }, { ...rendering.values, ...values }),
  );
  return other instanceof DocketryError || outputOf(other) !== outputOf(rendering);
}
