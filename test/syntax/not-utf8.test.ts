// A file that is not UTF-8 is named and left as it is, and its numbers still count.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { apply } from '../../src/changes/apply.ts';
import { readStream } from '../../src/cli/context.ts';
import { generate, redo, renameRecord } from '../../src/index.ts';
import { runDriver } from '../../src/merge/run-driver.ts';
import { checkoutOf } from '../../src/workspace/checkout.ts';
import { repository } from '../merge/branches.ts';
import { folder, NOT_UTF8 } from '../support/folder.ts';
import { CHECKOUT } from '../support/processes.ts';

const BOARD = '## To Do\n\n### TASK-007 | Café\n';
const adr = (number, title) => `# ${number}. ${title}\n\n## Status\n\nAccepted\n`;
const naming = (path) => expect.stringMatching(new RegExp(`${path}.*Save it as UTF-8`));
const latin1 = NOT_UTF8['Windows-1252'];

describe.each(Object.entries(NOT_UTF8))('in %s', (_name, save) => {
  test('a record is named, kept and counted', async () => {
    const path = 'docs/adr/0004-cafe.md';
    const here = folder({ [path]: save(adr(4, 'Café')) });
    const named = { path, message: expect.stringContaining('Save it as UTF-8') };
    expect([here.warnings('adr'), here.check()]).toMatchObject([[named], [named]]);
    await expect(here.edit('adr:4', { note: 'x' })).rejects.toMatchObject({ message: naming(path) });
    await here.fix();
    expect((await here.create('adr', 'Tea')).id).toBe('0005');
    expect(here.bytes(path)).toEqual(save(adr(4, 'Café')));
  });

  test.each([
    ['task', 'kanban.md', BOARD],
    ['checkbox', 'TODO.md', '- [ ] Café\n'],
  ])('a shared file takes no new %s', async (kind, path, text) => {
    const here = folder({ [path]: save(text) });
    await expect(here.create(kind, 'Tea')).rejects.toMatchObject({ message: naming(path) });
    expect([here.files(), here.bytes(path)]).toEqual([[path], save(text)]);
  });

  test('the numbers on another branch count', async () => {
    const here = repository();
    await here.diverge([], () => here.write({ 'kanban.md': save(BOARD) }));
    expect((await here.create('task', 'Tea')).id).toMatch(/008$/);
  });

  test('a rename says that the links in a file are not updated', async () => {
    const notes = save('Café: [tea](docs/adr/0001-tea.md)\n');
    const here = folder({
      'docs/adr/0001-tea.md': adr(1, 'Tea'),
      'notes.md': notes,
      'other.md': save('Café: [home](README.md)\n'),
    });
    const { notices } = await renameRecord(here.open(), 'adr:1', { title: 'Milk' });
    expect([notices, here.bytes('notes.md')]).toEqual([[naming('Links in notes.md')], notes]);
  });

  test.each([
    ['docketry.yaml', '# Café\n'],
    ['.docketry/templates/menu/kind.yaml', 'description: Café\n'],
    ['.docketry/templates/menu/menu.txt', 'Café {{title}}\n'],
    ['menus.txt', 'Café\n'],
  ])('%s stops a generator', async (path, text) => {
    const here = folder({
      '.docketry/templates/menu/kind.yaml': `description: A menu
fields:
  title: { type: text }
files:
  - { path: menu.txt, template: menu.txt }
  - { path: menus.txt, insert: "{{title}}" }
`,
      '.docketry/templates/menu/menu.txt': '{{title}}\n',
      'menus.txt': 'Menus\n',
      [path]: save(text),
    });
    const before = here.snapshot();
    const run = async () => generate(here.open(), 'menu', { title: 'Tea' });
    await expect(run()).rejects.toMatchObject({ message: naming(path) });
    expect(here.snapshot()).toEqual(before);
  });

  test('standard input is refused', async () => {
    const read = readStream(Readable.from([save('Café\n')]), 'Standard input');
    await expect(read).rejects.toMatchObject({ message: naming('Standard input') });
  });

  test('the merge driver leaves a file to git, and says why', () => {
    const here = folder({ base: BOARD, ours: `${BOARD}\nOurs.\n`, theirs: save(BOARD) });
    const files = { base: 'base', ours: 'ours', theirs: 'theirs' };
    const before = here.snapshot();
    const result = runDriver({ top: here.root, path: 'kanban.md', files, labels: files, markerSize: 7 });
    expect([result, here.snapshot()]).toEqual([{ outcome: 'unknown', notices: [naming('git')] }, before]);
  });

  test('a write that history holds is undone and redone', async () => {
    const [before, after] = [save(BOARD), save(`${BOARD}\n### TASK-008 | Thé\n`)];
    const here = folder({ 'kanban.md': before });
    await here.project('First');
    const changes = [{ op: 'edit' as const, path: 'kanban.md', before, after }];
    apply(here.open(), { via: 'library', summary: 'Created task:8', changes });
    await here.undo();
    expect(here.bytes('kanban.md')).toEqual(before);
    await redo(here.open());
    expect(here.bytes('kanban.md')).toEqual(after);
  });
});

test('git reads the patterns of a .gitignore whatever its comments are in', () => {
  const here = repository({ '.gitignore': latin1('# privé\nsecret.md\n') });
  expect(checkoutOf(here.open()).ignores('secret.md')).toBe(true);
});

test("the changelog's commands convert a file, and keep its mode", () => {
  const changelog = readFileSync(join(CHECKOUT, 'CHANGELOG.md'), 'utf8');
  const [, commands] = /```sh\n(iconv [^`]+)```/.exec(changelog);
  const here = folder({
    'TODO.md': latin1('- [ ] Thé \x97 2 \x80\n'),
    'kanban.md': NOT_UTF8['UTF-16LE'](BOARD),
  });
  chmodSync(here.path('TODO.md'), 0o600);
  expect(here.check().map(({ path }) => path)).toEqual(['TODO.md', 'kanban.md']);
  execFileSync('sh', ['-ec', commands], { cwd: here.root });
  expect([here.titles(), here.check(), here.files()]).toEqual([
    ['Thé — 2 €', 'Café'],
    [],
    ['TODO.md', 'kanban.md'],
  ]);
  expect(statSync(here.path('TODO.md')).mode & 0o777).toBe(0o600);
});
