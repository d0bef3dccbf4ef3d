// Front matter as other tools and people write it.
import yaml from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { parsePlan } from '../../src/engine/batch/parse-plan.ts';
import { folder, PROJECTS, projectFile } from '../support/folder.ts';

const ADR = 'docs/adr/0001-tea.md';
const DEBT = '.ai-project/todos/001-fix-gate-2.md';

describe('TOML', () => {
  const TOML = `+++\n# By hand\ntitle = 'Tea' # short\ndate = 2031-03-02\nstatus = "proposed"\ntags = [\n  "a", # first\n  "b#",\n]\nnote = """\nstatus = "no"\n"""\n\n[extra]\nstatus = "other"\n+++\nText.\n`;

  test('is read, and edited a line at a time', async () => {
    const here = folder({ [ADR]: TOML });
    expect(here.show('adr:1')).toMatchObject({
      title: 'Tea',
      state: 'proposed',
      fields: { date: '2031-03-02', tags: ['a', 'b#'] },
    });
    await here.move('adr:1', 'accepted');
    await here.set('adr:1', { date: '2031-04-04' });
    const { path } = await here.rename('adr:1', 'Milk');
    expect(here.read(path)).toBe(
      TOML.replace('proposed', 'accepted').replace('03-02', '04-04').replace('Tea', 'Milk'),
    );
  });

  test('gets a new key above its tables, and is copied by a new record', async () => {
    const here = folder({ [ADR]: TOML });
    const next = await here.create('adr', 'Say "hi"');
    await here.link('adr:1', 'related', 'adr:2');
    expect(here.read(ADR)).toBe(TOML.replace('\n\n[extra]', '\nrelates_to = ["ADR-0002"]\n\n[extra]'));
    expect(here.read(next.path)).toMatch(
      /^\+\+\+\ntitle = "Say \\"hi\\""\ndate = \d{4}-\d\d-\d\d\nstatus = "proposed"\n\+\+\+\n/,
    );
  });

  test('that is broken is named with its line, and not written to', async () => {
    const here = folder({ [ADR]: '+++\na = 1\nb =\n+++\n# Tea\n' });
    expect(here.warnings()).toMatchObject([{ line: 3, message: expect.stringContaining('Invalid TOML') }]);
    await expect(here.move('adr:1', 'accepted')).rejects.toThrow('Invalid TOML');
  });
});

test.each(['owner:\n  name: Ann\n  team: B', 'owner: [{ name: Ann }]'])(
  '%j is not replaced by a word',
  async (owner) => {
    const here = folder({ [DEBT]: `---\ntitle: T\n${owner}\n---\n` });
    await expect(here.set('debt:1', { owner: 'Bob' })).rejects.toThrow(/nested values.*Ann/);
  },
);

test('a value that an alias repeats is not changed behind its back', async () => {
  const here = folder({ [DEBT]: '---\ntitle: T\ncontext: &c Old\nagain: *c\n---\n' });
  await expect(here.set('debt:1', { context: 'New' })).rejects.toThrow('without disturbing the YAML');
});

test('a title with a # is whole where the name or the heading agrees', async () => {
  const project = `${PROJECTS}/incubator/career/p.md`;
  const here = folder({
    [DEBT]: '---\ntitle: Fix gate #2\n---\n',
    [project]: projectFile('#1 goal'),
    [ADR]: '---\ntitle: Tea # note\n---\n# Tea\n',
  });
  expect(here.titles().sort()).toEqual(['#1 goal', 'Fix gate #2', 'Tea']);
  const findings = here.check().filter(({ rule }) => rule === 'unquoted-value');
  expect(findings).toMatchObject([1, 2].map(() => ({ severity: 'warning', fixable: true })));
  expect(here.read((await here.rename('debt:1', 'Door')).path)).toBe('---\ntitle: "Door"\n---\n');
  await here.fix();
  expect([here.read(project), here.read(ADR)]).toEqual([
    expect.stringContaining('title: "#1 goal"\n'),
    '---\ntitle: Tea # note\n---\n# Tea\n',
  ]);
});

test('a title with a colon is read and edited beside a block list', async () => {
  const here = folder({ [DEBT]: '---\ntitle: Fix: the gate\ntags:\n- a # one\n- b\n---\n' });
  expect(here.show('debt:1').fields).toMatchObject({ title: 'Fix: the gate', tags: ['a', 'b'] });
  await here.set('debt:1', { tags: ['a', 'c'] });
  await here.fix();
  expect(here.read(DEBT)).toBe('---\ntitle: "Fix: the gate"\ntags:\n- a # one\n- c\n---\n');
});

describe("a user's kind", () => {
  const kind = {
    '.docketry/templates/note/kind.yaml':
      'description: A note\npath: "notes/{{slug}}.md"\ntemplate: n.hbs\nfields:\n  needs: { type: list }\n  log: { type: text }\n  "on": { type: text }\n',
    '.docketry/templates/note/n.hbs': '# {{title}}\n\n{{log}}{{#if log}}!{{/if}}\n',
  };

  test('keeps the manner of a value', async () => {
    const here = folder({ ...kind, 'notes/a.md': '---\nneeds: 1, 2\nm: 2.0\n---\n# A\n' });
    await here.set('note:a', { needs: '1, 2, 3', m: '2.10' });
    expect(here.read('notes/a.md')).toBe('---\nneeds: 1, 2, 3\nm: 2.10\n---\n# A\n');
  });

  test('may have fields named log and on', async () => {
    const here = folder(kind);
    const text = here.read((await here.create('note', 'A', { log: 'Kept', on: 'push' })).path);
    expect(text).toBe('---\nlog: Kept\n"on": push\n---\n# A\n\nKept!\n');
    expect(yaml.load(text.split('---')[1])).toEqual({ log: 'Kept', on: 'push' });
  });
});

test('a TOML array keeps its comments, and a version its last zero', async () => {
  const toml = (more) => `+++\ntitle = "Tea"\ntags = [\n  "a", # why\n${more}]\n+++\n`;
  const here = folder({ [ADR]: toml(''), [DEBT]: '---\ntitle: T\nversion: 1.9\n---\n' });
  await here.set('adr:1', { tags: 'a, b' });
  await here.set('debt:1', { version: '1.10' });
  expect([here.read(ADR), here.read(DEBT)]).toEqual([
    toml('  "b",\n'),
    '---\ntitle: T\nversion: 1.10\n---\n',
  ]);
});

test.each(['title: Fix gate #2', 'depends_on: #1'])(
  'a plan with %j is refused, and not cut short',
  (line) => {
    expect(() => parsePlan(`- kind: task # a card\n  ${line}\n`)).toThrow('needs its quotes');
  },
);
