import { docketry, folder, prose } from './fixtures.js';
import { race, report, reportMemory } from './measure.js';

const STATES = ['Draft', 'Accepted', 'Implemented', 'Withdrawn'];

function proposals(name, count) {
  const files = Array.from({ length: count }, (_, index) => [
    `rfcs/${String(index + 1).padStart(5, '0')}-proposal-${index}.md`,
    `# Proposal ${index}\n\n- Author: Person ${index % 40}\n- Status: ${STATES[index % 4]}\n- Date: 2031-03-${10 + (index % 19)}\n\n` +
      `## Summary\n\n${prose(index, 60)}\n\n## Motivation\n\n${prose(index + 1, 90)}\n`,
  ]);
  return folder(name, Object.fromEntries(files));
}

export default function adopt() {
  const [small, large] = [proposals('adopt-small', 1000), proposals('adopt-large', 10_000)];
  const run = (root) => docketry(root, 'adopt', 'rfcs', '--dry-run', '--json');
  const [many, few] = ['adopt at 10,000', 'at 1,000'];
  report(race({ [many]: () => run(large), [few]: () => run(small) }, 3), many, few, 10);
  reportMemory(many, run(large), 1024);
}
