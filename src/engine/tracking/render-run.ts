// Renders a run of a generator apart from the workspace's files, and in the same way on any day and in any clone.

import { Draft } from '../../changes/draft.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { templateValues } from '../../storage/template-values.ts';
import { readText } from '../../syntax/text-file.ts';
import { RECALL, type Recall } from '../../templates/fresh-values.ts';
import { EXISTS } from '../../templates/helpers.ts';
import { PLOP_CASES } from '../../templates/plop-helpers.ts';
import { attempt } from '../../util/errors.ts';
import { type Fields, toList, toText, type Value } from '../../util/value.ts';
import { Checkout, checkoutOf } from '../../workspace/checkout.ts';
import { applyStep } from '../files/add-files.ts';
import { type Edit, planFiles, type Step } from '../files/plan-files.ts';
import type { PlacedEdit } from './stored-runs.ts';

export interface RenderedFile {
  bytes: Buffer;
  /** With LF line ends and a final newline. Undefined if it is not text. */
  text: string | undefined;
  mode: number | undefined;
  keep: boolean;
}

export interface Rendering {
  files: Map<string, RenderedFile>;
  /** Those of other files. An edit of the run's own file is part of that file's text. */
  edits: (Step & Edit)[];
  /** The files that git ignores, or would ignore once the others are written. Nothing more is kept of them. */
  ignored: Set<string>;
  /** The values that it was rendered with, but for the ids in ignored files, which may be secrets. */
  values: Fields;
}

/** The values that differ from one rendering to the next. Each is worked out once, or taken from `known`, and put in `used`. */
export function recalling(
  draft: Draft,
  kind: Kind,
  given: NewRecordValues,
  known: Fields,
  used: Fields,
): (path: string) => Fields {
  const live: Fields & { [EXISTS]?: (path: string) => boolean } = templateValues(
    draft.workspace,
    kind,
    given,
  );
  const recall = (key: string, make: () => Value | undefined): Value => {
    used[key] ??= known[key] ?? make() ?? '';
    return used[key];
  };
  const fixed = ['today', 'workspace'].flatMap((name) =>
    fieldOf(kind, name) ? [] : [[name, recall(name, () => live[name])]],
  );
  return (path) => {
    // A run has one time and one author, but each file has ids of its own.
    const fresh: Recall = (name, make, item) =>
      toText(recall(isId(name) ? `${name} ${path || toText(item)}`.trim() : name, make));
    return {
      ...Object.fromEntries(fixed),
      [RECALL]: fresh,
      [EXISTS]: (asked: string) => recall(`exists ${asked}`, () => live[EXISTS]?.(asked) ?? false),
    };
  };
}

export const isId = (key: string): boolean => /^(uuid|ulid)\b/.test(key);

/** Sees no file but those that are made in it. */
class BlankDraft extends Draft {
  override exists(path: string): boolean {
    return this.touched.includes(path);
  }
}

export function renderRun(draft: Draft, kind: Kind, given: NewRecordValues, known: Fields): Rendering {
  const blank = new BlankDraft(draft.workspace);
  const values = Object.fromEntries(Object.entries(known).filter(([key]) => !isId(key)));
  const steps = planFiles(blank, { kind, given, valuesFor: recalling(draft, kind, given, known, values) });
  const own = new Set<string>();
  const edits: Rendering['edits'] = [];
  for (const step of steps) {
    if (step.op === 'create' && !step.keep) own.add(step.path);
    if (step.op === 'create' || own.has(step.path)) applyStep(blank, kind, step);
    else edits.push(step);
  }
  const files = new Map(
    blank.changes().map(({ path, after: bytes = Buffer.alloc(0), mode }) => {
      const text = attempt(() => readText(bytes));
      return [path, { bytes, text: typeof text === 'string' ? text : undefined, mode, keep: !own.has(path) }];
    }),
  );

  const paths = steps.map(({ path }) => path);
  const patterns = paths.filter((path) => /(^|\/)\.gitignore$/.test(path));
  const checkout = patterns.length
    ? new Checkout(
        draft.workspace.root,
        new Map(patterns.map((path) => [path, draft.read(path) ?? files.get(path)?.text ?? ''])),
      )
    : checkoutOf(draft);
  const ignored = new Set(paths.filter((path) => checkout.ignores(path)));
  for (const path of ignored) files.delete(path);
  for (const key of Object.keys(values))
    if (isId(key) && ignored.has(key.replace(/^\w+ /, ''))) delete values[key];
  return { files, edits: edits.filter(({ path }) => !ignored.has(path)), ignored, values };
}

export const withoutEntry = ({ entry: _entry, ...edit }: Step & Edit): PlacedEdit => edit;

/** All that a rendering would write. */
export const outputOf = ({ files, edits }: Rendering): string =>
  [...[...files].flatMap(([path, { text }]) => [path, text]), JSON.stringify(edits.map(withoutEntry))].join(
    '\n',
  );

/** The values, in each letter case that the output has them in. */
export function wordsIn(output: string, values: readonly Value[]): string[] {
  const forms = values
    .flatMap((value) => toList(value))
    .flatMap((value) =>
      typeof value === 'string' ? [value, ...Object.values(PLOP_CASES).map((convert) => convert(value))] : [],
    );
  return [...new Set(forms)].filter((form) => form.length > 1 && output.includes(form));
}

/** In place of an answer that is withheld. Every letter case leaves it as it is. */
export const STAND_IN = '7301958462095173';
