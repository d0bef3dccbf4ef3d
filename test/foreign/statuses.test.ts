// The ways in which people write a decision's status, date and title.
import { expect, test } from 'vitest';
import { folder, TODAY } from '../support/folder.ts';

const ADR = 'docs/adr/0001-tea.md';
const file = (status) => `# Tea\n\n${status}\n\n## Context\n\nRejected by some. Status: unclear.\n`;
const section = (lines) => `## Status\n\n${lines}`;

async function expectMove(before, after) {
  const here = folder({ [ADR]: file(before) });
  expect(here.show('adr:1').state).toBe('accepted');
  await here.move('adr:1', 'deprecated');
  expect(here.read(ADR)).toBe(file(after));
  expect(here.show('adr:1').state).toBe('deprecated');
}

test.each([
  '**Status:** Accepted | **Date:** 2031-03-02',
  '**Date:** 2031-03-02 · **Status:** Accepted · **By:** all',
  'Date: 2031-03-02 | Status: Accepted',
  '**Status:** Accepted | Date: 2031-03-02',
  '**Status:** Accepted  \n**Date:** 2031-03-02',
  '**Status:** Accepted<br>\n**Date:** 2031-03-02',
  '**Status:** Accepted\n**Date:** 2031-03-02\n---',
  '| Status | Accepted |\n| --- | --- |\n| Date | 2031-03-02 |',
  '| | |\n|-|-|\n| **Status** | Accepted |\n| Date | 2031-03-02 |',
  '| Field | Value |\n|-|-|\n| Date | 2031-03-02 |\n| Status: | Accepted |',
  '| Status | Date | By |\n|-|-|-|\n| Accepted | 2031-03-02 | a \\| b |',
  section('| Date | Status |\n|-|-|\n| 2031-03-02 | Accepted |'),
  '## Metadata\n\n- Status: Accepted\n- Date: 2031-03-02',
  '## Status: Accepted\n\n## Date: 2031-03-02',
  'Status: Accepted\tDate: 2031-03-02',
  '*Status: Accepted — Date: 2031-03-02*',
  'Status - Accepted\n\nDate - 2031-03-02',
])('the status and the date in %j are read, and one word changes', async (before) => {
  expect(folder({ [ADR]: file(before) }).show('adr:1').fields.date).toBe('2031-03-02');
  await expectMove(before, before.replace('Accepted', 'Deprecated'));
});

test.each([
  '> **Status:** Accepted',
  '**Status**\nAccepted',
  '**Status**\n\nAccepted',
  '**Status** Accepted',
  '**Status: Accepted**',
  '*Status: Accepted*',
  'Status:: Accepted',
  '**Decision status:** Accepted',
  section('### Accepted'),
  section('<span style="color:green">Accepted</span>'),
  'Status : Accepted',
  'Status:Accepted',
  'Status:\nAccepted',
  '### Status — Accepted',
  '<b>Status:</b> Accepted',
  '_Status_: Accepted',
  '1. __Status:__ `Accepted`',
  '- ステータス: Accepted',
  '- Status: **Accepted**',
  '## Statut\n\nAccepted',
  'Status\n------\n\nAccepted',
  section('**Accepted**'),
  section('Accepted\n---'),
  section('<!-- Proposed,\nor Accepted -->\n\nAccepted'),
])('the status in %j changes where it is', (before) =>
  expectMove(before, before.replace(/Accepted(?! -->)/, 'Deprecated')),
);

test.each([
  ['~~Proposed~~ Accepted', '~~Proposed~~ ~~Accepted~~ Deprecated'],
  ['~~Proposed~~\n\nAccepted', '~~Proposed~~\n\nDeprecated'],
  ['Proposed → Accepted', 'Proposed → Accepted → Deprecated'],
  ['- [ ] Proposed\n- [x] Accepted\n- [ ] Deprecated', '- [ ] Proposed\n- [ ] Accepted\n- [x] Deprecated'],
  ['- [x] Proposed\n- [x] Accepted', '- [ ] Proposed\n- [ ] Accepted\n- [x] Deprecated'],
  [
    '- 2021-01-01: Proposed\n- 2021-02-01: Accepted',
    `- 2021-01-01: Proposed\n- 2021-02-01: Accepted\n- ${TODAY}: Deprecated`,
  ],
  [
    '- 2021-02-01 Accepted\n- 2021-01-01 Proposed',
    `- ${TODAY} Deprecated\n- 2021-02-01 Accepted\n- 2021-01-01 Proposed`,
  ],
  [
    '* Proposed (2021-01-01)\n* Accepted (2021-02-01)',
    `* Proposed (2021-01-01)\n* Accepted (2021-02-01)\n* Deprecated (${TODAY})`,
  ],
  [
    '| Date | Status |\n|-|-|\n| 2021-01-01 | Proposed |\n| 2021-02-01 | Accepted |',
    `| Date | Status |\n|-|-|\n| 2021-01-01 | Proposed |\n| 2021-02-01 | Accepted |\n| ${TODAY} | Deprecated |`,
  ],
  ['Proposed | **Accepted** | Deprecated', 'Proposed | Accepted | **Deprecated**'],
  [
    '- 2091-02-01 Accepted\n- 2091-01-01 Proposed',
    `- ${TODAY} Deprecated\n- 2091-02-01 Accepted\n- 2091-01-01 Proposed`,
  ],
  ['Accepted by Ann', 'Deprecated (was: Accepted by Ann)'],
  [
    'Accepted by the board, after\na long debate.',
    'Deprecated (was: Accepted by the board, after\na long debate.)',
  ],
])('the history in %j is kept', (before, after) => expectMove(section(before), section(after)));

test('a history whose dates lie ahead still ends in the new state', () =>
  expectMove(
    section('- 2091-01-01: Proposed\n- 2091-02-01: Accepted'),
    section(`- 2091-01-01: Proposed\n- 2091-02-01: Accepted\n- ${TODAY}: Deprecated`),
  ));

test.each([
  ['Reverted by vote 12', 'reverted'],
  ['On hold, until May', 'on-hold'],
  ['Partly superseded', 'partly-superseded'],
  ['Accepted\n\nSuperseded by [2. Milk](0002-milk.md)', 'superseded'],
  ['Accepted\n\nSuperseded by: none', 'accepted'],
  ['Proposed (2031-01-01), Accepted (2031-02-01)', 'accepted'],
  ['This ADR was accepted in May.', 'accepted'],
  ['Acceptée', 'accepted'],
  ['承認済み', 'accepted'],
])('the status %j is the state %s', (status, state) => {
  expect(folder({ [ADR]: file(section(status)) }).show('adr:1').state).toBe(state);
});

test("a state that is in use is accepted, and a state is written in the log's own word", async () => {
  const here = folder({
    [ADR]: file('Status: IMPLEMENTED in May'),
    'docs/adr/0002-b.md': file('Status: Proposed'),
  });
  await here.move('adr:2', 'implemented');
  expect(here.read('docs/adr/0002-b.md')).toMatch(/Status: Implemented\n/i);
  await expect(here.move('adr:2', 'shipped')).rejects.toThrow('Also in use: implemented');

  const dutch = folder({ [ADR]: '---\nstatus: geaccepteerd\n---\n# Thee\n' });
  await dutch.move('adr:1', 'vervangen');
  expect(dutch.read(ADR)).toBe('---\nstatus: vervangen\n---\n# Thee\n');
  expect(dutch.read((await dutch.create('adr', 'Koffie')).path)).toContain('status: voorgesteld\n');
});

test.each([
  ['---\ntitle: "1. Tea"\n---\n# 1. Tea\n', '---\ntitle: "1. Milk"\n---\n# 1. Milk\n'],
  ['# **ADR-001: Tea**\n', '# **ADR-001: Milk**\n'],
  ['# ADR #1 – Tea {#adr-1}\n', '# ADR #1 – Milk {#adr-1}\n'],
  ['## ADR 1: Tea\n', '## ADR 1: Milk\n'],
  ['---\ntitle: Tea\n---\n# Why we chose it\n', '---\ntitle: Milk\n---\n# Why we chose it\n'],
  ['# 1 Tea\n', '# 1 Milk\n'],
  ['# [ADR-0001] Tea #\n', '# [ADR-0001] Milk #\n'],
  ['0001 - Tea\n===\n', '0001 - Milk\n===\n'],
  ['# Architecture Decision Record: Tea\n', '# Architecture Decision Record: Milk\n'],
  ['# Summary\n\nx\n\n# Motivation\n', '# Summary\n\nx\n\n# Motivation\n'],
])('the title of %j is Tea, and a rename keeps what is around it', async (before, after) => {
  const here = folder({ [ADR]: before });
  expect(here.titles('adr')).toEqual(['Tea']);
  expect((await here.rename('adr:1', 'Milk')).title).toBe('Milk');
  expect(here.files().map(here.read)).toEqual([after]);
  expect(here.files()).toEqual(['docs/adr/0001-milk.md']);
});

test('a heading that the neighbours share is no title, and a number that the name repeats is part of one', () => {
  const here = folder({
    [ADR]: '# In brief\n',
    'docs/adr/0002-milk.md': '# In brief\n',
    'docs/adr/0003-3-ways.md': '# 3 ways\n',
  });
  expect(here.titles('adr')).toEqual(['Tea', 'Milk', '3 ways']);
});

test.each([
  '26/03/2018',
  '03/26/2018',
  '26.3.2018',
  '2018/3/26',
  '26 March 2018',
  'Monday, March 26th, 2018',
  '26-Mar-2018',
  '26 mars 2018',
  '2018年3月26日',
  '2018-03-26 14:05',
])('%j is a date', async (typed) => {
  const here = folder({ [ADR]: file(`Date: ${typed}`) });
  expect([here.check(), here.titles('adr', { where: ['date=2018-03-26'] })]).toEqual([[], ['Tea']]);
  const [task] = await here.plan([{ kind: 'task', title: 'T', due: typed }]);
  expect(task.fields.due).toBe('2018-03-26');
});

test("only a form that could be two dates is ambiguous, and a new project's due date is strict", async () => {
  const here = folder();
  await expect(here.create('task', 'T', { due: '03/04/2031' })).rejects.toThrow('ambiguous');
  await expect(here.create('task', 'T', { due: '30 February 2031' })).rejects.toThrow('Expected YYYY-MM-DD');
  expect((await here.create('task', 'T', { due: '04/04/2031' })).fields.due).toBe('2031-04-04');
  await expect(here.project('P', { due: '2031/3/4' })).rejects.toThrow("Expected YYYY-MM-DD, got '2031/3/4'");
  await here.project('P');
  expect((await here.set('project:p', { due: '2031/3/4' })).fields.due).toBe('2031-03-04');
});

test('the date in a name is an id, which another date leaves alone', async () => {
  const here = folder({ 'docs/adr/20310101-tea.md': file('- Status: accepted\n- Date: 2031-02-02') });
  expect(here.check()).toEqual([]);
  expect(await here.set('20310101-tea', { date: '2031-03-03' })).toMatchObject({
    path: 'docs/adr/20310101-tea.md',
    fields: { date: '2031-03-03' },
  });
});

test("an option's own Status section is not the record's", async () => {
  const options = '\n\n## Options\n\n### A\n\n#### Status\n\nRejected';
  await expectMove(`**Status:** Accepted${options}`, `**Status:** Deprecated${options}`);
});

test('a date is read before a remark, which outlasts it', async () => {
  const here = folder({ [ADR]: file('* Date: 2031-03-02 (after the outage)') });
  expect(here.show('adr:1').fields.date).toBe('2031-03-02');
  await here.set('adr:1', { date: '2031-06-01' });
  expect(here.read(ADR)).toBe(file('* Date: 2031-06-01 (after the outage)'));
});

test.each([
  ['~Proposed~ Accepted', '~Proposed~ ~Accepted~ Deprecated'],
  ['<del>Proposed</del> Accepted', '<del>Proposed</del> <del>Accepted</del> Deprecated'],
  ['Proposed 2020-01-01, accepted 2020-02-01', 'Proposed 2020-01-01, accepted 2020-02-01 → deprecated'],
])('the trail %j goes on in its own manner', (before, after) => expectMove(section(before), section(after)));

test('a section is not the title of a record that lacks one', async () => {
  const here = folder({ '.ai-project/todos/001-tea.md': '# Summary\n\nBrew.\n' });
  expect(here.titles('debt')).toEqual(['Tea']);
  const { path } = await here.rename('debt:1', 'Chai');
  expect([here.titles('debt'), here.read(path)]).toEqual([['Chai'], '# Summary\n\nBrew.\n']);
});

test('a badge after a label is read and kept', async () => {
  const text = (state) => `# Tea\n\nStatus: ![status](https://img.shields.io/badge/status-${state}-green)\n`;
  const here = folder({ 'docs/adr/0001-tea.md': text('accepted') });
  expect(here.show('adr:1').state).toBe('accepted');
  await here.move('adr:1', 'deprecated');
  expect(here.read('docs/adr/0001-tea.md')).toBe(text('deprecated'));
});
