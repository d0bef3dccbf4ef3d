import { docketry, folder, newProject, projects, readEveryFile } from './fixtures.js';
import { race, report, reportMemory } from './measure.js';

export default function read() {
  const root = projects('ten-thousand', 10_000);
  const empty = folder('empty');
  const commands = {
    'list --all --json': docketry(root, 'list', '--all', '--json'),
    'list --where': docketry(root, 'list', '--all', '--json', '--where', 'type=standard created<=today'),
    'list --where on links': docketry(root, 'list', '--all', '--json', '--where', 'depends_on='),
    'list --sort modified': docketry(root, 'list', '--all', '--json', '--sort', 'modified:desc'),
    search: docketry(root, 'search', 'lighthouse', '--json'),
    check: docketry(root, 'check', '--json'),
  };
  const times = race(
    {
      'reading 10,000 files': () => readEveryFile(root),
      ...Object.fromEntries(Object.entries(commands).map(([name, command]) => [name, () => command])),
      'new among 10,000': (round) => newProject(root, `Fresh ${round}`),
      'new among none': (round) => newProject(empty, `Fresh ${round}`),
    },
    21,
  );
  report(times, 'list --all --json', 'reading 10,000 files', 2.5);
  report(times, 'list --where', 'list --all --json', 1.25);
  report(times, 'list --where on links', 'list --all --json', 1.75);
  report(times, 'list --sort modified', 'list --all --json', 1.75);
  report(times, 'search', 'reading 10,000 files', 2.5);
  report(times, 'check', 'reading 10,000 files', 3);
  report(times, 'new among 10,000', 'new among none', 1.5);
  for (const [name, command] of Object.entries(commands)) reportMemory(name, command, 200);
}
