import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { schemaFiles } from '../../scripts/schemas.js';
import { listKinds } from '../../src/index.ts';
import { readLines } from '../../src/syntax/markdown/lines.ts';
import { readFileLinks } from '../../src/syntax/markdown/links.ts';
import { folder, TODAY } from '../support/folder.ts';
import { CHECKOUT, commandOnPath, run } from '../support/processes.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(CHECKOUT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(CHECKOUT, page), 'utf8');

test.each(PAGES.filter((page) => read(page).includes('```sh\n')))(
  'the commands of %s run as printed',
  async (page) => {
    const here = folder();
    const blocks = [...read(page).matchAll(/^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$/gms)];
    for (const [, , path, text] of blocks) if (path) here.write({ [path]: text });
    const script = blocks.flatMap(([, language, , text]) => (language === 'sh' ? text : [])).join('');
    const { status, stderr } = await run('bash', ['-exc', script], { cwd: here.root, env: commandOnPath() });
    expect(status, stderr.slice(-600)).toBe(0);
    expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
  },
);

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
  const documented = [...read('docs/kinds.md').matchAll(/^## (.*)$/gm)].flatMap((match) =>
    match[1].split(', '),
  );
  expect(documented.sort()).toEqual(names);
  expect(read('README.md')).toContain(`${names.length} built-in kinds`);
});

test.each(Object.entries(schemaFiles()))(
  '%s is current, and the docs describe each of its words',
  (path, text) => {
    const undescribed = [];
    JSON.parse(text, (key, value) => {
      if (key === 'properties')
        undescribed.push(...Object.keys(value).filter((word) => !value[word].description));
      return value;
    });
    expect(undescribed).toEqual([]);
    expect(read(path)).toBe(text);
  },
);
