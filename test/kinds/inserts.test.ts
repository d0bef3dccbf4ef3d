import { describe, expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { folder } from '../support/folder.ts';

/** Runs a generator with these inserts twice. The second run must change nothing, and say why. */
async function insert(path, text, ...inserts) {
  const here = folder({
    [path]: text,
    '.docketry/templates/part/kind.yaml': JSON.stringify({
      description: 'A part',
      fields: { name: { type: 'text' } },
      files: inserts.map((one) => ({ path, ...one })),
    }),
  });
  const run = () => docketry.generate(here.open(), 'part', {});
  const result = await run();
  const again = await run();
  expect([again.changes, again.news?.[0]]).toEqual([[], expect.stringContaining('not inserted again')]);
  return { ...result, text: here.read(path) };
}

describe('an insert belongs to its anchor', () => {
  test.each([
    [
      'brackets',
      '  declarations: [\n«»    Gate,\n  ],\n  exports: [\n«»  ],\n',
      '    Bell,',
      'declarations: [',
      'exports: [',
    ],
    ['brackets, with no indentation given', '  a: [\n«»  ],\n  b: [\n«»  ],\n', 'Bell,', 'a: [', 'b: ['],
    ['comments', '// one\n«»x\n// two\n«»y\n', 'bell', '// one', '// two'],
    ['headings', '## One\n«»\n- x\n\n## Two\n«»\n- y\n', '- Bell', '## One', '## Two'],
    ['plain lines', 'Open jobs\n«»x\nClosed jobs\n«»', 'Bell', 'Open jobs', 'Closed jobs'],
    ['keys with flush lists', 'one:\n«»- x\ntwo:\n«»- y\n', '- bell', 'one:', 'two:'],
    ['tables', '[one]\n«»\n[two]\n«»', 'bell = 1', '[one]', '[two]'],
  ])('the same line lands under each of two %s', async (_what, shape, line, ...anchors) => {
    for (const order of [anchors, anchors.toReversed()]) {
      const inserts = order.map((after) => ({ insert: line, after }));
      const result = await insert('a.txt', shape.replaceAll('«»', ''), ...inserts);
      expect([result.text, result.news, result.notices]).toEqual([
        shape.replaceAll('«»', `${line}\n`),
        undefined,
        undefined,
      ]);
    }
  });

  test.each([
    [
      'a block nested in its own',
      'a:\n«»  web:\n    needs:\n      bell:\n',
      { insert: '  bell:', after: 'a:' },
    ],
    ['the block above', 'a(\n  bell,\n); // a\nb(\n«»); // b\n', { insert: '  bell,', before: '); // b' }],
    ['the next section', '## A\n«»\n## B\n\n- bell\n', { insert: '- bell', after: '## A' }],
  ])('it is not skipped for a line in %s', async (_what, shape, entry) => {
    const { text } = await insert('a.txt', shape.replace('«»', ''), entry);
    expect(text).toBe(shape.replace('«»', `${entry.insert}\n`));
  });

  test.each([
    ['a: [\n    Gate,\n\n    Bell\n]\n', { insert: '  Bell,', after: 'a: [' }],
    ['a: [Gate, Bell],\n', { insert: '  Bell,', after: 'a: [' }],
    [
      "import Bell from 'b';\nimport Gate from 'g';\n",
      { insert: "import Bell from 'b';", after: 'import Gate' },
    ],
    ['## A\n\n- x\n\n### B\n\n- bell\n', { insert: '- bell', after: '## A' }],
  ])('it is skipped in %j, where a formatter has moved it', async (text, entry) => {
    expect(await insert('a.txt', text, entry)).toMatchObject({ text, changes: [] });
  });

  test('a line that is exactly the anchor wins', async () => {
    const start = 'services:\n  web:\n    volumes:\n      - a:/a\nvolumes:\n';
    const result = await insert('compose.yml', `${start}  a:\n`, { insert: '  bell:', after: 'volumes:' });
    expect([result.text, result.notices]).toEqual([`${start}  bell:\n  a:\n`, undefined]);
  });

  test('other doubt gets a notice', async () => {
    const result = await insert('a.txt', 'a list\n\nb list\n', { insert: 'bell', after: 'list' });
    expect([result.text, result.notices]).toEqual([
      'a list\nbell\n\nb list\n',
      ["a.txt: line 1 was taken for the anchor 'list', which is also on line 3"],
    ]);
  });
});

describe('a file that parsed before parses after', () => {
  const BELL = { insert: '    "bell": "1",', after: '"deps": {' };
  test.each([
    ['a.json', '{\n  "deps": {}\n}\n', BELL, '{\n  "deps": {\n    "bell": "1"\n  }\n}\n'],
    [
      'a.json',
      '{\n  "deps": {},\n  "b": 1\n}\n',
      { ...BELL, after: '"deps"' },
      '{\n  "deps": {\n    "bell": "1"\n  },\n  "b": 1\n}\n',
    ],
    [
      'a.json',
      '{\n  "deps": { "a": "1, }" }\n}\n',
      BELL,
      '{\n  "deps": {\n    "bell": "1",\n    "a": "1, }"\n  }\n}\n',
    ],
    ['a.json', '[\n  1\n]\n', { insert: '  2', after: '[' }, '[\n  2,\n  1\n]\n'],
    ['a.json', '[\n  1 // "one"\n]\n', { insert: '  2,', before: ']' }, '[\n  1, // "one"\n  2\n]\n'],
    ['a.jsonc', '[\n  1,\n]\n', { insert: '  2,', before: ']' }, '[\n  1,\n  2,\n]\n'],
    ['a.json', '{{ not json }}\n', { insert: 'x' }, '{{ not json }}\nx\n'],
    [
      'a.yml',
      'a: {} # none\n---\nb: !Ref c\n',
      { insert: '  bell: 1', after: 'a:' },
      'a: # none\n  bell: 1\n---\nb: !Ref c\n',
    ],
    ['a.yml', 'a: [x]\n', { insert: '  bell', after: 'a: [' }, 'a: [\n  bell,\n  x\n]\n'],
    ['a.json', '{\n  "a": {}\n}\n', { insert: '"b": 1', after: '"a"' }, '{\n  "a": {\n"b": 1\n  }\n}\n'],
    ['a.toml', 'a = ["x"]\n', { insert: '  "bell"', after: 'a = [' }, 'a = [\n  "bell",\n  "x"\n]\n'],
    [
      'a.ts',
      'f({ exports: [] });\n',
      { insert: '  Bell,', after: 'exports: [' },
      'f({ exports: [\n  Bell,\n] });\n',
    ],
  ])('%s: %j', async (path, text, entry, expected) => {
    expect((await insert(path, text, entry)).text).toBe(expected);
  });

  test.each([
    ['a.json', '{}\n', { insert: '"a": 1' }, 'not be valid JSON'],
    ['a.json', '{\n}\n', { insert: '// note', after: '{' }, 'not be valid JSON'],
    ['a.json', '{\n  "deps": {\n    "bell": "2"\n  }\n}\n', BELL, '"bell" is there already'],
    ['a.yaml', 'a:\n  b: 1\n', { insert: '- c', after: 'a:' }, 'not be valid YAML'],
    ['a.md', '---\na:\n---\n', { insert: '  - b: c: d', after: 'a:' }, 'front matter'],
    ['a.toml', 'a = 1\n', { insert: 'a = 2' }, 'not be valid TOML'],
    ['a.toml', 'a = {}\n', { insert: '  b = 2', after: 'a = {' }, 'must stay on one line'],
  ])('%s: %j is refused where no comma mends it', async (path, text, entry, message) => {
    await expect(insert(path, text, entry)).rejects.toThrow(message);
  });
});

test.each([
  ['items:\n  - a\n', '- b', 'items:', 'items:\n  - b\n  - a\n'],
  ['items:\n    - a\n', '  - b', 'items:', 'items:\n    - b\n    - a\n'],
  ['services:\n  web:\n    image: a\n', 'db:', 'services:', 'services:\n  db:\n  web:\n    image: a\n'],
  ['run: |\n  one\n', '  two', 'run: |', 'run: |\n  two\n  one\n'],
  [
    '# volumes: below\nvolumes: # named\n  y:\n',
    '  x:',
    'volumes:',
    '# volumes: below\nvolumes: # named\n  x:\n  y:\n',
  ],
])('an insert into YAML keeps the values of %j', async (text, line, after, expected) => {
  expect((await insert('a.yml', text, { insert: line, after })).text).toBe(expected);
});

test('a line that is commented out does not count as inserted', async () => {
  const text = 'parts = [\n  /*\n  Bell,\n  */\n]\n';
  const result = await insert('a.js', text, { insert: '  Bell,', after: 'parts = [' });
  expect(result.text).toBe(text.replace('[\n', '[\n  Bell,\n'));
});
