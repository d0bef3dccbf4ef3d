import { Command } from 'commander';
import { type SearchOptions, searchRecords } from '../../../api/read/search-records.ts';
import { refFor } from '../../../views/records.ts';
import { bold, cyan, dim } from '../../../views/style.ts';
import { contextOf, examples, positiveInteger } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { print, printAside, printJson, printRows, printWarnings } from '../../output.ts';
import { stdout } from '../../stdio.ts';

export const searchCommand = (): Command =>
  new Command('search')
    .description('find records that hold every word, best first')
    .argument('<words...>')
    .option('--kind <kind>', 'search only this kind')
    .option(...WHERE)
    .option('--sort <field>', 'order by a field, such as modified:desc')
    .option('--limit <number>', 'show at most this many', positiveInteger)
    .addHelpText('after', examples('search gate hinges --kind project'))
    .action(async (words: string[], options: SearchOptions, command: Command) => {
      const { workspace, json } = contextOf(command, options);
      const { records, warnings } = searchRecords(workspace, words.join(' '), options);
      if (json) return printJson({ ok: true, records, warnings });
      printWarnings(warnings);
      if (!records.length) return printAside('No records match.');
      const rows = records.map((record) => [
        refFor(workspace, record),
        record.title,
        record.state ?? '',
        record.excerpt,
      ]);
      if (!stdout.isTTY) return printRows({ columns: [], rows }, '');
      const { cut } = await import('../../../views/table.ts');
      const width = process.stdout.columns || 80;
      const hits = rows.map(([ref = '', title = '', state, excerpt = '']) => {
        const heading = `${bold(cut(title, width))}\n  ${cyan(ref)} ${dim(state ?? '')}`;
        return excerpt === title ? heading : `${heading}\n  ${cut(excerpt, width - 2)}`;
      });
      print(hits.join('\n'));
    });
