// `check` and `update` for a part of the workspace.
import { expect, test } from 'vitest';
import { checkRecords, fixRecords, initWorkspace, updateManagedFiles } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const places = (here, ...refs) =>
  checkRecords(here.open(), { refs }).map(({ path, line }) => `${path}:${line}`);

test('check takes a ref, a file that cannot be read, or a folder', () => {
  const card = (number) => `### TASK-00${number} | Card\n\n**Priority**: Odd\n\n`;
  const broken = '.ai-project/todos/001-a.md';
  const here = folder({
    'kanban.md': `# Kanban\n\n## To Do\n\n${card(1)}${card(2)}`,
    [broken]: '---\ntitle: [\n---\n',
    'notes.md': '# Notes\n',
  });
  const [unread, first, second] = places(here);
  expect([first, second]).toEqual([
    expect.stringContaining('kanban.md'),
    expect.stringContaining('kanban.md'),
  ]);
  expect(places(here, 'task:2')).toEqual([second]);
  expect(places(here, 'kanban.md')).toEqual([first, second]);
  expect(places(here, here.path(broken), 'task:1')).toEqual([unread, first]);
  expect(places(here, '.ai-project/')).toEqual([unread]);
  expect(checkRecords(here.open(), { refs: ['notes.md'] })).toMatchObject([{ rule: 'unread-file' }]);
  expect(() => places(here, 'gone.md')).toThrow('No record matches');
});

test('check --fix mends only what is named, and follows a file that it moves', async () => {
  const here = folder();
  const paths = [];
  for (const title of ['One', 'Two']) {
    const { path } = await here.create('journal', title, { date: '2031-03-04' });
    here.write({
      [path]: `${here.read(path).replace('date: 2031-03-04', 'date: 2031-04-05')}\n\`\`\`\nx\n\`\`\`\n`,
    });
    paths.push(path);
  }
  const { changes, findings } = await fixRecords(here.open(), { refs: [paths[0]] });
  expect(changes).toEqual([{ op: 'move', from: paths[0], path: '2031/04/2031-04-05-one.md' }]);
  expect(findings.every(({ path }) => path === changes[0].path)).toBe(true);
  expect(places(here, paths[1]).length).toBeGreaterThan(findings.length);
});

test("a pack's kind can be copied out and kept up to date, one part at a time", async () => {
  const pack = (text) => ({ 'pack/memo/m.hbs': text, 'pack/note/m.hbs': text, 'pack/mine/m.hbs': text });
  const kinds = ['memo', 'note', 'mine'].map((name) => [
    `pack/${name}/kind.yaml`,
    `description: A ${name}\npath: "${name}/{{slug}}.md"\ntemplate: m.hbs\n`,
  ]);
  const here = folder({
    'docketry.yaml': 'version: 1\npacks: [./pack]\n',
    '.docketry/templates/mine/m.hbs': 'Mine\n',
    ...Object.fromEntries(kinds),
    ...pack('Old\n'),
  });
  const copies = () =>
    kinds.map(([path]) => here.read(`.docketry/templates/${path.split('/')[1]}/m.hbs`).trim());
  await initWorkspace(here.open(), { eject: ['memo', 'note'] });
  here.write(pack('New\n'));
  await updateManagedFiles(here.open(), { only: ['agents', 'memo'] });
  expect(copies()).toEqual(['New', 'Old', 'Mine']);
  await updateManagedFiles(here.open(), { force: true });
  expect(copies()).toEqual(['New', 'New', 'Mine']);
  await expect(updateManagedFiles(here.open(), { only: ['memos'] })).rejects.toThrow('Choose from');
});
