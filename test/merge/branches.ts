import { spawnSync } from 'node:child_process';
import { initWorkspace } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

/** A real repository on the branch `main`, in which two people work apart and then bring their work together. */
export function repository(files = {}) {
  const here = folder(files);
  here.git('init', '-q', '-b', 'main', '--template=');
  let commits = 0;
  const tryGit = (...args) =>
    spawnSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: here.root,
      encoding: 'utf8',
      env: { ...process.env, GIT_EDITOR: 'true', NODE_EXTRA_CA_CERTS: '' },
    });
  const repo = {
    ...here,
    tryGit,
    install: (options = {}) => initWorkspace(here.open(), { git: true, ...options }),
    commit() {
      here.git('add', '-A');
      here.git('commit', '-q', '--allow-empty', '-m', `Change ${++commits}`);
    },
    /** Each side is an edit, or a list of them with a commit for each. Neither sees the other's, as in two clones. */
    async diverge(ours, theirs) {
      const work = async (edits) => {
        for (const edit of [edits].flat()) {
          await edit(repo);
          repo.commit();
        }
      };
      repo.commit();
      here.git('checkout', '-q', '--detach');
      await work(theirs);
      const tip = here.git('rev-parse', 'HEAD').trim();
      here.git('checkout', '-q', 'main');
      await work(ours);
      here.git('branch', 'topic', tip);
    },
    /** Brings `topic` onto `main`. Gives what git printed, and whether it got to the end. */
    join(how = 'merge') {
      const commands = {
        merge: ['merge', '--no-edit', 'topic'],
        squash: ['merge', '--squash', 'topic'],
        rebase: ['rebase', 'main', 'topic'],
        'cherry-pick': ['cherry-pick', '--keep-redundant-commits', 'main..topic'],
      };
      const { status, stdout, stderr } = tryGit(...commands[how]);
      return { isClean: status === 0, output: stdout + stderr };
    },
    errors: () => here.check().filter(({ severity }) => severity === 'error'),
  };
  return repo;
}
