import { mkdirSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listHistory, redo } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const MIB = 2 ** 20;

/** A feature whose folder holds videos of these sizes in MiB, and an earlier write. */
async function feature(...sizes) {
  const here = folder({ 'specs/001-bell/spec.md': '# Feature Specification: Bell\n' });
  for (const [index, size] of sizes.entries()) {
    here.write({ [`specs/001-bell/${index}.mp4`]: 'video' });
    truncateSync(here.path(`specs/001-bell/${index}.mp4`), size * MIB);
  }
  mkdirSync(here.path('specs/001-bell/empty/inner'), { recursive: true });
  await here.create('adr', 'Use tea');
  return here;
}

const contents = (here, name) => readdirSync(here.path(`specs/${name}`), { recursive: true }).sort();

test('a large folder comes back after later writes, and older history stays', async () => {
  const here = await feature(14, 14, 14, 14, 14);
  const before = contents(here, '001-bell');
  await here.remove('speckit:1');
  await here.create('task', 'A');
  for (let count = 0; count < 3; count++) await here.undo();
  expect(contents(here, '001-bell')).toEqual(before);
  expect(statSync(here.path('specs/001-bell/4.mp4')).size).toBe(14 * MIB);
  expect(here.list('adr')).toEqual([]);
});

test('a rename takes files of any size and empty folders along, and stores none of them', async () => {
  const here = await feature(3000);
  const before = contents(here, '001-bell');
  await here.rename('speckit:1', 'Chime', { slug: 'chime' });
  expect([readdirSync(here.path('specs')), contents(here, '001-chime')]).toEqual([['001-chime'], before]);
  expect(statSync(here.path('.docketry/state/history/2.step')).size).toBeLessThan(2000);
  await here.undo();
  expect([readdirSync(here.path('specs')), contents(here, '001-bell')]).toEqual([['001-bell'], before]);
  await redo(here.open());
  expect([readdirSync(here.path('specs')), contents(here, '001-chime')]).toEqual([['001-chime'], before]);
});

test.each([
  [[17], /0\.mp4 is larger than the limit of 16 MiB, so undo could not bring it back/],
  [Array(17).fill(16), /history would have to keep 273 MiB/],
])('a remove that history could not hold is refused', async (sizes, message) => {
  const here = await feature(...sizes);
  await expect(here.remove('speckit:1')).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringMatching(message),
  });
  expect([here.titles('speckit'), listHistory(here.open()).length]).toEqual([['Bell'], 1]);
});
