import * as z from 'zod/mini';
import { listSources, type SourceRecord } from '../../api/read/list-sources.ts';
import { moveRecord } from '../../api/write/move-record.ts';
import { updateRecords } from '../../api/write/update-records.ts';
import type { WriteOptions } from '../../changes/commit.ts';
import { today } from '../../util/dates.ts';
import { DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { toText } from '../../util/value.ts';
import { counted, quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { withWarnings } from '../replies.ts';
import { defineTool, described, optionalText, type Reply, type Tool } from '../tool.ts';
import {
  confirmed,
  fileNameOf,
  isSame,
  KEPT_FOLDERS,
  listProjects,
  OPEN_FOLDERS,
  oneOf,
  optionalDate,
  PROJECT_TYPES,
  pathRef,
} from './shared.ts';

const title = described(z.string(), "The project's exact title");

function findProject(workspace: Workspace, wanted: string, folders: readonly string[]): SourceRecord {
  const { records, warnings } = listSources(workspace, 'project');
  const named = records.filter((record) => record.title.normalize() === wanted.trim().normalize());
  const [found, twin] = named.filter(({ state }) => folders.includes(state ?? ''));
  if (found && twin)
    throw new DocketryError(
      'ambiguous',
      `Both ${found.path} and ${twin.path} have the title ${quoted(wanted)}`,
    );
  if (found) return found;
  if (named[0]) {
    const { state } = named[0];
    const place = OPEN_FOLDERS.includes(state ?? '') ? `in the ${state} folder` : `already ${state}`;
    throw new DocketryError(
      'not-allowed',
      `Project ${quoted(wanted)} is ${place}. It must be in ${folders.join(' or ')}`,
    );
  }
  const hint = didYouMean(
    wanted,
    records.map((record) => record.title),
  );
  throw new DocketryError('not-found', withWarnings(warnings, `Project ${quoted(wanted)} not found.${hint}`));
}

function moveTool(name: string, description: string, from: readonly string[], state: string): Tool {
  return defineTool({
    name,
    description,
    effect: 'changes',
    input: { title },
    async run(workspace, input, options) {
      const project = findProject(workspace, input.title, from);
      const result = await moveRecord(workspace, pathRef(project), state, options);
      return confirmed(
        result,
        `Moved ${quoted(project.title)} from ${project.path} to ${result.record.path} on ${today()}`,
      );
    },
  });
}

async function setField(
  workspace: Workspace,
  wanted: string,
  [name, value]: [string, string | undefined],
  options: WriteOptions,
): Promise<Reply> {
  const project = findProject(workspace, wanted, KEPT_FOLDERS);
  const edit = value === undefined ? { unset: [name] } : { fields: { [name]: value } };
  const result = await updateRecords(workspace, pathRef(project), edit, options);
  const outcome =
    value === undefined ? `no ${name} date` : `${name}: ${toText(result.records[0]?.fields[name])}`;
  return confirmed(result, `${quoted(project.title)} now has ${outcome}`);
}

const updateReviewDates = defineTool({
  name: 'update_review_dates',
  description: 'Set last_reviewed to today on open projects, on action lists, or on both.',
  effect: 'changes',
  input: {
    target_type: oneOf(['projects', 'actions', 'all'], 'projects'),
    filter_folder: oneOf(['active', 'incubator', 'all'], 'all'),
    filter_area: optionalText(),
    filter_names: described(z.optional(z.array(z.string())), 'Titles of projects, or lists such as @phone'),
  },
  async run(workspace, input, options) {
    const {
      target_type: target = 'projects',
      filter_folder: folder = 'all',
      filter_area: area,
      filter_names: names,
    } = input;
    const none = { records: [], warnings: [] };
    const projects =
      target === 'actions' ? none : listProjects(workspace, folder === 'all' ? OPEN_FOLDERS : [folder]);
    const lists = target === 'projects' ? none : listSources(workspace, 'action-list');
    const isNamed = (...own: string[]): boolean => !names || own.some((name) => names.includes(name));
    const refs = [
      ...projects.records.filter(
        (project) => (!area || isSame(area, project.area)) && isNamed(project.title),
      ),
      ...lists.records.filter((list) => isNamed(`@${list.id}`, fileNameOf(list))),
    ].map(pathRef);
    const result = refs.length
      ? await updateRecords(workspace, refs, { fields: { last_reviewed: today() } }, options)
      : { root: workspace.root, changes: [] };
    const reply = confirmed(result, `Marked ${counted(refs.length, 'file')} as reviewed on ${today()}`);
    return {
      ...reply,
      text: [reply.text, withWarnings([...projects.warnings, ...lists.warnings], '')].join('\n').trim(),
    };
  },
});

export const CHANGE_PROJECTS = [
  moveTool(
    'complete_project',
    'Complete an active project that has no open actions.',
    ['active'],
    'completed',
  ),
  moveTool('activate_project', 'Start a project that is in the incubator.', ['incubator'], 'active'),
  moveTool(
    'move_project_to_incubator',
    'Set aside an active project that has no open actions.',
    ['active'],
    'incubator',
  ),
  moveTool('descope_project', 'Give up a project that has no open actions.', OPEN_FOLDERS, 'descoped'),
  defineTool({
    name: 'update_project_due_date',
    description: "Set or remove a project's due date.",
    effect: 'changes',
    input: { title, due_date: optionalDate('Leave it out to remove the date') },
    run: (workspace, input, options) => setField(workspace, input.title, ['due', input.due_date], options),
  }),
  defineTool({
    name: 'update_project_area',
    description: 'Move a project to another area of focus.',
    effect: 'changes',
    input: { title, new_area: z.string() },
    run: (workspace, input, options) => setField(workspace, input.title, ['area', input.new_area], options),
  }),
  defineTool({
    name: 'update_project_type',
    description: "Change a project's type.",
    effect: 'changes',
    input: { title, project_type: z.enum(PROJECT_TYPES) },
    run: (workspace, input, options) =>
      setField(workspace, input.title, ['type', input.project_type], options),
  }),
  updateReviewDates,
];
