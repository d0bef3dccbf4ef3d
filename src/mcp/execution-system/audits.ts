import { join } from 'node:path';
import * as z from 'zod/mini';
import { listSources, type SourceRecord } from '../../api/read/list-sources.ts';
import { daysBetween, isDate, readDate, today } from '../../util/dates.ts';
import { isBlank } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { defineTool, described } from '../tool.ts';
import { actionText } from './read-actions.ts';
import {
  ACTION_STATES,
  type Action,
  asJson,
  fileNameOf,
  findArea,
  KEPT_FOLDERS,
  listOpenActions,
  listProjects,
  OPEN_FOLDERS,
  PROJECT_TYPES,
  textOrNull,
} from './shared.ts';

const DATES = ['created', 'last_reviewed', 'started', 'due', 'completed', 'descoped'];

const lacking = ({ stated }: SourceRecord, names: string[]): string[] =>
  names.filter((name) => isBlank(stated[name]));
const lowered = (names: string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));

function faultIn(workspace: Workspace, field: string, value: string): string | undefined {
  if (DATES.includes(field)) return isDate(value) ? undefined : 'not a date of the form YYYY-MM-DD';
  if (field === 'type')
    return PROJECT_TYPES.some((type) => type === value)
      ? undefined
      : `not one of ${PROJECT_TYPES.join(', ')}`;
  return findArea(workspace, value)
    ? undefined
    : `not one of the configured areas: ${workspace.areas.map(({ name }) => name).join(', ')}`;
}

const auditProjects = defineTool({
  name: 'audit_projects',
  description: 'Report missing and invalid fields in the front matter of every project.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const { records, warnings } = listSources(workspace, 'project');
    const issues = records.map((project) => ({
      file: join(workspace.root, project.path),
      missing_fields: lacking(project, ['area', 'title', 'type', 'created', 'last_reviewed']),
      invalid_fields: ['area', 'type', ...DATES].flatMap((field) => {
        const value = textOrNull(project.stated[field]);
        const reason = value && faultIn(workspace, field, value);
        return reason ? { field, value, reason } : [];
      }),
    }));
    return asJson(
      { issues: issues.filter((one) => one.missing_fields.length || one.invalid_fields.length) },
      warnings,
    );
  },
});

const auditOrphanProjects = defineTool({
  name: 'audit_orphan_projects',
  description: 'Report the open standard projects that have no open action.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const [projects, actions] = [listProjects(workspace, OPEN_FOLDERS), listOpenActions(workspace)];
    const tags = lowered(actions.records.flatMap((action) => action.projects));
    const orphans = projects.records
      .filter(
        ({ type, filename }) =>
          !['habit', 'coordination'].includes(type) && !tags.has(filename.toLowerCase()),
      )
      .map(({ title, folder, area, filename }) => ({ title, folder, area, filename }));
    return asJson({ orphan_projects: orphans }, [...projects.warnings, ...actions.warnings]);
  },
});

const auditOrphanActions = defineTool({
  name: 'audit_orphan_actions',
  description: 'Report the open actions whose project does not exist, or whose context has no list.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const [projects, actions] = [listSources(workspace, 'project'), listOpenActions(workspace)];
    const slugs = lowered(projects.records.map(({ id }) => id));
    const lists = listSources(workspace, 'action-list').records.map(({ id }) => id);
    const contexts = lowered([...lists, ...ACTION_STATES.slice(1)].map((name) => `@${name}`));
    const finding = (action: Action, fault: object): object => ({
      action_text: actionText(action),
      ...fault,
      file: fileNameOf(action),
      line: action.written,
    });
    const found = {
      orphan_actions: actions.records.flatMap((action) =>
        action.projects
          .filter((tag) => !slugs.has(tag.toLowerCase()))
          .map((tag) => finding(action, { project_tag: tag })),
      ),
      invalid_contexts: actions.records
        .filter(({ context }) => context && !contexts.has(context.toLowerCase()))
        .map((action) => finding(action, { context: action.context })),
    };
    return asJson(found, [...projects.warnings, ...actions.warnings]);
  },
});

const auditActionFiles = defineTool({
  name: 'audit_action_files',
  description: 'Report the action lists that lack a title or last_reviewed.',
  effect: 'reads',
  input: {},
  run(workspace) {
    const { records, warnings } = listSources(workspace, 'action-list');
    const issues = records.map((list) => ({
      file: fileNameOf(list),
      missing_fields: lacking(list, ['title', 'last_reviewed']),
    }));
    return asJson({ issues: issues.filter((one) => one.missing_fields.length) }, warnings);
  },
});

const threshold = { days_threshold: described(z.optional(z.int()), 'Default: 7') };

/** The longest wait comes first, and a missing or bad date last. */
function needingReview<T extends SourceRecord>(
  records: T[],
  describe: (record: T) => object,
  least = 7,
): object[] {
  return records
    .map((record) => {
      const written = textOrNull(record.fields.last_reviewed);
      const date = readDate(written ?? '');
      return {
        ...describe(record),
        last_reviewed: written,
        days_since_review: date ? daysBetween(date, today()) : null,
      };
    })
    .filter(({ days_since_review: days }) => days === null || days >= least)
    .sort((a, b) => (b.days_since_review ?? -Number.MAX_VALUE) - (a.days_since_review ?? -Number.MAX_VALUE));
}

const projectsNeedingReview = defineTool({
  name: 'list_projects_needing_review',
  description: 'List the projects that were last reviewed at least this many days ago, or never.',
  effect: 'reads',
  input: threshold,
  run(workspace, { days_threshold: days }) {
    const { records, warnings } = listProjects(workspace, KEPT_FOLDERS);
    const due = needingReview(
      records,
      ({ title, folder, area, filename }) => ({ title, folder, area, filename }),
      days,
    );
    return asJson({ projects_needing_review: due }, warnings);
  },
});

const actionsNeedingReview = defineTool({
  name: 'list_actions_needing_review',
  description: 'List the action lists that were last reviewed at least this many days ago, or never.',
  effect: 'reads',
  input: threshold,
  run(workspace, { days_threshold: days }) {
    const { records, warnings } = listSources(workspace, 'action-list');
    const due = needingReview(records, (list) => ({ file: fileNameOf(list) }), days);
    return asJson({ actions_needing_review: due }, warnings);
  },
});

export const AUDITS = [
  auditProjects,
  auditOrphanProjects,
  auditOrphanActions,
  auditActionFiles,
  projectsNeedingReview,
  actionsNeedingReview,
];
