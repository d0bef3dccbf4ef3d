// Loads the plopfile that docketry.yaml names. node-plop does the loading, so the plopfile gets plop's real API.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NodePlopAPI } from 'node-plop';
import { divertStdout } from '../util/divert-stdout.ts';
import { DocketryError, messageOf, type Warning } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { realPath } from './confine.ts';
import { assertTrusted } from './trust.ts';
import type { Workspace } from './workspace.ts';

export interface Plopfile {
  generators: PlopGenerator[];
  helpers: Record<string, (...args: unknown[]) => unknown>;
  partials: Record<string, string>;
}

export interface PlopGenerator {
  name: string;
  description: string;
  /** As the plopfile wrote them, unchecked. */
  prompts: unknown;
  actions: unknown;
  /** The API of the plopfile that defines it. One that came through `plop.load` has its own helpers and folder. */
  plop: NodePlopAPI;
}

/** plop's `--dest` and `--force`. A plopfile may read them as it loads. */
export interface PlopConfig {
  destBasePath?: string | undefined;
  force?: boolean | undefined;
}

const loaded = new WeakMap<Workspace, Plopfile>();
const wanted = new WeakSet<Workspace>();

/** Undefined until `loadPlopfile` has finished for this workspace. */
export const loadedPlopfile = (workspace: Workspace): Plopfile | undefined => loaded.get(workspace);

/** Runs the workspace's plopfile, if it has one, so that `listKinds` has its generators. It needs the user's trust. */
export async function loadPlopfile(workspace: Workspace): Promise<void> {
  if (workspace.plopfile !== undefined && !loaded.has(workspace))
    loaded.set(workspace, await openPlopfile(workspace, {}));
}

/** For a list, which is of use without the plopfile's generators too. Gives the reason if they are left out. */
export async function tryPlopfile(workspace: Workspace): Promise<Warning[]> {
  try {
    await loadPlopfile(workspace);
    return [];
  } catch (error) {
    return [{ path: workspace.plopfile ?? '', message: messageOf(error) }];
  }
}

export async function openPlopfile(workspace: Workspace, config: PlopConfig): Promise<Plopfile> {
  const { root, plopfile: path = '' } = workspace;
  assertTrusted(workspace, `Loading ${path} runs its code`);
  return readPlopfile(resolve(root, path), config);
}

/** For a template that needs the plopfile. Rendering cannot wait for it, so it fails, and the write loads it and starts again. */
export function wantPlopfile(workspace: Workspace): void {
  wanted.add(workspace);
}

/** Runs a task, and again with the plopfile loaded if it failed for want of that. */
export async function withPlopfile<T>(workspace: Workspace, task: () => T | Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (!wanted.delete(workspace)) throw error;
    await loadPlopfile(workspace);
    return task();
  }
}

// On the global object, since the copy of docketry that a plopfile loads is another bundle.
const LOADING = Symbol.for('docketry.loadingPlopfile');
const loading = (): number => Reflect.get(globalThis, LOADING) ?? 0;

/** Whether it is docketry, and not plop, that is running a plopfile. */
export const isLoadingPlopfile = (): boolean => loading() > 0;

/** What `process.exit` throws while a plopfile's code runs. */
export class PlopfileExit extends Error {
  readonly status: number;

  constructor(status: unknown) {
    super(`It called process.exit(${status ?? ''})`);
    this.status = Number(status ?? 0);
  }
}

let guards = 0;
let exit = process.exit;

/** To plop, `process.exit` ends one run. Here it would end a server, or leave half of a write. */
export async function withoutExit<T>(task: () => Promise<T>): Promise<T> {
  if (!guards++) exit = process.exit;
  process.exit = (status) => {
    throw new PlopfileExit(status);
  };
  try {
    return await task();
  } finally {
    if (!--guards) process.exit = exit;
  }
}

/** Asks for no trust. */
export async function readPlopfile(file: string, config: PlopConfig): Promise<Plopfile> {
  if (!existsSync(file)) throw new DocketryError('invalid-config', `The plopfile ${file} does not exist`);
  divertStdout();
  const { default: nodePlop } = await import('node-plop');
  Reflect.set(globalThis, LOADING, loading() + 1);
  try {
    const plop = await plopfileApiOf(await nodePlop('', config as Parameters<typeof nodePlop>[1]));
    plop.setPlopfilePath(file);
    // node-plop would have looked for it in the current folder.
    plop.setHelper('pkg', packageHelper(config.destBasePath ?? dirname(file)));
    await withoutExit(async () => (await importSetUp(file))(plop, config));
    const generators = await Promise.all(plop.getGeneratorList().map(({ name }) => generatorOf(plop, name)));
    return {
      generators: generators.filter((generator) => generator !== undefined),
      helpers: Object.fromEntries(
        plop.getHelperList().map((name) => [name, plop.getHelper(name) as Plopfile['helpers'][string]]),
      ),
      partials: Object.fromEntries(plop.getPartialList().map((name) => [name, plop.getPartial(name)])),
    };
  } catch (cause) {
    const advice =
      Object(cause).code === 'ERR_UNKNOWN_FILE_EXTENSION'
        ? '. For TypeScript, use Node 22.18 or later, or set NODE_OPTIONS="--import tsx"'
        : '';
    throw new DocketryError('invalid-config', `${file} cannot be loaded: ${messageOf(cause)}${advice}`, {
      cause,
    });
  } finally {
    Reflect.set(globalThis, LOADING, loading() - 1);
  }
}

const versions = new Map<string, string>();

/** Node keeps a module for good, and a server must see an edit. So each version is imported by a URL of its own. */
async function importSetUp(path: string): Promise<(plop: NodePlopAPI, config: PlopConfig) => unknown> {
  const file = realPath(path);
  const version = lazy.crypto().createHash('sha256').update(readFileSync(file)).digest('hex');
  const isEdited = (versions.get(file) ?? version) !== version;
  if (isEdited) delete createRequire(file).cache[file];
  else versions.set(file, version);
  const { default: exported } = await import(`${pathToFileURL(file)}${isEdited ? `?${version}` : ''}`);
  // Compiled to CommonJS, `export default` is one level further down.
  const setUp = exported?.default ?? exported;
  if (typeof setUp !== 'function') throw new Error('Its default export must be a function');
  return setUp;
}

/** What a plopfile and its actions are handed is not what node-plop returns. Only an action gets to see it. */
async function plopfileApiOf(runner: NodePlopAPI): Promise<NodePlopAPI> {
  let api = runner;
  const look = (_answers: unknown, _config: unknown, plop: NodePlopAPI): string => {
    api = plop;
    return '';
  };
  await runner.setGenerator(PROBE, { actions: [look] }).runActions({});
  const list = api.getGeneratorList;
  api.getGeneratorList = () => list().filter(({ name }) => name !== PROBE);
  return api;
}

const PROBE = '\0probe';

/** What node-plop keeps for a generator. For one that came through `load`, it is only a pointer. */
interface Definition {
  description?: unknown;
  prompts?: unknown;
  actions?: unknown;
  proxy?: NodePlopAPI;
  proxyName?: string;
}

async function generatorOf(plop: NodePlopAPI, name: string): Promise<PlopGenerator | undefined> {
  const definition: Definition | undefined = plop.getGenerator(name);
  if (!definition) return undefined;
  const { proxy, proxyName = name, description = '', prompts, actions } = definition;
  if (!proxy) return { name, description: String(description), prompts, actions, plop };
  const inner = await generatorOf(await plopfileApiOf(proxy), proxyName);
  return inner && { ...inner, name };
}

function packageHelper(folder: string): (path: string) => unknown {
  return (path) => {
    const file = join(folder, 'package.json');
    const json: unknown = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
    const value = path.split(/[.[\]]+/).reduce((within, key) => (key ? Object(within)[key] : within), json);
    return value ?? '';
  };
}
