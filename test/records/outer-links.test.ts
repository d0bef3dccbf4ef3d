import { rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createFromRecord, getContext, renameRecord } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const NOTE =
  'description: A note\nrole: work\npath: "notes/{{slug}}.md"\nstates: { open: {}, done: { closed: true } }\n';
const note = (title, body = '', more = '') => `---\nstatus: open\n${more}---\n# ${title}\n\n${body}\n`;
const notes = (files = {}) =>
  folder({
    '.docketry/templates/note/kind.yaml': NOTE,
    'notes/gate.md': note('Mend the gate'),
    'src/auth/login.ts': '',
    'plans/shed.md': '# Build a shed\n\nWe will use oak.\n',
    ...files,
  });
const commit = (here, message) => {
  here.git('add', '-A');
  here.git('commit', '-qm', message, '--allow-empty');
  return here.git('rev-parse', 'HEAD').trim();
};
const messages = (here) =>
  here.check().map(({ path, severity, message }) => `${path} ${severity}: ${message}`);
const context = (here, subject) => getContext(here.open(), subject).records.map(({ ref }) => ref);

test('a record links to a file, a folder, a commit and a URL, and is found by each', async () => {
  const here = notes();
  here.git('init', '-q');
  const hash = commit(here, 'Start');
  const url = 'https://example.com/issues/1#top';
  await here.create('task', 'Oil the hinge');
  await here.link('note:gate', 'related', 'src/auth/login.ts:12');
  await here.link('note:gate', 'implements', hash.slice(0, 8));
  await here.link('task:1', 'related', 'src/auth');
  await here.link('task:1', 'related', url);
  expect((await here.link('task:1', 'related', 'src/auth/')).changes).toEqual([]);
  expect(here.links('note:gate')).toEqual(['related file:src/auth/login.ts:12', `implements commit:${hash}`]);
  expect(here.check()).toEqual([]);

  const found = (where) => here.titles(undefined, { where });
  expect(found('linked=src/auth/login.ts')).toEqual(['Mend the gate']);
  expect(found('linked=src/')).toEqual(['Mend the gate', 'Oil the hinge']);
  expect(found(`implements=commit:${hash.slice(0, 7)}`)).toEqual(['Mend the gate']);
  expect(found(`related=${hash}`)).toEqual([]);
  expect(found('linked=https://example.com/issues/1')).toEqual(['Oil the hinge']);
  expect(found('linked=https://example.com/issues/12')).toEqual([]);

  await here.move('task:1', 'done');
  expect(context(here, 'src/auth/login.ts')).toEqual(['note:gate', 'task:TASK-001']);
  expect(context(here, hash)).toEqual(['note:gate']);
  expect(context(here, url)).toEqual(['task:TASK-001']);
  expect(getContext(here.open(), 'note:gate').records[0].links).toHaveLength(2);

  await here.unlink('note:gate', 'implements', hash.slice(0, 8));
  await here.unlink('task:1', 'related', url);
  expect(found('linked=src/')).toHaveLength(2);
  expect(found(`linked=${hash},${url}`)).toEqual([]);
});

test('check warns of a file that has gone and of a commit that no branch has, and unlink still takes them', async () => {
  const here = notes();
  here.git('init', '-q');
  commit(here, 'Start');
  const hash = commit(here, 'Try');
  await here.link('note:gate', 'related', 'commit:HEAD');
  await here.link('note:gate', 'related', 'src/auth/login.ts');
  here.git('commit', '-q', '--amend', '--allow-empty', '-m', 'Try again');
  rmSync(here.path('src'), { recursive: true });
  expect(messages(here)).toEqual([
    `notes/gate.md warning: The related link to the commit ${hash} is on no branch here`,
    "notes/gate.md warning: The related link to 'file:src/auth/login.ts' names no record or file",
  ]);
  expect(here.titles('note', { where: 'linked=src/auth/login.ts' })).toEqual(['Mend the gate']);
  await here.unlink('note:gate', 'related', 'src/auth/login.ts');
  await here.unlink('note:gate', 'related', hash);
  expect(here.read('notes/gate.md')).toBe(note('Mend the gate'));
});

test('a link to a file follows its record, and goes with it', async () => {
  const here = notes({ 'TODOS.md': '## Home\n\n- [ ] Paint → **Mira** | soon\n' });
  await here.link('Paint', 'related', 'src/auth/login.ts');
  await here.rename('Paint', 'Varnish');
  expect(here.links('Varnish')).toEqual(['related file:src/auth/login.ts']);
  await here.create('task', 'Oil');
  await here.link('task:1', 'related', 'https://example.com/oil');
  await here.remove('task:1');
  expect(here.read('.docketry/links.yaml')).not.toContain('example.com');
});

test("a user's kinds named file and commit keep their refs", async () => {
  const here = notes({
    '.docketry/templates/file/kind.yaml': 'description: A dossier\npath: "files/{{slug}}.md"\n',
    'files/tax.md': '# Tax\n',
  });
  await here.link('note:gate', 'related', 'file:tax');
  await here.link('note:gate', 'related', 'src/auth/login.ts');
  expect(here.links('note:gate')).toEqual(['related file:tax', 'related ./src/auth/login.ts']);
  expect(here.check()).toEqual([]);
});

test('[[Title]] links a record by its title, file name or id, and follows a new title', async () => {
  const body =
    'See [[mend the GATE|it]], [[TASK-001]], [[shed#Walls]] and [[Lost]].\n\n`[[code]]` [[1]] [[ -f x ]] [[_TOC_]] ![[a.png]]';
  const here = notes({ 'notes/plan.md': note('Plan', body) });
  await here.create('task', 'Oil the hinge', { description: 'After [[Plan]].' });
  expect(here.links('note:plan')).toEqual([
    'related note:gate',
    'related task:TASK-001',
    'related file:plans/shed.md',
    'related [[Lost]]',
    'related [[a.png]]',
    'task:TASK-001 related',
  ]);
  expect(here.check()).toMatchObject([
    { line: 6, severity: 'warning', message: 'The link to Lost is broken' },
  ]);
  expect(context(here, 'note:gate')).toEqual(['note:gate', 'note:plan']);

  await here.rename('note:gate', 'Hang the gate');
  expect(here.read('notes/plan.md')).toContain('See [[Hang the gate|it]], ');
  await here.remove('Hang the gate');
  await here.unlink('note:plan', 'related', 'task:1');
  await here.unlink('note:plan', 'related', 'Lost');
  expect(here.read('notes/plan.md')).toContain('See it, TASK-001, [[shed#Walls]] and Lost.');

  here.write({
    'notes/later.md': note('Later', '[[Not written yet]]'),
    'docketry.yaml': 'version: 1\nkinds: { note: { rules: { broken-link: "off" } } }\n',
  });
  expect(here.check()).toEqual([]);
});

test('any Markdown file can be shown and linked to, but not changed, even if a record has its name', async () => {
  const here = notes({ 'gate.md': '# Another gate\n' });
  await here.link('note:gate', 'implements', 'plans/shed.md');
  expect(here.show('plans/shed.md')).toMatchObject({
    loose: true,
    title: 'Build a shed',
    body: expect.stringContaining('We will use oak.'),
    links: { in: [{ type: 'implements', ref: 'note:gate' }] },
  });
  const before = here.snapshot();
  for (const change of [
    () => here.remove('gate.md'),
    () => here.set('gate.md', { title: 'X' }),
    () => here.rename('plans/shed.md', 'X'),
    () => here.link('plans/shed.md', 'related', 'note:gate'),
  ])
    await expect(change()).rejects.toThrow('but not changed');
  await expect(here.link('note:gate', 'parent', 'plans/shed.md')).rejects.toThrow('must be a record');
  expect(here.snapshot()).toEqual(before);
});

test('a file that git ignores, or that lies outside, is neither shown nor linked to', async () => {
  const outside = folder({ 'secret.md': '# Secret\n' });
  const here = notes({
    '.gitignore': 'private/\n.env\nown.md\n',
    'private/a/b.md': '',
    'own.md': '',
    '.env': '',
  });
  here.git('init', '-q');
  symlinkSync(outside.path('secret.md'), here.path('out.md'));
  symlinkSync('private/a/b.md', here.path('in.md'));
  symlinkSync('src/auth/login.ts', here.path('code.md'));
  for (const path of ['private/a/b.md', 'own.md', 'in.md', 'out.md', outside.path('secret.md')]) {
    expect(() => here.show(path), path).toThrow(/ignored by git|outside the workspace|No record/);
    await expect(here.link('note:gate', 'related', path), path).rejects.toThrow();
  }
  expect(() => here.show('code.md')).toThrow('not Markdown');
  expect(() => here.show('src/auth/login.ts')).toThrow('No record');
});

test('a plan file is the source of a decision, which names it', async () => {
  const here = notes({ 'docs/plans/roof.md': '# Roof\n\nSlate, as in [the shed](../../plans/shed.md).\n' });
  const from = (path, answers) => createFromRecord(here.open(), 'adr', path, answers);
  await from('plans/shed.md', { title: 'Use oak' });
  expect(here.show('adr:1').body).toContain('We will use oak.');
  expect(here.links('adr:1')).toEqual(['related file:plans/shed.md']);
  await from('docs/plans/roof.md', { title: 'Use slate', style: 'frontmatter', body: 'It lasts.' });
  await from('docs/plans/roof.md', { title: 'Use copper nails' });
  expect(here.show('adr:2').body).not.toContain('Slate, as in');
  expect(here.show('adr:3').fields['source-plan']).toBe('docs/plans/roof.md');
  expect(here.links('docs/plans/roof.md')).toEqual(['adr:0002 related', 'adr:0003 related']);
  expect(here.read('plans/shed.md')).toBe('# Build a shed\n\nWe will use oak.\n');
});

test('a plain path to a plan that was removed is reported, and one to a spec yet to be written is not', async () => {
  const plan = 'docs/plan/2031-03-02-roof.md';
  const here = folder({
    [plan]: '# Roof\n\nStatus: Implemented\n',
    'README.md': `# Shed\n\nSee \`${plan}\`. Then write docs/specs/roof.md.\n\n\`\`\`\n${plan}\n\`\`\`\n`,
    'CHANGELOG.md': `- Removed ${plan}\n`,
  });
  expect((await here.remove(plan)).notices).toEqual([
    `${plan} is gone, but these still name it: README.md:3`,
  ]);
  expect(messages(here)).toEqual([`README.md warning: ${plan} no longer exists`]);
});

test('context does not point to a doc that was superseded', async () => {
  const here = folder();
  for (const title of ['Old', 'New'])
    await here.create('doc', title, { layer: 'decision', body: 'For `src/`.' });
  await here.link('New', 'supersedes', 'Old');
  const { records } = getContext(here.open(), 'src/a.ts');
  expect(records.map(({ title, links }) => [title, links])).toEqual([['New', undefined]]);
});

test('a rename names the front matter that still has the old path', async () => {
  const here = folder({
    'docs/adr/0001-tea.md': '# 1. Tea\n',
    'plan.md': '---\ndecisions: [docs/adr/0001-tea.md]\n---\n# Plan\n',
  });
  const { notices } = await renameRecord(here.open(), 'adr:1', { title: 'Jam' });
  expect(notices).toEqual([expect.stringContaining('still name it: plan.md:2')]);
});

test('a list of lists in prose is no wiki link', () => {
  const here = folder({
    'docs/adr/0001-tea.md': '# 1. Tea\n\nSend [["a","b"]] or [[1, 2]], as in [[Jam]].\n',
  });
  expect(here.check().map(({ message }) => message)).toEqual(['The link to Jam is broken']);
});
