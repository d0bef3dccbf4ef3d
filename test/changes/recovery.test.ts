import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { findCutOffWrite } from '../../src/changes/recover.ts';
import { createRecord, undo } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const FEATURE = {
  'specs/001-bell/spec.md': '# Feature Specification: Bell\n\nIt rings.\n',
  'specs/001-bell/plan.md': 'Plan\n',
  'specs/001-bell/art/a.png': 'picture',
  'README.md': '[spec](specs/001-bell/spec.md)\n',
};

/** The workspace as a process would leave it that died just before its Nth rename, link or removal. */
async function cutOff(files, position, write) {
  const [here, copy] = [folder(files), folder()];
  let count = 0;
  for (const name of ['renameSync', 'linkSync', 'unlinkSync']) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (fs.existsSync(here.path('.docketry/state/journal')) && ++count === position)
        fs.cpSync(here.root, copy.root, { recursive: true, filter: (path) => !path.endsWith('/lock') });
      return original(...args);
    });
  }
  await write(here);
  vi.restoreAllMocks();
  return count >= position ? copy : undefined;
}

const rename = (here) => here.rename('speckit:1', 'Chime', { slug: 'chime' });
const anyWrite = async (here) => (await createRecord(here.open(), 'checkbox', { title: 'Tea' })).notices;

test("wherever a folder's rename is cut off, edits to its files are kept, in one folder", async () => {
  for (let position = 1; ; position++) {
    const here = await cutOff(FEATURE, position, rename);
    if (!here) return expect(position).toBeGreaterThan(5);
    expect(findCutOffWrite(here.open())?.message).toMatch(/^A write was cut off: rename speckit:001/);
    for (const name of ['spec.md', 'plan.md']) {
      const path = ['chime', 'bell'].map((slug) => `specs/001-${slug}/${name}`).find(here.has);
      fs.appendFileSync(here.path(path), 'Mine\n');
    }
    const [notice] = await anyWrite(here);
    expect(notice).toMatch(
      /cut off, and has been rolled back: rename .* left as they are: specs\/001-bell\/spec\.md/,
    );
    expect(fs.readdirSync(here.path('specs'))).toEqual(['001-bell']);
    expect(here.snapshot()).toMatchObject({
      ...FEATURE,
      'specs/001-bell/spec.md': expect.stringMatching(/It rings\.\nMine\n$/),
      'specs/001-bell/plan.md': 'Plan\nMine\n',
    });
    expect(findCutOffWrite(here.open())).toBeUndefined();
  }
});

test('a write that is refused tells of the rollback too', async () => {
  const here = await cutOff(FEATURE, 2, rename);
  await expect(here.remove('adr:9')).rejects.toThrow(
    /\nAn earlier write was cut off, and has been rolled back/,
  );
  expect(here.snapshot()).toEqual(FEATURE);
});

test('text that a rollback could not put back can be had by an undo', async () => {
  const here = await cutOff({ 'TODO.md': '- [ ] Oats\n- [ ] Rye\n' }, 2, (there) =>
    there.remove('checkbox:Oats'),
  );
  here.write({ 'TODO.md': '- [ ] Rye\n- [ ] Mine\n' });
  expect(await anyWrite(here)).toEqual([expect.stringMatching(/TODO\.md\. .* undo step 1$/)]);
  await undo(here.open(), { step: 1 });
  expect(here.titles('checkbox')).toEqual(['Oats', 'Rye', 'Mine', 'Tea']);
});

test('a write that is under way is not reported', async () => {
  const here = folder(FEATURE);
  const seen = new Set();
  const original = fs.linkSync;
  vi.spyOn(fs, 'linkSync').mockImplementation((...args) => {
    seen.add(findCutOffWrite(here.open()));
    original(...args);
  });
  await rename(here);
  expect([...seen]).toEqual([undefined]);
});
