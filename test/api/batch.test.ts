import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePlan } from '../../src/engine/batch/parse-plan.ts';
import { readFlatList } from '../../src/syntax/front-matter/flat-yaml.ts';
import { parseYaml } from '../../src/syntax/front-matter/yaml.ts';
import { trickyLine } from '../support/arbitraries.ts';
import { folder, STANDARD, THOROUGH } from '../support/folder.ts';
import { CLI, cli, json, server, terminal } from '../support/processes.ts';

test('names become ids, in dependency order, and each format keeps its own links', async () => {
  const here = folder();
  const records = await here.plan([
    { kind: 'issue', title: 'Add login', depends_on: ['schema', 'card'] },
    { kind: 'issue', as: 'schema', title: 'Create the schema', related: '#1' },
    {
      kind: 'task',
      title: 'Second card',
      depends_on: ['card'],
      goal: 'One sentence.',
      checks: ['It works'],
      labels: ['v1.4'],
      files: ['a.ts'],
      spec: 'Must work',
    },
    { kind: 'task', as: 'card', title: 'First card' },
    { kind: 'action', title: 'Ring them', context: 'phone', project: 'launch' },
    { kind: 'project', as: 'launch', title: 'Go live', ...STANDARD, depends_on: '#1' },
  ]);
  expect(records.map(({ title }) => title)).toEqual([
    'Create the schema',
    'First card',
    'Add login',
    'Second card',
    'Go live',
    'Ring them',
  ]);
  expect(here.read(records[2].path)).toMatch(/## Dependencies\n\n001\n/);
  expect(here.read('kanban.md')).toContain(
    '#v1-4\n\nOne sentence.\n\n**Subtasks**:\n- [ ] It works\n\n**Notes**:\n**Files**: `a.ts`\n**Spec**: Must work\n**Depends on**: TASK-001\n',
  );
  expect(here.read('kanban.md')).toContain('Last Task ID: 2 ');
  expect(here.read(records[4].path)).toContain('depends_on:\n  - issue:002\n');
  expect(here.read(records[5].path)).toContain('+go-live');
  expect(here.read('.docketry/links.yaml')).toContain(
    '{ from: "issue:002", type: depends_on, to: "task:TASK-001" }',
  );
  expect(here.read('.good-pm/INDEX.md').match(/issues\/00/g)).toHaveLength(2);
  expect(here.check()).toEqual([]);
  await here.undo();
  expect(here.files()).toEqual([]);
});

test('one bad entry refuses the lot, and every problem is listed', async () => {
  const here = folder();
  const plan = [
    { kind: 'issue', as: 'a', title: 'A', depends_on: ['b'] },
    { kind: 'issue', as: 'b', title: 'B', depends_on: ['a', 'nowhere'] },
    { kind: 'task', as: 'a', title: 'C', priority: 'soon' },
    { title: 'D' },
    'text',
    { kind: 'project', title: 'Twin', ...STANDARD },
    { kind: 'project', title: 'twin', ...STANDARD, depends_on: '#7' },
  ];
  const { message } = await here.plan(plan).catch((error) => error);
  expect(message.split('\n').map((line) => line.trim())).toEqual([
    'The plan has 8 problems, so nothing was created:',
    "#1 'a': A cycle: a → b → a",
    expect.stringContaining("#2 'b': Unknown name 'nowhere' in depends_on"),
    "#3 'a': The name is already that of #1",
    expect.stringContaining("#3 'a': Invalid priority 'soon'"),
    "#4 'D': Missing required parameter: kind",
    '#5: Expected a mapping with a kind and a title',
    "#7 'twin': A record cannot link to itself (depends_on)",
    expect.stringContaining("#7 'twin': Project 'twin' already exists"),
  ]);
  expect(here.has('.docketry')).toBe(false);
});

test('the command takes YAML, JSON or standard input, and MCP takes the same plan', async () => {
  const here = folder({
    'plan.yaml': '- title: One # first\n  as: one\n- { title: Two, depends_on: [one] }\n',
  });
  const preview = await cli(here, ['new', 'issue', '--from', 'plan.yaml', '--dry-run']);
  expect([preview.stdout.includes('002-two.md'), here.files()]).toEqual([true, ['plan.yaml']]);
  const made = await json(here, ['new', '--from', '-'], {
    input: '[{"kind":"task","title":"A"},{"kind":"task","title":"B"}]',
  });
  expect(made.records.map(({ id, line }) => [id, line > 0])).toEqual([
    ['TASK-001', true],
    ['TASK-002', true],
  ]);
  expect((await json(here, ['new', '--from', '-'], { input: '- a\n b: [' })).error.message).toMatch(
    /^standard input:\d: Invalid YAML/,
  );
  const { call } = await server(['--root', here.root]);
  const { records } = await call('create_record', {
    kind: 'task',
    records: [{ title: 'C', depends_on: ['TASK-002'] }],
  });
  expect(records).toMatchObject([{ id: 'TASK-003', fields: { depends_on: ['TASK-002'] } }]);
});

test('a long plan shows its progress in a terminal', async () => {
  const here = folder({
    'plan.json': JSON.stringify(
      Array.from({ length: 100 }, (_, index) => ({ kind: 'task', title: `T${index}` })),
    ),
  });
  const { screen } = await terminal([CLI, 'new', '--from', 'plan.json'], { cwd: here.root }).exit;
  expect(screen).toMatch(/Planning 50 of 100.*Created 100 records/s);
});

test('twenty writers on one board get twenty ids', async () => {
  const here = folder();
  const results = await Promise.all(
    Array.from({ length: 20 }, (_, index) => json(here, ['new', 'task', `Card ${index}`])),
  );
  expect(new Set(results.map(({ record }) => record.id)).size).toBe(20);
  expect([here.list('task').length, here.check()]).toEqual([20, []]);
});

test.each([
  '- { kind: Task, title: A }',
  '\n```yaml\n- kind: TASK\n  title: A\n  body: |\n    ```\n    \tx:\u00a0y\n    ```\n```\n',
  '~~~json\n[\n\t{ "kind": "task", "title": "A" }\n]\n~~~',
])('the plan %j is accepted', async (input) => {
  const { records } = await json(folder(), ['new', '--from', '-'], { input });
  expect(records).toMatchObject([{ kind: 'task', title: 'A' }]);
});

test.each([
  ['- kind: task\n\ttitle: A', 2, 'a tab'],
  ['```\n- kind: task\n\ttitle: A\n```', 3, 'a tab'],
  ['- kind: task\n  title:\u00a0A', 2, 'no-break space'],
  ['- kind:\u00a0task\n  title: A', 1, 'no-break space'],
  ['- kind:\u00a0task\n  title:\u00a0A', 1, 'no-break space'],
  ['- kind: task\n\u00a0\u00a0title: A', 2, 'no-break space'],
  ['-\u00a0kind: task', 1, 'no-break space'],
  ['- { kind: task, title:\u00a0A }', 1, 'no-break space'],
  ['[{ "kind": "task", "title":\u00a0"A" }]', 1, 'no-break space'],
  ['Here it is:\n\n```yaml\n- kind: task\n```', 3, 'code fence'],
  ['```yaml\n- kind: task\n```\nAnything else?', 1, 'code fence'],
])('the plan %j is refused at line %i for its %s', (text, line, cause) => {
  expect(() => parsePlan(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(cause) }),
  );
});

test("an item's fields that are not a mapping are refused, and not dropped", async () => {
  await expect(folder().plan([{ kind: 'task', title: 'A', fields: 'due:2031-01-01' }])).rejects.toThrow(
    'expected a mapping',
  );
});

test('the fast reader of plans agrees with yaml wherever it answers', () => {
  const value = fc.oneof(trickyLine, fc.constantFrom('one', 'two words', '[a, b]', '7'));
  const pairs = fc.array(
    fc.tuple(fc.constantFrom('a', 'b', 'c'), value).map((pair) => pair.join(': ')),
    { minLength: 1, maxLength: 3 },
  );
  const item = fc.oneof(
    pairs.map((list) => `- { ${list.join(', ')} }`),
    fc
      .tuple(pairs, fc.constantFrom('\n  ', '\n  ', '\n', '\n   ', '\n\n  '))
      .map(([list, gap]) => `- ${list.join(gap)}`),
  );
  let answered = 0;
  fc.assert(
    fc.property(fc.array(item, { minLength: 1, maxLength: 2 }), (items) => {
      const source = `${items.join('\n')}\n`;
      const fast = readFlatList(source);
      if (!fast) return;
      answered++;
      expect(fast).toEqual(parseYaml(source).value);
    }),
    THOROUGH ? { numRuns: 300_000 } : { seed: 3, numRuns: 4000 },
  );
  expect(answered).toBeGreaterThan(300);
});
