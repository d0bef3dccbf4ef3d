import { chmodSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { listHistory, updateRecords } from '../../src/index.ts';
import { folder, PROJECTS, projectFile, SAVED_AS, TODAY } from '../support/folder.ts';

const PATH = `${PROJECTS}/active/career/My plan.md`;
const HAND_WRITTEN = `

---
# kept by hand
title: 'Café plan'   # the name
Area: CAREER
type: standard

mine:
  nested: [1, 2]
  other: { a: b }
tags:
- one # first
created: "2025-01-01"
last_reviewed: 2025/03/04
due: 2025-03-10
---
# Café plan

Costs $& more.

\`\`\`md
- [ ] not a box
## Ideas
\`\`\`

- [ ] first
- [ ] second

## Ideas

Old.
`;

describe.each(Object.entries({ LF: Buffer.from, ...SAVED_AS }))(
  'a hand-written file saved with %s',
  (_name, save) => {
    test('reads like a clean one', () => {
      expect(folder({ [PATH]: save(HAND_WRITTEN) }).list()).toMatchObject([
        {
          title: 'Café plan',
          fields: { area: 'Career', created: '2025-01-01', last_reviewed: '2025-03-04', due: '2025-03-10' },
        },
      ]);
    });

    test('changes only in the lines that it must, and undo restores it', async () => {
      const here = folder({ [PATH]: save(HAND_WRITTEN) });
      chmodSync(here.path(PATH), 0o640);
      await here.edit('my-plan', {
        fields: { due: '2031-01-01', tags: 'one, two' },
        tick: [2],
        section: 'Ideas',
        body: 'New $&.',
      });
      await here.edit('my-plan', { note: 'see [to-do] (soon)' });
      await here.edit('my-plan', { note: 'é $1' });
      const expected = HAND_WRITTEN.replace('2025-03-10', '2031-01-01')
        .replace('# first\n', '# first\n- two\n')
        .replace('[ ] second', '[x] second')
        .replace('Old.\n', () => `New $&.\n\n## Notes\n\n- ${TODAY}: see [to-do] (soon)\n- ${TODAY}: é $1\n`);
      expect(here.bytes(PATH)).toEqual(save(expected));
      expect(statSync(here.path(PATH)).mode & 0o777).toBe(0o640);
      for (let step = 0; step < 3; step++) await here.undo();
      expect(here.bytes(PATH)).toEqual(save(HAND_WRITTEN));
    });
  },
);

test.each([
  ['---\ntype: a\ntype: b\n---\n', 'appears twice'],
  ['---js\n{ title: process.exit() }\n---\n', 'must be YAML'],
  ['---\ntitle: x\n', 'no closing'],
  ['---\ntags: [a\n---\n', 'Invalid YAML'],
])('the broken file %j hides no other and is never rewritten', async (text, message) => {
  const broken = `${PROJECTS}/active/career/broken.md`;
  const here = folder({ [broken]: text, [PATH]: HAND_WRITTEN });
  expect(here.titles()).toEqual(['Café plan']);
  expect(here.warnings()).toMatchObject([{ path: broken, message: expect.stringContaining(message) }]);
  await expect(here.set('broken', { due: 'today' })).rejects.toThrow(broken);
  await here.fix();
  expect(here.read(broken)).toBe(text);
});

test('a field in the path moves the file', async () => {
  const here = folder({ [PATH]: HAND_WRITTEN });
  const { path } = await here.set('my-plan', { area: 'health' });
  expect(here.files()).toEqual([`${PROJECTS}/active/health/My plan.md`]);
  expect(here.read(path)).toBe(HAND_WRITTEN.replace('CAREER', 'Health'));
});

test.each([
  [{ fields: { type: 'epic' } }, 'Valid types'],
  [{ fields: { dues: 'today' } }, "Did you mean 'due'?"],
  [{ unset: ['area'] }, 'Missing required parameter: area'],
  [{ tick: [1] }, 'There is no checkbox 1'],
  [{ section: 'Nowhere', body: 'x' }, 'No single section matches'],
  [{ note: '```\nopen' }, 'does not close it'],
])('the edit %j of several records changes none', async (edit, message) => {
  const here = folder({ [PATH]: HAND_WRITTEN, [`${PROJECTS}/active/career/b.md`]: projectFile('B') });
  const before = here.snapshot();
  await expect(updateRecords(here.open(), ['my-plan', 'b'], edit)).rejects.toThrow(message);
  expect(here.snapshot()).toEqual(before);
});

describe('undo', () => {
  test('goes back a step at a time, and history says what happened', async () => {
    const here = folder();
    await here.project('P');
    const created = here.snapshot();
    await here.rename('p', 'Q');
    await here.undo();
    expect(here.snapshot()).toEqual(created);
    expect(listHistory(here.open()).map(({ summary, via, undone }) => [summary, via, undone])).toEqual([
      ['undo rename project:p to project:q', 'library', false],
      ['rename project:p to project:q', 'library', true],
      ['new project:p', 'library', false],
    ]);
    await here.undo();
    expect(here.has('docs')).toBe(false);
    await expect(here.undo()).rejects.toThrow('Nothing to undo');
  });

  test('refuses, naming the file, once someone has edited it', async () => {
    const here = folder();
    const { path } = await here.project('P');
    here.write({ [path]: 'mine' });
    await expect(here.undo()).rejects.toThrow(`${path} has been edited since`);
    expect(here.read(path)).toBe('mine');
  });

  test('remembers 200 steps', async () => {
    const here = folder();
    for (let n = 0; n < 203; n++) await here.create('goal', `G${n}`, { area: 'health' });
    expect(listHistory(here.open())).toHaveLength(200);
  });
});
