import { statSync } from 'node:fs';
import { Repository, SHALLOW_CLONE } from '../../git/repository.ts';
import type { Warning } from '../../util/warning.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';

const COMMITS_FOR_NOTICE = 3;

/** A notice if the status page has fallen behind, or a warning if git cannot tell. */
export function pageAge({ root }: Workspace): { notices: string[]; warnings: Warning[] } {
  const page = statSync(`${root}/${STATUS_PAGE}`, { throwIfNoEntry: false });
  if (!page) return { notices: [], warnings: [] };
  const repository = new Repository(root);
  const subjects = repository.hasCommits ? subjectsSincePage(repository, page.mtimeMs) : [];
  const count = subjects.filter((subject) => /^(feat(ure)?|fix(e[sd])?)\b/i.test(subject)).length;
  if (count < COMMITS_FOR_NOTICE)
    return { notices: [], warnings: repository.warnings(`${STATUS_PAGE} may be out of date`) };
  const notice = `${count} feature or fix commits have landed since ${STATUS_PAGE} changed. Run docketry report`;
  return { notices: [notice], warnings: [] };
}

function subjectsSincePage(repository: Repository, modifiedMs: number): string[] {
  const [last] = repository.uncommitted(STATUS_PAGE).length
    ? []
    : repository.lines(['log', '-1', '--format=%H %P', '--', STATUS_PAGE]);
  const [commit, parent] = last?.split(' ') ?? [];
  // Where a shallow clone's history is cut off, the commit seems to add the page.
  if (commit && !parent && repository.isShallow) repository.problem ??= SHALLOW_CLONE;
  const range = commit ? `${commit}..HEAD` : `--since=@${Math.ceil(modifiedMs / 1000)}`;
  return repository.lines(['log', '--format=%s', range]);
}
