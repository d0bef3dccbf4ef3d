import { type PastStep, readHistory } from '../../changes/history.ts';
import { isUndo } from '../../changes/reverse-step.ts';
import { Repository } from '../../git/repository.ts';
import { refOf } from '../../storage/record.ts';
import { literal } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Activity, Replies } from '../protocol/replies.ts';
import type { Reads } from '../protocol/requests.ts';
import type { Snapshot } from './snapshot.ts';
import { describeWrite } from './wording.ts';

const LENGTH = 12;
const GIT_TIMEOUT_MS = 1000;

/** The newest writes that pass the test. An undo is not listed, as it shows on the write that it took back. */
export function recentActivity(
  snapshot: Snapshot,
  test: (past: PastStep) => boolean = () => true,
  subject?: string,
): Activity[] {
  const activity: Activity[] = [];
  for (const past of readHistory(snapshot.workspace)) {
    const { step, time, via, actor = null, summary, isUndone } = past;
    if (test(past) && !isUndo(past))
      activity.push({
        time,
        via,
        actor,
        phrases: describeWrite(snapshot, summary, subject),
        isUndone,
        step: isUndone ? undefined : step,
      });
    if (activity.length === LENGTH) break;
  }
  return activity;
}

/** docketry's own writes to a record, and git's commits to its file. */
export function historyPage(snapshot: Snapshot, { ref }: Reads['history']): Replies['history'] {
  const { workspace } = snapshot;
  const record = snapshot.find(ref).whole;
  const named = new RegExp(`(^| )${literal(refOf(record))}([ :,]|$)`);
  const paths = new Set([record.ownPath]);
  const writes = recentActivity(
    snapshot,
    ({ summary, changes }) => {
      const change = changes.find(({ path }) => paths.has(path));
      if (change?.from) paths.add(change.from);
      return change !== undefined || named.test(summary);
    },
    refOf(record),
  );
  const commits = record.ownPath ? commitsTo(workspace, record.ownPath) : [];
  return { activity: [...writes, ...commits].sort((a, b) => Date.parse(b.time) - Date.parse(a.time)) };
}

function commitsTo({ root }: Workspace, path: string): Activity[] {
  const log = ['log', `--max-count=${LENGTH}`, '--format=%aI%x00%an%x00%s', '--', `:(literal)${path}`];
  return new Repository(root, GIT_TIMEOUT_MS).lines(log).map((line) => {
    const [time = '', actor = null, summary = ''] = line.split('\0');
    return { time, actor, phrases: [{ text: summary }], via: 'git', isUndone: false };
  });
}
