import { docketry, projectSlug, projects, readEveryFile } from './fixtures.js';
import { race, report } from './measure.js';

export default function overview() {
  // Half of the links make one chain 5,000 deep, and the others hang from it.
  const target = (index) => (index ? (index < 5000 ? index - 1 : index - 5000) : 9999);
  const root = projects(
    'linked',
    10_000,
    (index) => `${index ? 'depends_on' : 'related'}:\n  - project:${projectSlug(target(index))}\n`,
  );
  const sides = {
    status: () => docketry(root, 'status'),
    next: () => docketry(root, 'next'),
    // A page that would come out the same is not written, so each round gets its own.
    report: (round) => docketry(root, 'report', '--out', `${round}.html`),
  };
  const times = race({ ...sides, 'reading 10,000 files': () => readEveryFile(root) }, 21);
  for (const name of Object.keys(sides)) report(times, name, 'reading 10,000 files', 4);
}
