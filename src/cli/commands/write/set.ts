import type { Command } from 'commander';
import { updateRecords } from '../../../api/write/update-records.ts';
import type { Edit } from '../../../engine/edit-record.ts';
import type { BoxName } from '../../../engine/edits/tick-box.ts';
import { touchedLines } from '../../../views/changes.ts';
import { refFor } from '../../../views/records.ts';
import {
  contextOf,
  examples,
  positiveInteger,
  repeatable,
  textOrStdin,
  writingCommand,
} from '../../context.ts';
import { isAssignment, toChanges } from '../../flag-values.ts';
import { printWrite } from '../../output.ts';

const boxNames = (value: string, earlier: BoxName[] = []): BoxName[] => [
  ...earlier,
  /^-?\d*$/.test(value) ? positiveInteger(value) : value,
];

export const setCommand = (): Command =>
  writingCommand('set')
    .description('change the fields or the body of records')
    .usage('<ref>... [field=value]... [options]')
    .argument('<refs and fields...>', 'field+=value and field-=value change a list')
    .option('--unset <field>', 'remove a field (repeatable)', repeatable)
    .option('--tick <number>', "tick the Nth checkbox, or give a task's id or words (repeatable)", boxNames)
    .option('--untick <number>', 'clear a checkbox (repeatable)', boxNames)
    .option('--note <text>', 'add a dated note')
    .option('--section <heading>', 'the section that --body, --append, --replace or --tick is for')
    .option('--body <text>', 'the new text of the section or the record; - reads standard input')
    .option('--append <text>', 'add text at the end; - reads standard input')
    .option('--replace <old>', 'an exact text that stands in one place')
    .option('--with <new>', 'what --replace puts in its place')
    .option('--new-keys', 'let field=value add a key that the kind does not declare')
    .addHelpText(
      'after',
      examples(
        'set fix-the-gate due=2031-05-01 --note "Hinges ordered"',
        'set fix-the-gate paint-the-shed last_reviewed=today',
        'set task:7 tags+=garden due="next friday"',
        'set adr:3 --section Context --append "The lease ends in May."',
      ),
    )
    .action(async (words: string[], edit: Edit, command: Command) => {
      const refs = words.filter((word) => !isAssignment(word));
      const { workspace, json, write } = contextOf(command, { refs });
      const changes = {
        ...edit,
        ...toChanges(words.filter(isAssignment)),
        append: await textOrStdin(edit.append),
        body: await textOrStdin(edit.body),
      };
      const { records, ...result } = await updateRecords(workspace, refs, changes, write);
      const updated = refs.length === 1 ? { record: records[0] } : { records };
      await printWrite(
        { ...result, ...updated },
        `Updated ${records.map((record) => refFor(workspace, record)).join(', ')}${touchedLines(result)}`,
        json,
      );
    });
