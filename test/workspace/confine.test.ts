import { mkdirSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { serializeJournal } from '../../src/changes/journal.ts';
import { createRecord, DocketryError, openWorkspace } from '../../src/index.ts';
import { confine } from '../../src/workspace/confine.ts';
import { folder, PROJECTS, projectFile } from '../support/folder.ts';

/** A workspace, and a folder beside it that must stay as it is. */
async function beside(attack) {
  const outside = folder({ 'secret.md': projectFile('Secret') });
  const before = outside.snapshot();
  await attack(folder(), outside, `../${basename(outside.root)}`);
  expect(outside.snapshot()).toEqual(before);
}

const refusal = (task) => expect(Promise.resolve().then(task)).rejects.toBeInstanceOf(DocketryError);

test('a title or a field cannot lead outside', () =>
  beside(async (here, _outside, way) => {
    expect((await here.project(`../../../../../${way}/x`)).path).toMatch(
      `${PROJECTS}/active/career/docketry-test-`,
    );
    await refusal(() => here.create('todo', 'x', { category: `../../${way}` }));
    await refusal(() => here.create('knowledge', 'x', { type: 'rule', directory: `../${way}` }));
    await refusal(() => here.create('action', 'x', { context: `/../../../../${way}/x` }));
  }));

test('no ref removes a file that is not a record, or reads one that is not Markdown of the workspace', () =>
  beside(async (here, outside, way) => {
    here.write({ 'notes.md': '# Notes\n', '.env': 'KEY=1', [`${PROJECTS}/active/career/keep.txt`]: 'x' });
    symlinkSync(outside.path('secret.md'), here.path(`${PROJECTS}/active/career/link.md`));
    for (const ref of [
      '.env',
      `${PROJECTS}/active/career/link.md`,
      `${way}/secret.md`,
      outside.path('secret.md'),
      `project:${way}/secret`,
      'link',
      `${PROJECTS}/active/career/keep.txt`,
    ]) {
      await refusal(() => here.show(ref));
      await refusal(() => here.remove(ref));
    }
    await refusal(() => here.remove('notes.md'));
    expect(here.files()).toHaveLength(3);
  }));

test.each([
  ['docketry.yaml', (way) => ({ 'docketry.yaml': `version: 1\nkinds: { adr: { dir: ${way} } }` })],
  ["another tool's setting", (way) => ({ '.adr-dir': way })],
  ['a setting that names .git', () => ({ '.adr-dir': '.git/hooks' })],
  [
    "a kind's path",
    (way) => ({ '.docketry/templates/adr/kind.yaml': `description: x\npath: "${way}/{{slug}}.md"` }),
  ],
  [
    "a kind's set-up file",
    (way) => ({
      '.docketry/templates/adr/kind.yaml': `description: x\npath: "a/{{slug}}.md"\nsetup: { ../${way}/x: "" }`,
    }),
  ],
])('%s cannot lead outside', (_name, files) =>
  beside(async (here, _outside, way) => {
    here.write(files(way));
    await refusal(() => here.create('adr', 'x'));
  }),
);

test.each([
  'docs',
  'docs/adr',
  '.docketry',
  '.docketry/state',
  '.docketry/state/lock',
  '.docketry/state/history',
])('a link at %s cannot lead outside', (path) =>
  beside(async (here, outside) => {
    mkdirSync(here.path(`${path}/..`), { recursive: true });
    symlinkSync(outside.root, here.path(path));
    await refusal(() => here.create('adr', 'x'));
  }),
);

test.each(['kanban.md', '.docketry/links.yaml'])(
  'a shared file that is a link, %s, is not written through',
  (path) =>
    beside(async (here, outside) => {
      mkdirSync(here.path('.docketry'));
      symlinkSync(outside.path('secret.md'), here.path(path));
      await refusal(() =>
        here.plan([
          { kind: 'task', title: 'a' },
          { kind: 'task', title: 'b', related: '#1' },
        ]),
      );
    }),
);

test.each(['journal', 'history/1.step'])('a forged %s cannot lead outside, or into .git', (file) =>
  beside(async (here, outside, way) => {
    mkdirSync(here.path('.git'));
    const forgeries = [
      { op: 'create', path: `${way}/secret.md`, after: outside.bytes('secret.md') },
      ...[`${way}/new.md`, outside.path('new.md'), '.git/hooks/pre-commit', '.GIT/config'].map((path) => ({
        op: 'delete',
        path,
        before: Buffer.from('x'),
      })),
    ];
    for (const change of forgeries) {
      here.write({
        [`.docketry/state/${file}`]: Buffer.concat(
          serializeJournal({ time: '', via: '', summary: '', newFolders: [], changes: [change] }),
        ),
      });
      await expect(here.undo()).rejects.toMatchObject({ code: 'outside-workspace' });
    }
  }),
);

test('a folder elsewhere works once it is allowed', async () => {
  const outside = folder();
  const { root } = folder({ '.adr-dir': outside.root });
  await createRecord(openWorkspace({ root, allow: [outside.root] }), 'adr', { title: 'Far' });
  expect(outside.files()).toEqual(['0001-far.md', 'README.md']);
});

test("a folder beside the root is outside, although its name starts like the root's", () => {
  const here = folder({ 'shop/a.md': '', 'shop-private/a.md': '' });
  const workspace = openWorkspace({ root: here.path('shop') });
  expect(confine(workspace, 'a.md')).toBe(here.path('shop/a.md'));
  expect(() => confine(workspace, '../shop-private/a.md')).toThrow('outside the workspace');
});
