import { describe, expect, test } from 'vitest';
import { updateRecords } from '../../src/index.ts';
import { folder, SAVED_AS } from '../support/folder.ts';

const PATH = 'docs/adr/0001-tea.md';
const adr = (context) =>
  `# Tea\n\n## Status\n\nAccepted\n\n## Context\n\n${context}\n\n## Decision\n\nTea.\n`;

describe('append', () => {
  test.each([
    ['Old.', 'New.', 'Old.\n\nNew.'],
    ['* a\n  more', '- b\n- c', '* a\n  more\n* b\n* c'],
    ['- a\n\n- b', '- c', '- a\n\n- b\n\n- c'],
    ['- a', '  - under a', '- a\n  - under a'],
    ['8) a\n9) b', '1. c\n   more', '8) a\n9) b\n10) c\n    more'],
    ['1. a\n1. b', '3. c', '1. a\n1. b\n1. c'],
    ['- a', 'Words.', '- a\n\nWords.'],
    ['| a |\n| - |\n| b |', '| c |', '| a |\n| - |\n| b |\n| c |'],
    ['Old.\n\n### Part\n\nIts own.', 'New.', 'Old.\n\nNew.\n\n### Part\n\nIts own.'],
    ['### Part\n\nIts own.', 'New.', 'New.\n\n### Part\n\nIts own.'],
    ['### One\n\nA.', '### Two\n\nB.', '### One\n\nA.\n\n### Two\n\nB.'],
    [
      'Old [a].\n\n[a]: https://example.com\n\n---',
      'New.',
      'Old [a].\n\nNew.\n\n[a]: https://example.com\n\n---',
    ],
  ])('to %j, %j goes on in its manner', async (old, append, after) => {
    const here = folder({ [PATH]: adr(old) });
    const { sections } = await updateRecords(here.open(), 'adr:1', { section: 'context', append });
    expect(here.read(PATH)).toBe(adr(after));
    expect(sections).toEqual([{ ref: 'adr:0001', action: 'append', section: 'Context' }]);
  });

  test.each(Object.keys(SAVED_AS))(
    'with no section it goes above the footer, in a file saved with %s',
    async (habit) => {
      const footer = '\n_Last updated in May_\n';
      const here = folder({ [PATH]: SAVED_AS[habit](adr('Old.') + footer) });
      const { sections } = await updateRecords(here.open(), 'adr:1', { append: 'Green.' });
      expect(here.bytes(PATH)).toEqual(SAVED_AS[habit](`${adr('Old.')}\nGreen.\n${footer}`));
      expect(sections[0].section).toBe('Decision');
    },
  );

  test('a new todo that gets text is ready', async () => {
    const here = folder();
    await here.create('todo', 'Gate', { category: 'yard' });
    expect((await here.edit('Gate', { section: 'Tasks', append: '- [ ] Oil it' })).state).toBe('ready');
  });
});

describe('replace', () => {
  test('only the one place changes, and the new text is taken literally', async () => {
    const here = folder({ [PATH]: adr('Tea is\ncheap.\n\n```js\nx\n```') });
    await here.edit('adr:1', { replace: 'is\r\ncheap', with: 'costs $& $1' });
    await here.edit('adr:1', { replace: '```js', with: '```ts' });
    await here.edit('adr:1', { section: 'Context', replace: 'Tea ', with: '' });
    expect(here.read(PATH)).toBe(adr('costs $& $1.\n\n```ts\nx\n```'));
  });

  test.each([
    [{ replace: 'Tea', with: 'x' }, /in 3 places.*\n {2}1 {2}# Tea\n {2}9 /],
    [{ replace: 'tea  IS', with: 'x' }, 'other capitals, spaces or line breaks'],
    [{ replace: 'cheap', with: 'x', section: 'Decision' }, "not in the section 'Decision'"],
    [{ replace: 'Accepted', with: 'Rejected' }, 'Use move'],
    [{ replace: '# Tea', with: '# Coffee' }, 'Use rename'],
    [{ replace: 'cheap.', with: '\n```' }, 'leave a code fence'],
    [{ replace: 'cheap' }, 'parameter: with'],
    [{ with: 'cheap' }, 'parameter: replace'],
    [{ append: 'a', body: 'b' }, 'only one of'],
    [{ body: '' }, 'parameter: section'],
    [{ body: '---\na: b\n---\nText.' }, 'front matter'],
    [{ body: '# Tea\n\n## Status\n\nRejected' }, 'Use move'],
  ])('%j is refused', async (edit, message) => {
    const here = folder({ [PATH]: adr('Tea is cheap.') });
    await expect(here.edit('adr:1', edit)).rejects.toThrow(message);
    expect(here.read(PATH)).toBe(adr('Tea is cheap.'));
  });
});

describe('a whole body', () => {
  test('the title and the status stay, and a notice names what went', async () => {
    const here = folder({ [PATH]: adr('Old.') });
    const { notices } = await updateRecords(here.open(), 'adr:1', { body: '## Context\n\nNew.' });
    expect(here.read(PATH)).toBe('# Tea\n\n## Status\n\nAccepted\n\n## Context\n\nNew.\n');
    expect(notices).toEqual([expect.stringContaining("'Decision'")]);
  });

  test('front matter, labels and the definitions in use stay', async () => {
    const head =
      '---\n# mine\ntags: [a]\n---\n\n# Tea\n\n* Status: accepted\n* Deciders: Ann\n* Date: 2031-01-01\n\n';
    const here = folder({
      [PATH]: `${head}Old [a] [b].\n\n[a]: https://a.example\n[b]: https://b.example\n`,
    });
    await here.edit('adr:1', { body: 'New [b].' });
    expect(here.read(PATH)).toBe(`${head}New [b].\n\n[b]: https://b.example\n`);
  });

  test('the body that show gives can be changed and sent back', async () => {
    const here = folder({ [PATH]: adr('Old.') });
    await here.edit('adr:1', { body: here.show('adr:1').body.replace('Old', 'New') });
    expect(here.read(PATH)).toBe(adr('New.'));
  });
});

test("a card's description, subtasks and parts can each be added to and reworded", async () => {
  const here = folder();
  await here.create('task', 'Gate', { description: 'It creaks.', subtasks: ['Oil it', 'Shut it'] });
  await here.edit('task:1', { tick: [1], fields: { result: '- Oiled' } });
  const before = here.read('kanban.md');
  await here.edit('task:1', { section: 'description', append: '## Loudly' });
  await here.edit('task:1', { replace: 'creaks', with: 'groans' });
  await here.edit('task:1', { replace: 'Oil it', with: 'Grease it' });
  await here.edit('task:1', { add: { subtasks: 'Paint it, twice' } });
  await here.edit('task:1', { section: 'Result', append: '- Shut' });
  await here.edit('task:1', { section: '**Tests performed**', append: 'None.' });
  expect(here.read('kanban.md')).toBe(
    before
      .replace('It creaks.', 'It groans.\n\n\\## Loudly')
      .replace('Oil it', 'Grease it')
      .replace('Shut it', 'Shut it\n- [ ] Paint it, twice')
      .replace('- Oiled', '- Oiled\n- Shut\n\n**Tests performed**:\nNone.'),
  );
  await here.edit('task:1', { section: 'Notes', append: 'Seen.' });
  expect(here.read('kanban.md')).toContain('**Notes**:\nSeen.\n\n**Result**:');
  await expect(here.edit('task:1', { section: 'Subtasks', append: 'x' })).rejects.toThrow('subtasks+=');
  await expect(here.edit('task:1', { replace: 'Medium', with: 'Low' })).rejects.toThrow('priority=');
});
