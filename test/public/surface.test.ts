// What programs may rely on. surface.json may grow, and nothing in it may go or change.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildProgram } from '../../src/cli/program.ts';
import * as docketry from '../../src/index.ts';
import { creatableKindNames, loadKind } from '../../src/kinds/catalog.ts';
import { flagOf, inputsOf } from '../../src/kinds/fields/inputs.ts';
import { folder } from '../support/folder.ts';
import { json, PROJECT_FLAGS, server } from '../support/processes.ts';

const FILE = new URL('surface.json', import.meta.url);
const FROZEN = JSON.parse(readFileSync(FILE, 'utf8'));

function expectKept(name, actual) {
  expect(FROZEN[name].length).toBeGreaterThan(0);
  if (process.env.ADD_TO_SURFACE) {
    FROZEN[name] = [...new Set([...FROZEN[name], ...actual])];
    writeFileSync(FILE, `${JSON.stringify(FROZEN, null, 2)}\n`);
  }
  expect(
    FROZEN[name].filter((line) => !actual.includes(line)),
    'gone',
  ).toEqual([]);
  expect(
    actual.filter((line) => !FROZEN[name].includes(line)),
    'new: run with ADD_TO_SURFACE=1 to add these to surface.json',
  ).toEqual([]);
}

/** Each path in a value with its type, down to a record's own fields. */
function shapeOf(value, path) {
  if (Array.isArray(value))
    return value.length ? value.flatMap((item) => shapeOf(item, `${path}[]`)) : `${path}[]`;
  if (value === null || typeof value !== 'object' || /\.(fields|states)$/.test(path))
    return `${path}: ${value === null ? 'null' : typeof value}`;
  return Object.entries(value).flatMap(([key, part]) => shapeOf(part, `${path}.${key}`));
}

test("the library's exports", () => {
  expectKept('exports', Object.keys(docketry));
});

test('commands, kinds, states and flags', async () => {
  const program = await buildProgram();
  const workspace = folder().open();
  const commands = [program, ...program.commands].flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `${command.name()} ${flags}`),
  ]);
  const kinds = creatableKindNames(workspace)
    .map((name) => loadKind(workspace, name))
    .flatMap((kind) => [
      ...inputsOf(kind).map((input) => `new ${kind.name} --${flagOf(input)}`),
      ...kind.states.map((state) => `move ${kind.name} ${state.name}`),
    ]);
  expectKept('commands', [...commands, ...kinds]);
});

test('JSON shapes', async () => {
  const here = folder();
  await here.plan([
    { kind: 'spec', as: 's', title: 'auth' },
    { kind: 'task', as: 'a', title: 'a', due: '2020-01-01', state: 'in-progress', implements: 's' },
    { kind: 'task', title: 'b', depends_on: 'a' },
    { kind: 'task', title: 'c', state: 'done' },
  ]);
  const shapes = async (line) => shapeOf(await json(here, line.split(' ')), line.split(' ')[0]);
  const written = [];
  for (const line of [
    `new project P ${PROJECT_FLAGS.join(' ')}`,
    'set task:1 task:2 priority=Low',
    'link p related task:1',
    'undo',
  ])
    written.push(await shapes(line));
  const read = [
    'list',
    'search auth',
    'show task:1',
    'check',
    'kinds',
    'history',
    'next',
    'status',
    'context',
    'graph',
    'changelog',
    'move nothing done',
  ];
  expectKept('json', [...new Set([written, await Promise.all(read.map(shapes))].flat(2))]);
});

test('MCP tools and their arguments, in a list that stays small', async () => {
  const listing = (names) => folder({ 'docketry.yaml': `version: 1\nkinds: { ${names.join(', ')} }` }).root;
  const toolsOf = async (names) => (await server(['--root', listing(names)])).tools();
  const [few, all] = await Promise.all([
    toolsOf(['project', 'action', 'goal']),
    toolsOf(creatableKindNames(folder().open())),
  ]);
  expect(Buffer.byteLength(JSON.stringify(few))).toBeLessThan(12_000);
  expect(Buffer.byteLength(JSON.stringify(all))).toBeLessThan(12_000 + 800 * (all.length - few.length));
  const argumentsOf = ({ name, inputSchema: { properties, required = [] } }) =>
    Object.keys(properties).map((key) => `${name} ${key}${required.includes(key) ? '' : '?'}`);
  expectKept('tools', all.flatMap(argumentsOf));
});
