// What plopfile.ts needs from the core, in the shapes that plop expects.

import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { NodePlopAPI } from 'plop';
import { openFor } from '../api/open-workspace.ts';
import { createRecord } from '../api/write/create-record.ts';
import { type GenerateResult, generate } from '../api/write/generate.ts';
import { type Answers, problemWithAnswer } from '../engine/answers.ts';
import { kindMenu } from '../insights/kind-menu.ts';
import { creatableKindNames, loadKind, peek } from '../kinds/catalog.ts';
import { inputsOf, startName } from '../kinds/fields/inputs.ts';
import { holdsMany, missing } from '../kinds/fields/values.ts';
import { type Field, fieldOf, type Kind } from '../kinds/kind.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { displayPath } from '../views/changes.ts';
import { diffOf } from '../views/diff.ts';
import { type Question, questionFor, typedAnswer } from '../views/questions.ts';
import { forTerminal, withoutControls } from '../views/style.ts';
import { isInside } from '../workspace/confine.ts';
import { findUpward } from '../workspace/disk.ts';
import { EXECUTION_SYSTEM_KINDS } from '../workspace/execution-system.ts';
import type { WorkspaceOptions } from '../workspace/locate.ts';
import { SETTINGS_FILE, type Workspace } from '../workspace/workspace.ts';
import {
  dryRunFlag,
  generatorArgument,
  isDryRun,
  isDryRunIgnored,
  isPlopCommand,
  plopFlag,
  refuseLostValues,
} from './command-line.ts';
import { inquirerOf, isMenu, replaceMenu } from './menu.ts';
import { aside } from './sharing.ts';

export { kebabCase } from '../util/slug.ts';
export { freeName, ownsPlop, yieldToUsersGenerators } from './sharing.ts';

/** The second argument of `plop.load`. */
export interface PackOptions {
  /** The kinds to make generators of. Default: all. */
  kinds?: string | string[];
}

export interface RecordGenerator {
  name: string;
  description: string;
  questions(): (Question & { when: boolean; bypass(value: string): string })[];
  validate(name: string, value: unknown, answers: Answers): true | string;
  create(answers: Answers): Promise<string>;
}

export function recordGenerators(plop: NodePlopAPI, { kinds }: PackOptions = {}): RecordGenerator[] {
  const options = workspaceOptions(plop);
  const { workspace, isBroken } = openForMenu(plop);
  const rank = (name: string): number => EXECUTION_SYSTEM_KINDS.indexOf(name) + 1 || Number.MAX_SAFE_INTEGER;
  // With a pack missing, its kinds are unknown. Whichever is asked for must still get to say what is wrong.
  const asked = isBroken && isPlopCommand() ? toList(generatorArgument()) : [];
  // A chosen name that is no kind gets its generator too, which says so when it runs.
  return (kinds === undefined ? [...new Set([...creatableKindNames(workspace), ...asked])] : toList(kinds))
    .toSorted((a, b) => rank(a) - rank(b))
    .map((name) => generator(name, withoutControls(peek(workspace, name, 'description') ?? ''), options));
}

/** Has plop's menu put the kinds in order, and filter them as the user types. */
export function improveMenu(plop: NodePlopAPI): void {
  replaceMenu(plop, () => kindMenu(openForMenu(plop).workspace));
}

/** Set once plop has chosen one of our generators, by whichever `plop.load` made it. */
let isOursChosen = false;

/** In a dry run, refuses any generator but ours. Its actions are code that plop would run, and they would write. */
export function guardDryRun(plop: NodePlopAPI): void {
  if (!isDryRunIgnored()) return;
  const refuse = (): never =>
    failNow(
      new DocketryError(
        'usage',
        "Only docketry's generators have a dry run, and this one is not among them. Nothing was written",
      ),
    );
  const { workspace, isBroken } = openForMenu(plop);
  const asked = generatorArgument();
  const names = creatableKindNames(workspace).flatMap((name) => [name, aside(name)]);
  if (asked !== undefined && !isBroken && !names.includes(asked)) refuse();
  // The menu, or a generator that has taken a kind's name, is found out when it starts on its prompts.
  const inquirer = inquirerOf(plop);
  inquirer.prompt = new Proxy(inquirer.prompt, {
    apply(prompt, self, args) {
      if (!isOursChosen && !toList(args[0]).some(isMenu)) refuse();
      return Reflect.apply(prompt, self, args);
    },
  });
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

function generator(name: string, description: string, options: WorkspaceOptions): RecordGenerator {
  let opened: { workspace: Workspace; kind: Kind } | DocketryError | undefined;
  const tryOpen = (): NonNullable<typeof opened> => {
    opened ??= attempt(() => {
      const workspace = openFor(options, { kinds: [name], mayCreateRoot: true });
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

  return {
    name,
    description,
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
      const loss = isPlopCommand() && attempt(() => refuseLostValues(prompts));
      if (loss) return failNow(loss);
      const questions = inputs.map((input) => ({
        ...questionFor(input, input.name === startName(result.kind)),
        name: promptName(result.kind, input.name),
        // A function here would forbid bypassing. With no terminal, what is left out is reported by `create`.
        when: Boolean(process.stdin.isTTY) && input.ask !== false,
        // plop's own matching has vague errors, and reads `1` as the second choice.
        bypass: (value: string) => value,
      }));
      // After `--`, plop refuses a flag that is not the name of a prompt.
      const flag = dryRunFlag();
      return flag
        ? [...questions, { type: 'input', name: flag, message: '', when: false, bypass: String }]
        : questions;
    },
    validate(prompt, value, answers) {
      const { workspace, kind } = open();
      const input = inputsOf(kind).find((one) => promptName(kind, one.name) === prompt);
      if (!input) return true;
      if (value === 'true' && input.type !== 'boolean' && isBareFlag(prompt))
        return missing(input.name).message;
      const problem = problemWithAnswer(
        workspace,
        kind,
        input,
        typedAnswer(input, value),
        toAnswers(kind, answers),
      );
      return problem === undefined ? true : withoutControls(problem.message);
    },
    async create(answers) {
      const { workspace, kind } = open();
      const [given, write] = [toAnswers(kind, answers), { via: 'plop', dryRun: isDryRun() }];
      if (kind.isGenerator) return describe(await generate(workspace, name, given, write));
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

const PLOPFILES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `plopfile.${extension}`);

const holdsAny = (folder: string, names: string[]): boolean =>
  names.some((name) => existsSync(join(folder, name)));

/** plop gives the plopfile's folder when it was given none, and only a chosen folder should end the search. */
function workspaceOptions(plop: NodePlopAPI): WorkspaceOptions {
  const base = plop.getDestBasePath();
  if (plopFlag('dest') !== undefined) return { root: base };
  const plopfile = plopFlag('plopfile');
  if (plopfile === undefined || dirname(resolve(plopfile)) !== base)
    return holdsAny(base, PLOPFILES) ? { cwd: base } : { root: base };

  // With nothing to mark the workspace, tools/generators.mjs must not start a second one in tools/.
  const cwd = resolve(plopFlag('cwd') ?? '.');
  const isMarked = findUpward(base, (folder) => holdsAny(folder, [SETTINGS_FILE, '.git']));
  return { cwd: !isMarked && isInside(cwd, base) ? cwd : base };
}
