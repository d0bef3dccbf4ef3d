// When a record's number changes, so does everything that was derived from it.
import { expect, test } from 'vitest';
import { repository } from '../merge/branches.ts';
import { folder } from '../support/folder.ts';

const renumber = (here, ref) => here.rename(ref, undefined, { renumber: true });

test('mentions, attachments and translations follow', async () => {
  const notes = (n) =>
    `[[000${n}-tea|ADR-000${n}]], [ADR-000${n}][t], ADR ${n} and [[adr:${n}]], not ADR-10 or https://example.com/ADR-0001.\n\n[t]: docs/adr/000${n}-tea.md\n`;
  const tea = (n) => `# ADR-000${n}: Tea\n\n![Pot](000${n}-diagrams/pot.png)\n`;
  const here = folder({
    'docs/adr/0001-tea.md': tea(1),
    'docs/adr/0001-tea.fr.md': tea(1),
    'docs/adr/0001-diagrams/pot.png': 'png',
    'docs/adr/0002-jam.md': '# ADR-0002: Jam\n',
    'notes.md': notes(1),
  });
  await renumber(here, 'adr:1');
  expect(here.snapshot()).toMatchObject({
    'docs/adr/0003-tea.md': tea(3),
    'docs/adr/0003-tea.fr.md': tea(3),
    'docs/adr/0003-diagrams/pot.png': 'png',
    'notes.md': notes(3),
  });
});

test('of two with one number, only the words of links to the renumbered one follow', async () => {
  const notes = (n) =>
    `[[000${n}-tea|ADR-000${n}]], [ADR-000${n}][t] and ADR-0001.\n\n[t]: docs/adr/000${n}-tea.md\n`;
  const here = folder({
    'docs/adr/0001-tea.md': '# Tea\n',
    'docs/adr/0001-jam.md': '# Jam\n',
    'notes.md': notes(1),
  });
  await renumber(here, 'docs/adr/0001-tea.md');
  expect(here.read('notes.md')).toBe(notes(2));
});

test("a feature's files name its new branch", async () => {
  const here = folder({
    'specs/001-bell/spec.md': '# Bell\n\n**Feature Branch**: `001-bell`\n',
    'specs/001-bell/plan.md': '# Plan\n\nSee /specs/001-bell/.\n',
  });
  await renumber(here, 'speckit:1');
  expect(
    Object.values(here.snapshot())
      .join('')
      .match(/\d+-bell/g),
  ).toEqual(['002-bell', '002-bell']);
});

test.each(['rename', 'merge'])('subtasks follow their parent in a %s', async (how) => {
  const here = repository();
  const glue = async () => {
    await here.create('backlog', 'Glue');
    await here.create('backlog', 'Spread', { parent: '1' });
  };
  if (how === 'rename') await glue().then(() => renumber(here, 'backlog:1'));
  else await here.diverge(() => here.create('backlog', 'Nail'), glue).then(() => here.join() && here.fix());
  expect(here.show('Spread')).toMatchObject({ id: 'TASK-2.1', fields: { parent: 'TASK-2' } });
});

test('a link follows an entry whose words hold the number', async () => {
  const here = repository({ 'TODO.md': '- [ ] Rest\n' });
  await here.install();
  const glue = async () => {
    await here.create('task', 'Glue');
    await here.create('checkbox', 'TASK-001');
    await here.link('task:1', 'related', 'TODO.md:2');
  };
  await here.diverge(() => here.create('task', 'Nail'), glue);
  here.join();
  expect((await here.fix()).findings).toEqual([]);
  expect(here.show('Glue').links.out.map(({ ref }) => here.show(ref).title)).toEqual(['TASK-002']);
});
