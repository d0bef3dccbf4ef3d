// The steps of each format's own workflow that reach beyond one record.
import { basename } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { createFromRecord, createRecord, moveRecord, updateRecords } from '../../src/index.ts';
import { folder, headings } from '../support/folder.ts';

describe('the sections of a ticket file', () => {
  const [BAR, DASHES] = ['='.repeat(80), '-'.repeat(78)];
  const title = (text) => `${BAR}\n  ${text}\n${BAR}\n\n`;
  const OLD = `${DASHES}\n[ ] SHED-0001 — Old\n${DASHES}\n  Priority: LOW\n\n\n`;
  const TEXT = `${title('SECTION A — Core Features')}${OLD}${title('SECTION B — Site Security')}${title('NOTES')}Mine.\n`;
  const outline = (here) =>
    here
      .read('to-do.txt')
      .match(/SECTION \w|SHED-\d+|NOTES(?!:)/g)
      .join(' ');

  test.each(['core features', 'A', 'Section A', 'Core'])('a new one lands in %s', async (section) => {
    const here = folder({ 'to-do.txt': TEXT });
    const { fields } = await here.create('ticket', 'New', { prefix: 'SHED', section });
    expect([fields.section, outline(here)]).toEqual([
      'Core Features',
      'SECTION A SHED-0001 SHED-0002 SECTION B NOTES',
    ]);
    await here.remove('ticket:2');
    expect(here.read('to-do.txt')).toBe(TEXT);
  });

  test('an approved idea can open a section, and a ticket can change its own', async () => {
    const here = folder({ 'to-do.txt': TEXT });
    await here.create('idea', 'Lamp', { prefix: 'SHED' });
    await here.move('idea:2', 'approved', { fields: { section: 'Light' } });
    await here.set('ticket:1', { section: 'security' });
    expect(outline(here)).toBe('SECTION A SECTION B SHED-0001 SECTION C SHED-0002 NOTES');
    expect(here.read('to-do.txt')).toContain(title('SECTION C — Light'));
    await here.move('ticket:1', 'done');
    expect(here.read('done.txt')).not.toMatch(/section/i);
  });
});

test('a ui-todo has a Legacy Reference only when it needs one, and a cut name ends well', async () => {
  const here = folder();
  const { id, path } = await here.create('ui-todo', 'Fix the menu layout on small screens');
  expect([id, headings(here.read(path))]).toEqual([
    'fix-the-menu-layout',
    expect.not.arrayContaining(['Legacy Reference']),
  ]);
  expect(
    (await here.edit(id, { section: 'Legacy Reference', append: 'Tabs.' })).fields.legacy_reference,
  ).toBe('Tabs.');
  const other = await here.create('ui-todo', 'Turn it on', { legacy_reference: 'A switch.' });
  expect([other.id, other.fields.legacy_reference]).toEqual(['turn-it-on', 'A switch.']);
  expect(here.check()).toEqual([]);
});

test('a tag that the board does not list gets a warning once, which docketry.yaml can make an error', async () => {
  const here = folder();
  const add = async (tags) => (await updateRecords(here.open(), 'task:1', { add: { tags } })).notices;
  expect((await createRecord(here.open(), 'task', { title: 'A', tags: ['v1.4'] })).notices).toBeUndefined();
  expect(await add('Bug,bgu')).toEqual(["task:TASK-001: #bgu is not in the board's **Tags** line."]);
  expect(await add('docs')).toBeUndefined();
  here.write({ 'docketry.yaml': 'version: 1\nkinds:\n  task: { rules: { undeclared-tag: error } }\n' });
  await expect(here.create('task', 'B', { tags: ['bgu'] })).rejects.toThrow('#bgu');
  here.write({ 'kanban.md': here.read('kanban.md').replace(/\*\*Tags.*\n/, '') });
  expect([await add('free'), here.check()]).toEqual([undefined, []]);
});

test('a card with open subtasks gets one warning on its way to the archive', async () => {
  const here = folder();
  for (const title of ['A', 'B']) await here.create('task', title, { subtasks: ['one'] });
  const notices = async (ref, state) => (await moveRecord(here.open(), ref, state)).notices?.length;
  expect([
    await notices('task:1', 'archived'),
    await notices('task:2', 'done'),
    await notices('task:2', 'archived'),
  ]).toEqual([1, 1, undefined]);
});

test('an item that joins a chain waits for the one that was freed last', async () => {
  const here = folder({
    'TODOS.md': '## Shed\n\n### Ready\n\n- [ ] Other\n\n### Blocked Chain\n\n1. [ ] One\n2. [ ] Two\n',
  });
  const ready = () => here.titles('checklist', { where: ['state=ready'] });
  await here.move('One', 'completed');
  await here.create('checklist', 'Three', { owner: 'Ann', note: 'n', section: 'Shed', state: 'blocked' });
  await here.move('Other', 'completed');
  expect(ready()).toEqual(['Two']);
  await here.move('Two', 'completed');
  expect(ready()).toEqual(['Three']);
});

test('a section of the master plan is built only when none of its boxes is open', async () => {
  const plan = (status, boxes) =>
    `# Plan\n\n### Shed\n\n**Status:** ${status}\n\n**Subplans:**\n\n${boxes}\n`;
  const here = folder({ 'MASTER-PLAN.md': plan('proto', '- [ ] Roof') });
  const after = async (ref, ...states) => {
    for (const state of states) await here.move(`subplan:${ref}`, state);
    return here.read('MASTER-PLAN.md');
  };
  await createFromRecord(here.open(), 'subplan', 'master-plan');
  expect(await after('roof', 'dropped')).toBe(plan('dropped', '- [x] Roof (dropped)'));
  expect(await after('roof', 'proto')).toBe(plan('proto', '- [ ] Roof'));
  await here.edit('master-plan', { section: 'Shed', append: '- [ ] Door' });
  expect(await after('roof', 'building', 'built')).toBe(plan('building', '- [x] Roof\n- [ ] Door'));
  await createFromRecord(here.open(), 'subplan', 'master-plan');
  expect(await after('door', 'dropped')).toBe(plan('built', '- [x] Roof\n- [x] Door (dropped)'));
});

describe.each(['basic', 'madr', 'frontmatter', 'nygard'])('a decision in the style %s', (style) => {
  test.each(['', ' by the board'])('is as it was once its successor is rejected (%s)', async (remark) => {
    const here = folder();
    const { path } = await here.create('adr', 'Old', { style, state: 'accepted' });
    const before = here.read(path).replace(/(?<!status: )(accepted)$/im, `$1${remark}`);
    here.write({ [path]: before });
    await here.create('adr', 'New', { style, state: 'proposed', supersedes: '1' });
    await here.move('adr:2', 'rejected');
    expect(here.read(path)).toBe(before);
  });

  test('names each of the decisions that it was split into', async () => {
    const here = folder();
    const { path } = await here.create('adr', 'Old', { style, state: 'accepted' });
    await here.plan(['A', 'B'].map((title) => ({ kind: 'adr', title, style, supersedes: '1' })));
    expect(here.read(path)).toMatch(/superseded by \[.*\]\(0002-a\.md\), \[.*\]\(0003-b\.md\)/i);
    expect(here.links('adr:1')).toEqual(['adr:0002 supersedes', 'adr:0003 supersedes']);
  });
});

test("an RDR has git's user for its author, and answers to its project's code", async () => {
  const here = folder();
  here.git('init', '-q');
  here.git('config', 'user.name', 'Ann Oak');
  vi.stubEnv('GIT_AUTHOR_NAME', undefined);
  const { record, message } = await createRecord(here.open(), 'rdr', { title: 'Cache' });
  const code = `${basename(here.root).slice(0, 3).toUpperCase()}-001`;
  expect([record.fields.author, message]).toEqual(['Ann Oak', expect.stringContaining(code)]);
  expect(here.show(code).title).toBe('Cache');
});

test("a rule's message keeps the ref that it starts with", async () => {
  const here = folder({
    '.docketry/templates/job/kind.yaml':
      'description: A job\npath: "jobs/{{slug}}.md"\nfields: { owner: { type: text } }\nrules: [{ require: "owner!=", warn: "{{ref}} has no owner" }]\n',
  });
  await here.create('job', 'A');
  expect(here.check().map(({ message }) => message)).toEqual(['job:a has no owner']);
});

test('related debt is listed under Related, and read from there', async () => {
  const here = folder();
  const { path } = await here.create('debt', 'Hinge');
  await here.create('debt', 'Latch [old]');
  const before = here.read(path);
  const ISSUE = 'https://example.com/issues?id=7#top';
  for (const to of ['debt:2', ISSUE, 'debt:2']) await here.link('debt:1', 'related', to);
  await here.rename('debt:2', 'Bolt', { slug: 'bolt' });
  expect(here.read(path)).toBe(`${before}\n## Related\n\n- [Latch \\[old\\]](002-bolt.md)\n- <${ISSUE}>\n`);
  expect([here.links('debt:2'), here.check()]).toEqual([['debt:001 related'], []]);
  for (const to of ['debt:2', ISSUE]) await here.unlink('debt:1', 'related', to);
  expect(here.read(path)).toBe(before);

  here.write({ [path]: `${before}\n## Related\n\n- **Todos:** [bolt](./002-bolt.md), which comes first\n` });
  expect(here.titles('debt', { where: ['related=debt:2'] })).toEqual(['Hinge']);
  await expect(here.unlink('debt:1', 'related', 'debt:2')).rejects.toThrow('by hand');
});

test('decisions are merged section by section, with their tags and without their status', async () => {
  const adr = (title, tags, context) =>
    `---\ntags: [${tags}]\n---\n# ${title}\n\n## Status\n\nAccepted by Ann\n\n## Context\n\n${context}\n\n## Decision\n\nUse ${title}.\n`;
  const here = folder({
    'docs/adr/0001-keys.md': adr(
      'Keys',
      'auth',
      'See [the lock][l].\n\n### Cost\n\nLow.\n\n[l]: https://example.com',
    ),
    'docs/adr/0002-cards.md': adr('Cards', 'auth, web', 'Lost often.'),
  });
  const answers = { title: 'Entry', supersedes: ['1', '2'], body: '## Decision\n\nBoth.' };
  const [record] = (await createFromRecord(here.open(), 'adr', ['adr:1', 'adr:2'], answers)).records;
  const text = here.read(record.path);
  expect(text).toContain(
    '## Context and Problem Statement\n\n### Keys\n\nSee [the lock][l].\n\n#### Cost\n\nLow.\n\n### Cards\n\nLost often.\n',
  );
  expect(text).toContain('## Decision\n\nBoth.\n\n### Keys\n\nUse Keys.\n\n### Cards\n\nUse Cards.\n');
  expect([text.includes('Ann'), text.includes('[l]: https'), record.fields.tags]).toEqual([
    false,
    true,
    ['auth', 'web'],
  ]);
  expect(here.list('adr').map(({ state }) => state)).toEqual(['superseded', 'superseded', 'proposed']);
});
