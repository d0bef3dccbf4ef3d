import { renameSync, rmSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generate, listHistory, redo, undo } from '../../src/index.ts';
import { folder, PROJECTS, SAVED_AS } from '../support/folder.ts';

const lastStep = (here) => listHistory(here.open(), { limit: 1 })[0].step;
const undoStep = (here, step) => undo(here.open(), { step });
const states = (here, kind) =>
  here
    .list(kind)
    .map(({ title, state }) => `${title} ${state}`)
    .sort();

/** Makes a write, then later ones, and gives the step of the first. */
async function stepOf(here, write, ...later) {
  await write();
  const step = lastStep(here);
  for (const one of later) await one();
  return step;
}

async function expectRefusal(here, reversal, message) {
  const before = here.snapshot();
  await expect(reversal()).rejects.toThrow(message);
  expect(here.snapshot()).toEqual(before);
}

async function board(...titles) {
  const here = folder();
  await here.plan(titles.map((title) => ({ kind: 'task', title })));
  return here;
}

describe('later work in the same file stays', () => {
  test('two cards moved to one column, through undo and redo', async () => {
    const here = await board('A', 'B', 'C');
    const start = here.snapshot();
    const step = await stepOf(
      here,
      () => here.move('task:1', 'done'),
      () => here.move('task:2', 'done'),
    );
    await undoStep(here, step);
    expect(states(here, 'task')).toEqual(['A todo', 'B done', 'C todo']);
    await here.rename('task:3', 'D');
    const renamed = lastStep(here);
    await redo(here.open());
    expect(states(here, 'task')).toEqual(['A done', 'B done', 'D todo']);
    for (const one of [step, renamed, step + 1]) await undoStep(here, one);
    expect(here.snapshot()).toEqual(start);
  });

  test.each(Object.keys(SAVED_AS))('an edit by hand, in a file saved with %s', async (habit) => {
    const here = folder({ 'TODO.md': SAVED_AS[habit]('# Todo\n\n- [ ] Café\n- [ ] Jam\n') });
    await here.move('TODO.md:3', 'done');
    here.write({ 'TODO.md': SAVED_AS[habit]('# Todo\n\n- [x] Café\n- [ ] Jam, twice\n') });
    await here.undo();
    expect(here.bytes('TODO.md')).toEqual(SAVED_AS[habit]('# Todo\n\n- [ ] Café\n- [ ] Jam, twice\n'));
  });

  test('the board that the first card made, and its counter', async () => {
    const here = folder();
    await here.create('task', 'A');
    await here.create('task', 'B');
    await undoStep(here, 1);
    expect((await here.create('task', 'C')).id).toBe('TASK-003');
    await redo(here.open());
    expect(here.list('task').map(({ id, title }) => id + title)).toEqual([
      'TASK-001A',
      'TASK-002B',
      'TASK-003C',
    ]);
  });

  test('a link to a twin that its heading tells apart', async () => {
    const here = folder({ 'TODO.md': '## Mon\n\n- [ ] Gym\n- [ ] Tea\n\n## Tue\n\n- [ ] Gym\n' });
    await here.create('adr', 'Train');
    await here.remove('TODO.md:3');
    await here.link('adr:1', 'related', 'checkbox:Gym');
    await undoStep(here, 2);
    expect(here.show(here.show('adr:1').links.out[0].ref).fields.section).toBe('Tue');
  });

  test('the archive and the links file that the write made', async () => {
    const here = await board('A', 'B', 'C');
    await here.create('checkbox', 'Tea');
    await here.create('checkbox', 'Jam');
    const linked = await stepOf(
      here,
      () => here.link('checkbox:Tea', 'related', 'task:3'),
      () => here.link('checkbox:Jam', 'related', 'task:3'),
    );
    const archived = await stepOf(
      here,
      () => here.move('task:1', 'archived'),
      () => here.move('task:2', 'archived'),
    );
    await undoStep(here, linked);
    await undoStep(here, archived);
    expect(states(here, 'task')).toEqual(['A todo', 'B archived', 'C todo']);
    expect([here.links('checkbox:Tea'), here.links('checkbox:Jam')]).toEqual([[], ['related task:TASK-003']]);
  });

  test('what is under a heading that the write added', async () => {
    const here = folder({ 'TODO.md': '# Todo\n\n## Home\n\n- [ ] Tea\n' });
    const add = (title) => () => here.create('checkbox', title, { section: 'Shop' });
    await undoStep(here, await stepOf(here, add('Oats'), add('Rye')));
    expect(here.read('TODO.md')).toBe('# Todo\n\n## Home\n\n- [ ] Tea\n\n## Shop\n\n- [ ] Rye\n');
  });

  test("a twin's tick, and a link to it", async () => {
    const days = (...marks) => marks.map((mark, day) => `## Day ${day}\n\n- [${mark}] Gym\n`).join('\n');
    const here = folder({ 'TODO.md': days(' ', ' ', ' ') });
    for (const line of [3, 7]) await here.move(`TODO.md:${line}`, 'done');
    await here.create('adr', 'Train');
    await here.link('adr:1', 'related', 'checkbox:TODO.md:3');
    await undoStep(here, 1);
    expect(here.read('TODO.md')).toBe(days(' ', 'x', ' '));
    expect(here.links('checkbox:TODO.md:3')).toEqual(['adr:0001 related']);
  });

  test('twins below twins', async () => {
    const group = '- [ ] Build\n  - [ ] Test\n';
    const here = folder({ 'TODO.md': `## A\n\n${group}\n## B\n\n${group}` });
    await here.remove('TODO.md:4');
    await here.move('TODO.md:8', 'done');
    await undoStep(here, 1);
    expect(here.read('TODO.md')).toBe(`## A\n\n${group}\n## B\n\n- [ ] Build\n  - [x] Test\n`);
  });

  test('an entry that goes back to its file, and a later link to it', async () => {
    const here = folder({ 'todo.txt': 'Pay rent\nCall\n' });
    await here.create('adr', 'Budget');
    await here.move('todo.txt:1', 'done');
    await here.link('adr:1', 'related', 'todotxt:Pay rent');
    await undoStep(here, 2);
    expect([here.read('todo.txt'), here.links('todotxt:Pay rent')]).toEqual([
      'Pay rent\nCall\n',
      ['adr:0001 related'],
    ]);
  });

  test('the next row of an index', async () => {
    const index = '# Decisions\n\n| ADR | Title | Status |\n| --- | --- | --- |\n';
    const here = folder({ 'docs/adr/README.md': index });
    await here.create('adr', 'Use tea');
    await here.create('adr', 'Use jam');
    await undoStep(here, 1);
    expect(here.read('docs/adr/README.md')).toMatch(/--- \|\n[^\n]*Use jam[^\n]*\n$/);
    expect(here.check()).toEqual([]);
  });

  test('a record that was renamed and moved since, and its later note', async () => {
    const here = folder();
    await here.project('Fence');
    const due = await stepOf(here, () => here.set('fence', { due: '2031-01-01' }));
    const note = await stepOf(
      here,
      () => here.edit('fence', { note: 'First' }),
      () => here.edit('fence', { note: 'Second' }),
    );
    await here.rename('fence', 'Gate');
    const { path } = await here.move('gate', 'incubator');
    await undoStep(here, due);
    await undoStep(here, note);
    expect(here.read(path)).toMatch(/title: Gate.*Second/s);
    expect(here.read(path)).not.toMatch(/2031|First/);
  });

  test('a move to another folder, after the rename that is undone', async () => {
    const here = folder();
    await here.project('Fence');
    const start = here.snapshot();
    await here.rename('fence', 'Gate');
    await here.move('gate', 'incubator');
    await undoStep(here, 2);
    expect(here.files()).toEqual([`${PROJECTS}/incubator/career/fence.md`]);
    expect(here.titles('project')).toEqual(['Fence']);
    await here.undo();
    expect(here.snapshot()).toEqual(start);
  });

  test('the next line that a generator inserted', async () => {
    const here = folder({
      '.docketry/templates/part/kind.yaml':
        'description: A part\nfields:\n  name: { type: text }\nfiles:\n  - { path: app.ts, insert: "  {{name}},", after: "parts = [" }\n',
      'app.ts': 'parts = [\n];\n',
    });
    for (const name of ['Bell', 'Horn']) await generate(here.open(), 'part', { name });
    await undoStep(here, 1);
    expect(here.read('app.ts')).toBe('parts = [\n  Horn,\n];\n');
  });
});

describe('an undo is refused, and names what is in the way:', () => {
  test('the write that changed the same card, and not a later one', async () => {
    const here = await board('A', 'B');
    await here.move('task:1', 'in-progress');
    await here.move('task:1', 'done');
    await here.move('task:2', 'done');
    await expectRefusal(
      here,
      () => undoStep(here, 2),
      /^kanban\.md has been edited.*step 3: move task:TASK-001/,
    );
  });

  test('an entry that has gone on to a third file', async () => {
    const here = folder();
    for (const context of ['home', 'work', 'phone'])
      await here.create('action', `At ${context}`, { context });
    await here.create('action', 'Call', { context: 'home' });
    const to = (context) => () => here.set('action:Call', { context });
    const step = await stepOf(here, to('work'), to('phone'));
    await expectRefusal(here, () => undoStep(here, step), `step ${step + 1}`);
  });

  test('a card that has taken the number', async () => {
    const here = await board('A');
    await here.create('task', 'B');
    await here.undo();
    await here.create('task', 'C');
    await expectRefusal(here, () => redo(here.open()), /step 4: .*"C"/);
  });

  test('a count that has gone up again', async () => {
    const here = folder({
      '.docketry/templates/job/kind.yaml':
        'description: A job\npath: "jobs/{{slug}}.md"\ntemplate: job.md.hbs\nfields:\n  title: { type: text }\n  tries: { type: number }\neffects:\n  - { on: update, when: note!=, count: tries }\n',
      '.docketry/templates/job/job.md.hbs': '---\ntitle: {{title}}\n---\n',
    });
    await here.create('job', 'Oil');
    for (const note of ['First', 'Second']) await here.edit('job:oil', { note });
    await expectRefusal(here, () => undoStep(here, 2), 'In the way is step 3');
  });

  test('a new file of the same name', async () => {
    const here = folder();
    await here.project('Gate');
    const step = await stepOf(
      here,
      () => here.set('gate', { due: '2031-01-01' }),
      () => here.remove('gate'),
    );
    await here.project('Gate', { due: '2031-01-01' });
    await expectRefusal(here, () => undoStep(here, step), 'moved or deleted');
  });

  test('a link to the record, or from it', async () => {
    const here = await board('A');
    const step = await stepOf(
      here,
      () => here.create('adr', 'Use tea'),
      () => here.link('task:1', 'implements', 'adr:1'),
    );
    await expectRefusal(here, () => undoStep(here, step), /task:TASK-001 .* linked to adr:0001/);
    await here.unlink('task:1', 'implements', 'adr:1');
    await undoStep(here, step);
  });

  test('a link that would pass to a twin', async () => {
    const here = folder({ 'todo.txt': 'Gym\nTea\nGym\n' });
    await here.create('adr', 'Train');
    await here.remove('todo.txt:1');
    await here.link('adr:1', 'related', 'todotxt:Gym');
    await expectRefusal(here, () => undoStep(here, 2), /has been linked to todotxt:/);
  });

  test('a ref to the name that it would change', async () => {
    const here = folder();
    await here.project('Fence');
    await here.rename('fence', 'Gate');
    await here.create('action', 'Oil it', { context: 'home', project: 'gate' });
    await expectRefusal(here, () => undoStep(here, 2), /@home\.md:\d+\) has been linked to project:gate/);
  });

  test.each(['[tea](docs/adr/0001-use-tea.md)', '[[0001-use-tea]]'])('%s, typed by hand', async (link) => {
    const here = folder();
    await here.create('adr', 'Use tea');
    here.write({ 'notes.md': `See\n${link}\n` });
    await expectRefusal(here, here.undo, /^notes\.md:2 has been linked to .*0001-use-tea/);
  });

  test('a record that has gone, to which a link would come back', async () => {
    const here = await board('A');
    await here.create('issue', 'Leak');
    await here.link('task:1', 'related', 'issue:1');
    const step = await stepOf(
      here,
      () => here.unlink('task:1', 'related', 'issue:1'),
      () => here.remove('issue:1'),
    );
    await expectRefusal(here, () => undoStep(here, step), /would link to issue:0*1 again/);
    await here.create('issue', 'Unrelated');
    await expectRefusal(here, () => undoStep(here, step), /would link to issue:0*1 again/);
  });

  test("a file added to the record's folder, whether the write made it or named it", async () => {
    const here = folder();
    await here.create('speckit', 'Bell');
    await here.rename('speckit:1', 'Chime', { slug: 'chime' });
    for (const name of ['chime', 'bell']) {
      here.write({ [`specs/001-${name}/art/a.png`]: 'picture' });
      await expectRefusal(here, here.undo, `specs/001-${name}/art/a.png has been added`);
      rmSync(here.path(`specs/001-${name}/art`), { recursive: true });
      await here.undo();
    }
    expect(here.has('specs')).toBe(false);
  });

  test('a rule that has git ignore the file under its new name', async () => {
    const here = folder({
      'specs/001-bell/spec.md': '# Feature Specification: Bell\n',
      'specs/001-bell/key': 'secret',
    });
    here.git('init', '-q');
    await here.rename('speckit:1', 'Chime', { slug: 'chime' });
    here.write({ '.gitignore': 'specs/001-chime/key\n' });
    await expectRefusal(here, here.undo, 'git ignores specs/001-chime/key');
    renameSync(here.path('.gitignore'), here.path('ignored'));
    await here.undo();
  });
});

test('a link that dangled before the write is not in its way', async () => {
  const here = folder({ 'notes.md': '[tea](docs/adr/0001-use-tea.md)\n' });
  utimesSync(here.path('notes.md'), 1e9, 1e9);
  await here.create('adr', 'Use tea');
  await here.undo();
  expect(here.files()).toEqual(['notes.md']);
});

test('a move to where git ignores the file can be undone', async () => {
  const here = folder({ '.gitignore': 'incubator/\n' });
  here.git('init', '-q');
  await here.project('Gate');
  await here.move('gate', 'incubator');
  await here.undo();
  expect(states(here, 'project')).toEqual(['Gate active']);
});
