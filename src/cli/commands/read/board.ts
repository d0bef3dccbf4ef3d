import { Command } from 'commander';
import { type BoardOptions, getBoard } from '../../../api/read/get-board.ts';
import { contextOf, examples, positiveInteger, repeatable } from '../../context.ts';
import { printResult } from '../../output.ts';
import { stdout } from '../../stdio.ts';

const CARDS_IN_TERMINAL = 10;

export const boardCommand = (): Command =>
  new Command('board')
    .description("print a kind's records in a column for each state")
    .argument('[kind]', 'default: the one with the most open work')
    .option('--where <filter>', 'as for list (repeatable)', repeatable)
    .option('--sort <field>', 'order each column by a field; field:desc reverses')
    .option(
      '--limit <number>',
      `at most this many in a column (in a terminal: ${CARDS_IN_TERMINAL})`,
      positiveInteger,
    )
    .addHelpText('after', examples('board', "board task --where 'priority>=High' --sort due"))
    .action(async (kind: string | undefined, flags: BoardOptions, command: Command) => {
      const { workspace, json } = contextOf(command, { kind });
      const limit = flags.limit ?? (stdout.isTTY && !json ? CARDS_IN_TERMINAL : undefined);
      const { boardView, stackedBoard } = await import('../../../views/board.ts');
      printResult(getBoard(workspace, { ...flags, kind, limit }), json, (board) =>
        stdout.isTTY ? boardView(board, process.stdout.columns || 80) : stackedBoard(board),
      );
    });
