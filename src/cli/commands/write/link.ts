import type { Command } from 'commander';
import { linkRecords, unlinkRecords } from '../../../api/write/link-records.ts';
import { LINK_TYPES } from '../../../kinds/schema.ts';
import { capitalize } from '../../../util/words.ts';
import { contextOf, examples, writingCommand } from '../../context.ts';
import { printWrite } from '../../output.ts';

function build(name: string, description: string, operation: typeof linkRecords): Command {
  return writingCommand(name)
    .description(description)
    .argument('<ref>')
    .argument('<type>', LINK_TYPES.join(', '))
    .argument('<target>')
    .addHelpText('after', examples(`${name} issue:4 implements adr:7`))
    .action(async (from: string, type: string, to: string, _flags: object, command: Command) => {
      const { workspace, json, write } = contextOf(command, { refs: [from, to] });
      const result = await operation(workspace, from, type, to, write);
      await printWrite(result, `${capitalize(name)}ed ${Object.values(result.link).join(' ')}`, json);
    });
}

export const linkCommand = (): Command => build('link', 'link one record to another', linkRecords);
export const unlinkCommand = (): Command => build('unlink', 'take a link away', unlinkRecords);
