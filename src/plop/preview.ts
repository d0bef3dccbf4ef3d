// `plop <generator> --dry-run` for a generator that is not ours. plop knows no such flag, and would write.

import { dirname, resolve } from 'node:path';
import { openFor } from '../api/open-workspace.ts';
import { type PlopResult, runPlopActions } from '../api/write/run-plop-generator.ts';
import { answersIn } from '../engine/plopfile/bypass.ts';
import { answerPrompts } from '../engine/plopfile/prompts.ts';
import { readPlopfile } from '../workspace/plopfile.ts';
import { answerWords, isForced, plopFlag, plopfileInUse } from './command-line.ts';

/**
 * A pack is shown nothing of the plopfile that loads it, so that is loaded a second time. It needs no trust, since the
 * user has had plop run it. `chosen` is the menu's answer. Undefined if the generator is not the plopfile's own.
 */
export async function previewTheirs(chosen?: string): Promise<PlopResult | undefined> {
  const [file = '', dest, force] = [plopfileInUse(), plopFlag('dest'), isForced()];
  const { generators } = await readPlopfile(file, { destBasePath: dest && resolve(dest), force });
  const words = [...(chosen?.split(' ') ?? []), ...answerWords()];
  // plop takes a name of several words without quotes.
  for (let count = words.length; count > 0; count--) {
    const generator = generators.find(({ name }) => name === words.slice(0, count).join(' '));
    if (!generator) continue;
    const answers = await answerPrompts(
      generator,
      answersIn(generator, words.slice(count)),
      Boolean(process.stdin.isTTY),
    );
    const workspace = openFor(
      { cwd: dirname(file), allow: [generator.plop.getDestBasePath(), process.cwd()] },
      { kinds: ['*'] },
    );
    return runPlopActions(workspace, generator, answers, { dryRun: true, force });
  }
  return undefined;
}
