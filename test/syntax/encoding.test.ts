import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const board = (...title) =>
  folder({
    'kanban.md': Buffer.concat(['## To Do\n### TASK-1 | ', ...title, '\n'].map((part) => Buffer.from(part))),
  });

test.each([
  ['Windows-1250', [[0x5a, 0xb3, 0x6f, 0x74, 0x79]]],
  ['Windows-1251', [[0xc4, 0xe0, 0xeb, 0xe0]]],
  ['Windows-1252', ['Caf', [0xe9]]],
  ['GBK', [[0xc1, 0xa9, 0xb3, 0xc1, 0xb8, 0xd9]]],
  ['Shift JIS', [[0x83, 0x48, 0x83, 0x55]]],
  ['damaged UTF-8', ['Dödô ', [0xeb]]],
])('%s is a warning, and is not guessed at', (_name, title) => {
  const here = board(...title);
  expect([here.titles(), here.warnings()]).toEqual([
    [],
    [{ path: 'kanban.md', line: 2, message: 'It is not UTF-8 text. Save it as UTF-8' }],
  ]);
});

test('a replacement character that is really there is text', () => {
  expect(board('Caf\ufffd').titles()).toEqual(['Caf\ufffd']);
});

test('no-break spaces, as pasted from a page, hide no entry', () => {
  const here = folder({
    'kanban.md': '## To Do\n### TASK-1 | a\n###\xa0TASK-2\xa0|\xa0b\n',
    'TODOS.md': '-\xa0[\xa0]\xa0c\n',
  });
  expect(here.titles(undefined, { all: false })).toEqual(['c', 'a', 'b']);
});

test('an edit by hand shows in a large file whose size is the same', () => {
  const board = (last) =>
    `## To Do\n\n### TASK-001 | Long\n\n${'words\n'.repeat(30_000)}\n### TASK-002 | ${last}\n`;
  const here = folder({ 'kanban.md': board('Before') });
  expect(here.titles('task')).toEqual(['Long', 'Before']);
  here.write({ 'kanban.md': board('Latest') });
  expect(here.titles('task')).toEqual(['Long', 'Latest']);
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
])('a large file in %s reads as a small one does, and is refused for a NUL', (_name, save) => {
  const text = `## To Do\n\n### TASK-1 | Long\n\n${'words\n'.repeat(30_000)}\n### TASK-2 | Café\n`;
  expect(folder({ 'kanban.md': save(text) }).titles('task')).toEqual(['Long', 'Café']);
  expect(folder({ 'kanban.md': save(`${text}\0`) }).warnings('task')[0].message).toContain('NUL');
});
