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

export default function plan() {
  for (const kind of Object.keys(FIELDS)) {
    const side = (count) => (round) => ({
      ...docketry(folder(`plan-${kind}-${count}-${round}`), 'new', '--from', '-', '--json'),
      input: chain(kind, count),
    });
    const [many, one] = [`a plan of 1,000 ${kind}s`, 'a plan of one'];
    report(race({ [many]: side(1000), [one]: side(1) }, 7), many, one, 10);
  }
}
