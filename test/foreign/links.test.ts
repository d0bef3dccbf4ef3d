// Links to a record, in every form, when it is renamed or removed.
import { expect, test } from 'vitest';
import { renameRecord } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const OLD = 'docs/specs/old.md';
const FROM = 'docs/specs/from.md';
const linking = (text, more = {}) => folder({ [OLD]: '# Old\n', [FROM]: `# From\n\n${text}\n`, ...more });

test.each([
  ['[x](old.md "t (x)")', 'x'],
  ['[a [b] `]`](./old.md#top)', 'a [b] `]`'],
  ['> [b](\n> old.md) c', '> b c'],
  ['![i](<old.md>)', 'i'],
  ['- [1. First](old.md)', '- 1\\. First'],
  ['[x](old)', 'x'],
  ['!!! note\n\n    See [x](old.md)', '!!! note\n\n    See x'],
  ['<details>\n[x](old.md)\n</details>', '<details>\nx\n</details>'],
  ['<details>\n<summary>a</summary>\n\n    [x](old.md)', '<details>\n<summary>a</summary>\n\n    x'],
  ['<Tabs>\n\n    [x](old.md)', '<Tabs>\n\n    x'],
  ['a[^1]\n\n[^1]: b\n\n    See [x](old.md)', 'a[^1]\n\n[^1]: b\n\n    See x'],
  ['[s](/docs/specs/old.md)', 's'],
  ['[[old]], [[specs/old#Top|words]]', 'old, words'],
  ['| a |\n|-|\n| [[old\\|w]] [x](old.md) |', '| a |\n|-|\n| w x |'],
  ['[x][r], [r] and [r][]\n\n[R]: old.md\n  "Title"\n\nEnd', 'x, r and r\n\n\nEnd'],
  ['<a href="old.md">x</a>', '<a href="old.md">x</a>'],
])('%j follows a rename, and becomes its words', async (link, words) => {
  const renamed = linking(link);
  await renamed.rename('doc:old', 'New');
  expect(renamed.read(FROM)).toBe(`# From\n\n${link.replaceAll('old', 'new')}\n`);
  const removed = linking(link);
  await removed.remove('doc:old');
  expect(removed.read(FROM)).toBe(`# From\n\n${words}\n`);
});

test.each([
  '    arr[i](old.md)',
  '<b>\n\n    arr[i](old.md)',
  '<br>\n\n    arr[i](old.md)',
  '<kbd>Enter</kbd> runs:\n\n    arr[i](old.md)',
  '- ~~~\n  [x](old.md)\n  ~~~',
  '`a\n[x](old.md)`',
  '\\[x](old.md)',
  '<!--\n[x](old.md)\n-->',
])('%j is no link', async (text) => {
  const here = linking(text);
  await here.remove('doc:old');
  expect([here.read(FROM), here.check()]).toEqual([`# From\n\n${text}\n`, []]);
});

test('links are mended anywhere that git does not ignore', async () => {
  const link = '[x](/docs/specs/old.md)\n';
  const here = linking('', { 'src/a/README.md': link, 'out/README.md': link, '.gitignore': 'out\n' });
  here.git('init');
  await here.rename('doc:old', 'New');
  expect([here.read('src/a/README.md'), here.read('out/README.md')]).toEqual([
    link.replace('old', 'new'),
    link,
  ]);
});

test('a wiki link that could mean two files is left, and one to nothing is reported', async () => {
  const here = linking('[[old]] [[gone]]', { 'notes/old.md': '' });
  expect(here.check()).toMatchObject([
    { rule: 'broken-link', severity: 'warning', message: 'The link to gone is broken' },
  ]);
  const { notices } = await renameRecord(here.open(), 'doc:old', { title: 'New' });
  expect([here.read(FROM), notices]).toEqual([
    '# From\n\n[[old]] [[gone]]\n',
    [expect.stringContaining('notes/old.md')],
  ]);
});

test("a new number changes a link's words, and a bare id that could mean either record is listed", async () => {
  const mentions = (number, id) =>
    `# ADR-0002: C\n\n[ADR-${id}](${id}-bbb.md), [${number}. BBB](${id}-bbb.md), [Phase 1](${id}-bbb.md)\n\nSee ADR-0001.\n`;
  const here = folder({
    'docs/adr/0001-aaa.md': '# ADR-0001: AAA\n',
    'docs/adr/0001-bbb.md': '# ADR-0001: BBB\n',
    'docs/adr/0002-c.md': mentions(1, '0001'),
  });
  const { notices } = await renameRecord(here.open(), 'BBB', { renumber: true });
  expect(here.read('docs/adr/0002-c.md')).toBe(mentions(3, '0003'));
  expect(notices).toEqual([expect.stringMatching(/as they are: docs\/adr\/0002-c.md:5$/)]);
});

test('an index row with an escaped bar keeps its cells', async () => {
  const index = (status) => `| Title | Note | Status |\n|-|-|-|\n| [A](0001-a.md) | x \\| y | ${status} |\n`;
  const here = folder({
    'docs/adr/0001-a.md': '# A\n\nStatus: Proposed\n',
    'docs/adr/README.md': index('Proposed'),
  });
  await here.move('adr:1', 'accepted');
  expect(here.read('docs/adr/README.md')).toBe(index('Accepted'));
});

test("an index changes the record's own row, and keeps a remark in it", async () => {
  const index = (status) =>
    `| ID | Title | Status |\n|-|-|-|\n| [1](0001-a.md) | A | Superseded by [2](0002-b.md) |\n| [2](0002-b.md) | B | ${status} |\n`;
  const here = folder({
    'docs/adr/0002-b.md': '# B\n\nStatus: Accepted\n',
    'docs/adr/README.md': index('Accepted (see note)'),
  });
  await here.move('adr:2', 'deprecated');
  expect(here.read('docs/adr/README.md')).toBe(index('Deprecated (was: Accepted (see note))'));
});
