import { expect, test } from 'vitest';
import { ACTIONS, firstOrAll, folder, PROJECTS, projectFile, TODAY } from '../support/folder.ts';
import { json, server } from '../support/processes.ts';

const system = () =>
  folder({
    [`${PROJECTS}/active/career/gate.md`]: projectFile('Gate', { started: '2025-01-01' }),
    [`${PROJECTS}/active/career/pond.md`]: projectFile('Pond: dig it', { started: '2025-01-01' }),
    [`${ACTIONS}/contexts/@phone.md`]:
      '---\ntitle: Phone\nlast_reviewed: 2025-01-01\n---\n- [ ] Order hinges @phone +gate\n',
  });

const byCommand = async (here) => {
  const ask = (...args) => json(here, args);
  return {
    due: () => ask('review'),
    actions: () => ask('list', 'action', '--where', 'project=gate'),
    add: (title) => ask('new', 'action', title, '--context', 'home', '--project', 'gate'),
    move: (ref, state) => ask('move', ref, state),
    check: (fix) => ask('check', ...(fix ? ['--fix'] : [])),
    mark: (refs) => ask('set', ...refs, 'last_reviewed=today'),
    remove: (ref) => ask('remove', ref),
    undo: () => ask('undo'),
  };
};

const byMcp = async (here) => {
  const { call } = await server(['--root', here.root]);
  return {
    due: () => call('get_overview', { view: 'review' }),
    actions: () => call('list_records', { kind: 'action', where: ['project=gate'] }),
    add: (title) => call('create_action', { title, context: 'home', project: 'gate' }),
    move: (ref, state) => call('move_record', { ref, state }),
    check: (fix) => call('check_records', { fix }),
    mark: (ref) => call('update_record', { ref, fields: { last_reviewed: 'today' } }),
    remove: (ref) => call('remove_record', { ref }),
    undo: () => call('undo'),
  };
};

const FRONT_ENDS = [
  ['MCP', byMcp],
  ['command', byCommand],
];

test.each(firstOrAll(FRONT_ENDS))('a weekly review by %s', async (_name, connect) => {
  const here = system();
  const user = await connect(here);
  expect((await user.due()).records.map(({ id }) => id).sort()).toEqual(['gate', 'phone', 'pond']);

  await user.add('Hang the gate');
  expect((await user.move('project:gate', 'completed')).error.message).toMatch(
    /2 open actions[\s\S]*Hang the gate[\s\S]*Order hinges/,
  );
  for (const { id } of (await user.actions()).records) await user.move(`action:${id}`, 'completed');
  expect((await user.move('project:gate', 'completed')).record.fields.completed).toBe(TODAY);

  expect(await user.check(false)).toMatchObject({
    ok: false,
    findings: expect.arrayContaining([expect.objectContaining({ rule: 'unquoted-value', fixable: true })]),
  });
  expect((await user.check(true)).ok).toBe(true);
  expect((await user.move('pond', 'incubator')).record.path).toBe(`${PROJECTS}/incubator/career/pond.md`);
  await user.mark((await user.due()).records.map(({ kind, id }) => `${kind}:${id}`));
  expect((await user.due()).records).toEqual([]);

  const before = here.snapshot();
  await user.remove('pond');
  expect(here.titles('project')).toEqual(['Gate']);
  await user.undo();
  expect(here.snapshot()).toEqual(before);
});
