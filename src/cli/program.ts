import { Command } from 'commander';
import { packageVersion } from '../package.ts';
import { withoutControls } from '../views/style.ts';
import { examples, repeatable } from './context.ts';
import { refuseFlagsAsValues } from './flag-values.ts';
import { stderr, stdout } from './stdio.ts';

type Commands = Record<string, () => Promise<Command>>;

// Each is imported when it is needed, so that a command does not wait for the others' modules to be set up.
const GROUPS: Record<string, Commands> = {
  'Write:': {
    new: async () => (await import('./commands/write/new.ts')).newCommand(),
    regenerate: async () => (await import('./commands/write/regenerate.ts')).regenerateCommand(),
    set: async () => (await import('./commands/write/set.ts')).setCommand(),
    move: async () => (await import('./commands/write/move.ts')).moveCommand(),
    rename: async () => (await import('./commands/write/rename.ts')).renameCommand(),
    remove: async () => (await import('./commands/write/remove.ts')).removeCommand(),
    link: async () => (await import('./commands/write/link.ts')).linkCommand(),
    unlink: async () => (await import('./commands/write/link.ts')).unlinkCommand(),
    undo: async () => (await import('./commands/write/undo.ts')).undoCommand(),
    redo: async () => (await import('./commands/write/undo.ts')).redoCommand(),
  },
  'Read:': {
    list: async () => (await import('./commands/read/list.ts')).listCommand(),
    show: async () => (await import('./commands/read/show.ts')).showCommand(),
    search: async () => (await import('./commands/read/search.ts')).searchCommand(),
    history: async () => (await import('./commands/read/history.ts')).historyCommand(),
  },
  'See where things stand:': {
    next: async () => (await import('./commands/read/next.ts')).nextCommand(),
    status: async () => (await import('./commands/read/status.ts')).statusCommand(),
    context: async () => (await import('./commands/read/context.ts')).contextCommand(),
    graph: async () => (await import('./commands/read/graph.ts')).graphCommand(),
    changelog: async () => (await import('./commands/read/changelog.ts')).changelogCommand(),
    report: async () => (await import('./commands/read/report.ts')).reportCommand(),
    board: async () => (await import('./commands/read/board.ts')).boardCommand(),
    serve: async () => (await import('./commands/read/serve.ts')).serveCommand(),
  },
  'Share the work:': {
    claim: async () => (await import('./commands/write/claim.ts')).claimCommand(),
    wait: async () => (await import('./commands/read/wait.ts')).waitCommand(),
  },
  'Keep in order:': {
    review: async () => (await import('./commands/write/review.ts')).reviewCommand(),
    check: async () => (await import('./commands/read/check.ts')).checkCommand(),
  },
  'Set up:': {
    kinds: async () => (await import('./commands/setup/kinds.ts')).kindsCommand(),
    init: async () => (await import('./commands/setup/init.ts')).initCommand(),
    adopt: async () => (await import('./commands/setup/adopt.ts')).adoptCommand(),
    update: async () => (await import('./commands/setup/update.ts')).updateCommand(),
    trust: async () => (await import('./commands/setup/trust.ts')).trustCommand(),
    mcp: async () => (await import('./commands/setup/mcp.ts')).mcpCommand(),
    completion: async () => (await import('./commands/setup/completion.ts')).completionCommand(),
  },
};

/** Programs call these, and people do not. */
const HIDDEN: Commands = {
  __complete: async () => (await import('./commands/setup/completion.ts')).candidatesCommand(),
  'merge-driver': async () => (await import('./commands/setup/merge-driver.ts')).mergeDriverCommand(),
};

/** If `first`, the first argument, names a command, no other is set up. */
export async function buildProgram(first = ''): Promise<Command> {
  const program = new Command('docketry')
    .description('Create, list, check and move the Markdown records kept beside your work.')
    .version(packageVersion())
    .option('--root <dir>', 'the workspace folder')
    .option('--config <file>', 'an execution-system-mcp JSON file that names the workspace')
    .option('--allow <dir>', 'allow records in this folder outside the workspace (repeatable)', repeatable)
    .option('--as <name>', "who is acting (default: $DOCKETRY_ACTOR, else git's user)")
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'new project "Fix the gate" --area health --type standard --folder active',
        'new project --help',
      ),
    )
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`,
    })
    // Errors are printed in one place, which also knows about --json.
    .configureOutput({
      outputError: () => {},
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(withoutControls(text)),
    })
    .exitOverride();

  // Completion looks through every command.
  const isNamed =
    first !== '__complete' && [...Object.values(GROUPS), HIDDEN].some((group) => Object.hasOwn(group, first));
  const wanted = (commands: Commands) =>
    Object.entries(commands).flatMap(([name, build]) => (!isNamed || name === first ? build : []));
  for (const [group, commands] of Object.entries(GROUPS)) {
    for (const build of wanted(commands))
      program.addCommand((await build()).helpGroup(group).copyInheritedSettings(program));
  }
  for (const build of wanted(HIDDEN)) program.addCommand(await build(), { hidden: true });
  return program
    .commandsGroup('Set up:')
    .helpCommand(true)
    .hook('preSubcommand', async (_program, command) => {
      const isKind = (word: string, index: number): boolean =>
        !word.startsWith('-') && program.args[index] !== '--from';
      const kind = command.name() === 'new' && program.args.slice(1).find(isKind);
      if (!kind) return;
      const { addKindCommand } = await import('./commands/write/new.ts');
      refuseFlagsAsValues(await addKindCommand(command, kind), process.argv.slice(2));
    });
}
