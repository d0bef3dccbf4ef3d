// Writes the JSON Schemas that editors use. Their descriptions are the rows of the reference pages.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as z from 'zod/mini';
import { kindSchema } from '../src/kinds/schema.ts';
import { settingsSchema } from '../src/workspace/settings.ts';

const at = (path) => new URL(`../${path}`, import.meta.url);

function described(schema, title, page) {
  // A row is | `word` | … | meaning |. The word is `owner.word`, or belongs to a heading such as ## Fields (`fields`).
  const meanings = new Map();
  let parent = '';
  for (const line of readFileSync(at(page), 'utf8').split('\n')) {
    if (line.startsWith('#')) parent = /\(`(\w+)`\)$/.exec(line)?.[1] ?? '';
    const cells = line.split(/ (?<!\\)\|(?: |$)/).filter(Boolean);
    for (const [, path] of line.startsWith('| `') ? cells[0].matchAll(/`([\w.]+)`/g) : []) {
      const key = [parent, ...path.split('.')].slice(-2).join('.');
      if (!meanings.has(key)) meanings.set(key, cells.at(-1).trim().replaceAll('\\|', '|'));
    }
  }
  const describe = (node, owner) => {
    for (const [word, property] of Object.entries(node.properties ?? {})) {
      property.description = meanings.get(`${owner}.${word}`);
      describe(property, word);
    }
    for (const inner of [node.additionalProperties, node.items, ...(node.anyOf ?? [])])
      if (inner) describe(inner, owner);
  };
  const json = z.toJSONSchema(schema, { target: 'draft-7' });
  describe(json, '');
  return `${JSON.stringify({ ...json, title }, null, 2)}\n`;
}

export const schemaFiles = () => ({
  'schemas/kind.schema.json': described(kindSchema(), 'docketry kind.yaml', 'docs/kind-reference.md'),
  'schemas/docketry.schema.json': described(settingsSchema(), 'docketry.yaml', 'docs/configuration.md'),
});

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(schemaFiles())) writeFileSync(at(path), text);
}
