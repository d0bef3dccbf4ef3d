import { posix } from 'node:path';
import * as z from 'zod/mini';
import { listSources } from '../../api/read/list-sources.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { inDir } from '../../kinds/kind.ts';
import { DATE_RANGES, daysBetween, readDate, today } from '../../util/dates.ts';
import { groupBy, toText } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import { withWarnings } from '../replies.ts';
import { defineTool, described, optionalText } from '../tool.ts';
import {
  asJson,
  contains,
  fileNameOf,
  findArea,
  isSame,
  KEPT_FOLDERS,
  listProjects,
  oneOf,
  optionalDate,
  type Project,
  sortedBy,
  textOrNull,
} from './shared.ts';

const FOLDERS = ['active', 'incubator', 'completed', 'all'] as const;
const PRESETS = [
  'last_week',
  'last_month',
  'week_to_date',
  'month_to_date',
  'quarter_to_date',
  'year_to_date',
] as const;
const DUE_GROUPS = ['Overdue', 'This Week', 'Later', 'No Due Date'];

const dateIn = ({ fields }: Project, name: string): string | undefined => readDate(toText(fields[name]));
const byTitle = (projects: Project[]): Project[] => sortedBy(projects, ({ title }) => title);

function dueGroupOf(project: Project): string {
  const due = dateIn(project, 'due');
  if (!due) return 'No Due Date';
  const days = daysBetween(today(), due);
  return days < 0 ? 'Overdue' : days <= 7 ? 'This Week' : 'Later';
}

const GROUPINGS = {
  area: (projects) => sortedBy([...groupBy(byTitle(projects), ({ area }) => area)], ([name]) => name),
  due_date: (projects) =>
    [
      ...groupBy(
        sortedBy(byTitle(projects), (one) => dateIn(one, 'due') ?? ''),
        dueGroupOf,
      ),
    ].sort(([a], [b]) => DUE_GROUPS.indexOf(a) - DUE_GROUPS.indexOf(b)),
  flat: (projects) => [['All Projects', byTitle(projects)]],
} satisfies Record<string, (projects: Project[]) => [string, Project[]][]>;

function bulletFor(project: Project): string {
  const due = dateIn(project, 'due');
  const days = due ? daysBetween(today(), due) : 0;
  const when =
    days < 0 ? `${counted(-days, 'day')} overdue` : days ? `${counted(days, 'day')} left` : 'today';
  const type = project.type === 'standard' ? '' : ` [${project.type}]`;
  return `- ${project.title}${type}${due ? ` (due ${due}, ${when})` : ''}`;
}

const listActiveProjects = defineTool({
  name: 'list_active_projects',
  description: 'List the active projects by area, with their due dates, as text.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const { records, warnings } = listProjects(workspace, ['active']);
    const areas = GROUPINGS.area(records).map(([area, projects]) =>
      [`${area}:`, ...projects.map(bulletFor)].join('\n'),
    );
    const text = areas.length ? ['Active Projects', ...areas].join('\n\n') : 'There are no active projects.';
    return { text: withWarnings(warnings, text) };
  },
});

const listProjectsTool = defineTool({
  name: 'list_projects',
  description: 'List projects in groups. To filter by the date of completion, also set folder to completed.',
  effect: 'reads',
  input: {
    folder: oneOf(FOLDERS, 'active'),
    group_by: oneOf(['area', 'due_date', 'flat'], 'area'),
    filter_area: optionalText(),
    filter_has_due: z.optional(z.boolean()),
    completed_date_preset: described(z.optional(z.enum(PRESETS)), 'Weeks begin on Sunday'),
    filter_completed_start: optionalDate('The first day'),
    filter_completed_end: optionalDate('The last day'),
  },
  run(workspace, { folder = 'active', group_by: grouping = 'area', ...input }) {
    const { filter_area: area, filter_has_due: hasDue, completed_date_preset: preset } = input;
    const [first, last] = (preset && DATE_RANGES[preset]?.(today())) ?? [
      input.filter_completed_start,
      input.filter_completed_end,
    ];
    const isInRange = (date: string | undefined): boolean =>
      date ? date >= (first ?? date) && date <= (last ?? date) : !first && !last;
    const { records, warnings } = listProjects(workspace, folder === 'all' ? KEPT_FOLDERS : [folder]);
    const wanted = records.filter(
      (project) =>
        (!area || isSame(area, project.area)) &&
        hasDue !== !textOrNull(project.fields.due) &&
        isInRange(dateIn(project, 'completed')),
    );
    const groups = GROUPINGS[grouping](wanted).map(([name, projects]) => ({
      group_name: name,
      projects: projects.map(toListed),
    }));
    return asJson({ groups }, warnings);
  },
});

function toListed({ title, area, type, folder, fields, filename }: Project): object {
  const dates = ['due', 'completed', 'started', 'created'].map((name) => [name, textOrNull(fields[name])]);
  return { title, area, type, folder, ...Object.fromEntries(dates), filename };
}

const searchProjects = defineTool({
  name: 'search_projects',
  description: 'Find the projects whose title or body holds the query, in any letter case.',
  effect: 'reads',
  input: { query: z.string(), folder: oneOf(FOLDERS, 'all'), filter_area: optionalText() },
  run(workspace, { query, folder = 'all', filter_area: given }) {
    const wanted = given && findArea(workspace, given)?.name;
    const { records, warnings } = listProjects(workspace, folder === 'all' ? undefined : [folder]);
    const matches = records.flatMap(({ title, area, folder, filename, body }) => {
      if (wanted && area !== wanted) return [];
      const project = { title, area, folder, filename };
      if (contains(title, query)) return { ...project, match_location: 'title', snippet: title };
      const line = body.split('\n').find((one) => contains(one, query));
      return line
        ? { ...project, match_location: 'content', snippet: [...line.trim()].slice(0, 100).join('') }
        : [];
    });
    return asJson({ matches }, warnings);
  },
});

const listAreas = defineTool({
  name: 'list_areas',
  description: 'List the areas of focus, with their folder names.',
  effect: 'reads',
  input: {},
  run: ({ areas }) => asJson({ areas }),
});

const listGoals = defineTool({
  name: 'list_goals',
  description: 'List the active and the incubating goals.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const { records, warnings } = listSources(workspace, 'goal');
    const goalsIn = (folder: string): object[] =>
      records
        .filter(({ state }) => state === folder)
        .map((goal) => ({
          title: goal.title,
          area: toText(goal.fields.area),
          filename: fileNameOf(goal),
          file_path: posix.relative(inDir(loadKind(workspace, 'goal'), folder), goal.path),
          started: textOrNull(goal.fields.started) ?? undefined,
        }));
    return asJson({ active: goalsIn('active'), incubator: goalsIn('incubator') }, warnings);
  },
});

export const READ_PROJECTS = [listActiveProjects, listProjectsTool, searchProjects, listAreas, listGoals];
