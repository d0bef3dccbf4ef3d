import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { listKinds } from '../../src/index.ts';
import { readFileLinks } from '../../src/syntax/markdown/links.ts';
import { readLines } from '../../src/syntax/markdown/scanner/lines.ts';
import { folder, TODAY } from '../support/folder.ts';
import { PAGES, read } from '../support/pages.ts';
import { CHECKOUT } from '../support/processes.ts';

test('the README shows the file that comes out', async () => {
  const here = folder();
  const { path } = await here.project('Fix the gate', { area: 'Health' });
  const [, shown] = /^```text\n(.*?)…/ms.exec(read('README.md').replaceAll('2031-03-02', TODAY));
  expect(here.read(path).slice(0, shown.length)).toBe(shown);
});

test('links between the pages hold', () => {
  const broken = PAGES.flatMap((page) =>
    readFileLinks(readLines(read(page))).filter(
      ({ target }) => !existsSync(join(CHECKOUT, dirname(page), target)),
    ),
  );
  expect(broken).toEqual([]);
});

test('every built-in kind has its place in the docs', () => {
  const names = listKinds(folder().open()).kinds.map(({ name }) => name);
  const headings = (page) =>
    PAGES.includes(page)
      ? [...read(page).matchAll(/^## (.*)$/gm)].flatMap(([, text]) => text.split(', '))
      : [];
  // Only docs/formats.md may have sections about other things.
  const documented = [
    ...headings('docs/kinds.md'),
    ...headings('docs/formats.md').filter((heading) => names.includes(heading)),
  ];
  expect([...new Set(documented)].sort()).toEqual(names);
  expect(read('README.md')).toContain(`${names.length} built-in kinds`);
});
