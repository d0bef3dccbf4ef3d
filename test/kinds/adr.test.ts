import { describe, expect, test } from 'vitest';
import { createFromRecord } from '../../src/index.ts';
import { folder, headings, TODAY } from '../support/folder.ts';

const nygard = (number, title, status = 'Accepted') =>
  `# ${number}. ${title}\n\nDate: 2020-01-01\n\n## Status\n\n${status}\n\n## Context\n\nMine.\n`;

test('a new log gets an index, and a record goes through its life', async () => {
  const here = folder();
  const { path } = await here.create('adr', 'Use a | b');
  expect(here.read('docs/adr/README.md')).toContain(
    `| 0001 | [Use a \\| b](0001-use-a-b.md) | Proposed | ${TODAY} |\n`,
  );
  await here.move('adr:1', 'accepted');
  expect(headings(here.read(path))).toEqual([
    'Status',
    'Date',
    'Context and Problem Statement',
    'Decision',
    'Consequences',
  ]);
  const before = here.snapshot();
  await here.move('ADR-001', 'deprecated');
  expect(here.snapshot()).toEqual(
    Object.fromEntries(
      Object.entries(before).map(([name, text]) => [name, text.replace('Accepted', 'Deprecated')]),
    ),
  );
  await expect(here.remove('adr:1')).rejects.toThrow('never deleted');
  expect(here.check()).toEqual([]);
});

test.each([
  ['madr', '# ADR-0001: T', 'proposed'],
  ['nygard', '# 1. T', 'accepted'],
  ['frontmatter', '# 0001. T', 'accepted'],
])('the style %s is kept by the next record', async (style, heading, state) => {
  const here = folder();
  const first = await here.create('adr', 'T', { style });
  const second = await here.create('adr', 'U');
  expect(here.read(first.path).split('\n')).toContain(heading);
  expect(second).toMatchObject({ state, fields: { style } });
  expect(headings(here.read(second.path))).toEqual(headings(here.read(first.path)));
  expect(here.check()).toEqual([]);
});

test.each([
  [{ '.adr-dir': 'elsewhere\n', 'elsewhere/007-a.md': nygard(7, 'A') }, 'elsewhere/008-next.md'],
  [{ 'doc/adr/ADR-03-a.md': nygard(3, 'A') }, 'doc/adr/ADR-04-next.md'],
  [{ 'docs/decisions/0000-a.md': '# A\n', 'docs/decisions/index.md': '' }, 'docs/decisions/0001-next.md'],
  [{ 'docs/decisions/2025-01-01-a.md': '# A\n' }, 'docs/adr/0001-next.md'],
  [
    { 'docs/adr/20200101-a.md': '# A\n\n- Status: accepted\n' },
    `docs/adr/${TODAY.replaceAll('-', '')}-next.md`,
  ],
  [{ 'docs/adr/0001-a.md': nygard(1, 'A'), 'docs/adr/0005-broken.md': '---\n' }, 'docs/adr/0006-next.md'],
])('the log %j goes on with %s', async (files, path) => {
  expect((await folder(files).create('adr', 'Next')).path).toBe(path);
});

test("the log's own template is used", async () => {
  const here = folder({
    'docs/adr/template.md': '# NUMBER. TITLE\n\n## Status\n\nSTATUS\n\n## Our Section\n',
  });
  expect(here.read((await here.create('adr', 'Cost $&')).path)).toBe(
    '# 1. Cost $&\n\n## Status\n\nProposed\n\n## Our Section\n',
  );
});

test.each([
  ['## Status\n\n✅ Accepted', '## Status\n\nDeprecated'],
  ['**Status**: Accepted', '**Status**: Deprecated'],
  ['* Status: {accepted} <!-- optional -->', '* Status: deprecated <!-- optional -->'],
  ['```\nStatus: rejected\n```\n\n- Status: ACCEPTED', '```\nStatus: rejected\n```\n\n- Status: DEPRECATED'],
])('the status in %j changes where it is', async (before, after) => {
  const here = folder({ 'docs/adr/0007-a.md': `# A\n\n${before}\n\n## Context\n\nAccepted by all.\n` });
  expect(here.show('adr:7').state).toBe('accepted');
  await here.move('adr:7', 'deprecated');
  expect(here.read('docs/adr/0007-a.md')).toBe(`# A\n\n${after}\n\n## Context\n\nAccepted by all.\n`);
});

test('superseding edits every record involved, and no README that is not an index', async () => {
  const here = folder({
    'docs/adr/0001-a.md': nygard(1, 'A'),
    'docs/adr/0002-b.md': nygard(2, 'B', 'Pending'),
    'docs/adr/README.md': 'See [A](0001-a.md).\n',
  });
  const { path } = await here.create('adr', 'C', { supersedes: ['1', 'adr:2'] });
  expect(here.read('docs/adr/0001-a.md')).toBe(nygard(1, 'A', 'Superseded by [3. C](0003-c.md)'));
  expect(here.show('adr:2').state).toBe('superseded');
  expect(here.read(path)).toContain(
    'Accepted\n\nSupersedes [1. A](0001-a.md)\n\nSupersedes [2. B](0002-b.md)\n',
  );
  expect(here.read('docs/adr/README.md')).toBe('See [A](0001-a.md).\n');
});

test('a debt becomes a decision', async () => {
  const here = folder();
  const debt = await here.create('debt', 'Slow import', { body: 'It reads twice.' });
  expect(debt).toMatchObject({
    path: '.ai-project/todos/001-slow-import.md',
    fields: { priority: 'P2', estimated_effort: 'medium' },
  });
  expect(here.check()).toEqual([]);
  await createFromRecord(here.open(), 'adr', 'debt:1');
  expect(here.list()).toMatchObject([{ kind: 'adr', title: 'Slow import' }]);
  expect(here.show('adr:1').body).toContain('It reads twice.');
});

describe('numbers', () => {
  test('one that is used twice is reported, refused and mended', async () => {
    const here = folder({ 'docs/adr/0004-a.md': nygard(4, 'A'), 'docs/adr/0004-b.md': nygard(4, 'B') });
    expect(here.check()).toMatchObject([{ rule: 'duplicate', path: 'docs/adr/0004-b.md' }]);
    await expect(here.move('adr:4', 'rejected')).rejects.toThrow(/0004-a\.md[\s\S]*0004-b\.md/);
    await here.rename('docs/adr/0004-b.md', undefined, { renumber: true });
    expect(here.read('docs/adr/0005-b.md')).toBe(nygard(5, 'B'));
    expect(here.check()).toEqual([]);
  });

  test('those on other branches and in other worktrees are skipped', async () => {
    const here = folder({ 'docs/adr/0001-a.md': nygard(1, 'A') });
    const commit = () => [here.git('add', '.'), here.git('commit', '-m', 'x')];
    here.git('init', '-b', 'main');
    commit();
    here.git('switch', '-c', 'other');
    here.write({ 'docs/adr/0007-b.md': nygard(7, 'B') });
    commit();
    here.git('switch', 'main');
    expect((await here.create('adr', 'C')).id).toBe('0008');
    const worktree = folder();
    here.git('worktree', 'add', worktree.root);
    expect((await worktree.create('adr', 'D')).id).toBe('0009');
  });
});

test('a status that says more than its name is kept', async () => {
  const here = folder({ 'docs/adr/0001-a.md': '# 1. A\n\n## Status\n\nAccepted by the board on 3 May.\n' });
  await here.move('adr:1', 'deprecated');
  for (const title of ['B', 'C']) await here.create('adr', title, { supersedes: ['1'] });
  expect(here.read('docs/adr/0001-a.md')).toContain(
    'Superseded by [2. B](0002-b.md), [3. C](0003-c.md) (was: Accepted by the board on 3 May.)\n',
  );
  expect(here.show('adr:1').state).toBe('superseded');
});

test('a new record takes no empty key from its model, and keeps a chosen date', async () => {
  const here = folder();
  await here.create('adr', 'A', { style: 'frontmatter' });
  await here.create('adr', 'B', { supersedes: ['1'] });
  const { path, fields } = await here.create('adr', 'C', { date: '2020-01-01' });
  expect([here.read(path).includes('supersedes'), fields.date]).toEqual([false, '2020-01-01']);
});
