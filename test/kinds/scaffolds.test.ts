import { describe, expect, test, vi } from 'vitest';
import { createFromRecord, createRecord, getBrief, getStatus, listNext } from '../../src/index.ts';
import { folder, headings } from '../support/folder.ts';

const SECTIONS =
  '### 1. Base\n\n**Subplans:**\n- [ ] Pour the slab\n- [x] Survey\n\n**Open questions:**\n- [ ] Which way?\n\n### 2. Top\n\n**Subplans:**\n- [ ] Roof\n';

async function initiative() {
  const here = folder();
  await here.create('initiative', 'The "Big" Shed', {
    intent: 'A place for tools.',
    success: 'It stays dry.',
  });
  await here.edit('MASTER-PLAN.md', { section: 'Sections', body: SECTIONS });
  return here;
}

describe('initiative', () => {
  test('one set of answers makes the tree, and one undo takes it back', async () => {
    const here = folder();
    await here.create('initiative', 'The "Big" Shed', { intent: 'A place for tools.' });
    expect(here.files()).toEqual(
      expect.arrayContaining([
        'PROJECT.md',
        'MASTER-PLAN.md',
        'README.md',
        'AGENTS.md',
        'logs/sessions/.gitkeep',
      ]),
    );
    expect(headings(here.read('PROJECT.md'))).toHaveLength(7);
    expect(JSON.parse(here.read('.pm/state.json'))).toMatchObject({
      schemaVersion: 1,
      projectName: 'The "Big" Shed',
      phase: 'proto',
      blockers: [],
    });
    expect(here.list('initiative')).toMatchObject([
      { id: 'the-big-shed', fields: { intent: 'A place for tools.' } },
    ]);
    expect(here.check()).toEqual([]);
    await here.undo();
    expect(here.files()).toEqual([]);
  });

  test('it adds only what is missing, and says what it kept', async () => {
    const mine = { 'README.md': 'Mine', 'PROJECT.md': 'Also mine' };
    const here = folder(mine);
    const { kept, changes } = await createRecord(here.open(), 'initiative', { title: 'Shed' });
    expect([kept, changes.every(({ op }) => op === 'create')]).toEqual([['PROJECT.md', 'README.md'], true]);
    expect(here.snapshot()).toMatchObject(mine);
    expect((await createRecord(here.open(), 'initiative', { title: 'Shed' })).changes).toEqual([]);
  });

  test("subplans come from the plan's open boxes, and text under Dependencies blocks one", async () => {
    const here = await initiative();
    const { records } = await createFromRecord(here.open(), 'subplan', 'initiative');
    expect(records.map(({ path, fields }) => [path, fields.parent])).toEqual([
      ['plans/subplans/pour-the-slab.md', '1. Base'],
      ['plans/subplans/roof.md', '2. Top'],
    ]);
    await expect(createFromRecord(here.open(), 'subplan', 'MASTER-PLAN.md')).rejects.toThrow(
      'already has its subplan',
    );
    await here.set('roof', { blockers: 'The slab must cure' });
    expect(listNext(here.open()).records.map(({ id }) => id)).toEqual(['pour-the-slab']);
    expect(getStatus(here.open()).blocked).toMatchObject([{ id: 'roof', reason: 'The slab must cure' }]);

    for (const state of ['critiqued-1', 'critiqued-2-final']) await here.move('roof', state);
    expect(here.read('plans/subplans/roof.md')).toContain(
      '**Status:** critiqued-2-final\n**Critique passes done:** 2 of 2',
    );
    await expect(here.move('roof', 'critiqued-1')).rejects.toThrow('Two critique passes are the limit');
    for (const state of ['building', 'built']) await here.move('roof', state);
    expect(here.check()).toEqual([]);
  });

  test('boxes of one name under two sections make two subplans', async () => {
    const here = await initiative();
    await here.edit('MASTER-PLAN.md', {
      section: 'Sections',
      body: SECTIONS.replace('Roof', 'Pour the slab'),
    });
    const { records } = await createFromRecord(here.open(), 'subplan', 'initiative');
    expect(records.map(({ id }) => id)).toEqual(['pour-the-slab', 'pour-the-slab-2']);
  });

  test('a third critique pass on one section is refused', async () => {
    const here = await initiative();
    expect((await here.create('critique', 'Base', { body: 'Too thin.' })).path).toBe(
      'plans/critique-pass-1-base.md',
    );
    expect((await here.create('critique', 'base')).path).toBe('plans/critique-pass-2-base.md');
    const before = here.snapshot();
    await expect(here.create('critique', '1. Base')).rejects.toThrow(
      /already had 2 critiques.*Build the section/,
    );
    expect(here.snapshot()).toEqual(before);
    await here.create('critique', 'Top');
    expect(JSON.parse(here.read('.pm/critique-passes.json')).sections).toMatchObject({
      'MASTER-PLAN.md::Base': { passes: 2 },
      'MASTER-PLAN.md::Top': { passes: 1 },
    });
    expect(here.check()).toEqual([]);
  });

  test('the brief is made of the plan and the recent logs', async () => {
    const here = await initiative();
    here.write({
      'logs/sessions/2020-01-01.md': '## Entries\n- 09:00: Long ago\n',
      '.pm/state.json': '{ "blockers": ["No permit"] }',
    });
    await here.create('log', 'Poured the slab');
    await here.create('log', 'Use oak', { decision: true });
    expect(getBrief(here.open()).sections.map(({ text }) => text)).toEqual([
      'A place for tools.',
      'It stays dry.',
      '- Poured the slab',
      '- Use oak',
      '- No permit',
    ]);
  });
});

describe('run', () => {
  async function runAt(...phases) {
    const here = folder();
    const { path } = await here.create('run', 'Build');
    for (const phase of phases) await here.move('run:build', phase);
    return { here, log: () => here.read(path).split('## Log\n\n')[1] };
  }

  test('phases go in order, and each is logged with its time', async () => {
    vi.useFakeTimers({ now: new Date('2031-03-04T09:00:00Z'), toFake: ['Date'] });
    const { here, log } = await runAt('plan');
    await expect(here.set('run:build', { phase: 'build' })).rejects.toThrow('after PLAN comes TASK BOARD');
    await expect(here.move('run:build', 'completed')).rejects.toThrow('first phase must be CLOSE');
    vi.setSystemTime(new Date('2031-03-04T09:05:00Z'));
    await here.edit('run:build', { fields: { phase: 'task-board' }, note: 'Three cards' });
    expect(log()).toBe(
      '- 2031-03-04T09:00:00Z CONTEXT: Started\n- 2031-03-04T09:00:00Z PLAN: Started\n- 2031-03-04T09:05:00Z TASK BOARD: Three cards\n',
    );
    expect(getStatus(here.open()).stale).toEqual([]);
    vi.setSystemTime(new Date('2031-03-04T09:16:00Z'));
    expect(getStatus(here.open()).stale).toMatchObject([{ reason: 'Silent for 11 minutes' }]);
    for (const step of ['build', 'validate', 'report', 'close', 'completed'])
      await here.move('run:build', step);
    expect(here.show('run:build').fields).toMatchObject({
      run_id: expect.stringMatching(/^[\da-f-]{36}$/),
      status: 'completed',
      updated: '2031-03-04T09:16:00Z',
    });
    expect(here.check()).toEqual([]);
  });

  test('a sixth attempt to heal fails the run', async () => {
    const { here, log } = await runAt(
      'plan',
      'task board',
      'build',
      ...Array(5).fill(['validate', 'heal']).flat(),
      'validate',
    );
    await expect(here.set('run:build', { heal_attempts: 0 })).rejects.toThrow('cannot be set');
    expect(await here.move('run:build', 'heal')).toMatchObject({
      state: 'failed',
      fields: { heal_attempts: 5 },
    });
    expect(log()).toContain('HEAL: Gave up after 5 attempts');
    await expect(here.move('run:build', 'validate')).rejects.toThrow('it is failed');
  });

  test('a block needs a reason, and the run is picked up where it stopped', async () => {
    const { here } = await runAt('plan');
    await expect(here.move('run:build', 'needs_input')).rejects.toThrow('Missing required parameter: note');
    expect((await here.move('run:build', 'needs_input', { note: 'Which port?' })).fields).toMatchObject({
      status: 'needs_input',
      phase: 'PLAN',
    });
    expect(await here.move('run:build', 'task board')).toMatchObject({
      state: 'running',
      fields: { phase: 'TASK BOARD' },
    });
  });
});
