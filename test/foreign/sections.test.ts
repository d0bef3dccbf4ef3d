// Editing one section of a file that a person wrote.
import { describe, expect, test } from 'vitest';
import { commit } from '../../src/changes/commit.ts';
import { initWorkspace, updateRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const ADR = 'docs/adr/0001-a.md';
const HEAD = '# A\n\n## Status\n\nProposed\n\n';
const log = (rest) => folder({ [ADR]: HEAD + rest });
const replace = (here, section, body = 'new') => updateRecords(here.open(), 'adr:1', { section, body });

test.each([
  ['a fence that opens on a bullet', '- ```sh\n  ls\n  ```\n- two'],
  ['a fence in a quote that the quote closes', '> ```\n> ## In code'],
  ['a fence of tildes', '~~~\n## In code\n```\n~~~'],
  ['a longer fence around a shorter', '````md\n```\n## In code\n````'],
  ['indented code', '    ```\n    ## In code'],
  ['a heading in a list and in a quote', '- a\n\n  ## In a list\n\n> ## In a quote'],
  ['a heading in a comment', '<!--\n## Old\n-->'],
])('a section with %s ends at the next one', async (_name, content) => {
  const tail = '\n\nDecision\n--------\n\nKeep.\n\n## Last\n\nKeep too.\n';
  const here = log(`## Context\n\n${content}${tail}`);
  await replace(here, 'Context');
  expect(here.read(ADR)).toBe(`${HEAD}## Context\n\nnew${tail}`);

  here.write({ [ADR]: `${HEAD}## Author's Notes\n\n${content}${tail}` });
  await here.move('adr:1', 'accepted');
  expect(here.read(ADR)).toBe(HEAD.replace('Proposed', 'Accepted') + tail.trimStart());
});

test.each([
  ['```js\ncode\n\n## Decision\n\nKeep.\n', 'code fence'],
  ['```js\ncode\n\n## Decision\n\n```js\nmore\n```\n', 'code fence'],
  ['```\ncode\n\n## Decision\n\n```\nmore\n```\n', 'code fence'],
  ['<!-- to do\n\n## Decision\n\nKeep.\n', 'is not closed'],
  ['<details>\nx\n</details>\n## Decision\nKeep.\n', 'no blank line'],
])(
  'a section that may have swallowed the next is refused, and check says why: %j',
  async (content, cause) => {
    const here = log(`## Context\n\n${content}`);
    const before = here.snapshot();
    await expect(replace(here, 'Context')).rejects.toThrow(cause);
    expect(here.snapshot()).toEqual(before);
    expect(here.check()).toMatchObject([{ rule: 'unclosed-block', severity: 'warning', line: 9 }]);
  },
);

test.each([
  ['1. Review', '2. Review'],
  ['C++', 'C#'],
  ['review', 'Review'],
])('of %j and %j, the exact name wins', async (first, second) => {
  const here = log(`## ${first}\n\none\n\n## ${second}\n\ntwo\n`);
  await replace(here, second);
  expect(here.read(ADR)).toBe(`${HEAD}## ${first}\n\none\n\n## ${second}\n\nnew\n`);
});

test('two equal matches are refused, naming both', async () => {
  const here = log('## 1. Review\n\none\n\n## 2. Review\n\ntwo\n\n## Same\n\n## Same\n');
  await expect(replace(here, 'Review')).rejects.toThrow("'1. Review' (line 7) or '2. Review' (line 11)");
  await expect(replace(here, 'Same')).rejects.toMatchObject({ code: 'ambiguous' });
});

test('link definitions and footnotes outlast the section that they stand in', async () => {
  const end = '[rfc]: https://example.com\n  "Title"\n[^1]: A note\n    in two lines.\n';
  const here = log(
    `## Context\n\nSee [mid].\n\n## Last\n\nold\n\n[mid]: m.md\n[own]: o.md\n\nolder\n\n${end}`,
  );
  await replace(here, 'Last');
  expect(here.read(ADR)).toBe(`${HEAD}## Context\n\nSee [mid].\n\n## Last\n\nnew\n\n[mid]: m.md\n\n${end}`);

  here.write({ [ADR]: `${HEAD}## Author's Notes\n\nDoubts.\n\n${end}` });
  await here.move('adr:1', 'accepted');
  expect(here.read(ADR)).toBe(HEAD.replace('Proposed', 'Accepted') + end);
});

test.each(['- ', '> '])('a definition after %j outlasts its section too, if it is in use', async (mark) => {
  const here = log(`## Context\n\n${mark}[a]: a.md\n${mark}[b]: b.md\n\n## Last\n\nSee [a].\n`);
  await replace(here, 'Context');
  expect(here.read(ADR)).toBe(`${HEAD}## Context\n\nnew\n\n[a]: a.md\n\n## Last\n\nSee [a].\n`);
});

test('the reply names the subsections that went', async () => {
  const here = log('## Context\n\n### Cost\n\nx\n\n### Risk\n\ny\n');
  const { notices } = await replace(here, 'Context', '### Risk\n\nz');
  expect(notices).toEqual([expect.stringMatching(/its subsection 'Cost'; undo/)]);
});

describe('an edit proves itself', () => {
  const TEXT = '---\na: 1\n---\n# T\n\n## One\n\nx [r]\n\n## Two\n\n- y\n  more\n- z\n\n[r]: r.md\n';
  const edit = (here, change, targets) =>
    commit(here.open(), {}, (draft) => {
      draft.edit('a.md', (text, aim) => {
        aim(targets);
        return change(text);
      });
      return { summary: 'edit', result: {} };
    });

  test.each([
    ['takes more than its section', (text) => text.replace(/x \[r\].*- y\n/s, ''), "a.md:10: .*'## Two'"],
    ['rewords another line', (text) => text.replace('- z', '- Z'), "a.md:14: .*'- z'"],
    ['opens a fence', (text) => text.replace('x [r]', '```'), 'change how Markdown reads'],
    ['puts the rest in a comment', (text) => text.replace('x [r]', '<!--'), 'change how Markdown reads'],
    ['writes above the front matter', (text) => `Top\n\n${text}`, 'displace the front matter'],
  ])('one that %s is refused', async (_name, change, message) => {
    const here = folder({ 'a.md': TEXT });
    await expect(edit(here, change, [{ block: '## One' }])).rejects.toThrow(new RegExp(message));
    expect(here.snapshot()).toEqual({ 'a.md': TEXT });
  });

  test('a definition in a quote may not go while it is in use', async () => {
    const here = folder({ 'a.md': TEXT.replace('[r]: ', '> [r]: ') });
    await expect(edit(here, (text) => text.replace(/## Two.*/s, ''), [{ block: '## Two' }])).rejects.toThrow(
      '[r]: r.md',
    );
  });

  test('a definition that is in use may not go with its section, though a whole item may', async () => {
    const here = folder({ 'a.md': TEXT });
    await expect(edit(here, (text) => text.replace(/## Two.*/s, ''), [{ block: '## Two' }])).rejects.toThrow(
      '[r]: r.md',
    );
    await edit(here, (text) => text.replace('- y\n  more\n', ''), [{ block: '- y' }]);
    expect(here.read('a.md')).toContain('## Two\n\n- z\n');
  });
});

describe('a value that the template leaves out', () => {
  const kind = (field, more = '') => ({
    '.docketry/templates/note/kind.yaml': `description: A note\npath: "notes/{{slug}}.md"\ntemplate: n.hbs\nfrontMatter: false\nfields:\n  domain: ${field}\n${more}`,
    '.docketry/templates/note/n.hbs': '# {{title}}\n\nDatabase\n',
  });

  test('goes where the kind keeps it', async () => {
    const here = folder(kind('{ type: text }'));
    expect((await here.create('note', 'One', { domain: 'Data' })).fields.domain).toBe('Data');
  });

  test('is refused when it has no place', async () => {
    const here = folder(kind('{ type: text, in: none }'));
    await expect(here.create('note', 'One', { domain: 'Data' })).rejects.toThrow(
      "domain 'Data' would be written nowhere",
    );
    expect(here.has('notes')).toBe(false);
  });

  test('is refused when it is a note or a body', async () => {
    const here = folder(kind('{ type: text }', 'notes: { format: "- {{today}}" }'));
    await here.create('note', 'One');
    await expect(here.edit('one', { note: 'Kept' })).rejects.toThrow('written nowhere');
    await expect(
      here.create('adr', 'A', { state: 'accepted', body: "## Author's Notes\n\nDoubt" }),
    ).rejects.toThrow('written nowhere');
  });

  test("fills the label in a log's own template", async () => {
    const here = folder({ 'docs/adr/template.md': '# TITLE\n\n* Status: STATUS\n* Owner: TBD\n' });
    await initWorkspace(here.open(), { eject: ['adr'] });
    const file = '.docketry/templates/adr/kind.yaml';
    here.write({ [file]: here.read(file).replace('fields:\n', 'fields:\n  owner: { type: text }\n') });
    expect(here.read((await here.create('adr', 'One', { owner: 'Ann' })).path)).toBe(
      '# One\n\n* Status: Proposed\n* Owner: Ann\n',
    );
  });
});

test.each([
  '\n</details>\n\nOutside.\n\n## Next\n',
  '\n<a id="next"></a>\n<!-- markdownlint-disable MD013 -->\n\n## Next\n',
  '\n---\n\n*Last updated in May by Ann*\n',
])('%j after a section is no part of it', async (after) => {
  const here = log(`## Context\n\nold\n${after}`);
  await replace(here, 'Context', '## Context\n\nnew');
  expect(here.read(ADR)).toBe(`${HEAD}## Context\n\nnew\n${after}`);
});

test('the reply names a section that was matched in part, and what only looked like a heading in it', async () => {
  const here = log('## Non-goals\n\n## Decision Drivers\n\n- a\n\n  ## Nested\n\n**Costs**\n\nx\n');
  await expect(replace(here, 'Goals')).rejects.toThrow('No single section');
  expect((await replace(here, 'Decision')).notices).toEqual([
    "'Decision' was taken to mean the section 'Decision Drivers'",
    expect.stringContaining("'Nested', 'Costs'"),
  ]);
});

test("text below a journal's tags stays when they change", async () => {
  const here = folder();
  const { path } = await here.create('journal', 'J');
  here.write({ [path]: `${here.read(path)}\nWritten with care.\n` });
  await here.set(path, { tags: ['x'] });
  expect(here.read(path)).toMatch(/## Tags\n\n`x`\n\nWritten with care\.\n$/);
});

test("a body's own status and date go where the log keeps them", async () => {
  const here = folder({ [ADR]: '# A\n\n- Status: Proposed\n- Date: 2020-01-01\n' });
  const body = '## Status\n\nAccepted by all\n\n## Date\n\n2031-03-04\n\n## Decision\n\nTea.';
  expect(here.read((await here.create('adr', 'B', { body })).path)).toMatch(
    /^# B\n\n- Status: Accepted by all\n- Date: 2031-03-04\n\n## Context/,
  );
});

test.each(['2. Review', 'C#'])('the missing section %j is not taken for its look-alike', async (section) => {
  const text = '# 1. Tea\n\n## 1. Review\n\na\n\n## C++\n\nc\n';
  const here = folder({ 'docs/adr/0001-tea.md': text });
  await expect(here.edit('adr:1', { section, body: 'New' })).rejects.toThrow(section);
  expect(here.read('docs/adr/0001-tea.md')).toBe(text);
});
