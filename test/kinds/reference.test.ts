import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { generatedFiles } from '../../scripts/schemas.js';
import { folder } from '../support/folder.ts';
import { read } from '../support/pages.ts';

const FILES = Object.entries(generatedFiles());

test.each(FILES)('%s is current', (path, text) => {
  expect(read(path), 'run: npm run schemas').toBe(text);
});

test.each(FILES.filter(([path]) => path.endsWith('.json')))(
  '%s describes each of its keys',
  (_path, text) => {
    const undescribed = [];
    JSON.parse(text, (key, value) => {
      if (key === 'properties')
        undescribed.push(...Object.keys(value).filter((word) => !value[word].description));
      return value;
    });
    expect(undescribed).toEqual([]);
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
