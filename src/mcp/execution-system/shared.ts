// What the tools of execution-system-mcp have in common: their arguments, their replies, and how they see the records.
import { posix } from 'node:path';
import * as z from 'zod/mini';
import { listSources, type SourceRecord } from '../../api/read/list-sources.ts';
import type { WriteResult } from '../../changes/commit.ts';
import type { Listing } from '../../query/gather-records.ts';
import type { Warning } from '../../util/errors.ts';
import { isBlank, toList, toText, type Value } from '../../util/value.ts';
import { compareText, fold } from '../../util/words.ts';
import type { Area, Workspace } from '../../workspace/workspace.ts';
import { written } from '../replies.ts';
import { described, type Reply } from '../tool.ts';

export const OPEN_FOLDERS = ['active', 'incubator'];
/** What `all` means to most of the tools. */
export const KEPT_FOLDERS = [...OPEN_FOLDERS, 'completed'];
export const PROJECT_TYPES = ['standard', 'habit', 'coordination'] as const;
export const ACTION_STATES = ['next', 'waiting', 'deferred', 'incubating'] as const;

export const optionalDate = (description: string): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  described(z.optional(z.string().check(z.regex(/^\d{4}-\d{2}-\d{2}$/, 'must be YYYY-MM-DD'))), description);

/** `usual` is only shown: the tool applies it. */
export const oneOf = <const Values extends readonly string[]>(values: Values, usual: Values[number]) =>
  described(z.optional(z.enum(values)), `Default: ${usual}`);

/** The reply of a tool that reads. A file that could not be read adds `warnings`, which is otherwise absent. */
export function asJson(value: object, warnings: readonly Warning[] = []): Reply {
  return { text: JSON.stringify({ ...value, ...(warnings.length && { warnings }) }, null, 2) };
}

export const confirmed = (result: WriteResult, sentence: string): Reply =>
  written(result, `✓ ${sentence}`, `✓ ${sentence}`);

export const textOrNull = (value: Value | undefined): string | null =>
  isBlank(value) ? null : toText(value);
export const fileNameOf = ({ path }: SourceRecord): string => posix.basename(path);
export const pathRef = ({ kind, path }: SourceRecord): string => `${kind}:${path}`;
export const isSame = (a: string, b: string): boolean => fold(a) === fold(b);
export const contains = (text: string, part: string): boolean =>
  text.normalize().toLowerCase().includes(part.normalize().toLowerCase());

export const sortedBy = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
  items.toSorted((a, b) => compareText(keyOf(a).toLowerCase(), keyOf(b).toLowerCase()));

export const findArea = ({ areas }: Workspace, given: string): Area | undefined =>
  areas.find(({ name }) => isSame(name, given));

export interface Project extends SourceRecord {
  folder: string;
  /** Told from the folder that it is in. */
  area: string;
  type: string;
  filename: string;
}

/** The projects in these folders. One in a folder that is no area's is left out, with a warning. */
export function listProjects(workspace: Workspace, folders?: readonly string[]): Listing<Project> {
  const { records, warnings } = listSources(workspace, 'project');
  const projects = records.flatMap((record) => {
    const { path, id, state, fields, inPath } = record;
    if (!state || (folders && !folders.includes(state))) return [];
    const area = workspace.areas.find(({ kebab }) => isSame(kebab, inPath.area ?? ''))?.name;
    if (area)
      return { ...record, folder: state, area, type: textOrNull(fields.type) ?? 'standard', filename: id };
    warnings.push({ path, message: 'It is left out, because its folder is not that of a configured area' });
    return [];
  });
  return { records: projects, warnings };
}

export interface Action extends SourceRecord {
  /** With its `@`. */
  context: string | null;
  projects: string[];
  /** Its first line, as the file has it. */
  written: string;
}

export function listOpenActions(workspace: Workspace): Listing<Action> {
  const { records, warnings } = listSources(workspace, 'action');
  const actions = records
    .filter(({ state }) => ACTION_STATES.some((open) => open === state))
    .map((record) => ({
      ...record,
      context: isBlank(record.fields.context) ? null : `@${toText(record.fields.context)}`,
      projects: toList(record.fields.project).map(toText),
      written: record.text.split('\n', 1).join('').trim(),
    }));
  return { records: actions, warnings };
}
