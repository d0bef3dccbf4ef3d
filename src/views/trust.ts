// What trust allows, in words, and the question that a terminal asks.

import { createInterface } from 'node:readline';
import { commandLine, type TrustTerms, trustTerms } from '../workspace/trust.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { bold, forTerminal, hasColor } from './style.ts';

export function termLines({ commands, plopfile, packs }: TrustTerms): string[] {
  return [
    ...Object.entries(commands).map(
      ([name, { args }]) => `  run    ${bold(commandLine([name]))}: ${commandLine(args)}`,
    ),
    ...(plopfile ? [`  load   ${bold(commandLine([plopfile]))}, and run its code`] : []),
    ...packs.map((name) => `  fetch  ${bold(commandLine([name]))}`),
  ];
}

/** For a terminal. Anything but a yes is a no. */
export async function askTrust(workspace: Workspace): Promise<boolean> {
  const question = [
    `${workspace.root} asks to do these things, with your rights:`,
    ...termLines(trustTerms(workspace)),
    // plop's spinner keeps wiping the last line.
    'Do you trust it? (y/N)\n',
  ];
  process.stderr.write(forTerminal(question.join('\n'), hasColor(process.stderr)));
  const lines = createInterface({ input: process.stdin, terminal: false });
  const answer = await new Promise<string>((give) => lines.once('line', give).once('close', () => give('')));
  lines.close();
  return /^y(es)?$/i.test(answer.trim());
}
