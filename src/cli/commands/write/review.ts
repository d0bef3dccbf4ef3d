import type { Command } from 'commander';
import { getRecord } from '../../../api/read/get-record.ts';
import { type DueForReview, listDueForReview } from '../../../api/read/list-due-for-review.ts';
import { moveRecord, movesFrom } from '../../../api/write/move-record.ts';
import { updateRecords } from '../../../api/write/update-records.ts';
import { DocketryError } from '../../../util/errors.ts';
import { counted } from '../../../util/words.ts';
import { recordView, refFor } from '../../../views/records.ts';
import { cyan, dim, red } from '../../../views/style.ts';
import { type Context, canAsk, contextOf, writingCommand } from '../../context.ts';
import { print, printAside, printJson, printRows, printWarnings, printWrite } from '../../output.ts';
import { ask, choose } from '../../prompts.ts';

export const reviewCommand = (): Command =>
  writingCommand('review')
    .description('list what is due for review, and in a terminal walk through it')
    .argument('[kind]', 'default: every kind that is reviewed')
    .option('--list', 'only list, even in a terminal')
    .action(async (kind: string | undefined, { list }: { list?: boolean }, command: Command) => {
      const context = contextOf(command, { kind });
      const { records, warnings } = listDueForReview(context.workspace, { kind });
      if (context.json) return printJson({ ok: true, records, warnings });
      printWarnings(warnings);
      const columns = [
        { header: 'REF', style: cyan },
        { header: 'TITLE', shrinks: true },
        { header: 'REVIEWED' },
        { header: 'STATE' },
      ];
      const rows = records.map((record) => [
        refFor(context.workspace, record),
        record.title,
        record.review.field ? ago(record.review.days) : '',
        record.state ?? '',
      ]);
      await printRows({ columns, rows }, 'Nothing is due for review.');
      if (list || !canAsk(context)) return;
      for (const [index, record] of records.entries()) {
        print(
          `\n${dim(`${index + 1} of ${records.length}`)}\n${recordView(context.workspace, getRecord(context.workspace, refAt(context, record)))}\n`,
        );
        if ((await reviewOne(context, record)) === 'stop') return;
      }
    });

const ago = (days: number | null): string => (days === null ? 'never' : `${counted(days, 'day')} ago`);

/** A file's path names it even when its id is used twice. */
const refAt = ({ workspace }: Context, record: DueForReview): string =>
  record.line ? refFor(workspace, record) : record.path;

/** Asks until something is decided: a refused move is shown, and the question comes again. */
async function reviewOne(context: Context, record: DueForReview): Promise<'stop' | undefined> {
  const { workspace, write } = context;
  const states = movesFrom(workspace, record);
  const choices = [
    ...(record.review.field ? [{ name: 'Reviewed', value: ':reviewed' }] : []),
    { name: record.review.field ? 'Reviewed, with a note' : 'Add an update', value: ':note' },
    ...states.map((state) => ({ name: `Move to ${state}`, value: state })),
    { name: 'Skip', value: ':skip' },
    { name: 'Stop', value: ':stop' },
  ];
  const fields = record.review.field ? { [record.review.field]: 'today' } : {};
  for (;;) {
    const choice = await choose(record.title, choices);
    if (choice === ':stop') return 'stop';
    if (choice === ':skip') return undefined;
    try {
      const note =
        choice === ':note'
          ? (await ask({ type: 'input', name: 'note', message: 'Note:' })) || undefined
          : undefined;
      if (choice === ':note' && !note && !record.review.field) continue;
      const ref = refAt(context, record);
      const result = states.includes(choice)
        ? await moveRecord(workspace, ref, choice, { ...write, fields })
        : await updateRecords(workspace, ref, { fields, note }, write);
      await printWrite(result, 'Reviewed', false);
      return undefined;
    } catch (error) {
      if (!(error instanceof DocketryError)) throw error;
      printAside(`${red('error')}: ${error.message}`);
    }
  }
}
