import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { docketry, folder, install, projects, prose } from './fixtures.js';
import { race, report, time } from './measure.js';

export default function backlog() {
  const cli = join(install('backlog.md'), 'backlog.md/cli.js');
  const board = folder('backlog');
  execSync('git init --quiet', { cwd: board });
  time({
    args: [
      cli,
      'init',
      'bench',
      '--defaults',
      '--integration-mode',
      'none',
      '--check-branches',
      'false',
      '--include-remote',
      'false',
    ],
    cwd: board,
  });
  const tasks = Array.from({ length: 10_000 }, (_, index) => [
    `backlog/tasks/task-${index + 1} - Task-${index}.md`,
    `---\nid: task-${index + 1}\ntitle: Task ${index} ${prose(index, 2)}\nstatus: To Do\nassignee: []\ncreated_date: '2026-01-05'\n` +
      `labels: []\ndependencies: []\n---\n\n## Description\n\n${prose(index, 120)}${index % 100 ? '' : ' lighthouse'}\n`,
  ]);
  folder('backlog', Object.fromEntries(tasks));
  const root = projects('beside-backlog', 10_000);

  const times = race(
    {
      'list --all --json': () => docketry(root, 'list', '--all', '--json'),
      'Backlog.md task list': () => ({ args: [cli, 'task', 'list', '--plain'], cwd: board }),
      search: () => docketry(root, 'search', 'lighthouse', '--json'),
      'Backlog.md search': () => ({ args: [cli, 'search', 'lighthouse', '--plain'], cwd: board }),
    },
    3,
  );
  report(times, 'list --all --json', 'Backlog.md task list', 1 / 7);
  report(times, 'search', 'Backlog.md search', 1 / 7);
}
