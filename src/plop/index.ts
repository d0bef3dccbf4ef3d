// What plopfile.ts needs from the core, in the shapes that plop expects.

import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { NodePlopAPI } from 'plop';
import { openFor } from '../api/open-workspace.ts';
import { createRecord } from '../api/write/create-record.ts';
import { type GenerateResult, generate } from '../api/write/generate.ts';
import { hasFailed } from '../changes/commands.ts';
import type { Answers } from '../engine/answers.ts';
import { foldersOf } from '../engine/files/run-generator.ts';
import { inquirerOf } from '../engine/plopfile/prompts.ts';
import { type Interview, isAsked, problemWithAnswer } from '../engine/prompting.ts';
import { kindMenu } from '../insights/kind-menu.ts';
import { creatableKindNames, generatorNames, kindNames, loadKind, peek } from '../kinds/catalog.ts';
import { inputsOf } from '../kinds/fields/inputs.ts';
import { holdsMany, missing } from '../kinds/fields/values.ts';
import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import { waitsForPlopfile } from '../templates/compile.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { displayPath } from '../views/changes.ts';
import { diffOf } from '../views/diff.ts';
import { type Question, questionFor, typedAnswer, variesWithAnswers } from '../views/questions.ts';
import { forTerminal, withoutControls } from '../views/style.ts';
import { askTrust } from '../views/trust.ts';
import { isInside, realPath } from '../workspace/confine.ts';
import { findUpward } from '../workspace/disk.ts';
import { EXECUTION_SYSTEM_KINDS } from '../workspace/execution-system.ts';
import type { WorkspaceOptions } from '../workspace/locate.ts';
import { isLoadingPlopfile, tryPlopfile } from '../workspace/plopfile.ts';
import { SETTINGS_FILE, USER_KINDS, type Workspace } from '../workspace/workspace.ts';
import {
  dryRunFlag,
  generatorArgument,
  isDryRun,
  isDryRunIgnored,
  isForced,
  isPlopCommand,
  plopFlag,
  plopfileIn,
  plopfileInUse,
  refuseLostValues,
} from './command-line.ts';
import { isMenu, replaceMenu } from './menu.ts';
import { previewTheirs } from './preview.ts';
import { aside } from './sharing.ts';

export { kebabCase } from '../util/slug.ts';
export { freeName, ownsPlop, yieldToUsersGenerators } from './sharing.ts';
export { isLoadingPlopfile };

/** The second argument of `plop.load`. */
export interface PackOptions {
  /** The kinds to make generators of. Default: all. */
  kinds?: string | string[];
}

/** inquirer calls any of these that is a function, with the answers so far. */
type Asked<T> = T | ((answers: Answers) => T);

export interface PlopQuestion extends Pick<Question, 'type' | 'name'> {
  message: Asked<string>;
  when: Asked<boolean>;
  bypass(value: string): string;
}

export interface RecordGenerator {
  name: string;
  description: string;
  /** Loads the workspace's plopfile if the questions may need its helpers, since plop cannot wait for them. */
  prepare?: (() => Promise<void>) | undefined;
  questions(): PlopQuestion[];
  validate(name: string, value: unknown, answers: Answers): true | string;
  create(answers: Answers): Promise<string>;
}

export function recordGenerators(plop: NodePlopAPI, { kinds }: PackOptions = {}): RecordGenerator[] {
  const options = workspaceOptions(plop);
  const { workspace, isBroken } = openForMenu(plop);
  const rank = (name: string): number => EXECUTION_SYSTEM_KINDS.indexOf(name) + 1 || Number.MAX_SAFE_INTEGER;
  // With a pack missing, its kinds are unknown. Whichever is asked for must still get to say what is wrong.
  const asked = isBroken && isPlopCommand() ? toList(generatorArgument()) : [];
  const home = homeOf(workspace);
  const brought = home ? generatorNames(home).filter((name) => !kindNames(workspace).includes(name)) : [];
  // A chosen name that is no kind gets its generator too, which says so when it runs.
  return (
    kinds === undefined
      ? [...new Set([...creatableKindNames(workspace), ...brought, ...asked])]
      : toList(kinds)
  )
    .toSorted((a, b) => rank(a) - rank(b))
    .map((name) => {
      const from = home && brought.includes(name) ? home : undefined;
      const description = withoutControls(peek(from ?? workspace, name, 'description') ?? '');
      const open = (): Workspace => from ?? openFor(options, { kinds: [name], mayCreateRoot: true });
      const { prepare, ...made } = generator(name, description, open, from && workspace.root);
      const mayBeChosen = (generatorArgument() ?? name).replace(aside(''), '') === name;
      return { ...made, ...((from ?? workspace).plopfile !== undefined && mayBeChosen && { prepare }) };
    });
}

/** `--dest` names the workspace to write in. This is the one that runs the generators of the plopfile's own. */
function homeOf(target: Workspace): Workspace | undefined {
  const plopfile = plopFlag('dest') === undefined ? undefined : plopfileInUse();
  const home = plopfile && attempt(() => openFor({ cwd: dirname(plopfile) }, { kinds: ['*'] }));
  if (!home || home instanceof DocketryError) return undefined;
  if (isInside(realPath(home.root), realPath(target.root))) return home;
  // Nothing is written outside a workspace, so a folder elsewhere borrows the templates.
  const own = { name: USER_KINDS, folder: join(home.root, USER_KINDS) };
  return { ...target, packs: [...(existsSync(own.folder) ? [own] : []), ...(home.packs ?? [])] };
}

/** Has plop's menu put the kinds in order, and filter them as the user types. */
export function improveMenu(plop: NodePlopAPI): void {
  replaceMenu(plop, () => kindMenu(openForMenu(plop).workspace));
}

/** Set once plop has chosen one of our generators, by whichever `plop.load` made it. */
let isOursChosen = false;

/** In a dry run, previews any generator but ours, and ends the process before plop can run its actions. */
export async function guardDryRun(plop: NodePlopAPI): Promise<void> {
  if (!isDryRunIgnored()) return;
  const inquirer = inquirerOf(plop);
  const inPreview = new AsyncLocalStorage<true>();
  const previewIfTheirs = async (chosen?: string): Promise<void> => {
    const result = await inPreview.run(true, () => previewTheirs(chosen)).catch(failNow);
    if (result) await new Promise(() => process.stdout.write(`${describe(result)}\n`, () => process.exit()));
  };
  const named = generatorArgument() === undefined ? Promise.resolve() : previewIfTheirs();
  inquirer.prompt = new Proxy(inquirer.prompt, {
    async apply(prompt, self, args) {
      if (isOursChosen || inPreview.getStore()) return Reflect.apply(prompt, self, args);
      // A plopfile may call ours without waiting for it.
      await named;
      if (!toList(args[0]).some(isMenu))
        failNow(new DocketryError('usage', 'For a dry run, name the generator. Nothing was written'));
      const answers = await Reflect.apply(prompt, self, args);
      await previewIfTheirs(answers.generator);
      return answers;
    },
  });
  await named;
}

/** A broken configuration is reported when a generator runs: an error thrown now would exit 0. */
function openForMenu(plop: NodePlopAPI): { workspace: Workspace; isBroken: boolean } {
  const found = attempt(() => openFor(workspaceOptions(plop), { kinds: ['*'], mayCreateRoot: true }));
  if (!(found instanceof DocketryError)) return { workspace: found, isBroken: false };
  return {
    workspace: { root: plop.getDestBasePath(), areas: [], kindSettings: {}, allowed: [] },
    isBroken: true,
  };
}

function generator(
  name: string,
  description: string,
  openWorkspace: () => Workspace,
  dest?: string,
): RecordGenerator {
  let opened: { workspace: Workspace; kind: Kind } | DocketryError | undefined;
  const tryOpen = (): NonNullable<typeof opened> => {
    opened ??= attempt(() => {
      const workspace = openWorkspace();
      return { workspace, kind: loadKind(workspace, name) };
    });
    return opened;
  };
  const open = (): { workspace: Workspace; kind: Kind } => {
    const result = tryOpen();
    if (result instanceof DocketryError) throw result;
    return result;
  };
  const toAnswers = (kind: Kind, typed: Answers): Answers =>
    Object.fromEntries(
      inputsOf(kind).map((input) => [
        input.name,
        typedAnswer(input, repeatedFlag(input) ?? typed[promptName(kind, input.name)] ?? typed[input.name]),
      ]),
    );
  const interviewWith = (typed: Answers): Interview => ({
    ...open(),
    answers: toAnswers(open().kind, typed),
    folders: foldersOf(open().workspace, { dest, cwd: process.cwd() }),
  });

  return {
    name,
    description,
    async prepare() {
      const result = tryOpen();
      if (result instanceof DocketryError || !waitsForPlopfile(result.kind)) return;
      const [failure] = await tryPlopfile(result.workspace);
      if (failure) opened = new DocketryError('invalid-config', failure.message);
    },
    questions() {
      isOursChosen = true;
      const result = tryOpen();
      // plop reads the prompts outside its error handling, where a throw would print a stack trace.
      if (result instanceof DocketryError) return failNow(result);
      const inputs = inputsOf(result.kind);
      const prompts = inputs.map((input) => ({
        name: promptName(result.kind, input.name),
        holdsMany: holdsMany(input),
      }));
      const answered = isPlopCommand() ? attempt(() => refuseLostValues(prompts)) : undefined;
      if (answered instanceof DocketryError) return failNow(answered);
      const questions = inputs.map((input): PlopQuestion => {
        const name = promptName(result.kind, input.name);
        const ask = (typed: Answers): Question => questionFor(interviewWith(typed), input);
        // With no terminal, what is left out is reported by `create`.
        const isOffered = Boolean(process.stdin.isTTY) && input.ask !== false && input.choices?.length !== 0;
        // plop will not bypass a prompt whose `when` is a function, so one that is answered must not have one.
        const isConditional = isOffered && input.when && answered && !answered.includes(name);
        const question = ask({});
        return {
          ...question,
          name,
          ...(isOffered &&
            variesWithAnswers(input) && {
              message: (typed: Answers) => ask(typed).message,
              default: (typed: Answers) => ask(typed).default,
              ...('choices' in question && { choices: (typed: Answers) => ask(typed).choices ?? [] }),
            }),
          when: isConditional ? (typed: Answers) => isAsked(interviewWith(typed), input) : isOffered,
          // plop's own matching has vague errors, and takes `1` for the second choice even where one is named 1.
          bypass: (value: string) => value,
        };
      });
      // After `--`, plop refuses a flag that is not the name of a prompt.
      const flag = dryRunFlag();
      return flag
        ? [...questions, { type: 'input', name: flag, message: '', when: false, bypass: String }]
        : questions;
    },
    validate(prompt, value, answers) {
      const { kind } = open();
      const input = inputsOf(kind).find((one) => promptName(kind, one.name) === prompt);
      if (!input) return true;
      if (value === 'true' && input.type !== 'boolean' && isBareFlag(prompt))
        return missing(input.name).message;
      const problem = problemWithAnswer(interviewWith(answers), input, typedAnswer(input, value));
      return problem === undefined ? true : withoutControls(problem.message);
    },
    async create(answers) {
      const { workspace, kind } = open();
      const given = toAnswers(kind, answers);
      const isInTerminal = process.stdin.isTTY && process.stdout.isTTY;
      const write = { via: 'plop', dryRun: isDryRun(), askTrust: isInTerminal ? askTrust : undefined };
      if (kind.isGenerator) {
        const result = await generate(workspace, name, given, {
          ...write,
          dest,
          cwd: process.cwd(),
          force: isForced(),
        });
        if (result.commands?.some(hasFailed)) throw new DocketryError('command-failed', describe(result));
        return describe(result);
      }
      return describe(await createRecord(workspace, name, { ...given, body: answers.body }, write));
    },
  };
}

function describe({ root, changes, notices = [], news = [], dryRun, message }: GenerateResult): string {
  const lines = changes.map((change) => {
    const line = `${change.op} ${displayPath(root, change.path)}`;
    return dryRun ? `${line}\n${diffOf(change)}\n` : line;
  });
  const remarks = [...news, ...notices.map((notice) => `warning: ${notice}`)];
  const text = dryRun
    ? [...lines, ...remarks, 'Dry run: nothing was written.'].join('\n')
    : [...lines, ...remarks, ...toList(message)].join('\n     ');
  return forTerminal(text, false);
}

/** plop's launcher takes `--title` for Node's flag of that name and crashes. Only a generator can have a `name` too. */
function promptName(kind: Kind, input: string): string {
  if (input !== 'title') return input;
  return fieldOf(kind, 'name') ? 'the-title' : 'name';
}

/** plop keeps only the last value of a flag that is given several times. */
function repeatedFlag(input: Field): string[] | undefined {
  const flag = `--${input.name}`;
  const values = process.argv.flatMap((word, index) =>
    word === flag
      ? (process.argv[index + 1] ?? [])
      : word.startsWith(`${flag}=`)
        ? word.slice(flag.length + 1)
        : [],
  );
  return holdsMany(input) && values.length > 1 ? values : undefined;
}

/** plop reads a flag that has no value as the word "true". */
function isBareFlag(name: string): boolean {
  const index = process.argv.indexOf(`--${name}`);
  return index !== -1 && process.argv[index + 1] !== 'true';
}

function failNow(error: DocketryError): never {
  if (!isPlopCommand()) throw error;
  process.stderr.write(`[ERROR] ${withoutControls(error.message)}\n`);
  process.exit(1);
}

const holdsAny = (folder: string, names: string[]): boolean =>
  names.some((name) => existsSync(join(folder, name)));

/** plop gives the plopfile's folder when it was given none, and only a chosen folder should end the search. */
function workspaceOptions(plop: NodePlopAPI): WorkspaceOptions {
  const base = plop.getDestBasePath();
  if (plopFlag('dest') !== undefined) return { root: base };
  const plopfile = plopFlag('plopfile');
  if (plopfile === undefined || dirname(resolve(plopfile)) !== base)
    return plopfileIn(base) ? { cwd: base } : { root: base };

  // With nothing to mark the workspace, tools/generators.mjs must not start a second one in tools/.
  const cwd = resolve(plopFlag('cwd') ?? '.');
  const isMarked = findUpward(base, (folder) => holdsAny(folder, [SETTINGS_FILE, '.git']));
  return { cwd: !isMarked && isInside(cwd, base) ? cwd : base };
}
