import { Command } from 'commander';
import { packageVersion } from '../package.ts';
import { withoutControls } from '../views/style.ts';
import { boardCommand } from './commands/read/board.ts';
import { changelogCommand } from './commands/read/changelog.ts';
import { checkCommand } from './commands/read/check.ts';
import { contextCommand } from './commands/read/context.ts';
import { graphCommand } from './commands/read/graph.ts';
import { historyCommand } from './commands/read/history.ts';
import { listCommand } from './commands/read/list.ts';
import { nextCommand } from './commands/read/next.ts';
import { reportCommand } from './commands/read/report.ts';
import { searchCommand } from './commands/read/search.ts';
import { serveCommand } from './commands/read/serve.ts';
import { showCommand } from './commands/read/show.ts';
import { statusCommand } from './commands/read/status.ts';
import { waitCommand } from './commands/read/wait.ts';
import { adoptCommand } from './commands/setup/adopt.ts';
import { candidatesCommand, completionCommand } from './commands/setup/completion.ts';
import { initCommand } from './commands/setup/init.ts';
import { kindsCommand } from './commands/setup/kinds.ts';
import { mcpCommand } from './commands/setup/mcp.ts';
import { mergeDriverCommand } from './commands/setup/merge-driver.ts';
import { updateCommand } from './commands/setup/update.ts';
import { claimCommand } from './commands/write/claim.ts';
import { linkCommand, unlinkCommand } from './commands/write/link.ts';
import { moveCommand } from './commands/write/move.ts';
import { addKindCommand, newCommand } from './commands/write/new.ts';
import { removeCommand } from './commands/write/remove.ts';
import { renameCommand } from './commands/write/rename.ts';
import { reviewCommand } from './commands/write/review.ts';
import { setCommand } from './commands/write/set.ts';
import { redoCommand, undoCommand } from './commands/write/undo.ts';
import { examples, repeatable } from './context.ts';
import { refuseFlagsAsValues } from './flag-values.ts';
import { stderr, stdout } from './stdio.ts';

const GROUPS: Record<string, Record<string, () => Command>> = {
  'Write:': {
    new: newCommand,
    set: setCommand,
    move: moveCommand,
    rename: renameCommand,
    remove: removeCommand,
    link: linkCommand,
    unlink: unlinkCommand,
    undo: undoCommand,
    redo: redoCommand,
  },
  'Read:': { list: listCommand, show: showCommand, search: searchCommand, history: historyCommand },
  'See where things stand:': {
    next: nextCommand,
    status: statusCommand,
    context: contextCommand,
    graph: graphCommand,
    changelog: changelogCommand,
    report: reportCommand,
    board: boardCommand,
    serve: serveCommand,
  },
  'Share the work:': { claim: claimCommand, wait: waitCommand },
  'Keep in order:': { review: reviewCommand, check: checkCommand },
  'Set up:': {
    kinds: kindsCommand,
    init: initCommand,
    adopt: adoptCommand,
    update: updateCommand,
    mcp: mcpCommand,
    completion: completionCommand,
  },
};

/** If `first`, the first argument, names a command, no other is set up. */
export function buildProgram(first = ''): Command {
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

  const isNamed = Object.values(GROUPS).some((commands) => Object.hasOwn(commands, first));
  for (const [group, commands] of Object.entries(GROUPS)) {
    for (const [name, build] of Object.entries(commands))
      if (!isNamed || name === first)
        program.addCommand(build().helpGroup(group).copyInheritedSettings(program));
  }
  if (!isNamed) program.addCommand(candidatesCommand(), { hidden: true });
  if (first === 'merge-driver') program.addCommand(mergeDriverCommand(), { hidden: true });
  return program
    .commandsGroup('Set up:')
    .helpCommand(true)
    .hook('preSubcommand', (_program, command) => {
      const isKind = (word: string, index: number): boolean =>
        !word.startsWith('-') && program.args[index] !== '--from';
      const kind = command.name() === 'new' && program.args.slice(1).find(isKind);
      if (kind) refuseFlagsAsValues(addKindCommand(command, kind), process.argv.slice(2));
    });
}
