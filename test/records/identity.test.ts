// An entry stays the same entry to its links and claims, whatever becomes of its words and of its twins.
import { describe, expect, test } from 'vitest';
import {
  claimRecord,
  listClaims,
  moveRecord,
  moveRecords,
  renameRecord,
  updateRecords,
} from '../../src/index.ts';
import { repository } from '../merge/branches.ts';
import { folder } from '../support/folder.ts';

const NESTED = ['A', 'B', 'C'].map((name) => `- [ ] ${name}\n  - [ ] Test\n`).join('');
const targetLines = (here, ref = 'task:1') =>
  here.show(ref).links.out.map((link) => here.show(link.ref).line);
const replace = (here, path, old, fresh) => here.write({ [path]: here.read(path).replace(old, fresh) });

async function linked(files, to, make = folder) {
  const here = make(files);
  await here.create('task', 'Card');
  await here.link('task:1', 'related', to);
  return here;
}

describe('a link stays with its twin', () => {
  test.each([
    ['another is removed', (here) => here.remove('TODO.md:2'), 3],
    ['another is reworded', (here) => here.rename('TODO.md:2', 'Check'), 4],
    ['its parent is reworded', (here) => here.rename('TODO.md:3', 'Quite different'), 4],
    ['it is reworded', (here) => here.rename('TODO.md:4', 'Quite different'), 4],
    ['an editor deletes another', (here) => replace(here, 'TODO.md', '  - [ ] Test\n', ''), 3],
    ['an editor adds another', (here) => replace(here, 'TODO.md', /^/, '- [ ] Test\n'), 5],
  ])('when %s', async (_, change, line) => {
    const here = await linked({ 'TODO.md': NESTED }, 'TODO.md:4');
    await change(here);
    expect(targetLines(here)).toEqual([line]);
    expect(here.check()).toEqual([]);
  });

  test('and goes with it', async () => {
    const here = await linked({ 'TODO.md': NESTED }, 'TODO.md:4');
    await here.remove('TODO.md:4');
    expect(here.links('task:1')).toEqual([]);
  });

  test('when a twin is made above an entry that had none', async () => {
    const here = await linked({ 'TODO.md': '## Mon\n\n- [ ] Read\n\n## Tue\n\n- [ ] Gym\n' }, 'Gym');
    await here.create('checkbox', 'Gym', { section: 'Mon' });
    expect(targetLines(here)).toEqual([8]);
  });

  test('when an editor gives it its first twin, or moves it', async () => {
    const here = await linked({ 'TODO.md': '## Mon\n- [ ] Gym\n' }, 'Gym');
    here.write({ 'TODO.md': '## Sun\n- [x] Gym\n## Mon\n- [ ] Gym\n' });
    expect(targetLines(here)).toEqual([4]);
    here.write({ 'TODO.md': '## Tue\n- [ ] Gym\n' });
    expect(targetLines(here)).toEqual([2]);
  });

  test('as it was written by its order', async () => {
    const here = await linked({ 'TODO.md': NESTED }, 'TODO.md:4');
    replace(here, '.docketry/links.yaml', /(checkbox:\w+)-\w+/, '$1-2');
    await here.remove('TODO.md:2');
    expect(targetLines(here)).toEqual([3]);
  });

  test.each([
    [1, ['todo.txt:1']],
    [2, ['done.txt:1']],
    [3, ['todo.txt:2']],
  ])('among equal lines, when line %i is finished', async (line, places) => {
    const here = await linked({ 'todo.txt': 'Water\nWater\nWater\n' }, 'todo.txt:2');
    await here.move(`todo.txt:${line}`, 'done');
    const targets = here.show('task:1').links.out.map(({ ref }) => here.show(ref));
    expect(targets.map(({ path, line }) => `${path}:${line}`)).toEqual(places);
  });

  test('in a ref field', async () => {
    const kind =
      'description: A note\npath: "notes/{{slug}}.md"\ntemplate: note.hbs\nfields:\n  title: { type: text }\n  about: { type: ref, kind: checkbox }\n';
    const here = folder({
      'TODO.md': NESTED,
      '.docketry/templates/note/kind.yaml': kind,
      '.docketry/templates/note/note.hbs': '# {{title}}\n',
    });
    await here.create('note', 'Why', { about: 'TODO.md:6' });
    await here.remove('TODO.md:2');
    expect(targetLines(here, 'note:why')).toEqual([5]);
  });

  test('when a plan adds a twin and links to it', async () => {
    const here = await linked({ 'TODO.md': '## Mon\n\n- [ ] Read\n\n## Tue\n\n- [ ] Gym\n' }, 'Gym');
    await here.plan([
      { kind: 'checkbox', title: 'Gym', section: 'Mon', as: 'new' },
      { kind: 'task', title: 'Second', related: 'new' },
    ]);
    expect([targetLines(here), targetLines(here, 'task:2')]).toEqual([[8], [4]]);
  });
});

test('an edit of several twins reaches each, although the first shifts the others', async () => {
  const here = folder({ 'TODO.md': NESTED });
  await updateRecords(here.open(), ['TODO.md:2', 'TODO.md:4'], { append: 'One\nTwo' });
  expect(here.read('TODO.md')).toBe(NESTED.replace(/(A|B)\n {2}- \[ \] Test\n/g, '$&    One\n    Two\n'));
  await moveRecords(here.open(), ['TODO.md:6', 'TODO.md:10'], 'done');
  expect(here.list('checkbox', { where: ['state=done'] }).map(({ line }) => line)).toEqual([6, 10]);
});

describe('check --fix', () => {
  const LIST = '- [ ] Oil the hinge\n- [ ] Fit the latch\n';

  test.each(['committed', 'not committed'])(
    'follows an entry that an editor has reworded, if the link is %s',
    async (how) => {
      const here = repository({ 'TODO.md': LIST });
      here.commit();
      await here.create('task', 'Card');
      await here.link('task:1', 'related', 'TODO.md:2');
      if (how === 'committed') here.commit();
      replace(here, 'TODO.md', 'the latch', 'the new latch');
      const { news, findings } = await here.fix();
      expect(news).toEqual([
        expect.stringMatching(/^Fixed \.docketry\/links\.yaml:4: .*'Fit the new latch'/),
      ]);
      expect([findings, targetLines(here)]).toEqual([[], [2]]);
    },
  );

  test('follows a twin whose order an editor has changed', async () => {
    const here = await linked({ 'todo.txt': 'Water +a\nWater +b\nWater +c\n' }, 'todo.txt:2', repository);
    here.commit();
    expect(here.check()).toEqual([]);
    replace(here, 'todo.txt', 'Water +a\n', '');
    await here.fix();
    expect([here.check(), targetLines(here)]).toEqual([[], [1]]);
  });

  test.each([
    ['other work has taken its place', repository, 'Paint a fence'],
    ['there is no history', folder, 'Fit the new latch'],
  ])('keeps and reports a link where %s', async (_, make, words) => {
    const here = await linked({ 'TODO.md': LIST }, 'TODO.md:2', make);
    here.commit?.();
    replace(here, 'TODO.md', 'Fit the latch', words);
    expect(await here.fix()).toMatchObject({
      changes: [],
      findings: [{ rule: 'dangling-link', fixable: false }],
    });
  });

  test('leaves to unlink a link from an entry that has gone', async () => {
    const here = folder({ 'TODO.md': LIST });
    await here.create('task', 'Card');
    const { link } = await here.link('TODO.md:1', 'related', 'task:1');
    replace(here, 'TODO.md', '- [ ] Oil the hinge\n', '');
    await here.unlink(link.from, 'related', 'task:1');
    expect(here.check()).toEqual([]);
  });
});

describe('a claim follows its record', () => {
  const claim = (here, ref, actor) => claimRecord(here.open(), ref, { actor });
  const held = (here) => listClaims(here.open()).claims.map(({ ref }) => here.show(ref).line);

  test('through a rename, and its undo', async () => {
    const here = folder({ 'todo.txt': 'Oil the hinge\nFit the latch\n' });
    await claim(here, 'todo.txt:1', 'ana');
    await here.rename('todo.txt:1', 'Quite different');
    await expect(claim(here, 'todo.txt:1', 'bo')).rejects.toMatchObject({ code: 'claimed' });
    await here.undo();
    await expect(claim(here, 'todo.txt:1', 'bo')).rejects.toMatchObject({ code: 'claimed' });
  });

  test('through the rename of a file', async () => {
    const here = folder();
    await here.project('Gate');
    await claim(here, 'project:gate', 'ana');
    await here.rename('project:gate', 'Fence');
    await expect(claim(here, 'project:fence', 'bo')).rejects.toMatchObject({ code: 'claimed' });
  });

  test.each([
    ['an editor rewords it', (here) => replace(here, 'todo.txt', 'Sweep\nWater', 'Sweep\nWater well'), [3]],
    ['an editor deletes its twin', (here) => replace(here, 'todo.txt', 'Water\n', ''), [2]],
    ['its twin is finished', (here) => here.move('todo.txt:1', 'done'), [2]],
    ['it is removed', (here) => here.remove('todo.txt:3'), []],
    ['an editor deletes it', (here) => replace(here, 'todo.txt', 'Sweep\nWater', 'Sweep'), []],
  ])('and no other, when %s', async (_, change, lines) => {
    const here = folder({ 'todo.txt': 'Water\nSweep\nWater\nDust\n' });
    await claim(here, 'todo.txt:3', 'ana');
    await change(here);
    expect(held(here)).toEqual(lines);
  });
});

test.each([
  ['todo.txt', 'Pay rent rec:+1m due:2031-01-31\n'],
  ['TODO.md', '- [ ] Pay rent 🔁 every month 📅 2031-01-31\n'],
])('finishing a chore in %s names the next one', async (path, text) => {
  const here = folder({ [path]: text });
  const { record, news } = await moveRecord(here.open(), `${path}:1`, 'done');
  expect(here.show(/is (\S+),/.exec(news[0])[1])).toMatchObject({
    state: 'open',
    fields: { due: '2031-02-28' },
  });
  expect(here.show(`${record.kind}:${record.id}`).state).toBe('done');
});

test('two cards with one id each have a ref that can be used', () => {
  const here = folder({
    'kanban.md': '## To Do\n\n### TASK-001 | A\n\n### TASK-1 | B\n\n### TASK-002 | C\n',
  });
  expect(here.list('task').map(({ id, ref = id }) => here.show(ref).title)).toEqual(['A', 'B', 'C']);
});

test('check reports two tasks of a feature with one id', () => {
  const here = folder({
    'specs/001-bell/spec.md': '# Bell\n',
    'specs/001-bell/tasks.md': '## A\n\n- [ ] T001 Buy\n- [ ] T002 Hang\n\n## B\n\n- [ ] T002 [P] Wire\n',
  });
  expect(here.check()).toMatchObject([{ path: 'specs/001-bell/tasks.md', line: 8, rule: 'duplicate' }]);
});

test('a rename names the tags and comments that go with the old title', async () => {
  const here = folder({ 'TODO.md': '- [ ] Read it #home <!-- ask first -->\n' });
  const { notices } = await renameRecord(here.open(), 'TODO.md:1', { title: 'Skim' });
  expect(notices).toContainEqual(expect.stringContaining("'#home', '<!-- ask first -->'"));
});

test("an ignored entry's link to a URL does not reach a tracked file", async () => {
  const here = folder({ '.gitignore': 'TODO.md\n', 'TODO.md': '- [ ] Read it\n' });
  await expect(here.link('TODO.md:1', 'related', 'https://example.com/secret')).rejects.toThrow(
    'git ignores',
  );
});

test('a decision whose front matter says state can be moved', async () => {
  const here = folder({ 'docs/adr/0001-tea.md': '---\nstate: proposed\n---\n# Tea\n' });
  await here.move('adr:1', 'accepted');
  expect(here.read('docs/adr/0001-tea.md')).toContain('state: accepted\n');
});
