import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folder, PROJECTS, projectFile } from '../support/folder.ts';
import { json } from '../support/processes.ts';

const AREA = `${PROJECTS}/active/career`;
const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=512' } };
const front = (yaml) => `---\n${yaml}\n---\n`;

test('files past a limit, and things that are no files, are warnings in a listing', async () => {
  const bomb = Array.from(
    { length: 9 },
    (_, level) => `k${level}: &k${level} [${Array(9).fill(level ? `*k${level - 1}` : 'x')}]`,
  ).join('\n');
  const here = folder({
    [`${AREA}/good.md`]: projectFile('Good'),
    [`${AREA}/huge.md`]: 'x',
    [`${AREA}/wide.md`]: front(`a: ${'x'.repeat(300_000)}`),
    [`${AREA}/deep.md`]: front(`a: ${'['.repeat(70)}${']'.repeat(70)}`),
    [`${AREA}/deeper.md`]: front(`a: ${'['.repeat(100_000)}`),
    [`${AREA}/bomb.md`]: front(bomb),
    [`${AREA}/binary.md`]: Buffer.from([0x89, 0, 0, 1]),
  });
  truncateSync(here.path(`${AREA}/huge.md`), 2 ** 31);
  mkdirSync(here.path(`${AREA}/folder.md`));
  symlinkSync('..', here.path(`${AREA}/up`));
  symlinkSync('loop.md', here.path(`${AREA}/loop.md`));
  execFileSync('mkfifo', [here.path(`${AREA}/pipe.md`), here.path('kanban.md'), here.path('README.md')]);
  const { records, warnings } = await json(here, ['list'], SMALL_HEAP);
  expect(records.map(({ title }) => title)).toEqual(['Good']);
  expect(Object.fromEntries(warnings.map(({ path, message }) => [path.split('/').at(-1), message]))).toEqual({
    'huge.md': 'The file is larger than the limit of 16 MiB',
    'wide.md': 'The front matter is larger than the limit of 256 KiB',
    'deep.md': 'YAML nesting is deeper than the limit of 64',
    'deeper.md': 'YAML nesting is deeper than the limit of 64',
    'bomb.md': 'YAML aliases expand past the limit of 100',
    'binary.md': expect.stringContaining('It is not UTF-8 text'),
    'loop.md': 'It is a symbolic link',
    'pipe.md': 'It is not a regular file',
    'kanban.md': 'It is not a regular file',
  });
  expect((await here.rename('good', 'Better')).id).toBe('better');
});

test.each([
  ['a giant title', ['new', 'task', 'x'.repeat(100_000)], '', 'limit of 500 characters'],
  ['a giant body', ['new', 'task', 'x', '--body', '-'], 'x'.repeat(17 * 2 ** 20), 'limit of 16 MiB'],
  ['a giant batch', ['new', '--from', '-'], '- { kind: task, title: x }\n'.repeat(10_001), 'limit of 10000'],
  ['a giant YAML list', ['new', '--from', '-'], `[${'a,'.repeat(7e6)}]`, 'limit of 300000'],
  [
    'a plan of colons',
    ['new', '--from', '-'],
    `a:\n  - { a: b }${': '.repeat(20_000)}x\n  - { a: b }\n`,
    'limit of 64',
  ],
  [
    'a deep plan',
    ['new', '--from', '-'],
    `[{"kind":"task","title":${'['.repeat(1e5)}${']'.repeat(1e5)}}]`,
    'limit of 64',
  ],
])('%s is refused by name', async (_name, args, input, message) => {
  const here = folder();
  expect((await json(here, args, { ...SMALL_HEAP, input })).error).toEqual({
    code: 'limit',
    message: expect.stringContaining(message),
  });
  expect(here.files()).toEqual([]);
});

test('a long plan for one shared file does not keep each version of it', async () => {
  const input = '- { kind: task, title: A card with a title }\n'.repeat(2000);
  const { records } = await json(folder(), ['new', '--from', '-'], {
    input,
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
  });
  expect(records.at(-1).id).toBe('TASK-2000');
});
