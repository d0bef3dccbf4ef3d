import { docketry, projects } from './fixtures.js';
import { race, report, reportMemory } from './measure.js';

export default function scale() {
  const [small, large] = [projects('scale-small', 10_000), projects('scale-large', 100_000)];
  for (const args of [
    ['list', '--all', '--json'],
    ['search', 'lighthouse', '--json'],
    ['check', '--json'],
  ]) {
    const [many, few] = [`${args[0]} at 100,000`, 'at 10,000'];
    report(
      race({ [many]: () => docketry(large, ...args), [few]: () => docketry(small, ...args) }, 3),
      many,
      few,
      12,
    );
    reportMemory(many, docketry(large, ...args), 1024);
  }
}
