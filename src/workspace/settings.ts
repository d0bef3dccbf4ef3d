import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { type Describe, mistakesIn, undescribed, validate } from '../syntax/validate.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { toAreas } from './areas.ts';
import { isInside, realPath } from './confine.ts';
import { findUpward, isFolder, readFileText, resolveUserPath } from './disk.ts';
import { gitPackNamed, packStore } from './git-packs.ts';
import { type Area, type GitPack, KIND_FILE, type Pack, SETTINGS_FILE, type Workspace } from './workspace.ts';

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
  const args = z
    .array(z.string('must be text. Put it in quotes'), 'must be a list of arguments, such as [npm, install]')
    .check(
      z.minLength(1),
      z.refine(([program = '']) => !program.includes('{{'), 'must name its program outright, with no {{'),
    );
  const command = z.strictObject({
    args: key(args, 'The program and its arguments.'),
    timeout: key(
      z.optional(z.number().check(z.positive(), z.maximum(86_400))),
      'Its time limit, in seconds. The default is 600.',
    ),
  });
  return z.strictObject({
    version: key(
      z.optional(z.literal([1, '1', '1.0'], 'must be 1. A later version needs a newer docketry')),
      'Always 1, which is the default.',
    ),
    areas: key(
      z.optional(z.array(z.union([z.string(), area]))),
      'The areas of projects and goals. They match in any letter case.',
    ),
    packs: key(
      z.nullish(z.array(z.string())),
      'Folders, installed npm packages and git repositories (`URL#tag`) to take kinds and partials from.',
    ),
    commands: key(
      z.nullish(z.record(z.string(), z.union([args, command]))),
      'By name, the commands that kinds may use as `format` and `run`. Each is a list of arguments, run with no shell.',
    ),
    plopfile: key(
      z.optional(z.string().check(z.minLength(1))),
      'The path of a plopfile. Its generators become kinds, and its helpers and partials serve every kind.',
    ),
    kinds: key(
      z.nullish(z.record(z.string(), z.nullable(kind))),
      'The kinds in use. Each gets its own MCP tool even before its first record.',
    ),
  });
}

export interface Settings
  extends Pick<Workspace, 'kindSettings' | 'packs' | 'gitPacks' | 'commands' | 'plopfile'> {
  areas?: Area[] | undefined;
}

/** Packs from git that have just been fetched, and whose pins are not yet written. */
export interface FreshPacks {
  store: string;
  pins: ReadonlyMap<string, string>;
}

export function readSettings(root: string, fresh?: FreshPacks): Settings {
  const file = join(root, SETTINGS_FILE);
  const settings = attempt((): Settings => {
    const text = inFile(file, () => readFileText(file));
    if (text === undefined) return { kindSettings: {} };
    const yaml = inFile(file, () => parseYaml(text));
    const result = validate(settingsSchema(), yaml.value ?? {});
    if ('mistakes' in result) throw mistakesIn(file, yaml, result.mistakes, 'invalid-config');
    const { areas, kinds, packs, commands, plopfile } = result.data;
    const found = packs?.map((name, index) =>
      inFile(`${file}:${yaml.lineOf(['packs', index])}`, () => findPack(root, name, fresh)),
    );
    return {
      areas: areas && inFile(`${file}:${yaml.lineOf(['areas'])}`, () => toAreas(areas)),
      packs: found?.flatMap(({ pack }) => pack ?? []),
      gitPacks: found?.flatMap(({ git }) => git ?? []),
      commands: Object.fromEntries(
        Object.entries(commands ?? {}).map(([name, args]) => [name, Array.isArray(args) ? { args } : args]),
      ),
      plopfile,
      kindSettings: Object.fromEntries(Object.entries(kinds ?? {}).map(([name, kind]) => [name, kind ?? {}])),
    };
  });
  if (!(settings instanceof DocketryError)) return settings;
  throw new DocketryError('invalid-config', `Invalid configuration: ${settings.message}`);
}

// Finds a pack by looking at folders alone. Node's resolver would obey `exports`, and loading would run code.

const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w-][\w.~-]*$/;

const packProblem = (name: string, problem: string): DocketryError =>
  new DocketryError('invalid-config', `The pack ${quoted(name)} ${problem}`);

function findPack(root: string, name: string, fresh?: FreshPacks): { pack?: Pack; git?: GitPack } {
  const git = gitPackNamed(root, name);
  if (!git) return { pack: findLocalPack(root, name) };
  const commit = fresh?.pins.get(name) ?? git.commit;
  const base = commit && join(fresh?.store ?? packStore(root), commit);
  if (!base || !isFolder(base)) return { git: { ...git, isFetched: false } };
  return { git: { ...git, commit, isFetched: true }, pack: packAt(base, name) };
}

/** A name that could be either is an installed package first, and else a folder of the workspace. */
function findLocalPack(root: string, name: string): Pack {
  const refuse = (problem: string): DocketryError => packProblem(name, problem);
  if (!name.trim() || name.includes('\0')) throw refuse('must name a folder or an npm package');

  const mayBePackage = PACKAGE_NAME.test(name);
  const installed = mayBePackage ? findPackage(root, name) : undefined;
  const base = installed ?? resolveUserPath(root, name);
  if (!isFolder(base)) {
    throw refuse(
      mayBePackage
        ? `is not installed, and is not a folder in ${root}. Install it with npm, or take it out of 'packs'`
        : `was not found: ${base} is not a folder`,
    );
  }
  return packAt(base, name, installed !== undefined);
}

function packAt(base: string, name: string, isInstalled = false): Pack {
  const refuse = (problem: string): DocketryError => packProblem(name, problem);
  const templates = join(base, 'templates');
  // With a kind.yaml, it is a kind that is named "templates".
  if (!isFolder(templates) || existsSync(join(templates, KIND_FILE))) {
    if (isInstalled) throw refuse(`has no templates folder of kinds in ${base}`);
    if (existsSync(join(base, KIND_FILE))) throw refuse('is one kind. Name the folder that holds it');
    return { name, folder: base };
  }
  if (!isInside(realPath(base), realPath(templates)))
    throw refuse(`has a templates folder that leads to ${realPath(templates)}, outside the pack`);
  return { name, folder: templates };
}

function findPackage(root: string, name: string): string | undefined {
  const packageIn = (folder: string): string => join(folder, 'node_modules', name);
  const holder = findUpward(realPath(root), (folder) => isFolder(packageIn(folder)));
  return holder && packageIn(holder);
}
