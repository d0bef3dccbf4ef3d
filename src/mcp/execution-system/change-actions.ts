import { posix } from 'node:path';
import * as z from 'zod/mini';
import { createRecord } from '../../api/write/create-record.ts';
import { moveRecord } from '../../api/write/move-record.ts';
import type { WriteOptions } from '../../changes/commit.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { inDir } from '../../kinds/kind.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { withWarnings } from '../replies.ts';
import { defineTool, described, type Reply } from '../tool.ts';
import { confirmed, listOpenActions, optionalDate } from './shared.ts';

const text = described(z.string(), 'What to do, without tags');
const PROJECT = "The project's file name, without .md";
const project = described(z.string(), PROJECT);
const optionalProject = described(z.optional(z.string()), PROJECT);
const due = optionalDate('When it must be done');
const defer = optionalDate('The day before which it cannot start');
const actionDate = optionalDate('When it was created. Default: today');

/** A context such as `@waiting` chooses the state of that name. */
async function addAction(
  workspace: Workspace,
  { text: title, action_date: created, ...fields }: Record<string, string | undefined>,
  options: WriteOptions,
): Promise<Reply> {
  const result = await createRecord(
    workspace,
    'action',
    { title, ...fields },
    { ...options, automatic: { created } },
  );
  return confirmed(result, `Added ${quoted(result.record.title)} to ${posix.basename(result.record.path)}`);
}

const completeAction = defineTool({
  name: 'complete_action',
  description: 'Tick an open action, and move its line to completed.md.',
  effect: 'changes',
  input: {
    file_path: described(z.string(), 'Such as contexts/@phone.md or @waiting.md'),
    line_number: described(z.int(), 'Counted from 1, with the front matter'),
    completion_date: optionalDate('Default: today'),
  },
  async run(workspace, { file_path: file, line_number: line, completion_date: completed }, options) {
    const path = inDir(loadKind(workspace, 'action'), posix.normalize(file.replaceAll('\\', '/')));
    const { records, warnings } = listOpenActions(workspace);
    const inFile = records.filter((one) => one.path === path);
    const action = inFile.find((one) => one.line === line);
    if (!action) {
      const lines = inFile.slice(0, 30).map((one) => `\n  ${one.line}: ${one.title}`);
      const reason = lines.length
        ? `Line ${line} of ${file} is not an open action. These are:${lines.join('')}`
        : `${quoted(file)} is not a list with open actions. Give a path such as contexts/@phone.md or @waiting.md`;
      throw new DocketryError('not-found', withWarnings(warnings, reason));
    }
    const fields = completed ? { completed } : {};
    const result = await moveRecord(workspace, `action:${action.id}`, 'completed', { ...options, fields });
    return confirmed(
      result,
      `Completed ${quoted(action.title)} on ${toText(result.record.fields.completed)}`,
    );
  },
});

export const CHANGE_ACTIONS = [
  defineTool({
    name: 'add_action',
    description: 'Add a next action to the list of its context.',
    effect: 'adds',
    input: {
      text,
      context: described(z.string(), 'Such as @phone'),
      project: optionalProject,
      due,
      defer,
      action_date: actionDate,
    },
    run: addAction,
  }),
  defineTool({
    name: 'add_to_waiting',
    description: 'Add something that a project is waiting for.',
    effect: 'adds',
    input: { text, project, due, defer, action_date: actionDate },
    run: (workspace, input, options) => addAction(workspace, { ...input, state: 'waiting' }, options),
  }),
  defineTool({
    name: 'add_to_deferred',
    description: 'Add an action that cannot start yet.',
    effect: 'adds',
    input: { text, project, defer, action_date: actionDate },
    run: (workspace, input, options) => addAction(workspace, { ...input, state: 'deferred' }, options),
  }),
  defineTool({
    name: 'add_to_incubating',
    description: 'Add an action that may be done some day.',
    effect: 'adds',
    input: { text, project: optionalProject, action_date: actionDate },
    run: (workspace, input, options) => addAction(workspace, { ...input, state: 'incubating' }, options),
  }),
  completeAction,
];
