// Loads kinds. Each is read only when it is asked for, and once for each workspace.

import { PARSED_KINDS } from '../package.ts';
import { readFlatYaml } from '../syntax/front-matter/flat-yaml.ts';
import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { type Mistake, mistakesIn, validate } from '../syntax/validate.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { memoize } from '../util/memoize.ts';
import { didYouMean } from '../util/suggest.ts';
import { isMapping, own, type Value } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { readFileText } from '../workspace/disk.ts';
import { loadedPlopfile } from '../workspace/plopfile.ts';
import { KIND_FILE, type Workspace } from '../workspace/workspace.ts';
import { adaptKind } from './adapt/adapt-kind.ts';
import { withExtraFields } from './extra-fields.ts';
import type { Kind } from './kind.ts';
import { allKindNames, KIND_NAME, kindNames } from './kind-names.ts';
import { type OwnFiles, ownFilesOf } from './own-files.ts';
import { mayHaveFolder } from './places/find-folder.ts';
import { plopGenerators } from './plop-generators.ts';
import { resolveKind } from './resolve-kind.ts';
import { type KindSpec, kindSchema } from './schema.ts';
import { withTemplateChoices } from './template-choices.ts';
import {
  fileMistakes,
  generatorMistakes,
  inlineTemplateMistakes,
  templateFileMistakes,
} from './validate/file-mistakes.ts';
import { fieldKeyMistakes, kindMistakes, pathMistakes } from './validate/kind-mistakes.ts';
import { ruleMistakes } from './validate/rule-mistakes.ts';
import { viewMistakes } from './validate/view-mistakes.ts';

export { builtInKindNames, kindNames, userKindNames } from './kind-names.ts';

interface Catalog {
  specs: Map<string, KindSpec | undefined>;
  kinds: Map<string, Kind | DocketryError>;
}

const catalogs = new WeakMap<Workspace, Catalog>();

function catalogOf(workspace: Workspace): Catalog {
  const catalog = catalogs.get(workspace) ?? { specs: new Map(), kinds: new Map() };
  catalogs.set(workspace, catalog);
  return catalog;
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

/** The kinds of record that load, and the errors of those that do not. Generators are left out. */
export function loadKinds(workspace: Workspace, names = namesToLoad(workspace)): LoadedKinds {
  const { kinds, broken } = loadAll(
    workspace,
    names.filter((name) => !looksLikeGenerator(workspace, name)),
  );
  return { kinds: kinds.filter(({ isGenerator }) => !isGenerator), broken };
}

/** Without the `optIn` kinds that have no folder here, unless one was asked for, as it is to make its first record. */
function namesToLoad(workspace: Workspace): string[] {
  return kindNames(workspace).filter((name) => {
    const spec = parsedAtBuild(workspace, name);
    return !spec?.optIn || catalogOf(workspace).kinds.has(name) || mayHaveFolder(workspace, name, spec);
  });
}

/** The kinds that can have a record here: those with a folder, and any that this workspace has loaded to make its first. */
export function loadKindsWithRecords(workspace: Workspace): Kind[] {
  const [present, { kinds }] = [presentKindNames(workspace), catalogOf(workspace)];
  return loadKinds(
    workspace,
    kindNames(workspace).filter((name) => kinds.has(name) || present.includes(name)),
  ).kinds;
}

/** All that `new` can make: the generators too. */
export function loadCreatableKinds(workspace: Workspace): LoadedKinds {
  return loadAll(workspace, creatableKindNames(workspace));
}

export function loadGenerators(workspace: Workspace): LoadedKinds {
  return loadAll(workspace, generatorNames(workspace));
}

export const generatorNames = (workspace: Workspace): string[] =>
  kindNames(workspace).filter((name) => looksLikeGenerator(workspace, name));

/** Told from the text, so that reading records never compiles a generator's templates. */
function looksLikeGenerator(workspace: Workspace, name: string): boolean {
  const source = attempt(() => ownFilesOf(workspace, name).source(KIND_FILE));
  const text = source instanceof DocketryError ? '' : (source?.text ?? '');
  return /^files:/m.test(text) && !/^["']?path["']?\s*:/m.test(text);
}

interface LoadedKinds {
  kinds: Kind[];
  broken: BrokenKind[];
}

function loadAll(workspace: Workspace, names: readonly string[]): LoadedKinds {
  const kinds: Kind[] = [];
  const broken: BrokenKind[] = [];
  for (const name of names) {
    const kind = attempt(() => loadKind(workspace, name));
    if (kind instanceof DocketryError)
      broken.push({ name, path: ownFilesOf(workspace, name).kindFile, message: kind.message });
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
  const source = attempt(() => ownFilesOf(workspace, name).source(KIND_FILE));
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

/** With `isAlone`, what it says of other kinds is taken on trust, so that two may name each other. */
function readKind(workspace: Workspace, name: string, isAlone = false): Kind {
  if (!kindNames(workspace).includes(name)) throw unknownKind(workspace, name);
  const ownFiles = ownFilesOf(workspace, name);
  const parsed = parsedAtBuild(workspace, name);
  if (parsed) {
    const spec = withTemplateChoices(name, parsed, ownFiles);
    return adaptKind(workspace, resolveKind(workspace, name, spec, ownFiles), spec);
  }
  return checkKind(workspace, name, ownFiles, isAlone);
}

let schema: ReturnType<typeof kindSchema> | undefined;

function validateKind(value: Value) {
  schema ??= kindSchema();
  return validate(schema, value);
}

/** A server opens its workspace for each call, and a kind's text seldom changes between them. */
const parseKindFile = memoize((text) => {
  const yaml = parseYaml(text);
  return { yaml, result: validateKind(yaml.value ?? {}) };
});

/** Reads and checks the kind that these files define. They need not be on disk yet. */
export function checkKind(workspace: Workspace, name: string, ownFiles: OwnFiles, isAlone = false): Kind {
  const file = ownFiles.source(KIND_FILE);
  if (!file) throw noKindFile(workspace, name);
  const { yaml, result: alone } = inFile(file.path, () => parseKindFile(file.text), 'invalid-kind');
  const joined = withExtraFields(ownFiles, file.path, yaml);
  const result = joined ? validateKind(joined.value) : alone;
  const refuse = (mistakes: Mistake[]): DocketryError =>
    joined?.refuse(mistakes) ?? mistakesIn(file.path, yaml, mistakes, 'invalid-kind');
  if ('mistakes' in result) {
    const retired = retiredKeysIn(yaml.value);
    throw refuse(retired.length ? retired : result.mistakes);
  }
  const written = result.data;
  const unsafe = [...fieldKeyMistakes(written), ...generatorMistakes(written), ...pathMistakes(written)];
  if (unsafe.length) throw refuse(unsafe);

  const spec = withTemplateChoices(name, written, ownFiles);
  const kind = resolveKind(workspace, name, spec, ownFiles);
  if (workspace.plopfile !== undefined) Object.assign(kind, { lender: workspace });
  const names = [...allKindNames(workspace), name];
  const mistakes = [
    ...kindMistakes(kind, names),
    ...viewMistakes(kind, spec),
    ...(isAlone ? [] : ruleMistakes(kind, spec, names, (other) => readKind(workspace, other, true))),
    ...inlineTemplateMistakes(kind, joined?.value ?? yaml.value),
    ...templateFileMistakes(kind),
    ...fileMistakes(kind),
  ];
  if (mistakes.length) throw refuse(mistakes);
  return adaptKind(workspace, kind, spec);
}

/** What the build saves of a built-in kind, so that a command need not parse it. */
export function builtForm(text: string): BuiltKind {
  const { result } = parseKindFile(text);
  return { text, parsed: 'data' in result ? result.data : undefined };
}

interface BuiltKind {
  text: string;
  parsed: KindSpec | undefined;
}

const readBuilt = memoize((name): BuiltKind | undefined => {
  const json = readFileText(`${PARSED_KINDS}/${name}.json`);
  return json ? JSON.parse(json) : undefined;
});

/** The build parses and checks the built-in kinds. Its work counts only while the text is the same. */
function parsedAtBuild(workspace: Workspace, name: string): KindSpec | undefined {
  const { specs } = catalogOf(workspace);
  const { folders, source } = ownFilesOf(workspace, name);
  if (specs.has(name) || folders[0]?.origin !== 'built-in') return specs.get(name);
  const built = readBuilt(name);
  specs.set(name, built && built.text === source(KIND_FILE)?.text ? built.parsed : undefined);
  return specs.get(name);
}

function noKindFile(workspace: Workspace, name: string): DocketryError {
  const [folder] = ownFilesOf(workspace, name).folders;
  return new DocketryError('invalid-kind', `${folder?.path}/${name} has no ${KIND_FILE}`);
}

export function unknownKind(workspace: Workspace, name: string): DocketryError {
  const isName = KIND_NAME.test(name);
  const exists = allKindNames(workspace).includes(name);
  if (isName && !exists && ownFilesOf(workspace, name).folders.length) return noKindFile(workspace, name);
  const names = [...creatableKindNames(workspace), ...plopGenerators(workspace).map((one) => one.name)];
  const advice = workspace.onlyKinds
    ? `From outside ${workspace.root}, only these are served.`
    : workspace.plopfile !== undefined && !loadedPlopfile(workspace)
      ? `A generator of ${workspace.plopfile} runs only by itself, as: docketry new ${isName ? name : '<name>'}`
      : `To make one, run: docketry new kind ${isName ? name : '<name>'}`;
  return new DocketryError(
    'usage',
    `Unknown kind ${quoted(name)}.${didYouMean(name, names)} Kinds: ${names.join(', ')}. ${advice}`,
  );
}

// Keys that kind.yaml once had. Nothing reads them: they are only told apart from misspellings.

/** By where they stood. */
const RETIRED = {
  '': 'start variants review similar repeats steps tally setup scaffold newFile index brief mirrors stale removable',
  'fields.*': 'many except backlink replaces',
  'fields.*.default': 'file key',
  'states.*': 'why requires guard cascade becomes tickAll dropSection note',
  'from.*': 'remove',
  check: 'needs',
  links: 'inverse',
  imitate: 'templates unless',
};

function retiredKeysIn(yaml: Value): Mistake[] {
  return Object.entries(RETIRED)
    .flatMap(([owner, keys]) =>
      keys.split(' ').flatMap((key) => pathsIn(yaml, `${owner}.${key}`.split('.').filter(Boolean))),
    )
    .map((path) => ({
      path,
      message: `The key '${path.join('.')}' is retired. docketry's CHANGELOG.md says what to write instead. For an unedited copy of a built-in kind, run: docketry update`,
    }));
}

/** The paths in a value that fit a pattern, in which `*` is any key. */
function pathsIn(value: Value | undefined, [step, ...rest]: string[]): string[][] {
  if (step === undefined) return value === undefined ? [] : [[]];
  if (!isMapping(value)) return [];
  return (step === '*' ? Object.keys(value) : [step]).flatMap((key) =>
    pathsIn(own(value, key), rest).map((path) => [key, ...path]),
  );
}

/** For a name from a user's file, which may be no kind's. Undefined too if the kind does not load. */
export function kindIfAny(workspace: Workspace, name: string): Kind | undefined {
  return kindNames(workspace).includes(name) ? loadKinds(workspace, [name]).kinds[0] : undefined;
}
