// A new decision in a log that has no template.
import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const headings = (text) => text.match(/^#+ .*/gm);
const log = (...bodies) =>
  folder(
    Object.fromEntries(bodies.map((body, at) => [`docs/adr/000${at + 1}-n${at}.md`, `# N${at}\n\n${body}`])),
  );
const THEIRS = '## Context\n\nA.\n\n## Options\n\nB.\n\n## Decision\n\nC.\n\n## Status\n\nAccepted\n';

test('it has the sections that most records share, in their order', async () => {
  const here = log(THEIRS, `${THEIRS}\n## Appendix\n`, THEIRS);
  const { path, state } = await here.create('adr', 'Tea');
  expect(headings(here.read(path))).toEqual([
    '# Tea',
    '## Context',
    '## Options',
    '## Decision',
    '## Status',
  ]);
  expect(state).toBe('proposed');
});

test('a body and a chosen date are all written', async () => {
  const here = log(THEIRS, THEIRS, THEIRS);
  const body = 'Thirst.\n\n## Options\n\nGreen.\n\n## Cost\n\nLow.';
  const { path, fields } = await here.create('adr', 'Tea', { body, date: '2031-03-02' });
  for (const part of ['## Context\n\nThirst.', '## Options\n\nGreen.', '## Cost\n\nLow.'])
    expect(here.read(path)).toContain(part);
  expect(fields.date).toBe('2031-03-02');
});

test("a log of our own keeps the Author's Notes, which accepting has removed from the others", async () => {
  const here = folder();
  for (const title of ['Jam', 'Milk', 'Oats'])
    await here.move((await here.create('adr', title)).path, 'accepted');
  const { path } = await here.create('adr', 'Tea');
  expect(headings(here.read(path))).toContain("## Author's Notes");
});

test("a body's Context fills Context and Problem Statement", async () => {
  const here = folder();
  const text = here.read((await here.create('adr', 'Tea', { body: '## Context\n\nThirst.' })).path);
  expect(text.match(/## Context.*\n\n.*/g)).toEqual(['## Context and Problem Statement\n\nThirst.']);
});

test.each([
  '# ADR \\{ADR-NUMBER\\}: \\{TITLE\\}',
  '# ADR {adr number}: {title}',
  '# ADR \\{number\\}: \\{title\\}',
])('the template %j is filled', async (heading) => {
  const here = folder({
    'docs/adr/adr.template.md': `${heading}\n\n## Status\n\nProposed\n`,
    'docs/adr/adr-001-jam.md': '# ADR 001: Jam\n\n## Status\n\nAccepted\n',
  });
  expect(headings(here.read((await here.create('adr', 'Tea')).path))[0]).toBe('# ADR 002: Tea');
});
