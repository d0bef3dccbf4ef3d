import { chmodSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { removeRecord, renameRecord, searchRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const KIND = '.docketry/templates/feature';
const PICTURE = Buffer.from([0x89, 0x50, 0, 0xff]);
const FEATURE = `description: A feature
path: "features/{{number}}-{{slug}}/spec.md"
paths:
  - { path: "features/old/{{number}}-{{slug}}/spec.md", when: { state: shelved } }
number: { digits: 3 }
fields:
  owner: { type: text, file: meta.yaml }
states:
  open:
  shelved: { closed: true }
`;

const WITH_BOXES = FEATURE.replace('fields:\n', 'fields:\n  progress: { type: text, file: tasks.md }\n');

function features(more = '', kind = more ? FEATURE : WITH_BOXES) {
  return folder({
    [`${KIND}/kind.yaml`]: kind + more,
    'features/001-login/spec.md':
      '# Login\n\nSee [the tasks](tasks.md), ![it](img/form.png) and [home](../../README.md).\n',
    'features/001-login/tasks.md':
      '- [x] Draw\n- [ ] Wire the doorbell, as [said](../001-login/spec.md) at [home](../../README.md)\n',
    'features/001-login/meta.yaml': '# Kept by hand\nowner: ops\nother: 1\n',
    'features/001-login/img/form.png': PICTURE,
    'features/001-login/.run.sh': 'true\n',
    'README.md':
      '[Spec](features/001-login/spec.md), [tasks](features/001-login/tasks.md#top), [all](features/001-login/), ![pic](features/001-login/img/form.png), [[001-login/tasks]]\n',
  });
}

test('fields and boxes come from the siblings, which are no strays', () => {
  const here = features();
  expect(here.list('feature')).toMatchObject([
    { id: '001', title: 'Login', fields: { owner: 'ops', progress: '1/2' } },
  ]);
  expect(here.list('feature', { where: ['progress=some'] })).toHaveLength(1);
  expect([here.warnings('feature'), here.check()]).toEqual([[], []]);
});

test('a folder with no main file is reported, and its number counts', async () => {
  const here = features();
  here.write({ 'features/002-logout/plan.md': '# Plan\n' });
  expect(here.warnings('feature')).toMatchObject([{ path: 'features/002-logout/plan.md' }]);
  expect((await here.create('feature', 'Search')).id).toBe('003');
});

test('an edit goes to the file that holds the value', async () => {
  const here = features();
  const spec = here.read('features/001-login/spec.md');
  const record = await here.edit('feature:1', { fields: { owner: 'yes: me' }, tick: [2] });
  expect(record.fields).toMatchObject({ owner: 'yes: me', progress: '2/2' });
  expect(here.read('features/001-login/meta.yaml')).toBe('# Kept by hand\nowner: "yes: me"\nother: 1\n');
  expect(here.read('features/001-login/tasks.md')).toContain('- [x] Wire');
  expect(here.read('features/001-login/spec.md')).toBe(spec);
});

test('a broken sibling is named, with its line', () => {
  const here = features();
  here.write({ 'features/001-login/meta.yaml': 'owner: a\nowner: b\n' });
  expect(here.warnings('feature')[0].message).toContain('features/001-login/meta.yaml:2');
});

test('search covers all the Markdown of the folder', () => {
  const { records } = searchRecords(features().open(), 'login doorbell');
  expect(records).toMatchObject([{ id: '001', excerpt: expect.stringContaining('Wire the doorbell') }]);
});

test('a rename takes the whole folder, mends the links into it, and is undone', async () => {
  const here = features();
  chmodSync(here.path('features/001-login/.run.sh'), 0o755);
  const before = here.snapshot();
  await renameRecord(here.open(), 'feature:1', { title: 'Sign in' }, { dryRun: true });
  await here.rename('feature:1', 'Sign in');
  expect(here.has('features/001-login')).toBe(false);
  expect(here.bytes('features/001-sign-in/img/form.png')).toEqual(PICTURE);
  expect(statSync(here.path('features/001-sign-in/.run.sh')).mode & 0o777).toBe(0o755);
  expect(here.read('README.md')).toBe(before['README.md'].replaceAll('001-login', '001-sign-in'));
  expect(here.read('features/001-sign-in/tasks.md')).toContain('[said](spec.md) at [home](../../README.md)');
  await here.undo();
  expect(here.snapshot()).toEqual(before);
  expect(here.has('features/001-sign-in')).toBe(false);
});

test('a move to another depth mends the links out of each file', async () => {
  const here = features();
  await here.move('feature:1', 'shelved');
  expect(here.read('features/old/001-login/spec.md')).toContain(
    '[the tasks](tasks.md), ![it](img/form.png) and [home](../../../README.md)',
  );
  expect(here.read('features/old/001-login/tasks.md')).toContain('[home](../../../README.md)');
  expect(here.check()).toEqual([]);
});

test('remove takes the whole folder, and undo brings it back', async () => {
  const here = features();
  const before = here.snapshot();
  await here.remove('feature:1');
  expect(here.has('features/001-login')).toBe(false);
  expect(here.read('README.md')).not.toContain('001-login/spec');
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test.each([
  ['the new folder is taken', (here) => here.write({ 'features/001-sign-in/x.txt': '' }), 'already exists'],
  [
    'it holds a link',
    (here) => symlinkSync('spec.md', here.path('features/001-login/link')),
    'symbolic link',
  ],
  ['it holds a repository', (here) => here.write({ 'features/001-login/lib/.git/HEAD': '' }), 'a repository'],
])('a rename is refused where %s', async (_why, prepare, message) => {
  const here = features();
  prepare(here);
  const before = here.snapshot();
  await expect(here.rename('feature:1', 'Sign in')).rejects.toThrow(message);
  expect(here.snapshot()).toEqual(before);
});

test('a kind with files is a folder, and a new record fills its siblings', async () => {
  const here = features('files:\n  - { path: "features/{{number}}-{{slug}}/plan.md", template: plan.hbs }\n');
  here.write({ [`${KIND}/plan.hbs`]: '# Plan for {{title}}\n' });
  const record = await here.create('feature', 'Log out', { owner: 'ops' });
  expect(record.fields.owner).toBe('ops');
  expect(here.read('features/002-log-out/plan.md')).toBe('# Plan for Log out\n');
  expect(here.read('features/002-log-out/meta.yaml')).toBe('owner: ops\n');
  expect(here.read('features/002-log-out/spec.md')).not.toContain('ops');
  await here.remove('feature:2');
  expect(here.has('features/002-log-out')).toBe(false);
});

test('the title and the state may be in a sibling too', async () => {
  const here = folder({
    [`${KIND}/kind.yaml`]: `description: A proposal
path: "proposals/{{slug}}/README.md"
fields:
  title: { type: text, required: true, file: about.toml }
  status: { type: state, file: about.toml }
states: { draft: null, final: null }
`,
    'proposals/bell/README.md': '# Summary\n',
    'proposals/bell/about.toml': 'title = "A bell"\nstatus = "draft"\n',
  });
  expect(here.list('feature')).toMatchObject([{ title: 'A bell', state: 'draft' }]);
  await here.move('feature:bell', 'final');
  await here.rename('feature:bell', 'A gong');
  expect(here.read('proposals/a-gong/about.toml')).toBe('title = "A gong"\nstatus = "final"\n');
  expect(await here.create('feature', 'A horn')).toMatchObject({ title: 'A horn', state: 'draft' });
  expect(here.check()).toEqual([]);
});

test('any other kind acts on its one file, and says what stays behind', async () => {
  const here = features('', FEATURE.replace(', file: meta.yaml', ''));
  const { notices } = await removeRecord(here.open(), 'feature:1');
  expect(notices).toEqual([expect.stringContaining('features/001-login still holds 4 files')]);
  expect(here.has('features/001-login/tasks.md')).toBe(true);
});
