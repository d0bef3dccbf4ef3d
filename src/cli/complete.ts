// What the shell offers for the word under the cursor.
import type { Command, Option } from 'commander';
import { Draft } from '../changes/draft.ts';
import { creatableKindNames, loadKind, loadKinds, peek } from '../kinds/catalog.ts';
import { inputsOf } from '../kinds/fields/inputs.ts';
import { type Field, type Kind, statesFor } from '../kinds/kind.ts';
import { plopGenerators } from '../kinds/plop-generators.ts';
import { LINK_TYPES } from '../kinds/schema.ts';
import { findRecord } from '../query/find-record.ts';
import { dropText, gather } from '../query/gather-records.ts';
import { fullId, refOf } from '../storage/record.ts';
import { DATE_RANGES } from '../util/dates.ts';
import { tryPlopfile } from '../workspace/plopfile.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addKindCommand } from './commands/write/new.ts';
import { contextOf } from './context.ts';
import { flagsFor } from './kind-flags.ts';
import { fromWithin, plopChoicesOf } from './plop-command.ts';

/** A word, and perhaps a few words about it. */
export type Candidate = [word: string, description?: string | undefined];

const words = (list: readonly string[]): Candidate[] => list.map((word) => [word]);

/** `typed` is the command line after the program's name; its last word is the one to complete. */
export async function complete(program: Command, typed: readonly string[]): Promise<Candidate[]> {
  const current = typed.at(-1) ?? '';
  const operands: string[] = [];
  let command = program;
  let pending: Option | undefined;
  const optionsOf = (one: Command | null): Option[] =>
    one ? [...one.options, ...optionsOf(one.parent)] : [];
  for (const word of typed.slice(0, -1)) {
    if (pending) {
      if (program.options.includes(pending) && !pending.parseArg)
        program.setOptionValue(pending.attributeName(), word);
      pending = undefined;
    } else if (word.startsWith('-')) {
      pending = optionsOf(command).find(({ long, required }) => long === word && required);
    } else {
      if (command.name() === 'new' && command.parent === program) await addKindCommand(command, word);
      const inner = command.commands.find((one) => one.name() === word);
      if (inner) command = inner;
      else operands.push(word);
    }
  }
  const open = (): Workspace =>
    contextOf(command, { kind: command.parent?.name() === 'new' ? command.name() : undefined }).workspace;
  const candidates: Candidate[] = pending
    ? valuesOf(pending, command, operands, open)
    : current.startsWith('-')
      ? optionsOf(command).flatMap(({ long, hidden, description }): Candidate[] =>
          long && !hidden ? [[long, description]] : [],
        )
      : command.name() === 'new'
        ? await creatable(contextOf(command, { kind: '*' }).workspace)
        : operandsOf(command, operands, current, open);
  return candidates.filter(([word]) => word.toLowerCase().startsWith(current.toLowerCase()));
}

function kinds(workspace: Workspace): Candidate[] {
  return creatableKindNames(workspace).map((name) => [name, peek(workspace, name, 'description')]);
}

async function creatable(workspace: Workspace): Promise<Candidate[]> {
  await fromWithin(workspace, () => tryPlopfile(workspace));
  return [
    ...kinds(workspace),
    ...plopGenerators(workspace).map((one): Candidate => [one.name, one.description]),
  ];
}

function refs(workspace: Workspace, kind?: string): Candidate[] {
  const { records } = gather(new Draft(workspace), kind, { sift: dropText });
  return records.map((record) => [kind ? fullId(record) : refOf(record), record.title]);
}

function choicesOf(workspace: Workspace, field: Field | undefined): Candidate[] {
  if (field?.type === 'ref') return refs(workspace, field.kind);
  return words(
    field?.choices?.map(({ name, slug }) => (/\s/.test(name) ? slug : name)) ??
      (field?.type === 'date' ? ['today', 'tomorrow'] : []),
  );
}

function valuesOf(option: Option, command: Command, operands: string[], open: () => Workspace): Candidate[] {
  const name = option.name();
  const listed = option.argChoices ?? plopChoicesOf(option);
  if (listed) return words(listed);
  if (name === 'from-record') return refs(open());
  if (name === 'kind' || name === 'eject') return kinds(open());
  if (name === 'since') return words(Object.keys(DATE_RANGES));
  if (command.parent?.name() === 'new') {
    const kind = loadKind(open(), command.name());
    return choicesOf(
      open(),
      inputsOf(kind).find((input) => flagsFor(kind, input).includes(name)),
    );
  }
  if (!['where', 'sort', 'group', 'unset'].includes(name)) return [];
  const named: Kind[] = operands[0]
    ? [
        command.name() === 'set'
          ? findRecord(new Draft(open()), operands[0]).kind
          : loadKind(open(), operands[0]),
      ]
    : loadKinds(open()).kinds;
  return words([...new Set(['state', ...named.flatMap((kind) => kind.fields.map((field) => field.name))])]);
}

/** An argument's name says what goes there. */
function operandsOf(
  command: Command,
  operands: string[],
  current: string,
  open: () => Workspace,
): Candidate[] {
  if (!command.parent)
    return command
      .createHelp()
      .visibleCommands(command)
      .map((one) => [one.name(), one.summary() || one.description()]);
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[operands.length] ?? (last?.variadic ? last : undefined);
  const record = (): ReturnType<typeof findRecord> => findRecord(new Draft(open()), operands[0] ?? '');
  const assignments = (): Candidate[] => {
    const { fields } = record().kind;
    const field = fields.find(({ name }) => current.startsWith(`${name}=`));
    return field
      ? choicesOf(open(), field).map(([word, about]) => [`${field.name}=${word}`, about])
      : words(fields.map(({ name }) => `${name}=`));
  };
  switch (argument?.name()) {
    case 'kind':
      return kinds(open());
    case 'ref':
    case 'target':
      return refs(open());
    case 'refs and fields':
      return [...(operands.length ? assignments() : []), ...refs(open())];
    case 'field=value':
      return assignments();
    case 'state':
      return words(statesFor(record().kind, record().fields).map(({ name }) => name));
    case 'type':
      return words(LINK_TYPES);
    default:
      return words(argument?.argChoices ?? []);
  }
}
