import { describe, expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const KIND = '.docketry/templates/job/kind.yaml';
const jobs = (yaml) =>
  folder({
    [KIND]: `description: A job\npath: "jobs/{{slug}}.md"\nstates: { open: {}, done: { closed: true } }\n${yaml}\n`,
  });
const SIZE = 'size: { type: choice, choices: [Small, Very Large, "Big, slow"] }';

describe.each(['{ size: [small, very-large] }', '"size=small,very-large"'])('the condition %s', (when) => {
  test('requires a field', async () => {
    const here = jobs(`fields: { ${SIZE}, cost: { type: number, required: ${when} } }`);
    await expect(here.create('job', 'A', { size: 'Very Large' })).rejects.toThrow('cost');
    await here.create('job', 'B', { size: 'Big, slow' });
  });

  test('chooses a place, a file, a rule and an effect', async () => {
    const here = jobs(`fields: { ${SIZE}, seen: { type: text } }
paths: [{ path: "jobs/some/{{slug}}.md", when: ${when} }]
files: [{ path: "{{slug}}.txt", when: ${when} }]
rules: [{ entering: done, require: ${when} }]
effects: [{ when: ${when}, set: { seen: fine } }]`);
    const [a, b] = [await here.create('job', 'A', { size: 'Small' }), await here.create('job', 'B')];
    expect([a.fields.seen, b.fields.seen]).toEqual(['fine', undefined]);
    expect(here.files()).toEqual([KIND, 'a.txt', 'jobs/b.md', 'jobs/some/a.md']);
    await here.move('job:a', 'done');
    await expect(here.move('job:b', 'done')).rejects.toThrow('size must be small or very-large');
  });
});

test("a map's value is taken whole, and a field's condition may compare", async () => {
  const here = jobs(`fields:
  ${SIZE}
  cost: { type: number, when: { size: "Big, slow" } }
  payer: { type: text, required: cost>100 }`);
  await here.create('job', 'A', { size: 'Big, slow', cost: 100 });
  await expect(here.create('job', 'B', { size: 'Big, slow', cost: 101 })).rejects.toThrow('payer');
  await expect(here.create('job', 'C', { size: 'Small', cost: 1 })).rejects.toThrow(
    'only when size is Big, slow',
  );
});

test.each([
  ['fields: { a: { type: text, when: is=open } }', "Unknown field 'is'"],
  ['fields: { a: { type: text, required: b } }', "Invalid filter 'b'"],
  ['fields: { a: { type: number, required: a>many } }', 'Cannot compare'],
  ['paths: [{ path: "x/{{slug}}.md", when: state!=open }]', "may only use '='"],
  ['fields: { a: { type: text, steps: true } }', 'of the type choice'],
])('%s is reported', (yaml, message) => {
  expect(jobs(yaml).check()).toMatchObject([{ line: 4, message: expect.stringContaining(message) }]);
});

test('move takes the values of a field with steps, and no rule gives it others', async () => {
  const start = async (more) => {
    const here = jobs(`fields: { phase: { type: choice, choices: [sand, paint], default: sand${more} } }
rules: [{ changing: phase, when: was.phase=paint, warn: it was painted }]`);
    await here.create('job', 'A');
    return here;
  };
  expect((await (await start(', steps: true')).move('job:a', 'paint')).fields.phase).toBe('paint');
  await expect((await start('')).move('job:a', 'paint')).rejects.toThrow(
    /Invalid state 'paint'.*steps: true/,
  );
});
