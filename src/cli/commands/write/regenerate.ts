import type { Command } from 'commander';
import { newQuestions, regenerateWith } from '../../../api/write/regenerate.ts';
import type { Answers } from '../../../engine/answers.ts';
import { problemWithAnswer } from '../../../engine/prompting.ts';
import { withoutTracking } from '../../../engine/tracking/stored-runs.ts';
import { DocketryError } from '../../../util/errors.ts';
import { counted, quoted } from '../../../util/words.ts';
import { changeLines, displayPath } from '../../../views/changes.ts';
import { questionFor, typedAnswer } from '../../../views/questions.ts';
import { red } from '../../../views/style.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { canAsk, contextOf, examples, writingCommand } from '../../context.ts';
import { print, printJson, printWrite } from '../../output.ts';
import { ask } from '../../prompts.ts';

export const regenerateCommand = (): Command =>
  writingCommand('regenerate')
    .summary('bring generated files up to their templates')
    .description(
      'Bring every run of a generator that has track: true up to its templates, and keep what people have edited.',
    )
    .argument('[kind]', 'default: every tracked generator')
    .argument('[answers...]', 'name=value, for a question that the generator has gained')
    .option('--check', 'write nothing, and exit 1 if anything would change or a conflict is left')
    .addHelpText(
      'after',
      examples('regenerate --dry-run', 'regenerate component owner=web', 'regenerate --check'),
    )
    .action(
      async (first: string | undefined, rest: string[], { check }: { check?: boolean }, command: Command) => {
        const kind = first?.includes('=') ? undefined : first;
        const answers = Object.fromEntries((kind ? rest : command.args).map(parseAnswer));
        const context = contextOf(command, { kind });
        const { workspace, json, write } = context;
        const asked = canAsk(context) && !check ? await askNewQuestions(workspace, kind, answers) : {};
        const options = { ...write, kind, answers, dryRun: write.dryRun || check };
        const result = await regenerateWith(workspace, options, ({ name }) => ({
          ...answers,
          ...asked[name],
        }));
        const isBehind = !!check && result.changes.length > 0;
        const ok = !isBehind && !(check && result.conflicts.length);
        if (!ok) process.exitCode = 1;
        if (json) return printJson({ ok, ...result });

        const shown = { ...result, changes: withoutTracking(result.changes) };
        if (!result.runs && !result.notices)
          print('There are no tracked runs. A generator with track: true remembers each of its own.');
        else if (isBehind)
          print(
            ['Behind the templates. To catch up, run: docketry regenerate', ...changeLines(shown)].join('\n'),
          );
        else await printWrite(shown, `Regenerated ${counted(result.runs, 'run')}`, false);
        if (result.conflicts.length)
          print(
            [
              `\n${counted(result.conflicts.length, 'file')} ${result.dryRun ? 'would have' : 'with'} a conflict to resolve:`,
              ...result.conflicts.map((path) => `  ${red(displayPath(result.root, path))}`),
            ].join('\n'),
          );
      },
    );

function parseAnswer(pair: string): [string, string] {
  const at = pair.indexOf('=');
  if (at < 1) throw new DocketryError('usage', `Expected name=value, not ${quoted(pair)}`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** Each is asked once, however many runs lack it. */
async function askNewQuestions(
  workspace: Workspace,
  only: string | undefined,
  given: Answers,
): Promise<Record<string, Answers>> {
  const asked: Record<string, Answers> = {};
  for (const { kind, fields } of newQuestions(workspace, only)) {
    const answers: Record<string, unknown> = {};
    asked[kind.name] = answers;
    const interview = { workspace, kind, answers };
    const open = fields.filter(({ name, ask, required }) => !(name in given) && (ask !== false || required));
    if (open.length)
      print(
        `${quoted(kind.name)} has ${counted(open.length, 'new question')}. Each answer serves all its runs.`,
      );
    for (const field of open) {
      const problemWith = (typed: string): string | undefined =>
        problemWithAnswer(interview, field, typedAnswer(field, typed))?.message;
      answers[field.name] = typedAnswer(field, await ask(questionFor(interview, field), problemWith));
    }
  }
  return asked;
}
