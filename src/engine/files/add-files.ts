// Obeys a kind's `files`: for a generator that is all that it does, and for a record it is what comes with it.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { templateValues } from '../../storage/template-values.ts';
import { mergeInto } from '../../syntax/data-merge/merge-into.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { describeSearch, findAll } from '../../syntax/search.ts';
import { DocketryError, inFile, placed } from '../../util/errors.ts';
import { quoted, shorten } from '../../util/words.ts';
import { queueCommands } from './commands.ts';
import { insertLines } from './insert-lines.ts';
import { atEntry, type Creation, type Edit, type Occasion, planFiles, type Step } from './plan-files.ts';
import { replaceText } from './replace-text.ts';

export function addFiles(draft: Draft, occasion: Occasion): void {
  const { kind, given } = occasion;
  const start = draft.touched.length;
  for (const step of planFiles(draft, occasion)) applyStep(draft, kind, step, occasion);
  queueCommands(draft, kind, templateValues(draft.workspace, kind, given), draft.touched.slice(start));
}

export function applyStep(
  draft: Draft,
  kind: Kind,
  step: Step,
  { force }: Pick<Occasion, 'force'> = {},
): void {
  atEntry(kind, step.entry, () => (step.op === 'create' ? create(draft, step, force) : edit(draft, step)));
}

function create(draft: Draft, step: Step & Creation, force: boolean | undefined): void {
  const { path, content, mode, entry } = step;
  if (step.keep && draft.exists(path)) {
    if (entry.keep && !entry.once) draft.kept.push(path);
  }
  // Two items that write one file are a mistake, which force must not hide.
  else if (force && !draft.touched.includes(path)) draft.write(path, Buffer.from(content), mode);
  // As bytes, a file that is edited next keeps the line ends of its template.
  else draft.create(path, content.includes('\r') ? Buffer.from(content) : content, mode);
}

const PURPOSES = {
  insert: 'Lines were to be inserted into it',
  replace: 'Text was to be replaced in it',
  merge: 'Keys were to be merged into it',
};

function edit(draft: Draft, step: Step & Edit): void {
  const { path, unless } = step;
  // One that a template has just started may lack its last line end.
  const text = draft.read(path)?.replace(/(?<=[^\n])$/, '\n');
  if (text === undefined)
    throw new DocketryError('not-found', `${path} does not exist. ${PURPOSES[step.op]}`);
  const conflict = findMergeConflict(text);
  if (conflict) throw placed(path, conflict);
  if (unless && findAll(path, text, unless).length)
    draft.tell(`${path} already has ${describeSearch(unless)}, so an edit was left out`);
  else if (step.op === 'insert') insertLines(draft, path, text, step);
  else if (step.op === 'replace') replaceText(draft, path, text, step);
  else {
    const merged = inFile(path, () => mergeInto(path, text, step.data));
    for (const { key, old } of merged.replaced)
      draft.warn(
        `${path}: ${quoted(key)} gets a new value, in place of ${shorten(JSON.stringify(old), 200)}`,
      );
    if (merged.text === text) draft.tell(`${path} already has what was to be merged into it`);
    else draft.overwrite(path, merged.text);
  }
}
