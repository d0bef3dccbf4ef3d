import * as z from 'zod/mini';
import type { Listing } from '../../query/gather-records.ts';
import { groupBy } from '../../util/value.ts';
import { capitalize } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { defineTool, described, optionalText } from '../tool.ts';
import {
  ACTION_STATES,
  type Action,
  asJson,
  contains,
  fileNameOf,
  isSame,
  listOpenActions,
  listProjects,
  OPEN_FOLDERS,
  oneOf,
  type Project,
  sortedBy,
  textOrNull,
} from './shared.ts';

const filters = {
  include_states: described(z.optional(z.array(z.enum(ACTION_STATES))), 'Default: all four'),
  filter_project: optionalText("A project's file name, without .md"),
  filter_context: optionalText('Such as @phone'),
};

function findActions(workspace: Workspace, input: z.infer<z.ZodMiniObject<typeof filters>>): Listing<Action> {
  const { include_states: states = ACTION_STATES, filter_project: project, filter_context: context } = input;
  const { records, warnings } = listOpenActions(workspace);
  const wanted = records.filter(
    (action) =>
      states.some((state) => state === action.state) &&
      (!project || action.projects.some((one) => isSame(one, project))) &&
      (!context || isSame(action.context ?? '', context.replace(/^@?/, '@'))),
  );
  return { records: wanted, warnings };
}

function toListed({ title, fields, context, projects, state }: Action): object {
  const [date, due, defer] = [fields.created, fields.due, fields.defer].map(textOrNull);
  return { text: title, date, context, project: projects[0] ?? null, due, defer, state };
}

function byProject(actions: Action[], projects: Project[]): object[] {
  const tagged = groupBy(
    actions.flatMap((action) => action.projects.map((tag) => ({ tag, action }))),
    ({ tag }) => tag.toLowerCase(),
  );
  const statesOf = ({ filename }: Project): object[] =>
    ACTION_STATES.flatMap((state) => {
      const own = (tagged.get(filename.toLowerCase()) ?? []).filter(({ action }) => action.state === state);
      return own.length ? { state, actions: own.map(({ action }) => toListed(action)) } : [];
    });
  const busy = sortedBy(projects, ({ title }) => title).filter(({ filename }) =>
    tagged.has(filename.toLowerCase()),
  );
  return OPEN_FOLDERS.map((folder) => ({
    group_name: `${capitalize(folder)} Projects`,
    projects: busy
      .filter((project) => project.folder === folder)
      .map((project) => ({
        project_name: project.title,
        project_filename: project.filename,
        project_folder: folder,
        project_area: project.area,
        states: statesOf(project),
      })),
  })).filter((group) => group.projects.length);
}

const listActions = defineTool({
  name: 'list_actions',
  description: 'List the open actions in groups. Grouping by project leaves out those with no open project.',
  effect: 'reads',
  input: { group_by: oneOf(['project', 'context', 'flat'], 'project'), ...filters },
  run(workspace, { group_by: grouping = 'project', ...input }) {
    const { records, warnings } = findActions(workspace, input);
    if (grouping === 'project') {
      const projects = listProjects(workspace, OPEN_FOLDERS);
      return asJson({ groups: byProject(records, projects.records) }, [...warnings, ...projects.warnings]);
    }
    const named: [string, Action[]][] =
      grouping === 'flat'
        ? [['All Actions', records]]
        : sortedBy([...groupBy(records, ({ context }) => context ?? 'No Context')], ([name]) => name);
    const groups = named.map(([name, actions]) => ({ group_name: name, actions: actions.map(toListed) }));
    return asJson({ groups }, warnings);
  },
});

/** An action's words up to its first link. */
export const actionText = ({ title }: Action): string => title.replace(/\s+https?:\/\/.*/, '');

const searchActions = defineTool({
  name: 'search_actions',
  description: 'Find the open actions whose line holds the query, in any letter case.',
  effect: 'reads',
  input: { query: z.string(), ...filters },
  run(workspace, { query, ...input }) {
    const { records, warnings } = findActions(workspace, input);
    const matches = records
      .filter(({ written, title }) => contains(written, query) || contains(title, query))
      .map((action) => ({
        action_text: actionText(action),
        state: action.state,
        context: action.context,
        project: action.projects[0] ?? null,
        file: fileNameOf(action),
        line: action.written,
      }));
    return asJson({ matches }, warnings);
  },
});

export const READ_ACTIONS = [listActions, searchActions];
