// What a user's kind says beside its fields.
import { describe, expect, test } from 'vitest';
import { createRecord, listDueForReview } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';

const KIND = '.docketry/templates/job/kind.yaml';
const STATES = 'states: { open: {}, quoted: {}, done: { closed: true } }';
const jobs = (yaml, files = {}) =>
  folder({ [KIND]: `description: A job\npath: "jobs/{{slug}}.md"\n${yaml}\n`, ...files });

test('a field chooses the first state', async () => {
  const yaml = 'fields: { stage: { type: start, choices: [open, done] } }';
  const here = jobs(`${STATES}\n${yaml}`);
  const { state, fields } = await here.create('job', 'Paint', { stage: 'done' });
  expect([state, fields.stage]).toEqual(['done', undefined]);
  await expect(here.create('job', 'Sand', { stage: 'quoted' })).rejects.toThrow('open, done');
});

test('a field varies the states', async () => {
  const yaml =
    'fields: { type: { type: choice, choices: { chore: { states: [open, done] }, repair: { states: [quoted] } } } }';
  const here = jobs(`${STATES}\n${yaml}`);
  expect((await here.create('job', 'Gate', { type: 'repair' })).state).toBe('quoted');
  await here.create('job', 'Bins', { type: 'chore' });
  await expect(here.move('Bins', 'quoted')).rejects.toThrow('Valid states: open, done');
});

test("a field takes a default from another tool's file", async () => {
  const yaml = 'config: [/missing.yml, /tool.yml]\nfields: { team: { type: text, setting: project.team } }';
  const here = jobs(yaml, { 'tool.yml': 'project: { team: Garden }\n' });
  expect((await here.create('job', 'Paint')).fields.team).toBe('Garden');
});

test('a field brings a record up for review', async () => {
  const yaml = 'fields: { seen: { type: date } }\nviews: [{ name: review, where: seen<=-7d }]';
  const here = jobs(yaml);
  for (const [title, seen] of [
    ['Week', '-7d'],
    ['Lately', '-6d'],
    ['Never', ''],
  ])
    await here.create('job', title, { seen });
  expect(listDueForReview(here.open()).records.map(({ title }) => title)).toEqual(['Never', 'Week']);
});

test('a mirror follows its field, and is no field itself', async () => {
  const here = jobs('fields: { job: { type: mirror, label: Job, computed: "{{title}}" } }', {
    'jobs/paint.md': '# Paint\n\n**Job:** Paint\n',
  });
  const { path, fields } = await here.rename('Paint', 'Sand');
  expect([here.read(path), fields.job]).toEqual(['# Sand\n\n**Job:** Sand\n', undefined]);
});

describe('a state that wants a reason', () => {
  const yaml = `states: { open: {}, done: {} }
rules: [{ on: update, entering: done, when: why=, require: note!= }]
effects: [{ on: update, entering: done, when: note!=, set: { why: "{{note}} ({{today}})" } }]`;
  const paint = () =>
    jobs(`fields: { why: { type: text } }\n${yaml}`, {
      'jobs/paint.md': '---\nstatus: open\n---\n# Paint\n',
    });

  test('asks for a note, unless the field is given', async () => {
    const here = paint();
    await expect(here.move('Paint', 'done')).rejects.toMatchObject({ code: 'missing-value', field: 'note' });
    expect((await here.move('Paint', 'done', { fields: { why: 'Dry' } })).state).toBe('done');
  });

  test('keeps the note in the field alone', async () => {
    const here = paint();
    await here.move('Paint', 'done', { note: 'Dry' });
    expect(here.read('jobs/paint.md')).toBe(`---\nstatus: done\nwhy: Dry (${TODAY})\n---\n# Paint\n`);
  });

  test('adds a note to the text if the field cannot hold it', async () => {
    const here = paint();
    const { fields } = await here.move('Paint', 'done', { note: 'Dry\nand hard' });
    expect([fields.why, here.read('jobs/paint.md')]).toEqual([
      undefined,
      expect.stringContaining('and hard'),
    ]);
  });
});

test('docketry.yaml can turn on the test for a similar title, for any kind', async () => {
  const here = folder({
    'docketry.yaml': 'version: 1\nkinds: { adr: { rules: { similar-title: error } } }\n',
  });
  await here.create('adr', 'Keep tea in tins');
  await expect(createRecord(here.open(), 'adr', { title: 'Keep the tea in tins' })).rejects.toThrow(
    'is close to adr:0001',
  );
});

test.each([
  ['a: { type: text, setting: b }', "'setting' needs 'config'"],
  ['a: { type: mirror }', "needs 'computed'"],
  ['a: { type: start, choices: [shut] }', "Unknown state 'shut'"],
  ['a: { type: choice, choices: { b: { states: [shut] } } }', "Unknown state 'shut'"],
  ['a: { type: mirror, computed: x, extract: "(" }', 'Invalid regular expression'],
])('%s is reported at its line', (field, message) => {
  expect(jobs(`${STATES}\nfields:\n  ${field}`).check()).toMatchObject([
    { path: KIND, line: 5, message: expect.stringContaining(message) },
  ]);
});

test("a rule's note is the move's, although the kind has a field named note", async () => {
  const here = jobs(
    `fields: { note: { type: text }, why: { type: text } }
states: { open: {}, done: {} }
rules: [{ on: update, entering: done, require: note!= }]
effects: [{ on: update, entering: done, set: { why: "{{note}}" } }]`,
    { 'jobs/paint.md': '---\nstatus: open\nnote: Old\n---\n# Paint\n' },
  );
  await expect(here.move('Paint', 'done')).rejects.toMatchObject({ code: 'missing-value', field: 'note' });
  expect((await here.move('Paint', 'done', { note: 'Dry' })).fields).toMatchObject({
    note: 'Old',
    why: 'Dry',
  });
});

test('a rule tests a field named note as this.note', async () => {
  const here = jobs(
    `fields: { note: { type: text } }\n${STATES}\nrules: [{ entering: done, require: this.note!= }]`,
  );
  await here.create('job', 'Paint');
  await expect(here.move('Paint', 'done', { note: 'Dry' })).rejects.toThrow('note must have a value');
  expect((await here.move('Paint', 'done', { fields: { note: 'Dry' } })).state).toBe('done');
});
