// The JSON configuration of execution-system-mcp, so that its users can switch without migrating.
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { validate } from '../syntax/validate.ts';
import { attempt, DocketryError, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { toAreas } from './areas.ts';
import { isFolder, readFileText, resolveUserPath } from './disk.ts';
import type { Area } from './workspace.ts';

export const CONFIG_VARIABLE = 'EXECUTION_SYSTEM_MCP_CONFIG';

export const EXECUTION_SYSTEM_KINDS: readonly string[] = ['project', 'action', 'action-list', 'goal'];

export const DEFAULT_AREAS: readonly string[] = [
  'Health',
  'Learning',
  'Career',
  'Mission',
  'Personal Growth Systems',
  'Social Relationships',
  'Romance',
  'Emotional Health',
  'Finance',
  'Character and Values',
  'Hobbies and Recreation',
];

export function defaultConfigPath(): string {
  return join(homedir(), '.config', 'execution-system-mcp', 'config.json');
}

export function configNotFound(file: string, advice?: string): DocketryError {
  return new DocketryError(
    'invalid-config',
    `Configuration file not found at ${file}${advice ? `\n${advice}` : ''}`,
  );
}

export function readExecutionSystem(file: string): { root: string; areas: Area[]; configFile: string } {
  const invalid = (reason: string): DocketryError =>
    new DocketryError('invalid-config', `Invalid configuration: ${reason} (in ${file})`);
  const text = attempt(() => readFileText(file));
  if (text === undefined) throw configNotFound(file);
  if (text instanceof DocketryError) throw invalid(text.message);

  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw invalid(messageOf(error).replaceAll('\n', ' '));
  }
  const z = lazy.zod();
  const schema = z.object({
    execution_system_repo_path: z.string().check(z.minLength(1)),
    areas: z.array(z.object({ name: z.string(), kebab: z.string() })),
  });
  const result = validate(schema, json);
  if ('mistakes' in result) throw invalid(result.mistakes.map((mistake) => mistake.message).join('; '));

  const areas = toAreas(result.data.areas);
  const root = resolveUserPath(dirname(file), result.data.execution_system_repo_path);
  if (!isFolder(root))
    throw new DocketryError('invalid-config', `execution system repository not found at ${root}`);
  return { root, areas, configFile: file };
}
