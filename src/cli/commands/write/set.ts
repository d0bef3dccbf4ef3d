import type { Command } from 'commander';
import { updateRecords } from '../../../api/write/update-records.ts';
import type { Edit } from '../../../engine/edit-record.ts';
import type { BoxName } from '../../../engine/tick-box.ts';
import { boxLines, refFor } from '../../../views/records.ts';
import {
  contextOf,
  examples,
  isAssignment,
  positiveInteger,
  repeatable,
  textOrStdin,
  toFields,
  writingCommand,
} from '../../context.ts';
import { printWrite } from '../../output.ts';

const boxNames = (value: string, earlier: BoxName[] = []): BoxName[] => [
  ...earlier,
  /^-?\d*$/.test(value) ? positiveInteger(value) : value,
];

export const setCommand = (): Command =>
  writingCommand('set')
    .description('change the fields or the body of records')
    .usage('<ref>... [field=value]... [options]')
    .argument('<refs and fields...>')
    .option('--unset <field>', 'remove a field (repeatable)', repeatable)
    .option('--tick <number>', "tick the Nth checkbox, or give a task's id or words (repeatable)", boxNames)
    .option('--untick <number>', 'clear a checkbox (repeatable)', boxNames)
    .option('--note <text>', 'add a dated note')
    .option('--section <heading>', 'the section that --body replaces')
    .option('--body <text>', 'the new text, or - to read it from standard input')
    .addHelpText(
      'after',
      examples(
        'set fix-the-gate due=2031-05-01 --note "Hinges ordered"',
        'set fix-the-gate paint-the-shed last_reviewed=today',
      ),
    )
    .action(async (words: string[], edit: Edit, command: Command) => {
      const refs = words.filter((word) => !isAssignment(word));
      const { workspace, json, write } = contextOf(command, { refs });
      const changes = {
        ...edit,
        fields: toFields(words.filter(isAssignment)),
        body: await textOrStdin(edit.body),
      };
      const { records, ...result } = await updateRecords(workspace, refs, changes, write);
      const updated = refs.length === 1 ? { record: records[0] } : { records };
      await printWrite(
        { ...result, ...updated },
        `Updated ${records.map((record) => refFor(workspace, record)).join(', ')}${boxLines(result.boxes)}`,
        json,
      );
    });
