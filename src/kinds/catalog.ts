// Finds and loads kinds. Each is read only when it is asked for, and once for each workspace.

import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { BUILT_IN_KINDS, PARSED_KINDS } from '../package.ts';
import { readFlatYaml } from '../syntax/front-matter/flat-yaml.ts';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { type Mistake, mistakesIn, validate } from '../syntax/validate.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { didYouMean } from '../util/suggest.ts';
import { compareText, quoted } from '../util/words.ts';
import { confine } from '../workspace/confine.ts';
import { readFileText, readFolder } from '../workspace/disk.ts';
import { USER_KINDS, type Workspace } from '../workspace/workspace.ts';
import { adaptKind } from './adapt/adapt-kind.ts';
import { mayHaveFolder } from './find-folder.ts';
import type { Kind } from './kind.ts';
import { resolveKind } from './resolve-kind.ts';
import { type KindSpec, kindSchema } from './schema.ts';
import { kindMistakes, pathMistakes } from './validate/kind-mistakes.ts';
import { ruleMistakes } from './validate/rule-mistakes.ts';
import { inlineTemplateMistakes, templateFileMistakes } from './validate/template-mistakes.ts';

const KIND_FILE = 'kind.yaml';
const KIND_NAME = /^[a-z][a-z\d_-]*$/;

interface Catalog {
  names?: string[];
  userNames?: string[];
  specs: Map<string, KindSpec | undefined>;
  kinds: Map<string, Kind | DocketryError>;
}

const catalogs = new WeakMap<Workspace, Catalog>();

function catalogOf(workspace: Workspace): Catalog {
  const catalog = catalogs.get(workspace) ?? { specs: new Map(), kinds: new Map() };
  catalogs.set(workspace, catalog);
  return catalog;
}

function namesIn(folder: string): string[] {
  return inFile(folder, () => readFolder(folder))
    .filter((entry) => !entry.isFile() && KIND_NAME.test(entry.name))
    .map((entry) => entry.name);
}

export const builtInKindNames = (): string[] => namesIn(BUILT_IN_KINDS);

export function userKindNames(workspace: Workspace): string[] {
  const catalog = catalogOf(workspace);
  catalog.userNames ??= namesIn(join(workspace.root, USER_KINDS));
  return catalog.userNames;
}

export function kindNames(workspace: Workspace): string[] {
  const catalog = catalogOf(workspace);
  catalog.names ??= [...new Set([...builtInKindNames(), ...userKindNames(workspace)])]
    .filter((name) => workspace.onlyKinds?.includes(name) ?? true)
    .sort(compareText);
  return catalog.names;
}

/** Without the built-in kinds that can have no file here, so that reading a workspace does not load them. */
export function presentKindNames(workspace: Workspace): string[] {
  return kindNames(workspace).filter((name) => {
    const spec = parsedAtBuild(workspace, name);
    return !spec || mayHaveFolder(workspace, name, spec);
  });
}

export function loadKind(workspace: Workspace, name: string): Kind {
  const { kinds } = catalogOf(workspace);
  const kind = kinds.get(name) ?? attempt(() => readKind(workspace, name));
  kinds.set(name, kind);
  if (kind instanceof DocketryError) throw kind;
  return kind;
}

/** The kinds that load, and the errors of those that do not. */
export function loadKinds(
  workspace: Workspace,
  names = kindNames(workspace),
): { kinds: Kind[]; broken: BrokenKind[] } {
  const kinds: Kind[] = [];
  const broken: BrokenKind[] = [];
  for (const name of names) {
    const kind = attempt(() => loadKind(workspace, name));
    if (kind instanceof DocketryError)
      broken.push({ name, path: `${USER_KINDS}/${name}/${KIND_FILE}`, message: kind.message });
    else kinds.push(kind);
  }
  return { kinds, broken };
}

export interface BrokenKind {
  name: string;
  path: string;
  message: string;
}

/** One top-level value of a kind.yaml, read without the cost of loading the kind. */
export function peek(workspace: Workspace, name: string, key: 'description' | 'partOf'): string | undefined {
  const source = attempt(() => readSource(workspace, name, KIND_FILE));
  const line =
    source instanceof DocketryError ? undefined : source?.text.match(new RegExp(`^${key}:.*`, 'm'))?.[0];
  if (!line) return undefined;
  const flat = readFlatYaml(line)?.[key];
  if (typeof flat === 'string') return flat;
  const kind = attempt(() => loadKind(workspace, name));
  return kind instanceof DocketryError ? undefined : kind[key];
}

/** The kinds that people create records of. */
export function creatableKindNames(workspace: Workspace): string[] {
  return kindNames(workspace).filter((name) => !peek(workspace, name, 'partOf'));
}

/** A user's file wins over its built-in twin. */
function readSource(
  workspace: Workspace,
  kind: string,
  file: string,
): { path: string; text: string } | undefined {
  if (!/^[^./\\][^/\\]*$/.test(file)) return undefined;
  const userPath = `${USER_KINDS}/${kind}/${file}`;
  const isOverridden = userKindNames(workspace).includes(kind) && existsSync(join(workspace.root, userPath));
  const path = isOverridden ? userPath : [BUILT_IN_KINDS, kind, file].join(sep);
  const text = inFile(
    path,
    () => readFileText(isOverridden ? confine(workspace, path) : path),
    'invalid-kind',
  );
  return text === undefined ? undefined : { path, text };
}

/** With `isAlone`, what it says of other kinds is taken on trust, so that two may name each other. */
function readKind(workspace: Workspace, name: string, isAlone = false): Kind {
  if (!kindNames(workspace).includes(name)) throw unknownKind(workspace, name);
  const sources = new Map<string, ReturnType<Kind['source']>>();
  const source: Kind['source'] = (file) => {
    if (!sources.has(file)) sources.set(file, readSource(workspace, name, file));
    return sources.get(file);
  };
  const parsed = parsedAtBuild(workspace, name);
  if (parsed) return adaptKind(workspace, resolveKind(workspace, name, parsed, source), parsed);

  const file = source(KIND_FILE);
  if (!file) throw new DocketryError('invalid-kind', `${USER_KINDS}/${name} has no ${KIND_FILE}`);
  const yaml = inFile(file.path, () => parseYaml(file.text), 'invalid-kind');
  const refuse = (mistakes: Mistake[]): DocketryError =>
    mistakesIn(file.path, yaml, mistakes, 'invalid-kind');
  const result = validate(kindSchema(), yaml.value ?? {});
  if ('mistakes' in result) throw refuse(result.mistakes);
  const unsafe = pathMistakes(result.data);
  if (unsafe.length) throw refuse(unsafe);

  const kind = resolveKind(workspace, name, result.data, source);
  const names = [...builtInKindNames(), ...userKindNames(workspace)];
  const mistakes = [
    ...kindMistakes(kind, names),
    ...(isAlone ? [] : ruleMistakes(kind, result.data, names, (other) => readKind(workspace, other, true))),
    ...inlineTemplateMistakes(kind, yaml.value),
    ...templateFileMistakes(kind),
  ];
  if (mistakes.length) throw refuse(mistakes);
  return adaptKind(workspace, kind, result.data);
}

/** The build parses and checks the built-in kinds. Its work counts only while the text is the same. */
function parsedAtBuild(workspace: Workspace, name: string): KindSpec | undefined {
  const { specs } = catalogOf(workspace);
  if (specs.has(name) || userKindNames(workspace).includes(name)) return specs.get(name);
  const json = readFileText(`${PARSED_KINDS}/${name}.json`);
  const built: { text: string; spec: KindSpec } | undefined = json && JSON.parse(json);
  const isCurrent = built && built.text === readSource(workspace, name, KIND_FILE)?.text;
  specs.set(name, isCurrent ? built.spec : undefined);
  return specs.get(name);
}

function unknownKind(workspace: Workspace, name: string): DocketryError {
  const names = creatableKindNames(workspace);
  const limit = workspace.onlyKinds ? ` From outside ${workspace.root}, only these are served.` : '';
  return new DocketryError(
    'usage',
    `Unknown kind ${quoted(name)}.${didYouMean(name, names)} Kinds: ${names.join(', ')}.${limit}`,
  );
}
