// A `---` on a board is a rule to its author, even where Markdown reads it as the underline of a heading.
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const [A, B] = ['### TASK-001 | A\n', '### TASK-002 | B\n'];
const tidy = (text) => text.replace(/^\*\*(Started|Finished).*\n|^<!--.*\n\n?/gm, '');

test.each([
  ['hashes', '## To Do\n', '## Done\n'],
  ['long underlines', 'To Do\n-----\n', 'Done\n----\n'],
])('on a board with %s, the text and its rule go with the card', async (_what, todo, done) => {
  for (const last of ['Text', 'Two words', 'A sentence.', '- [ ] box'])
    for (const rest of ['', `${B}\n`]) {
      const card = `${A}\n${last}\n---\n`;
      const here = folder({ 'kanban.md': `# Board\n\n${todo}\n${card}\n${rest}${done}` });
      expect(new Set(here.list('task').map(({ state }) => state)).size).toBe(1);
      await here.move('task:1', 'done');
      expect(tidy(here.read('kanban.md'))).toBe(`# Board\n\n${todo}\n${rest}${done}\n${card}`);
    }
});

test('they go to the archive and back', async () => {
  const here = folder({ 'kanban.md': `## To Do\n\n${A}\nText\n---\n\n${B}\nMore\n---\n\n## Done\n` });
  for (const state of ['archived', 'done'])
    for (const ref of ['task:1', 'task:2']) await here.move(ref, state);
  expect(tidy(here.read('kanban.md'))).toBe(`## To Do\n\n## Done\n\n${A}\nText\n---\n\n${B}\nMore\n---\n`);
});

test.each([
  ['between two cards goes with the first', `${A}\n---\n\n${B}\n`, `${B}\n## Done\n\n${A}\n---\n`],
  ['that ends a column stays', `${A}\n---\n\n`, `---\n\n## Done\n\n${A}`],
])('a rule %s', async (_what, cards, expected) => {
  const here = folder({ 'kanban.md': `## To Do\n\n${cards}## Done\n` });
  await here.move('task:1', 'done');
  expect(tidy(here.read('kanban.md'))).toBe(`## To Do\n\n${expected}`);
});

test.each([
  ['is a usual name', '## To Do\n', 'Blocked'],
  ['is listed', '## Configuration\n\n**Columns**: To Do (todo) | Icebox (icebox)\n\n## To Do\n', 'Icebox'],
  ['is drawn as the first one', 'To Do\n---\n', 'Icebox'],
])('an underlined word is a column if it %s', (_what, top, name) => {
  const here = folder({ 'kanban.md': `${top}\n${A}\n${name}\n---\n\n${B}` });
  expect(here.show('task:2').state).toBe(name.toLowerCase());
});
