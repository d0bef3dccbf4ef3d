import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { ASSETS } from '../../../package.ts';
import { DocketryError } from '../../../util/errors.ts';
import { shorten } from '../../../util/words.ts';
import { complete } from '../../complete.ts';
import { print, printJson } from '../../output.ts';

export const completionCommand = (): Command =>
  new Command('completion')
    .description('print a script that completes commands, kinds, flags, choices and refs')
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish']))
    .addHelpText(
      'after',
      `
To install:
  bash  echo 'eval "$(docketry completion bash)"' >> ~/.bashrc
  zsh   echo 'eval "$(docketry completion zsh)"' >> ~/.zshrc
  fish  docketry completion fish > ~/.config/fish/completions/docketry.fish`,
    )
    .action((shell: string, _flags: object, command: Command) => {
      const script = readFileSync(join(ASSETS, `completion.${shell}`), 'utf8').replaceAll('\r', '');
      if (command.optsWithGlobals().json) printJson({ ok: true, script });
      else print(script.trimEnd());
    });

/** What the scripts call: one candidate a line, with a tab before its description. A refusal offers nothing. */
export const candidatesCommand = (): Command =>
  new Command('__complete')
    .argument('[words...]')
    .action(async (words: string[], _flags: object, command: Command) => {
      const candidates = await complete(command.parent ?? command, words).catch((error) => {
        if (error instanceof DocketryError) return [];
        throw error;
      });
      const oneLine = (text: string): string => text.replace(/[\t\n]/g, ' ');
      print(
        candidates
          .map(([word, about]) => oneLine(word) + (about ? `\t${shorten(oneLine(about), 70)}` : ''))
          .join('\n'),
      );
    });
