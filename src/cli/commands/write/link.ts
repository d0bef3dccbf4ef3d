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
    .argument('<target>', 'a ref, a path, a commit or a URL')
    .addHelpText('after', examples(`${name} issue:4 implements adr:7`, `${name} task:2 related src/login.ts`))
    .action(async (from: string, type: string, to: string, _flags: object, command: Command) => {
      const { workspace, json, write } = contextOf(command, { refs: [from, to] });
      const result = await operation(workspace, from, type, to, write);
      await printWrite(result, `${capitalize(name)}ed ${Object.values(result.link).join(' ')}`, json);
    });
}

export const linkCommand = (): Command =>
  build('link', 'link a record to another, or to a file, a commit or a URL', linkRecords);
export const unlinkCommand = (): Command => build('unlink', 'take a link away', unlinkRecords);
