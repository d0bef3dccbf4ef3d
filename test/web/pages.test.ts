import { expect, test } from 'vitest';
import { claimRecord, getBoard, listKinds } from '../../src/index.ts';
import { markdownRenderer } from '../../src/syntax/markdown/render.ts';
import { boardView } from '../../src/views/board.ts';
import { forTerminal } from '../../src/views/style.ts';
import { folder } from '../support/folder.ts';
import { CHORES, GATE, serving } from '../support/web.ts';

const titles = (cards) => cards.map(({ title }) => title);

test.each([
  ['<script>alert(1)</script>', '<p class="markup">&lt;script&gt;alert(1)&lt;/script&gt;</p>'],
  ['A <img src=x onerror=alert(1)>', '<p>A &lt;img src=x onerror=alert(1)&gt;</p>'],
  ['[a](javascript:alert(1))', '<p>[a](javascript:alert(1))</p>'],
  ['[a](vscode://open)', '<p><a title="vscode://open">a</a></p>'],
  ['[a](//docs.example)', '<p><a title="//docs.example">a</a></p>'],
  [
    '![a"b](https://docs.example/a.png)',
    '<p><a href="https://docs.example/a.png" target="_blank" rel="noreferrer"><span class="picture">a&quot;b</span></a></p>',
  ],
  ['A<!-- hidden --> `<!-- code -->`', '<p>A <code>&lt;!-- code --&gt;</code></p>'],
  ['```\n- [ ] Code\n```', '<pre><code>- [ ] Code\n</code></pre>'],
  [
    '- [x] "A" \ufdd80\ufdd9',
    '<ul><li><input type="checkbox" disabled checked aria-label="&quot;A&quot; \ufffd0\ufffd"> &quot;A&quot; \ufffd0\ufffd</li></ul>',
  ],
])('Markdown is rendered with nothing live in it: %s', (source, html) => {
  expect(markdownRenderer(`${source}\n`)().replace(/(?<=>)\n/g, '')).toBe(html);
});

test('boxes have the numbers that tick them, in any section, and links lead to records', async () => {
  const body =
    '\n## More\n\n```\n- [ ] Code\n```\n\n> 1. [/] Quoted, see [that][it]\n\n## Last\n\n[it]: sweep.md#top\n';
  const here = folder({ ...CHORES, [GATE.path]: CHORES[GATE.path] + body });
  await here.create('chore', 'Sweep');
  const { parts, boxTexts } = await (await serving(here)).read('record', { ref: GATE.ref });
  expect(boxTexts[2]).toMatch(/^Quoted/);
  expect(parts.find(({ key }) => key === '## More').html).toMatch(
    /data-box="3".*<a href="\?open=chore%3Asweep">/,
  );
  expect(parts[0].editables).toEqual([{ label: 'Why', section: '## Why', text: 'It squeaks.' }]);
});

test("a folder's boxes are ticked in the file that holds them, and no file outside it can be asked for", async () => {
  const here = folder({
    'private.md': '# Private\n',
    'openspec/changes/add-gate/proposal.md': '# Add a gate\n\n- [ ] No task\n',
    'openspec/changes/add-gate/tasks.md': '- [ ] 1.1 Dig\n',
  });
  const { read } = await serving(here);
  const show = (file) => read('record', { ref: 'openspec:add-gate', file });
  const [main, tasks] = [await show('../../../private.md'), await show('tasks.md')];
  expect([main.siblings, main.file]).toEqual([['tasks.md'], undefined]);
  expect(main.parts[0].html).toContain('<input type="checkbox" disabled aria-label="No task">');
  expect(tasks.parts[0].html).toContain('data-box="1" aria-label="1.1 Dig"');
});

test('a card is edited by its long fields, and a list keeps its commas and ticks', async () => {
  const here = folder();
  await here.create('task', 'Paint', { description: 'Green', subtasks: ['Sand, then dust', 'Prime'] });
  await here.edit('task:1', { tick: [2] });
  const { read, write } = await serving(here);
  const [{ editables }] = (await read('record', { ref: 'task:1' })).parts;
  const { field, text, value } = editables.find(({ label }) => label === 'Subtasks');
  await write('edit', {
    ref: 'task:1',
    fields: { [field]: `${text}Coat` },
    expected: { fields: { [field]: value } },
  });
  expect(here.read('kanban.md')).toContain('- [ ] Sand, then dust\n- [x] Prime\n- [ ] Coat\n');
});

test('the filter takes words and conditions, and a long column still shows the card that was moved', async () => {
  const here = folder();
  await here.plan([
    { kind: 'task', title: 'Paint the gate', priority: 'Low' },
    { kind: 'task', title: 'Oil the gate', priority: 'Critical' },
    { kind: 'task', title: 'Sweep', priority: 'High' },
  ]);
  const { read } = await serving(here);
  const table = (query) => read('table', { kind: 'task', all: false, limit: 9, ...query });
  expect(titles((await table({ where: 'gate priority>=High' })).groups[0].rows)).toEqual(['Oil the gate']);
  expect((await table({ where: 'colour=red' })).error.message).toContain("Unknown field 'colour'");
  expect(await table({ group: 'priority', limit: 2 })).toMatchObject({
    groups: [{ name: 'Critical' }, { name: 'High' }],
    total: 3,
    hasMore: true,
  });
  const [todo] = (await read('board', { kind: 'task', limit: 1, keep: 'task:TASK-003' })).columns;
  expect([todo.count, titles(todo.cards)]).toEqual([3, ['Sweep', 'Paint the gate']]);
});

test('the overview has what is next, late, blocked, claimed and running, and who did what', async () => {
  const here = folder();
  await here.plan([
    { kind: 'task', title: 'Late', due: '2020-01-01' },
    { kind: 'task', title: 'Taken' },
    { kind: 'task', title: 'Waiting' },
    { kind: 'run', title: 'Build' },
  ]);
  await here.link('task:3', 'depends_on', 'task:2');
  await here.move('build', 'PLAN');
  await claimRecord(here.open(), 'task:2', { actor: 'bot' });
  const { next, overdue, blocked, claims, running, activity, graph } = await (await serving(here)).read(
    'overview',
  );
  expect([next.rows, overdue.rows, blocked.rows, claims, graph.nodes].map(titles)).toEqual([
    ['Late'],
    ['Late'],
    ['Waiting'],
    ['Taken'],
    ['Waiting', 'Taken'],
  ]);
  expect([blocked.rows[0].reason, claims[0].claim.actor]).toEqual(['Waits for TASK-002', 'bot']);
  expect(running[0].steps.find(({ mark }) => mark === 'current').name).toBe('PLAN');
  expect(activity[0]).toMatchObject({
    actor: 'bot',
    phrases: [{ text: 'Claimed ' }, { text: 'Taken', ref: 'task:TASK-002' }, {}],
  });
});

test("a record's history follows its file through a rename, and has git's commits", async () => {
  const here = folder(CHORES);
  here.git('init');
  here.git('add', '.');
  here.git('commit', '-m', 'Begin');
  const { read, write } = await serving(here);
  await write('edit', { ref: GATE.ref, note: 'Hello' });
  await here.create('chore', 'Sweep');
  expect((await read('history', { ref: GATE.ref })).activity.map(({ via }) => via)).toEqual(['web', 'git']);
  const { ref } = await write('edit', { ref: GATE.ref, fields: { title: 'Grease' } });
  expect([ref, (await read('history', { ref })).activity.map(({ step }) => step)]).toEqual([
    'chore:grease',
    [3, 1],
  ]);
});

test('every built-in kind has a form that says what it still needs', async () => {
  const here = folder();
  const { read } = await serving(here);
  for (const { name: kind } of listKinds(here.open()).kinds.filter(({ generator }) => !generator)) {
    const { fields } = await read('form', { kind });
    const { errors, needed } = await read('preview', { kind, answers: {} });
    expect([fields[0].name, errors.title, needed[0]], kind).toEqual(['title', 'This is needed.', 'title']);
  }
  expect(here.files()).toEqual([]);
});

test('a folder that a kind has only just been given is followed', async () => {
  const here = folder();
  const { read, until } = await serving(here);
  const shows = (title) => until(async () => (await read('record', { ref: 'adr:1' })).title === title);
  const write = (title) =>
    here.write({ 'doc/architecture/decisions/0001-hens.md': `# 1. ${title}\n\n## Status\n\nAccepted\n` });
  await read('changes', { since: (await read('changes')).version });
  write('Keep hens');
  await shows('Keep hens');
  write('Keep ducks');
  await shows('Keep ducks');
});

test('the board in a terminal has every state, and fits', async () => {
  const here = folder({
    ...CHORES,
    'chores/odd.md': '---\ntitle: 門を直す and a long tail of words\nstatus: odd\n---\n',
  });
  await here.create('chore', 'Sweep');
  const board = getBoard(here.open(), { limit: 1 });
  expect(forTerminal(boardView(board, 50), false).split('\n')).toEqual([
    'Waiting (2)                Stuck (0)   Checked (0)',
    '────────────────────────   ─────────   ───────────',
    'Oil the gate',
    'chore:oil-the-gate',
    '',
    'and 1 more',
    '',
    'Odd (1)',
    '─'.repeat(44),
    '門を直す and a long tail of words',
    'chore:odd',
  ]);
  expect(getBoard(here.open(), { kind: 'chore', where: 'room=Yard' }).columns[0].count).toBe(1);
  expect(() => getBoard(folder().open())).toThrow('No record here has a state');
});
