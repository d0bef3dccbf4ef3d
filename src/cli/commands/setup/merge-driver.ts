import { Command } from 'commander';
import { positiveInteger } from '../../context.ts';
import { print, printAside } from '../../output.ts';

/** What git calls, as `init --git` has set it up. It prints one word, which tells the calling script the outcome. */
export const mergeDriverCommand = (): Command =>
  new Command('merge-driver')
    .arguments('<base> <ours> <theirs> <marker-size> <path> <base-label> <our-label> <their-label>')
    .action(async function (this: Command) {
      const [base, ours, theirs, size, path, ...labels] = this.processedArgs;
      const { runDriver } = await import('../../../merge/run-driver.ts');
      const { outcome, notices } = runDriver({
        top: process.cwd(),
        path,
        files: { base, ours, theirs },
        markerSize: positiveInteger(size),
        labels: { base: labels[0], ours: labels[1], theirs: labels[2] },
      });
      for (const notice of notices) printAside(`${path}: ${notice}`);
      print(outcome);
    });
