import { Command } from 'commander';
import { type ChangelogOptions, getChangelog } from '../../../api/read/get-changelog.ts';
import { changelogView } from '../../../views/overview.ts';
import { contextOf, examples } from '../../context.ts';
import { WHERE } from '../../flag-values.ts';
import { printResult } from '../../output.ts';

export const changelogCommand = (): Command =>
  new Command('changelog')
    .description('list what was finished, as Markdown')
    .option(
      '--since <date>',
      'a date, a range such as last_week, a tag, a commit or a file (default: a week ago)',
    )
    .option('--until <date>', 'the end of the period; implies --shipped')
    .option('--shipped', "add git's pull requests and commits; --since is then the status file's last change")
    .option(...WHERE)
    .option('--standup', 'add what is in progress and blocked; --since is then yesterday')
    .addHelpText(
      'after',
      examples('changelog --since month_to_date', 'changelog --since v1.2.0', 'changelog --standup'),
    )
    .action((options: ChangelogOptions, command: Command) => {
      const { workspace, json } = contextOf(command);
      printResult(getChangelog(workspace, options), json, changelogView);
    });
