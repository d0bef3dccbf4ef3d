// A task that runs other people's code between its writes makes several steps. To the user it is one.

import { unlinkSync } from 'node:fs';
import { confine } from '../workspace/confine.ts';
import { readFileBytes } from '../workspace/disk.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, sameBytes } from './change.ts';
import { historyFolder, stepFile } from './history.ts';
import { type Journal, readJournal, writeJournal } from './journal.ts';
import { acquireLock } from './lock.ts';

/**
 * Replaces steps that only create and edit files with one, from each file as it first was to the file as it is now. So
 * an undo also takes back what a formatter has since done to those files. Undefined if nothing differs.
 */
export async function joinSteps(
  workspace: Workspace,
  steps: readonly number[],
): Promise<(Journal & { step: number }) | undefined> {
  const step = steps.at(-1);
  if (step === undefined) return undefined;
  const release = await acquireLock(confine(workspace, `${STATE_FOLDER}/lock`));
  try {
    const fileOf = (one: number): string => stepFile(historyFolder(workspace), one);
    const journals = steps.map((one) => readJournal(fileOf(one)));
    const earliest = new Map<string, Change>();
    for (const change of journals.flatMap((journal) => journal?.changes ?? []))
      if (!earliest.has(change.path)) earliest.set(change.path, change);
    const changes = [...earliest.values()].flatMap((change): Change[] => {
      const after = readFileBytes(confine(workspace, change.path));
      return sameBytes(change.before, after) ? [] : [{ ...change, op: after ? change.op : 'delete', after }];
    });
    const last = journals.at(-1);
    const newFolders = [...new Set(journals.flatMap((journal) => journal?.newFolders ?? []))];
    const joined = last && changes.length ? { ...last, changes, newFolders } : undefined;
    if (joined) writeJournal(workspace, joined, fileOf(step), true);
    for (const [index, one] of steps.entries())
      if (journals[index] && !(joined && one === step)) unlinkSync(fileOf(one));
    return joined && { ...joined, step };
  } finally {
    release();
  }
}
