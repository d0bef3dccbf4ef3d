// Whatever a file or a ref holds, the answer is a result or a refusal, and it comes in linear time.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { trickyLine } from '../support/arbitraries.ts';
import { folder, PROJECTS, THOROUGH } from '../support/folder.ts';

const PLAN = [
  { kind: 'project', as: 'p', title: 'P', area: 'Career', type: 'habit', folder: 'active' },
  { kind: 'action', title: 'A', context: 'phone', project: 'p', due: '2031-01-01', body: 'b' },
  {
    kind: 'task',
    as: 't',
    title: 'T',
    description: 'd',
    subtasks: ['s'],
    tags: ['a'],
    spec: 'x',
    body: 'n',
    related: 'p',
  },
  { kind: 'task', title: 'U', depends_on: 't' },
  { kind: 'track', title: 'B', type: 'bug', owner: 'a b', body: 'b' },
  { kind: 'checklist', title: 'C', owner: 'o', note: 'n', state: 'blocked' },
  { kind: 'ticket', title: 'K', prefix: 'ABC', description: 'd', files: ['f'] },
  { kind: 'log', title: 'L' },
  { kind: 'log', title: 'D', decision: true },
  { kind: 'adr', as: 'a', title: 'One', style: 'frontmatter', depends_on: 'p' },
  { kind: 'adr', title: 'Two', style: 'nygard', supersedes: 'a' },
  { kind: 'issue', title: 'I', depends_on: 'a' },
  { kind: 'journal', title: 'J' },
  { kind: 'run', title: 'R' },
];

function orRefusal(error) {
  if (!(error instanceof docketry.DocketryError)) throw error;
}

test('damaged files of every format are read, checked and edited, or refused', {
  timeout: 900_000,
}, async () => {
  const here = folder();
  await here.plan(PLAN);
  const originals = here.files().map((path) => [path, here.read(path)]);
  const insertion = fc.oneof(
    trickyLine,
    fc.constantFrom(
      '',
      '\n',
      '\n\n',
      '\r',
      '\t',
      '\u2028',
      '```',
      '<!--',
      '  ',
      '__proto__: x\n',
      'constructor',
      'toString: 1\n',
    ),
  );
  const damage = fc.array(fc.tuple(fc.nat(400), fc.nat(12), insertion), { minLength: 1, maxLength: 4 });
  const workspace = here.open();
  const dry = { dryRun: true };
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...originals), damage, fc.nat(), async ([path, text], cuts, choice) => {
      here.write({
        [path]: cuts.reduce(
          (result, [at, length, added]) =>
            result.slice(0, at % result.length) + added + result.slice((at % result.length) + length),
          text,
        ),
      });
      try {
        docketry.getStatus(workspace);
        await docketry.fixRecords(workspace, dry).catch(orRefusal);
        const [record] = docketry
          .listRecords(workspace, { all: true })
          .records.filter((one) => one.path === path);
        if (!record) return;
        const ref = record.line ? `${path}:${record.line}` : path;
        const { states } = docketry.listKinds(workspace).kinds.find(({ name }) => name === record.kind);
        await docketry
          .updateRecords(workspace, ref, { fields: { title: 'New' }, note: 'n' }, dry)
          .catch(orRefusal);
        await docketry
          .moveRecord(workspace, ref, states[choice % states.length] ?? 'x', dry)
          .catch(orRefusal);
        await docketry.removeRecord(workspace, ref, dry).catch(orRefusal);
      } finally {
        here.write({ [path]: text });
      }
    }),
    THOROUGH ? { numRuns: 8000 } : { seed: 5, numRuns: 60 },
  );
});

test('any ref names a record or is refused', { timeout: 900_000 }, async () => {
  const here = folder();
  await here.plan(PLAN);
  const workspace = here.open();
  const part = fc.oneof(
    trickyLine,
    fc.constantFrom(
      'task:',
      'todo:',
      'adr:',
      '/',
      '..',
      '\\',
      '\0',
      ':0',
      'x'.repeat(5000),
      '__proto__',
      PROJECTS,
      '.md',
    ),
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      try {
        expect(here.has(docketry.getRecord(workspace, parts.join('')).path)).toBe(true);
      } catch (error) {
        orRefusal(error);
      }
    }),
    THOROUGH ? { numRuns: 10_000 } : { seed: 5, numRuns: 100 },
  );
});

test.each(['a', ' ', '](', '\\', ' | **', 'SPEC_'])(
  'a very long line of %j is read to its end in every format',
  async (unit) => {
    const here = folder();
    await here.plan([
      ...PLAN,
      { kind: 'ui-todo', as: 'u', title: 'U' },
      { kind: 'ui-plan', title: 'V', todo: 'u' },
    ]);
    const run = unit.repeat((THOROUGH ? 1e6 : 2e5) / unit.length);
    // Where one regular expression is quadratic, this does not end before the test's time does.
    for (const path of here.files())
      here.write({
        [path]: here
          .read(path)
          .replace(/(\.md\)|Unlinked|(?<=^(?:### TASK-001|- \[ \]|# |- B|1\. ).*))$/m, () => `${run}!`),
      });
    expect(docketry.getStatus(here.open()).kinds.length).toBeGreaterThan(9);
    expect(here.check().length).toBeGreaterThan(0);
  },
);
