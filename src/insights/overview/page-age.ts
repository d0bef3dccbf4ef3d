import { statSync } from 'node:fs';
import { Repository, SHALLOW_CLONE } from '../../git/repository.ts';
import { attempt, DocketryError, type Warning } from '../../util/errors.ts';
import { STATUS_PAGE, type Workspace } from '../../workspace/workspace.ts';
import { statusFiles } from '../shipped/status-file.ts';

const COMMITS_FOR_NOTICE = 3;

/** A notice for each status file that has fallen behind, or a warning if git cannot tell. */
export function pageAge(workspace: Workspace): { notices: string[]; warnings: Warning[] } {
  const paths = attempt(() => statusFiles(workspace));
  if (paths instanceof DocketryError)
    return { notices: [], warnings: [{ path: '.', message: paths.message }] };
  const ages = paths.map((path) => ageOf(workspace, path));
  return {
    notices: ages.flatMap(({ notices }) => notices),
    warnings: ages.flatMap(({ warnings }) => warnings),
  };
}

function ageOf({ root }: Workspace, path: string): ReturnType<typeof pageAge> {
  const repository = new Repository(root);
  const subjects = repository.hasCommits
    ? subjectsSince(repository, path, statSync(`${root}/${path}`).mtimeMs)
    : [];
  const count = subjects.filter((subject) => /^(feat(ure)?|fix(e[sd])?)\b/i.test(subject)).length;
  if (count < COMMITS_FOR_NOTICE)
    return { notices: [], warnings: repository.warnings(`${path} may be out of date`) };
  const advice = path === STATUS_PAGE ? 'Run docketry report' : 'See them with docketry changelog --shipped';
  return {
    notices: [`${count} feature or fix commits have landed since ${path} changed. ${advice}`],
    warnings: [],
  };
}

function subjectsSince(repository: Repository, path: string, modifiedMs: number): string[] {
  const [last] = repository.uncommitted(path).length
    ? []
    : repository.lines(['log', '-1', '--format=%H %P', '--', path]);
  const [commit, parent] = last?.split(' ') ?? [];
  // Where a shallow clone's history is cut off, the commit seems to add the page.
  if (commit && !parent && repository.isShallow) repository.problem ??= SHALLOW_CLONE;
  const range = commit ? `${commit}..HEAD` : `--since=@${Math.ceil(modifiedMs / 1000)}`;
  return repository.lines(['log', '--format=%s', range]);
}
