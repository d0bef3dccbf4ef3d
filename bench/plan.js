import { docketry, folder } from './fixtures.js';
import { race, report } from './measure.js';

const FIELDS = { issue: '', task: '', project: ', area: Career, type: standard, folder: active' };

/** A YAML plan in which each record depends on the one before. */
const chain = (kind, count) =>
  Array.from(
    { length: count },
    (_, index) =>
      `- { kind: ${kind}, as: r${index}, title: Record ${index}${FIELDS[kind]}${index ? `, depends_on: [r${index - 1}]` : ''} }\n`,
  ).join('');

/** One side of a race: each round runs the plan in an empty workspace of its own. */
const runPlan = (name, kind, count) => (round) => ({
  ...docketry(folder(`${name}-${kind}-${count}-${round}`), 'new', '--from', '-', '--json'),
  input: chain(kind, count),
});

export default function plan() {
  for (const kind of Object.keys(FIELDS)) {
    const [many, one] = [`a plan of 1,000 ${kind}s`, 'a plan of one'];
    const sides = { [many]: runPlan('plan', kind, 1000), [one]: runPlan('plan', kind, 1) };
    report(race(sides, 7), many, one, 10);
  }

  // Cards all go in one file, so this shows whether each card rereads it.
  const [large, small] = ['a plan of 10,000 cards', 'a plan of 1,000'];
  const sides = { [large]: runPlan('cards', 'task', 10_000), [small]: runPlan('cards', 'task', 1000) };
  report(race(sides, 3), large, small, 12);
}
