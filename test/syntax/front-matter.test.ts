import fc from 'fast-check';
import jsYaml from 'js-yaml';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { renderPair } from '../../src/syntax/front-matter/edit-front-matter.ts';
import { readFlatYaml } from '../../src/syntax/front-matter/flat-yaml.ts';
import { parseYaml } from '../../src/syntax/front-matter/yaml.ts';
import { trickyLine } from '../support/arbitraries.ts';
import { folder, PROJECTS, projectFile, SAVED_AS } from '../support/folder.ts';

const seed = 7;

test('the fast reader agrees with yaml wherever it answers', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'Title', 'x-y', 'null', 'constructor');
  const line = fc.oneof(
    fc.tuple(key, fc.constantFrom(': ', ': ', ':', ':  '), trickyLine).map((parts) => parts.join('')),
    key.map((name) => `${name}:`),
    fc.tuple(fc.constantFrom('- ', '  - ', '  '), trickyLine).map((parts) => parts.join('')),
  );
  let answered = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), (lines) => {
      const source = `${lines.join('\n')}\n`;
      const fast = readFlatYaml(source);
      if (!fast) return;
      answered++;
      expect(fast).toEqual(parseYaml(source).value);
    }),
    { seed, numRuns: 10_000 },
  );
  expect(answered).toBeGreaterThan(500);
});

test('what we write reads back the same in YAML 1.1 and 1.2', () => {
  fc.assert(
    fc.property(trickyLine, fc.constantFrom(undefined, 'single', 'double'), (text, quote) => {
      const source = renderPair('a', text, { quote }) + renderPair('b', [text], { quote, list: 'inline' });
      for (const read of [parse(source), parse(source, { version: '1.1' }), jsYaml.load(source)])
        expect(read).toEqual({ a: text, b: [text] });
    }),
    { seed, numRuns: 1000 },
  );
});

test('create, then read, gives the title back', async () => {
  const here = folder();
  await fc.assert(
    fc.asyncProperty(
      trickyLine.filter((text) => /\w/.test(text.replaceAll('_', ''))),
      async (title) => {
        expect(here.show((await here.project(title)).path).title).toBe(title);
        await here.undo();
      },
    ),
    { seed, numRuns: 60 },
  );
});

test('an edit, then undo, gives the bytes back', async () => {
  const here = folder();
  const path = `${PROJECTS}/active/career/p.md`;
  const saves = Object.values(SAVED_AS);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...saves), trickyLine, async (save, text) => {
      here.write({ [path]: save(projectFile('P')) });
      const before = here.snapshot();
      expect(
        (await here.edit(path, { fields: { title: `a ${text}`, state: 'completed' }, note: `n ${text}` }))
          .title,
      ).toBe(`a ${text}`);
      await here.undo();
      expect(here.snapshot()).toEqual(before);
    }),
    { seed, numRuns: 40 },
  );
});
