// What a user gives is what other readers see.
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { Draft } from '../../src/changes/draft.ts';
import { findRecord } from '../../src/query/find-record.ts';
import { assertRevised } from '../../src/storage/assert-written.ts';
import { folder } from '../support/folder.ts';
import { parse, walk } from '../support/markdown.ts';

const nodesOf = (text, type) => [...walk(parse(text))].filter((node) => node.type === type);
const textOf = (node) => node.value ?? node.children.map(textOf).join('');

describe.each([
  ['track', { type: 'bug' }],
  ['task', {}],
  ['action', { context: 'home' }],
  ['checklist', { owner: 'Ann', note: 'n', section: 'Garden' }],
  ['checkbox', {}],
  ['log', {}],
  ['log', { decision: true }],
])('a fenced block in a %s %j', (kind, answers) => {
  const CODE = '# one\n\\# two\n\n>>> a#b[0]\n--- a/x';
  const body = `Before\n\n\`\`\`sh\n${CODE}\n\`\`\`\n\n# Not a heading`;

  test('is a code block, in a body and in a note, and stays one', async () => {
    const here = folder();
    const { path } = await here.create(kind, 'Crash', { ...answers, body });
    await here.edit(`${kind}:Crash`, { note: '~~~\nthree\n~~~' });
    await here.edit(`${kind}:Crash`, { replace: 'Before', with: 'After' });
    expect(nodesOf(here.read(path), 'code').map(textOf)).toEqual([CODE, 'three']);
    expect(here.read(path)).not.toMatch(/^ *# Not/m);
    expect([here.titles(kind), here.warnings(kind)]).toEqual([['Crash'], []]);
  });

  test('makes no entry, and swallows none if it is left open', async () => {
    const here = folder();
    const entries = '- [ ] x\n- x #bug[id:a]\n- 10:00: x\n### TASK-009 | x\n## 2031-01-01 10:00 — x';
    await here.create(kind, 'One', { ...answers, body: `\`\`\`\n${entries}\n\`\`\`` });
    await here.create(kind, 'Two', { ...answers, body: '```\nopen' });
    await here.create(kind, 'Three', answers);
    expect([here.titles(kind).sort(), here.warnings(kind)]).toEqual([['One', 'Three', 'Two'], []]);
  });
});

test.each(['description', 'spec'])("a fenced block in a card's %s is a code block", async (name) => {
  const here = folder();
  const text = '```\n- [ ] one\n\n# two\n```\nAfter';
  expect((await here.create('task', 'Crash', { [name]: text })).fields[name]).toBe(text);
  expect(nodesOf(here.read('kanban.md'), 'code').map(textOf)).toEqual(['- [ ] one\n\n# two']);
});

describe.each(['grep a\\|b', 'grep a\\\\|b', 'a|b \\'])('the title %s', (title) => {
  test.each([
    ['a link in a row', '| ID | Title | Status |\n| - | - | - |\n| 1 | [Tea](0001-tea.md) | Accepted |\n'],
    ['a cell', '| ID | Title | Status |\n| - | - | - |\n| [1](0001-tea.md) | Tea | Accepted |\n'],
    ['a link in a list', '- [Tea](0001-tea.md)\n'],
    ['a bullet', '- [ADR-0001](0001-tea.md) - Tea\n'],
  ])('stays text as %s of an index', async (_what, index) => {
    const path = 'docs/adr/README.md';
    const here = folder({ 'docs/adr/0001-tea.md': '# Tea\n\n## Status\n\nAccepted\n', [path]: index });
    await here.create('adr', title);
    await here.rename('adr:1', `${title} too`.replace('\\ ', ' '));
    const before = here.read(path);
    await here.fix();
    expect(here.read(path)).toBe(before);
    expect(nodesOf(before, 'text').map((node) => textOf(node).replace(/^ - /, ''))).toContain(title);
    expect(new MarkdownIt().render(before)).toContain(`${title}<`);
    await here.rename('adr:2', 'Jam');
    expect(here.read(path)).toContain('Jam');
  });
});

test.each([
  ['con', 'con-record'],
  ['Café', 'cafe'],
])('the category %s is made as the folder %s', async (category, name) => {
  const here = folder();
  expect((await here.create('todo', 'x', { category })).path).toBe(`docs/agent-todos/${name}/0001_x.md`);
  await here.create('todo', 'y', { category: 'shed' });
  expect((await here.set('todo:y', { category })).path).toContain(`/${name}/`);
});

test('an edit that would change a field which it does not name is refused', async () => {
  const here = folder();
  await here.project('Gate', { due: '2031-01-01' });
  const before = findRecord(new Draft(here.open()), 'project:gate');
  const revise = (fields) => () =>
    assertRevised(
      before,
      { ...before, fields: { ...before.fields, ...fields } },
      { fields: { type: 'habit' } },
    );
  expect(revise({ type: 'habit' })).not.toThrow();
  for (const due of ['2031-02-02', undefined])
    expect(revise({ type: 'habit', due })).toThrow('would also change the due');
});
