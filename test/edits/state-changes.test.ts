import { expect, test } from 'vitest';
import { folder, TODAY } from '../support/folder.ts';

test.each([
  { section: 'Status', body: 'Rejected' },
  { section: 'status', body: 'Withdrawn' },
  { section: 'Status', replace: 'Accepted', with: 'Rejected' },
  { body: '## Status\n\nRejected\n\n## Context\n\nNo.' },
])('no edit of the text changes a state: %o', async (edit) => {
  const here = folder();
  await here.create('adr', 'Tea', { state: 'accepted' });
  await here.create('adr', 'Coffee', { state: 'accepted', supersedes: '1' });
  const before = here.snapshot();
  await expect(here.edit('adr:2', edit)).rejects.toThrow('would change the state of adr:0002');
  expect(here.snapshot()).toEqual(before);
});

test('a status may be reworded, but a second place may not contradict the first', async () => {
  const here = folder({
    'docs/adr/0001-tea.md':
      '---\nstatus: accepted\n---\n# Tea\n\n## Status\n\nAccepted\n\n## Context\n\nThirst.\n',
  });
  await expect(here.edit('adr:1', { section: 'Status', body: 'Rejected' })).rejects.toThrow(
    'move adr:0001 rejected',
  );
  expect((await here.edit('adr:1', { section: 'Status', body: 'Accepted by all' })).state).toBe('accepted');
});

const CHORE = `description: A chore
path: "chores/{{slug}}.md"
fields:
  title: { type: text, required: true }
  checker: { type: text }
  finished: { type: date, input: false }
  edits: { type: number, input: false }
states:
  open: { boxes: none }
  begun: { boxes: some, means: active }
  complete: { boxes: all, closed: true, stamp: finished }
rules:
  - { entering: complete, require: checker!= }
effects:
  - { on: update, count: edits }
`;

test('an edit that changes a state through its boxes is a move, with its rules and dates', async () => {
  const here = folder({
    '.docketry/templates/chore/kind.yaml': CHORE,
    'chores/gate.md': '---\ntitle: Gate\n---\n- [x] Oil\n- [ ] Hang\n',
  });
  for (const edit of [{ tick: [2] }, { replace: '[ ]', with: '[x]' }, { body: '- [x] Oil' }])
    await expect(here.edit('chore:gate', edit)).rejects.toThrow('cannot move to complete');
  expect(await here.edit('chore:gate', { tick: [2], fields: { checker: 'ana' } })).toMatchObject({
    state: 'complete',
    fields: { finished: TODAY, edits: 1 },
  });
});

test('a nested item that is ticked through its parent is moved', async () => {
  const here = folder({ 'TODO.md': '- [ ] Garden\n  - [ ] Water 🔁 every day 📅 2031-01-01\n' });
  await here.edit('Garden', { tick: [1] });
  expect(here.read('TODO.md')).toBe(
    `- [ ] Garden\n  - [ ] Water 🔁 every day 📅 2031-01-02\n  - [x] Water 🔁 every day 📅 2031-01-01 ✅ ${TODAY}\n`,
  );
});

test('a refusal offers only the states that the record can have', async () => {
  const here = folder();
  await here.create('track', 'Crash', { type: 'bug' });
  const forBug = /Valid states: to-do, in-progress, in-review, changes-requested, approved, done$/;
  await expect(here.move('Crash', 'wontfix')).rejects.toThrow(forBug);
  await expect(here.set('Crash', { state: 'wontfix' })).rejects.toThrow(forBug);
  await expect(here.create('track', 'Leak', { type: 'bug', state: 'wontfix' })).rejects.toThrow(forBug);
  await here.create('todo', 'Oil', { category: 'shed' });
  await expect(here.move('Oil', 'wontfix')).rejects.toThrow(/Valid states: new, ready$/);
  await here.create('issue', 'Roof');
  await expect(here.move('Roof', 'done')).rejects.toThrow('comes from its checkboxes');
});

test('a ref into a file that cannot be read names the file and the cause', async () => {
  const here = folder();
  for (const title of ['Oil', 'Hang']) await here.create('task', title);
  await here.move('task:2', 'archived');
  here.write({ 'kanban.md': `${here.read('kanban.md')}\0` });
  const message = expect.stringMatching(/kanban\.md: .*NUL/);
  await expect(here.move('task:1', 'done')).rejects.toMatchObject({ code: 'unreadable', message });
  await expect(here.remove('Oil')).rejects.toMatchObject({ code: 'not-found', message });
});
