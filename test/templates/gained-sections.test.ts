import { expect, test } from 'vitest';
import { folder, headings, PROJECTS, projectFile } from '../support/folder.ts';

const AT = '.docketry/templates/memo';
const memos = (template, more = {}) =>
  folder({
    [`${AT}/kind.yaml`]: 'description: A memo\ndir: memos\npath: "{{slug}}.md"\ntemplate: memo.md.hbs\n',
    [`${AT}/memo.md.hbs`]: template,
    ...more,
  });
const sections = (...titles) =>
  `# {{title}}\n${titles.map((title) => `\n## ${title}\n\n${title} of {{title}}?\n`).join('')}`;
const missing = (here) => here.check().filter(({ rule }) => rule === 'missing-section');

test('sections that the template has gained are added in their places, with their hints', async () => {
  const here = memos(sections('Why', 'How'));
  const { path } = await here.create('memo', 'Tea');
  here.write({
    [path]: `${here.read(path).replace('Why of Tea?', 'See [it].\n\n### Detail\n\nMore.')}\n## Mine\n\nText.\n\n[it]: https://example.com\n`,
    [`${AT}/memo.md.hbs`]: sections('Who', 'Why', 'Risks', 'How'),
  });
  const before = here.read(path);
  await here.fix();
  expect(here.read(path)).toBe(
    before
      .replace('## Why', '## Who\n\nWho of Tea?\n\n## Why')
      .replace('## How', '## Risks\n\nRisks of Tea?\n\n## How'),
  );

  here.write({ [`${AT}/memo.md.hbs`]: sections('Who', 'Why', 'Risks', 'How', 'When', 'Where') });
  await here.fix();
  expect(here.read(path)).toMatch(
    /Text\.\n\n## When\n\nWhen of Tea\?\n\n## Where\n\nWhere of Tea\?\n\n\[it\]: \S+\n$/,
  );
  expect(missing(here)).toEqual([]);
});

test('a record in a form of its own is reported, and left as it is', async () => {
  const here = memos(sections('Why', 'How', 'Risks'), {
    'memos/prose.md': '# Prose\n\nOnly words.\n',
    'memos/other.md': '# Other\n\n## Why\n\n## Options\n\n## Verdict\n',
    'memos/reworded.md': '# Reworded\n\n## Why\n\n## How\n\n## Known risks\n',
    [`${PROJECTS}/active/career/a.md`]: projectFile('A').replace(/## 2.*/s, '## Log\n'),
  });
  const before = here.snapshot();
  await here.fix();
  expect([...new Set(missing(here).map(({ path }) => path))]).toEqual(
    Object.keys(before).filter((path) => path.endsWith('.md')),
  );
  expect(here.snapshot()).toEqual(before);
});

test("a built-in kind's record gets back the one section that it lacks", async () => {
  const here = folder();
  const { path } = await here.project('A');
  const all = headings(here.read(path));
  here.write({ [path]: here.read(path).replace(`## ${all[1]}\n`, '') });
  await here.fix();
  expect(headings(here.read(path))).toEqual(all);
});
