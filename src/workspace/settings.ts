import { join } from 'node:path';
import * as z from 'zod/mini';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { mistakesIn, validate } from '../syntax/validate.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { toAreas } from './areas.ts';
import { readFileText } from './disk.ts';
import { findPack } from './find-pack.ts';
import { type Area, SETTINGS_FILE, type Workspace } from './workspace.ts';

export const settingsSchema = () =>
  z.strictObject({
    version: z.literal([1, '1', '1.0'], 'must be 1. A later version needs a newer docketry'),
    areas: z.optional(
      z.array(z.union([z.string(), z.strictObject({ name: z.string(), kebab: z.optional(z.string()) })])),
    ),
    packs: z.nullish(z.array(z.string())),
    kinds: z.nullish(
      z.record(
        z.string(),
        z.nullable(
          z.strictObject({
            dir: z.optional(z.union([z.string(), z.array(z.string()).check(z.minLength(1))])),
            files: z.optional(z.array(z.string())),
            rules: z.optional(z.record(z.string(), z.enum(['error', 'warning', 'off']))),
          }),
        ),
      ),
    ),
  });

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
