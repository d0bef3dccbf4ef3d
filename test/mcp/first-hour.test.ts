import { expect, test } from 'vitest';
import { getRecord, listHistory, listKinds } from '../../src/index.ts';
import { DATE_RANGES } from '../../src/util/dates.ts';
import { folder, PROJECTS, projectFile, SAVED_AS } from '../support/folder.ts';
import { cli, server } from '../support/processes.ts';

test.each([
  ['that sends initialize', {}],
  ['of the newer protocol', { versionNegotiation: { mode: 'auto' } }],
])('a client %s is told what is in use, and writes under its own name', async (_name, clientOptions) => {
  const here = folder({ 'docs/adr/0001-tea.md': '# 1. Tea\n' });
  const { client, call } = await server(['--root', here.root], { clientOptions });
  const instructions = client.getInstructions();
  expect(instructions.match(/^- \w+/gm)).toEqual(['- adr']);
  expect(instructions).toContain('list_kinds {brief: true}');
  expect(instructions.length).toBeLessThan(1200);
  await call('create_record', { kind: 'task', title: 'Pour' });
  expect(listHistory(here.open())[0].actor).toBe('test');
});

test('the brief list names every kind in a line, and the descriptions name every view and date', async () => {
  const here = folder({ 'docs/adr/0001-tea.md': '# 1. Tea\n' });
  const { call, tools } = await server(['--root', here.root]);
  const { text, size } = await call('list_kinds', { brief: true });
  const { kinds } = listKinds(here.open());
  expect(text).toMatch(/^In use:\nadr: .* Needs title\. States proposed\|.*\nNot in use:\n/);
  for (const { name } of kinds) expect(text).toContain(`\n${name}: `);
  expect(size).toBeLessThan(kinds.length * 70);

  const byName = Object.fromEntries((await tools()).map((tool) => [tool.name, tool]));
  const { description, inputSchema } = byName.get_overview;
  for (const view of inputSchema.properties.view.enum) expect(description).toContain(`${view}: `);
  for (const range of Object.keys(DATE_RANGES)) expect(JSON.stringify(byName.list_records)).toContain(range);
});

test('a long list can be had as chosen fields, as counts, or up to the size cap', async () => {
  const files = Array.from({ length: 300 }, (_, n) => [
    `${PROJECTS}/active/career/p${n}.md`,
    projectFile(`Plan ${n}`, n ? {} : { due: '2020-01-01' }),
  ]);
  const { call } = await server(['--root', folder(Object.fromEntries(files)).root]);
  const rows = await call('list_records', { fields: ['title', 'due'] });
  expect([rows.records.length, rows.next_offset]).toEqual([300, undefined]);
  expect(rows.records.slice(0, 2)).toEqual([
    { ref: 'project:p0', title: 'Plan 0', due: '2020-01-01' },
    { ref: 'project:p1', title: 'Plan 1' },
  ]);
  expect(rows.text).toContain('project:p0 | Plan 0 | due=2020-01-01');
  expect((await call('get_overview', { view: 'next', limit: 1, fields: 'state,reason' })).records).toEqual([
    { ref: 'project:p0', state: 'active', reason: expect.stringContaining('overdue') },
  ]);
  for (const [tool, input] of [['list_records'], ['search_records', { query: 'plan' }]])
    expect((await call(tool, { ...input, fields: ['titel'] })).text).toContain("Did you mean 'title'?");

  const counts = await call('list_records', { count: true, group: 'due' });
  expect([counts.records, counts.text]).toEqual([undefined, '300 records\nOverdue (1)\nNo Due Date (299)']);

  expect((await call('list_records', { limit: 65 })).records).toHaveLength(65);
  const full = await call('list_records', { limit: 300, group: 'title' });
  expect(full.next_offset).toBe(full.records.length);
  expect(full.size).toBeLessThan(25_000);
});

const TEA = `# 1. Tea

## Context

${'Thirst. '.repeat(2000)}

\`\`\`
## Decision
\`\`\`

## Decision outcome

Boil.

### Pros

Hot.

## Options

### Pros

Cheap.
`;

test('a long record names its sections, and one can be read alone', async () => {
  const here = folder({ 'docs/adr/0001-tea.md': SAVED_AS.CRLF(TEA) });
  const { call } = await server(['--root', here.root]);
  expect((await call('get_record', { ref: 'adr:1' })).sections).toEqual([
    'Context',
    'Decision outcome',
    'Pros',
    'Options',
  ]);
  expect((await call('get_record', { ref: 'adr:1', section: 'decision' })).record.body).toBe(
    'Boil.\n\n### Pros\n\nHot.',
  );
  expect((await cli(here, ['show', 'adr:1', '--section', '## Options'])).stdout).toBe('### Pros\n\nCheap.\n');

  const read = (ref, section) => getRecord(here.open(), ref, { section }).body;
  expect(read('adr:1', 'Pros')).toBe('### Pros\n\nHot.\n\n### Pros\n\nCheap.');
  expect(() => read('adr:1', 'Cons')).toThrow('Sections: Context; Decision outcome; Pros; Options');
  await here.create('task', 'Pour', { subtasks: ['Warm the pot'] });
  expect(read('task:1', 'subtasks')).toBe('- [ ] Warm the pot');
});

test('the server sees two edits of one size within a moment', async () => {
  const here = folder();
  const { call } = await server(['--root', here.root]);
  for (const title of ['Aa', 'Bb', 'Cc']) {
    here.write({ [`${PROJECTS}/active/career/p.md`]: projectFile(title) });
    expect((await call('list_records')).records[0].title).toBe(title);
  }
});
