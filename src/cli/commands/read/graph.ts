import { Command, Option } from 'commander';
import { type GraphOptions, getGraph } from '../../../api/read/get-graph.ts';
import { toList } from '../../../util/value.ts';
import { GRAPH_FORMATS } from '../../../views/graph.ts';
import { contextOf, examples, positiveInteger } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { printResult } from '../../output.ts';

export const graphCommand = (): Command =>
  new Command('graph')
    .description('draw the links between records')
    .argument('[ref]', 'default: every record that has a link')
    .option(...WHERE)
    .option('--depth <number>', 'how many links away to go', positiveInteger)
    .addOption(
      new Option('--format <format>', 'how to draw it').choices(Object.keys(GRAPH_FORMATS)).default('tree'),
    )
    .addHelpText('after', examples('graph adr:7 --depth 2', 'graph --format mermaid'))
    .action(
      (
        ref: string | undefined,
        { depth, where, format }: GraphOptions & { format: keyof typeof GRAPH_FORMATS },
        command: Command,
      ) => {
        const { workspace, json } = contextOf(command, { refs: toList(ref) });
        printResult(
          getGraph(workspace, { ref, depth, where }),
          json,
          GRAPH_FORMATS[format],
          'No records are linked.',
        );
      },
    );
