import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { currentKeys, has } from '../../scripts/count-keys.js';
import { schemaFiles } from '../../scripts/schemas.js';
import { listKinds } from '../../src/index.ts';
import { builtInKindNames } from '../../src/kinds/kind-names.ts';
import { GATHERED_KEYS, OLDER_KEYS } from '../../src/kinds/older-keys.ts';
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

test("each example in the kind reference is valid, when added to the page's first", () => {
  const blocks = [...read('docs/kind-reference.md').matchAll(/^```yaml\n(.*?)^```$/gms)];
  const examples = blocks.map(([, text]) => text);
  const job = parse(examples[0]);
  for (const text of examples) {
    const keys = parse(text);
    const templates = (text.match(/[\w.-]+\.hbs/g) ?? []).map((name) => [name, '# Jobs\n']);
    const files = [
      ['kind.yaml', stringify({ ...job, ...keys, fields: { ...job.fields, ...keys.fields } })],
      ...templates,
    ];
    const here = folder(
      Object.fromEntries(files.map(([name, content]) => [`.docketry/templates/job/${name}`, content])),
    );
    expect(here.check(), text).toEqual([]);
  }
});

test('the JSON Schema marks the older keys as deprecated, and says what to write instead', () => {
  const text = schemaFiles()['schemas/kind.schema.json'];
  const top = JSON.parse(text).properties;
  const state = top.states.additionalProperties.anyOf[0].properties;
  const places = {
    kind: top,
    field: top.fields.additionalProperties.properties,
    state,
    from: top.from.additionalProperties.properties,
    check: top.check.properties,
  };
  for (const [place, keys] of Object.entries(places)) {
    const marked = Object.keys(keys).filter((key) => keys[key].deprecated);
    expect(marked.sort(), place).toEqual([...OLDER_KEYS[place], ...(GATHERED_KEYS[place] ?? [])].sort());
  }
  expect(state.guard.description).toMatch(/^Deprecated\. .* Write instead: The rule/);
  expect(state.guard.properties.kind.deprecated).toBe(true);
  expect(top.effects.items.properties.note.deprecated).toBeUndefined();
});

test('kind.yaml has few keys, and no built-in kind uses a deprecated one', () => {
  const current = currentKeys();
  expect(current.length).toBeLessThan(165);
  const all = currentKeys(JSON.parse(read('schemas/kind.schema.json').replaceAll('"deprecated"', '"old"')));
  const older = all.filter((key) => !current.includes(key));
  const used = builtInKindNames().flatMap((name) => {
    const kind = parse(read(`templates/${name}/kind.yaml`));
    return older.filter((key) => has(kind, key.split('.'))).map((key) => `${name} ${key}`);
  });
  expect(used).toEqual([]);
});
