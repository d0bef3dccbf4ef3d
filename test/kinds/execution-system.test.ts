import { describe, expect, test } from 'vitest';
import { ACTIONS, folder, PROJECTS, projectFile, TODAY } from '../support/folder.ts';

const PHONE = `${ACTIONS}/contexts/@phone.md`;
const HEAD = '---\ntitle: Phone\nlast_reviewed: 2025-01-01\n---\n';
const system = (lines = '') =>
  folder({
    [`${PROJECTS}/active/career/shed.md`]: projectFile('Shed', { started: '2025-01-01' }),
    [PHONE]: HEAD + lines,
  });

describe('project', () => {
  test("stamps and drops its dates, and keeps a habit's status line in step", async () => {
    const here = folder();
    await here.project('Run', { type: 'habit' });
    const resting = await here.move('run', 'incubator');
    expect(here.read(resting.path)).toContain('**Status:** Incubating');
    expect(resting.fields.started).toBeUndefined();
    await expect(here.move('run', 'completed')).rejects.toThrow('it can move to active, descoped');
    await here.move('run', 'active');
    const { path } = await here.move('run', 'completed');
    expect(here.files()).toEqual([`${PROJECTS}/completed/career/run.md`]);
    expect(here.read(path)).toContain(
      `started: ${TODAY}\ncompleted: ${TODAY}\n---\n# Run\n\n**Status:** Active`,
    );
    expect(here.check()).toEqual([]);
  });

  test.each(['completed', 'descoped', 'incubator'])('with an open action cannot become %s', async (state) => {
    await expect(system('- [ ] Buy nails @phone +shed\n').move('shed', state)).rejects.toMatchObject({
      code: 'blocked',
      message: expect.stringContaining('Buy nails'),
    });
  });

  test('is blocked only by its whole tag', async () => {
    expect(
      (await system('- [ ] Tile @phone +shed-roof\n- [x] Done @phone +shed\n').move('shed', 'descoped'))
        .state,
    ).toBe('descoped');
  });

  test('takes its tags along when it is renamed', async () => {
    const here = system('- [ ] Paint  +shed  today @phone\n- [ ] Tile @phone +shed-roof\n');
    const { path } = await here.rename('shed', 'Garden house');
    expect(here.read(PHONE)).toBe(
      `${HEAD}- [ ] Paint +garden-house  today @phone\n- [ ] Tile @phone +shed-roof\n`,
    );
    expect(here.read(path)).toContain('\n# Garden house\n');
  });
});

describe('action', () => {
  test('goes on top of its list, and on completion to the top of completed.md', async () => {
    const here = system('- [ ] Older @phone\n');
    const { id } = await here.create('action', 'Order hinges', {
      context: '@phone',
      project: 'shed',
      due: '2031-03-09',
      defer: '2031-03-04',
    });
    const line = `${TODAY} Order hinges @phone +shed due:2031-03-09 defer:2031-03-04\n`;
    expect(here.read(PHONE)).toBe(`${HEAD}- [ ] ${line}- [ ] Older @phone\n`);
    await here.move(id, 'completed');
    expect(here.read(PHONE)).toBe(`${HEAD}- [ ] Older @phone\n`);
    expect(here.read(`${ACTIONS}/completed.md`)).toContain(`---\n- [x] ${TODAY} ${line}`);
  });

  test('keeps its id when other lines change, and twins are told apart by order', async () => {
    const here = system('- [ ] Call @phone\n- [ ] Call @phone\n');
    const [first, second] = here.list('action');
    expect(second.id).toBe(`${first.id}-2`);
    await here.create('action', 'Another', { context: 'phone' });
    expect(here.show(second.id).line).toBe(7);
  });

  test('is refused twice, and when waiting needs a project', async () => {
    const here = system();
    await here.create('action', 'Call', { context: 'phone' });
    await expect(here.create('action', 'Call', { context: 'phone' })).rejects.toMatchObject({
      code: 'duplicate',
    });
    await expect(here.create('action', 'Reply', { state: 'waiting' })).rejects.toThrow(
      'Missing required parameter: project',
    );
    await expect(here.create('action', 'Reply', { state: 'waiting', project: 'hut' })).rejects.toThrow(
      "No project matches 'hut'",
    );
    await here.create('action', 'Reply', { state: 'waiting', project: 'shed' });
    expect(here.read(`${ACTIONS}/@waiting.md`)).toContain(`- [ ] ${TODAY} Reply @waiting +shed\n`);
  });

  test.each(['Mail a@example.com about C++', 'Ask @home about +shed due:2031-01-01'])(
    'keeps the title %s as text',
    async (title) => {
      const here = system();
      await here.create('action', title, { context: 'phone' });
      expect(here.list('action').map(({ fields }) => fields)).toEqual([
        { title, created: TODAY, context: 'phone' },
      ]);
    },
  );
});

test('a goal is created, listed at any depth and moved', async () => {
  const GOALS = 'docs/execution_system/30k-goals';
  const here = folder({
    [`${GOALS}/active/health/_goals-summary.md`]: '---\ntype: goal\n---\n',
    [`${GOALS}/active/health/notes.md`]: '# Not a goal\n',
    [`${GOALS}/active/health/2024/swim.md`]: '---\narea: Health\ntitle: Swim\ntype: goal\n---\n',
  });
  const { path } = await here.create('goal', 'Run', { area: 'health' });
  expect(here.read(path)).toBe(
    `---\narea: Health\ntitle: Run\ntype: goal\nstarted: ${TODAY}\n---\n\n# Run\n`,
  );
  expect((await here.move('run', 'incubator')).fields.started).toBeUndefined();
  expect(here.titles('goal')).toEqual(['Swim', 'Run']);
  expect(here.check()).toEqual([]);
});

describe('an action that was written by hand', () => {
  const LIST = 'docs/execution_system/00k-next-actions/contexts/@home.md';
  const listOf = (lines) => `---\ntitle: Home\nlast_reviewed: ${TODAY}\n---\n${lines.join('\n')}\n`;

  test('keeps the punctuation after a tag that changes', async () => {
    const linesWith = (slug, due) => [
      `- [ ] Buy nails (for +${slug}) @home`,
      `- [ ] Paint +${slug}. Then rest @home`,
      `- [ ] +${slug}: sweep @home`,
      `- [ ] Lock up @home, +${slug}!`,
      `- [ ] Pay due:${due}, or else @home`,
    ];
    const here = folder({ [LIST]: listOf(linesWith('shed', '2030-12-30')) });
    await here.project('Shed');
    expect(here.titles('action')).toEqual([
      'Buy nails (for)',
      'Paint. Then rest',
      'sweep',
      'Lock up',
      'Pay, or else',
    ]);
    await here.rename('project:shed', 'Barn');
    await here.set(`${LIST}:9`, { due: '2031-01-01' });
    expect(here.read(LIST)).toBe(listOf(linesWith('barn', '2031-01-01')));
  });

  test('is read whatever the mark in its box', async () => {
    const lines = ['- [/] a', '- [] b', '-[ ] c', '- [1] a footnote', '> - [ ] d'];
    const here = folder({ [LIST]: listOf(lines) });
    expect(here.titles('action')).toEqual(['a', 'b', 'c', 'd']);
    await here.set('action:a', { due: '2031-01-01' });
    await here.move('action:d', 'completed');
    expect(here.read(LIST)).toBe(listOf(['- [/] a due:2031-01-01', ...lines.slice(1, 4)]));
    expect(here.show('action:d').state).toBe('completed');
  });
});
