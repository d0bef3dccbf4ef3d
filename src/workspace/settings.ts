import { join } from 'node:path';
import * as z from 'zod/mini';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { type Describe, mistakesIn, undescribed, validate } from '../syntax/validate.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { toAreas } from './areas.ts';
import { readFileText } from './disk.ts';
import { findPack } from './find-pack.ts';
import { type Area, SETTINGS_FILE, type Workspace } from './workspace.ts';

export function settingsSchema(key: Describe = undescribed) {
  const area = z.strictObject({
    name: key(z.string(), "The area's name."),
    kebab: key(z.optional(z.string()), 'Its folder, where that should not come from the name.'),
  });
  const kind = z.strictObject({
    dir: key(
      z.optional(z.union([z.string(), z.array(z.string()).check(z.minLength(1))])),
      "The kind's folder, in place of its default. A list names several logs.",
    ),
    files: key(
      z.optional(z.array(z.string())),
      'For a kind of entries, such as `checkbox`: more files to read, as paths, folders or patterns with `*`.',
    ),
    rules: key(
      z.optional(z.record(z.string(), z.enum(['error', 'warning', 'off']))),
      "By a rule's name, whether it is an `error`, a `warning` or `off`.",
    ),
  });
  return z.strictObject({
    version: key(
      z.literal([1, '1', '1.0'], 'must be 1. A later version needs a newer docketry'),
      'Always 1. The only required key.',
    ),
    areas: key(
      z.optional(z.array(z.union([z.string(), area]))),
      'The areas of projects and goals. They match in any letter case.',
    ),
    packs: key(
      z.nullish(z.array(z.string())),
      'Folders and installed npm packages to take kinds and partials from.',
    ),
    kinds: key(
      z.nullish(z.record(z.string(), z.nullable(kind))),
      'The kinds in use. Each gets its own MCP tool even before its first record.',
    ),
  });
}

export interface Settings {
  areas?: Area[] | undefined;
  kindSettings: Workspace['kindSettings'];
  packs?: Workspace['packs'];
}

export function readSettings(root: string): Settings {
  const file = join(root, SETTINGS_FILE);
  const settings = attempt((): Settings => {
    const text = inFile(file, () => readFileText(file));
    if (text === undefined) return { kindSettings: {} };
    const yaml = inFile(file, () => parseYaml(text));
    const result = validate(settingsSchema(), yaml.value ?? {});
    if ('mistakes' in result) throw mistakesIn(file, yaml, result.mistakes, 'invalid-config');
    const { areas, kinds, packs } = result.data;
    return {
      areas: areas && inFile(`${file}:${yaml.lineOf(['areas'])}`, () => toAreas(areas)),
      packs: packs?.map((name, index) =>
        inFile(`${file}:${yaml.lineOf(['packs', index])}`, () => findPack(root, name)),
      ),
      kindSettings: Object.fromEntries(Object.entries(kinds ?? {}).map(([name, kind]) => [name, kind ?? {}])),
    };
  });
  if (!(settings instanceof DocketryError)) return settings;
  throw new DocketryError('invalid-config', `Invalid configuration: ${settings.message}`);
}
