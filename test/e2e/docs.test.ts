import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { listKinds } from '../../src/index.ts';
import { folder, TODAY } from '../support/folder.ts';
import { PAGES, read } from '../support/pages.ts';
import { CHECKOUT } from '../support/processes.ts';

const parse = (page) => new MarkdownIt().parse(read(page), {});
const inlines = (page) => parse(page).flatMap(({ children }) => children ?? []);
const headings = (page, tag?) =>
  parse(page).flatMap((token, index, tokens) =>
    token.type === 'heading_open' && token.tag === (tag ?? token.tag) ? tokens[index + 1].content : [],
  );
/** A heading's anchor, as GitHub makes it. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
const exists = (path) => existsSync(join(CHECKOUT, path));

test('the README shows the file that comes out', async () => {
  const here = folder();
  const { path } = await here.project('Fix the gate', { area: 'Health' });
  const [, shown] = /^```text\n(.*?)…/ms.exec(read('README.md').replaceAll('2031-03-02', TODAY));
  expect(here.read(path).slice(0, shown.length)).toBe(shown);
});

test.each([...PAGES, 'CONTRIBUTING.md', 'CHANGELOG.md'])('the links and anchors of %s hold', (page) => {
  const broken = inlines(page)
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((link) => !URL.canParse(link))
    .filter((link) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(page), path) : page;
      return !exists(target) || (anchor && !headings(target).map(anchorOf).includes(anchor));
    });
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(
    PAGES.filter(
      (page) => page !== 'README.md' && !read('README.md').includes(`| [${headings(page)[0]}](${page})`),
    ),
  ).toEqual([]);
});

test('each path that CONTRIBUTING.md names exists', () => {
  const paths = inlines('CONTRIBUTING.md')
    .filter(({ type, content }) => type === 'code_inline' && /^[\w.-]+(\/[\w./-]*|\.tsx?)$/.test(content))
    .map(({ content }) => content);
  expect(paths).toContain('src/index.ts');
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

test('every built-in kind has its place in the docs', () => {
  const names = listKinds(folder().open()).kinds.map(({ name }) => name);
  const documented = [
    ...headings('docs/choosing-a-kind.md', 'h2').flatMap((heading) => heading.split(', ')),
    // This page has sections about other things too.
    ...headings('docs/adopting-your-files.md').filter((heading) => names.includes(heading)),
  ];
  expect([...new Set(documented)].sort()).toEqual(names);
  expect(read('README.md')).toContain(`${names.length} built-in kinds`);
});
