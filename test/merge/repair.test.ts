// What `check --fix` does after a merge, and what it leaves to a person.
import { describe, expect, test, vi } from 'vitest';
import { fixRecords } from '../../src/index.ts';
import { THOROUGH } from '../support/folder.ts';
import { repository } from './branches.ts';

const adr = (name, title, more = '') => ({
  [`docs/adr/${name}.md`]: `# ADR-${name.slice(0, 4)}: ${title}\n\n**Status:** Accepted\n${more}`,
});
const writing = (files) => (here) => here.write(files);
const paths = (here) => here.list('adr').map(({ path }) => path.slice('docs/adr/'.length));

/** Each side adds a decision 2, and names it in several ways. */
async function twoDecisions() {
  const side = (word) => [
    writing(adr(`0002-${word}`, word)),
    writing({
      [`${word}.md`]: `See ADR-2, [ADR-0002](docs/adr/0002-${word}.md) and adr:0002, but not ADR-20 or step 2.\n`,
      [`docs/adr/000${word === 'nails' ? 3 : 4}-more-${word}.md`]: `---\ndepends_on:\n  - 2\nsupersedes: ["0002"]\nweight: 2\n---\n# More ${word}\n`,
    }),
  ];
  const here = repository({ ...adr('0001-oak', 'Oak'), 'plan.md': 'One day, write ADR-2.\n' });
  await here.diverge(side('nails'), side('glue'));
  return here;
}

function expectMended(here, before) {
  expect(paths(here)).toEqual([
    '0001-oak.md',
    '0002-nails.md',
    '0003-more-nails.md',
    '0004-more-glue.md',
    '0005-glue.md',
  ]);
  expect(here.read('docs/adr/0005-glue.md')).toContain('# ADR-0005: glue');
  expect(here.read('glue.md')).toBe(
    'See ADR-5, [ADR-0005](docs/adr/0005-glue.md) and adr:0005, but not ADR-20 or step 2.\n',
  );
  expect(here.read('docs/adr/0004-more-glue.md')).toContain('  - 5\nsupersedes: ["0005"]\nweight: 2\n');
  for (const path of ['plan.md', 'nails.md', 'docs/adr/0002-nails.md', 'docs/adr/0003-more-nails.md'])
    expect(here.read(path)).toBe(before[path]);
}

describe('the incoming one of two files that share a number is renumbered, with the references that meant it', () => {
  test.each(THOROUGH ? ['merge', 'rebase', 'cherry-pick', 'squash'] : ['rebase', 'squash'])(
    'after a %s',
    async (how) => {
      const here = await twoDecisions();
      here.join(how);
      const before = here.snapshot();
      await here.fix();
      expectMended(here, before);
    },
  );

  test('in a clone that has only the result of a rebase', async () => {
    vi.stubEnv('GIT_AUTHOR_DATE', '2020-01-01T00:00:00Z');
    const here = await twoDecisions();
    here.join('rebase');
    here.git('reflog', 'expire', '--expire=now', '--all');
    const before = here.snapshot();
    await here.fix();
    expectMended(here, before);
  });

  test('after a squash that was committed, and check names only files that exist', async () => {
    const here = await twoDecisions();
    here.join('squash');
    here.git('commit', '-qm', 'Use glue (#12)');
    expect(here.check().filter(({ path }) => !here.has(path))).toEqual([]);
    const before = here.snapshot();
    await here.fix();
    expectMended(here, before);
  });

  test('a dry run writes nothing, undo takes it back, and a later mention is left with a notice', async () => {
    const here = await twoDecisions();
    here.join();
    here.write({ 'later.md': 'Which is ADR-2?\n' });
    here.commit();
    const before = here.snapshot();
    expect(
      here
        .check()
        .filter(({ rule }) => rule === 'renumbered-ref')
        .map(({ path }) => path),
    ).toContain('glue.md');
    await fixRecords(here.open(), { dryRun: true });
    expect(here.snapshot()).toEqual(before);
    expect((await here.fix()).notices).toContainEqual(expect.stringMatching(/left as they are: later.md:1$/));
    expectMended(here, before);
    expect(here.read('later.md')).toBe(before['later.md']);
    await here.undo();
    expect(here.snapshot()).toEqual(before);
  });

  test('at the end of a rebase, if a later commit changes the file', async () => {
    const here = repository({ 'plan.md': 'a\n' });
    const side = (word) => writing({ ...adr(`0001-${word}`, word), 'plan.md': `${word}\n` });
    await here.diverge(side('nails'), [side('glue'), writing(adr('0001-glue', 'glue', '\nIt sets.\n'))]);
    here.join('rebase');
    expect(await here.fix()).toMatchObject({
      changes: [],
      notices: [expect.stringContaining('once git has finished')],
    });
    here.git('add', '-A');
    here.tryGit('rebase', '--continue');
    await here.fix();
    expect(here.snapshot()).toMatchObject({
      ...adr('0001-nails', 'nails'),
      ...adr('0002-glue', 'glue', '\nIt sets.\n'),
    });
  });

  test('in one of several logs, whose numbers the others have too', async () => {
    const here = repository({
      'docketry.yaml': 'version: 1\nkinds:\n  adr: { dir: [docs/adr, billing/adr] }\n',
      ...adr('0001-oak', 'Oak'),
      'billing/adr/README.md': '# Decisions\n',
    });
    const mentions = (number) => ({
      'billing/adr/0002-tax.md': `# Tax\n\nSee ADR-${number} and adr:1.\n`,
      'plan.md': `See adr:billing/${number} and ADR-1.\n`,
    });
    await here.diverge(
      writing({ 'billing/adr/0001-cash.md': '# Cash\n' }),
      writing({ 'billing/adr/0001-card.md': '# Card\n', ...mentions(1) }),
    );
    here.join();
    await here.fix();
    expect(here.snapshot()).toMatchObject({
      ...adr('0001-oak', 'Oak'),
      'billing/adr/0003-card.md': '# Card\n',
      ...mentions(3),
    });
  });

  test('a list to which each side added its own number 2 gets both', async () => {
    const first = (items) => ({ 'docs/adr/0001-oak.md': `---\nrelates_to: [${items}]\n---\n# Oak\n` });
    const here = repository(first(''));
    const side = (word) => writing({ ...adr(`0002-${word}`, word), ...first('ADR-0002') });
    await here.diverge(side('nails'), side('glue'));
    here.join();
    await here.fix();
    expect(here.snapshot()).toMatchObject(first('ADR-0002, ADR-0003'));
  });
});

describe('nothing is renumbered', () => {
  test('where one commit added both', async () => {
    const here = repository();
    here.commit();
    here.write({ ...adr('0001-nails', 'Nails'), ...adr('0001-glue', 'Glue') });
    here.commit();
    expect(await here.fix()).toMatchObject({
      changes: [],
      findings: [{ rule: 'duplicate', fixable: false }],
    });
  });

  test.each(['committed', 'not committed'])(
    'where the second came later, with no merge, and is %s',
    async (how) => {
      const here = repository({ ...adr('0001-tea', 'Tea'), ...adr('0002-jam', 'Jam') });
      here.commit();
      here.write({ 'docs/adr/001-oat.md': '# Oat\n', 'docs/adr/002-rye.md': '# Rye\n\nSee ADR-1.\n' });
      if (how === 'committed') here.commit();
      const duplicate = { rule: 'duplicate', fixable: false };
      expect(here.check()).toMatchObject([duplicate, duplicate]);
      expect((await here.fix()).changes).toEqual([]);
    },
  );

  test('where the two have shared the number for months', async () => {
    vi.stubEnv('GIT_COMMITTER_DATE', '2020-01-01T00:00:00Z');
    const here = repository();
    await here.diverge(writing(adr('0001-nails', 'Nails')), writing(adr('0001-glue', 'Glue')));
    here.join();
    expect(here.check()).toMatchObject([{ rule: 'duplicate', fixable: true }]);
    vi.stubEnv('GIT_COMMITTER_DATE', '2020-03-01T00:00:00Z');
    here.commit();
    expect(await here.fix()).toMatchObject({ changes: [], findings: [{ rule: 'duplicate' }] });
  });

  test('where each side moved one ticket to a file of its own', async () => {
    const here = repository();
    await here.create('ticket', 'Paint', { prefix: 'GATE' });
    await here.diverge(
      () => here.move('ticket:1', 'in-progress'),
      () => here.move('ticket:1', 'done'),
    );
    here.join();
    expect(await here.fix()).toMatchObject({ changes: [], findings: [{ rule: 'duplicate' }] });
  });
});

describe('conflict markers', () => {
  async function stopped(ours = {}, theirs = {}) {
    const here = repository();
    await here.create('task', 'Paint');
    const side = (title, fields) => async () => {
      await here.set('task:1', { category: 'Gate', ...fields });
      await here.create('task', title);
    };
    await here.diverge(side('Nail', ours), side('Glue', theirs));
    here.join();
    return here;
  }

  test('are resolved although they were committed', async () => {
    const here = await stopped();
    here.commit();
    expect(await here.fix()).toMatchObject({ fixed: [{ rule: 'merge-conflict' }], findings: [] });
    expect(here.titles('task')).toEqual(['Paint', 'Nail', 'Glue']);
  });

  test('are narrowed to a true conflict, which stays', async () => {
    const here = await stopped({ priority: 'High' }, { priority: 'Low' });
    expect(await here.fix()).toMatchObject({
      fixed: [],
      findings: [{ rule: 'merge-conflict', fixable: false }],
    });
    expect(
      here
        .read('kanban.md')
        .match(/^<{7}[\s\S]*^>{7}/m)[0]
        .split('\n'),
    ).toHaveLength(5);
    expect(here.read('kanban.md')).toContain('### TASK-003 | Glue');
    expect((await here.fix()).changes).toEqual([]);
  });

  test('never cost an edit that was made by hand after the merge', async () => {
    const here = await stopped();
    here.write({ 'kanban.md': here.read('kanban.md').replace('| Paint', '| Paint it red') });
    await here.fix();
    expect(here.read('kanban.md')).toContain('| Paint it red');
  });

  test('in an index are resolved with no history to go by', async () => {
    const row = (name) => `| [${name.slice(0, 4)}](${name}.md) | ${name.slice(5)} |\n`;
    const head = '| # | Title |\n|---|---|\n';
    const marked = `${head}<<<<<<< HEAD\n${row('0001-a')}=======\n${row('0002-b')}>>>>>>> topic\n`;
    const here = repository({ ...adr('0001-a', 'a'), ...adr('0002-b', 'b'), 'docs/adr/README.md': marked });
    await here.fix();
    expect(here.read('docs/adr/README.md')).toBe(head + row('0001-a') + row('0002-b'));
  });
});

test("the driver's note of a new number counts for nothing once the merge is given up", async () => {
  const here = repository();
  await here.install();
  const side = (title) => async () => {
    await here.create('task', title);
    here.write({ 'plan.md': `${title} is TASK-001.\n` });
  };
  await here.diverge(side('Nail'), side('Glue'));
  expect(here.join().output).toContain("the incoming 'Glue' is now TASK-002");
  here.git('merge', '--abort');
  await here.create('task', 'Hang');
  here.write({ 'more.md': 'After TASK-001.\n' });
  const before = here.snapshot();
  expect(await here.fix()).toMatchObject({ fixed: [], findings: [] });
  expect(here.snapshot()).toEqual(before);
});

test('check reports a generator whose kind.yaml is broken', () => {
  const path = '.docketry/templates/component/kind.yaml';
  const here = repository({
    [path]: 'description: A component\nfiles:\n  - { path: a.ts, template: gone.hbs }\n',
  });
  expect(here.check()).toMatchObject([{ path, line: 3, rule: 'invalid-kind', severity: 'error' }]);
});

test.each(['merge', 'rebase'])(
  'an action that each side moved to another list is reported after a %s',
  async (how) => {
    const here = repository();
    await here.create('action', 'Ring', { context: 'phone' });
    await here.diverge(
      (one) => one.set('Ring', { context: 'home' }),
      (one) => one.move('Ring', 'completed'),
    );
    expect(here.join(how).isClean).toBe(true);
    expect(here.check()).toMatchObject([
      {
        rule: 'duplicate',
        path: expect.stringContaining('@home'),
        message: expect.stringContaining('completed.md'),
      },
    ]);
  },
);

test('an action that is done and added again is no fault', async () => {
  const here = repository();
  await here.create('action', 'Ring', { context: 'phone' });
  here.commit();
  await here.move('Ring', 'completed');
  await here.create('action', 'Ring', { context: 'home' });
  here.commit();
  expect(here.check()).toEqual([]);
});

test('a subtask is renumbered below its renumbered parent', async () => {
  const here = repository();
  await here.create('backlog', 'First');
  const side = (word) => async (one) => {
    await one.create('backlog', word);
    await one.create('backlog', `Part of ${word}`, { parent: '2' });
  };
  await here.diverge(side('nails'), side('glue'));
  here.join();
  await here.fix();
  expect(here.show('Part of glue')).toMatchObject({ id: 'TASK-3.1', fields: { parent: 'TASK-3' } });
  expect(here.show('Part of nails').id).toBe('TASK-2.1');
});

test('check does not advise renumbering alone where one card may be there twice', () => {
  const here = repository({ 'kanban.md': '## To Do\n\n### TASK-001 | A\n\n## Done\n\n### TASK-001 | A\n' });
  expect(here.errors()).toMatchObject([
    { message: expect.stringContaining('Delete one if they are one record') },
  ]);
});
