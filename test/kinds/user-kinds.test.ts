import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { initWorkspace, listKinds, updateManagedFiles } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';
import { cli, plop, server } from '../support/processes.ts';

const KIND = '.docketry/templates/meeting/kind.yaml';
const TEMPLATE = '.docketry/templates/meeting/meeting.md.hbs';
const MEETING = {
  [KIND]: `description: Meeting notes
path: "meetings/{{state}}/{{number}}-{{slug}}.md"
template: meeting.md.hbs
number: { digits: 3 }
fields:
  title: { type: text, required: true }
  room: { type: choice, choices: [north, south], default: north }
  date: { type: date, default: today }
  people: { type: list }
states:
  planned: {}
  held: { stamp: held, closed: true }
`,
  [TEMPLATE]: '# {{title}}\n\nIn the {{room}} room.\n',
};

test("a user's kind works in every front end", async () => {
  const here = folder(MEETING);
  await cli(here, ['new', 'meeting', 'A & B', '--people', 'a', '--people', 'b']);
  await plop(here, ['meeting', 'Second', 'south']);
  await (await server(['--root', here.root])).call('create_meeting', { title: 'Third' });
  expect(here.read((await here.move('meeting:1', 'held')).path)).toBe(
    `---\ntitle: A & B\nroom: north\ndate: ${TODAY}\npeople:\n  - a\n  - b\nheld: ${TODAY}\n---\n# A & B\n\nIn the north room.\n`,
  );
  expect(here.files().slice(2)).toEqual([
    'meetings/held/001-a-b.md',
    'meetings/planned/002-second.md',
    'meetings/planned/003-third.md',
  ]);
  expect(here.check()).toEqual([]);
});

test('one file overrides its built-in twin', async () => {
  const here = folder({ '.docketry/templates/project/standard.md.hbs': '# {{title}}\n\n## Ours\n' });
  expect(here.read((await here.project('P')).path)).toMatch(/# P\n\n## Ours\n$/);
  expect(here.read((await here.project('H', { type: 'habit' })).path)).toContain('## 3. APPROACH');
});

test.each([
  [KIND, 'number:', 'numbr:', 4, "Unknown key 'numbr'"],
  [KIND, 'people:', 'json:', 9, 'global flag'],
  [KIND, 'meetings/', '../', 2, 'leaves the workspace'],
  [KIND, 'default: north', 'default: west', 7, "Invalid room 'west'"],
  [KIND, 'planned: {}', 'planned: { to: [hold] }', 11, "Did you mean 'held'?"],
  [KIND, 'states:', 'rules: [{ none: action projct=this }]\nstates:', 10, "Did you mean 'project'?"],
  [KIND, 'states:', 'rules: [{ none: meeting rom=this }]\nstates:', 10, "meeting field 'rom'"],
  [KIND, 'states:', 'effects: [{ each: action project=this, move: x }]\nstates:', 10, "state 'x'"],
  [KIND, 'states:', 'rules: [{ some: action x=this }]\nstates:', 10, "action field 'x'"],
  [KIND, 'states:', 'from: { spec: { field: origin } }\nstates:', 10, "Unknown field 'origin'"],
  [TEMPLATE, '{{room}}', '{{titel}}', 3, "Unknown name 'titel'"],
])(
  'a mistake in %s (%s as %s) is reported with its line, and other kinds work',
  async (path, right, wrong, line, message) => {
    const here = folder({ ...MEETING, [path]: MEETING[path].replace(right, wrong) });
    await expect(here.create('meeting', 'M')).rejects.toThrow(`${path}:${line}: `);
    expect(here.check()).toMatchObject([{ path, line, message: expect.stringContaining(message) }]);
    expect(listKinds(here.open()).warnings).toHaveLength(1);
    expect((await here.project('P')).id).toBe('p');
  },
);

test("a file belongs to one kind, and a user's comes first", () => {
  const here = folder({
    '.docketry/templates/memo/kind.yaml': 'description: A memo\npath: "docs/specs/{{slug}}.md"\n',
    'docs/specs/a.md': '# A\n',
  });
  expect(here.list().map(({ kind }) => kind)).toEqual(['memo']);
});

describe('init and update', () => {
  const log = { 'doc/adr/0001-a.md': '# 1. A\n' };
  const statuses = async (here, options = {}) =>
    Object.fromEntries(
      (await updateManagedFiles(here.open(), options)).files.map(({ path, status }) => [path, status]),
    );

  test('init says what it found, and a second run changes nothing', async () => {
    const here = folder({ ...log, 'AGENTS.md': 'Ours.\n' });
    const options = { agents: true, eject: ['adr'] };
    expect((await initWorkspace(here.open(), options)).found).toEqual([
      { kind: 'adr', dir: 'doc/adr', records: 1 },
    ]);
    expect(here.read('docketry.yaml')).toBe('version: 1\nkinds:\n  adr: { dir: doc/adr }\n');
    expect(here.read('AGENTS.md')).toMatch(
      /^Ours\.\n\n<!-- docketry:start -->\n[\s\S]*`adr`[\s\S]*<!-- docketry:end -->\n$/,
    );
    expect((await initWorkspace(here.open(), options)).changes).toEqual([]);
    expect(new Set(Object.values(await statuses(here)))).toEqual(new Set(['current']));
    expect((await here.create('adr', 'B')).path).toBe('doc/adr/0002-b.md');
  });

  test.each(['', 'kinds:\n', 'kinds: {}\n', 'kinds: { todo: {} }\n', 'kinds:\n    todo: {}\n'])(
    'init adds to the settings %j',
    async (kinds) => {
      const here = folder({ ...log, 'docketry.yaml': `version: 1 # ours\n${kinds}areas: [ Home ]\n` });
      await initWorkspace(here.open());
      expect(here.open().kindSettings.adr).toEqual({ dir: 'doc/adr' });
      expect(here.read('docketry.yaml')).toMatch(/^version: 1 # ours\n[\s\S]*areas: \[ Home \]\n/);
    },
  );

  test("update refreshes what is outdated, and keeps people's own text", async () => {
    const here = folder(log);
    const [old, own] = ['basic', 'madr'].map((style) => `.docketry/templates/adr/${style}.md.hbs`);
    await initWorkspace(here.open(), { agents: true, eject: ['adr'] });
    const shipped = here.read(old);
    const sha = (text) => createHash('sha256').update(text).digest('hex');
    here.write({
      [old]: '# Old {{title}}\n',
      [own]: '# Mine {{title}}\n',
      '.docketry/managed.yaml': here
        .read('.docketry/managed.yaml')
        .replace(sha(shipped), sha('# Old {{title}}\n')),
      'AGENTS.md': `${here.read('AGENTS.md')}\nOurs.\n`,
    });
    await here.create('debt', 'Now in use');
    expect(await statuses(here)).toMatchObject({
      [old]: 'outdated',
      [own]: 'customized',
      'AGENTS.md': 'outdated',
    });
    expect([here.read(old), here.read(own)]).toEqual([shipped, '# Mine {{title}}\n']);
    expect(here.read('AGENTS.md')).toMatch(/`debt`[\s\S]*\nOurs\.\n$/);
    await statuses(here, { force: true });
    expect((await statuses(here))[own]).toBe('current');
  });
});

test.each([
  ['fields:\n  who: { type: ref, kind: persn }', 4, "Unknown kind 'persn'"],
  ['states:\n  a: {}\neffects: [{ entering: a, become: nope }]', 5, "Unknown kind 'nope'"],
  ['number: { digits: 3 }', 3, 'needs {{number}}'],
  [
    'fields:\n  room: { type: choice, choices: [south] }\n  key: { type: text, required: { room: suth } }',
    5,
    "Did you mean 'south'?",
  ],
])('a name that leads nowhere is reported by line: %s', (yaml, line, message) => {
  const here = folder({
    '.docketry/templates/memo/kind.yaml': `description: x\npath: "m/{{slug}}.md"\n${yaml}\n`,
  });
  expect(here.check()).toMatchObject([{ line, message: expect.stringContaining(message) }]);
});

test('a kind may have a name of one letter', async () => {
  const here = folder({ '.docketry/templates/m/kind.yaml': 'description: x\npath: "m/{{slug}}.md"\n' });
  await here.create('m', 'B');
  expect(here.show('m:b').title).toBe('B');
});
