import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { initWorkspace } from '../../src/index.ts';
import { driverCommand } from '../../src/merge/setup/attributes.ts';
import { ACTIONS, folder, PROJECTS } from '../support/folder.ts';
import { CLI, cli, commandOnPath } from '../support/processes.ts';
import { repository } from './branches.ts';

const driverOf = (here, path) => here.git('check-attr', 'merge', '--', path).trim().split(' ').at(-1);

test('init --git covers the files of every kind, used yet or not, and no others', async () => {
  const here = repository({
    'docketry.yaml': 'version: 1\nkinds:\n  adr: { dir: "our [big] decisions" }\n',
    '.docketry/templates/meeting/kind.yaml':
      'description: A meeting\npath: "meetings/{{slug}}.md"\nfields:\n  title: { type: text, required: true }\n',
    '.docketry/templates/meeting/meeting.md.hbs': '# {{title}}\n',
  });
  await here.install();
  const covered = [
    'kanban.md',
    'to-do.txt',
    'our [big] decisions/0001-a.md',
    'our [big] decisions/README.md',
    `${ACTIONS}/contexts/@phone.md`,
    `${PROJECTS}/active/health/a.md`,
    '2031/03/2031-03-02-a.md',
    'meetings/a.md',
    '.docketry/links.yaml',
    '.pm/critique-passes.json',
    '.archcore/.sync-state.json',
  ];
  const others = ['README.md', 'src/kanban.md', 'src/a/b-c.md', 'docs/guide.md', 'meetings/a.png'];
  expect([...covered, ...others].filter((path) => driverOf(here, path) === 'docketry')).toEqual(covered);
});

test("it can be tried and repeated, and leaves the user's own lines in force", async () => {
  const own = '* text=auto\r\nTODOS.md merge=union\r\n';
  const here = repository({ '.gitattributes': own });
  const before = [here.snapshot(), here.read('.git/config')];
  expect((await cli(here, ['init', '--git', '--dry-run'])).stdout).toContain('Would add the merge driver');
  expect([here.snapshot(), here.read('.git/config')]).toEqual(before);

  expect(await here.install()).toMatchObject({
    mergeDriver: 'installed',
    notices: [expect.stringContaining('TODOS.md merge=union')],
  });
  expect(here.read('.gitattributes').endsWith(`# docketry:end\r\n\r\n${own}`)).toBe(true);
  expect([driverOf(here, 'TODOS.md'), driverOf(here, 'kanban.md')]).toEqual(['union', 'docketry']);
  expect(await here.install()).toMatchObject({ mergeDriver: 'current', changes: [] });
});

test('a kind that is adopted later is added by check --fix, and merges by field', async () => {
  const meeting = (title, status, room) => `---\nstatus: ${status}\nroom: ${room}\n---\n# ${title}\n`;
  const here = repository({
    'team meetings/001-kickoff.md': meeting('Kickoff', 'held', 'A'),
    'team meetings/002-review.md': meeting('Review', 'planned', 'A'),
  });
  await here.install();
  await cli(here, ['adopt', 'team meetings', '--name', 'meeting']);
  expect(await here.fix()).toMatchObject({ fixed: [{ rule: 'stale-attributes' }], findings: [] });
  const side =
    (title, ...values) =>
    () =>
      here.write({
        'team meetings/002-review.md': meeting('Review', ...values),
        [`team meetings/003-${title}.md`]: meeting(title, 'planned', 'A'),
      });
  await here.diverge(side('budget', 'held', 'A'), side('hiring', 'planned', 'B'));
  expect(here.join().isClean).toBe(true);
  await here.fix();
  expect(here.snapshot()).toMatchObject({
    'team meetings/002-review.md': meeting('Review', 'held', 'B'),
    'team meetings/004-hiring.md': meeting('hiring', 'planned', 'A'),
  });
});

test('outside a repository it is refused, and writes nothing', async () => {
  const here = folder();
  await expect(initWorkspace(here.open(), { git: true })).rejects.toThrow('Run git init first');
  expect(here.files()).toEqual([]);
});

test('a workspace may be a folder of the repository', async () => {
  const here = repository({ "it's 100%/TODOS.md": '- [ ] Sweep\n' });
  await cli(here, ['init', '--git', '--root', "it's 100%"]);
  const writing = (title) => () => here.write({ "it's 100%/TODOS.md": `- [ ] Sweep\n- [ ] ${title}\n` });
  await here.diverge(writing('Mop'), writing('Dust'));
  expect(here.join().isClean).toBe(true);
  expect(here.read("it's 100%/TODOS.md")).toBe('- [ ] Sweep\n- [ ] Mop\n- [ ] Dust\n');
});

test('without docketry, git merges as it always did', async () => {
  const lines = (first, last) => `- [ ] ${first}\n- [ ] b\n- [ ] c\n- [ ] ${last}\n`;
  const here = repository({
    'TODOS.md': '- [ ] a\n',
    'docs/adr/0001-a.md': lines('a', 'd'),
    'crash.cjs': 'throw 1',
  });
  await here.install();
  const writing = (title, list) => () =>
    here.write({ 'TODOS.md': `- [ ] a\n- [ ] ${title}\n`, 'docs/adr/0001-a.md': list });
  await here.diverge(writing('Mop', lines('x', 'd')), writing('Dust', lines('a', 'y')));
  const mergedBy = (script) => {
    if (script) here.git('config', 'merge.docketry.driver', driverCommand(script, '/gone/node'));
    else here.git('config', '--remove-section', 'merge.docketry');
    const { isClean } = here.join();
    const texts = [here.read('TODOS.md').replace(/^([<>]{7}) .*/gm, '$1'), here.read('docs/adr/0001-a.md')];
    here.git('reset', '-q', '--hard', isClean ? 'HEAD^' : 'HEAD');
    return [isClean, ...texts];
  };
  const byGit = [false, '- [ ] a\n<<<<<<<\n- [ ] Mop\n=======\n- [ ] Dust\n>>>>>>>\n', lines('x', 'y')];
  expect(mergedBy(undefined)).toEqual(byGit);
  expect(mergedBy(here.path('crash.cjs'))).toEqual(byGit);
  vi.stubEnv(
    'PATH',
    process.env.PATH.split(delimiter)
      .filter((one) => !existsSync(join(one, 'docketry')))
      .join(delimiter),
  );
  expect(mergedBy(`${CLI}.gone`)).toEqual(byGit);
  vi.stubEnv('PATH', commandOnPath().PATH);
  expect(mergedBy(`${CLI}.gone`)).toEqual([true, '- [ ] a\n- [ ] Mop\n- [ ] Dust\n', lines('x', 'y')]);
});
