// Writes the JSON Schemas that editors use. Their descriptions are the rows of the reference pages.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as z from 'zod/mini';
import { GATHERED_KEYS, OLDER_KEYS } from '../src/kinds/older-keys.ts';
import { kindSchema } from '../src/kinds/schema.ts';
import { settingsSchema } from '../src/workspace/settings.ts';

const at = (path) => new URL(`../${path}`, import.meta.url);

/** The key of kind.yaml under which each group of older keys stands, where that is not the group's name. */
const OWNERS = { kind: '', field: 'fields', state: 'states' };
const DEPRECATED = [OLDER_KEYS, GATHERED_KEYS]
  .flatMap(Object.entries)
  .flatMap(([group, keys]) => keys.map((key) => `${OWNERS[group] ?? group}.${key}`));

/** The cells after the first of each row, by `owner.key`. A heading such as ## Fields (`fields`) names its rows' owners. */
function readRows(page) {
  const rows = new Map();
  let owners = [''];
  for (const line of readFileSync(at(page), 'utf8').split('\n')) {
    if (line.startsWith('#')) owners = /\(`(.+)`\)$/.exec(line)?.[1].split('`, `') ?? [''];
    if (!line.startsWith('| `')) continue;
    const [first, ...cells] = line.split(/ (?<!\\)\|(?: |$)/).filter(Boolean);
    const texts = cells.map((cell) => cell.trim().replaceAll('\\|', '|'));
    for (const [, path] of first.replaceAll('.*', '').matchAll(/`([\w.]+)`/g))
      for (const owner of owners) {
        const key = [owner, ...path.split('.')].slice(-2).join('.');
        if (!rows.has(key)) rows.set(key, texts);
      }
  }
  return rows;
}

/** An older key's row says what it does, and then what to write instead. */
const deprecation = ([meaning, instead]) =>
  `Deprecated. ${meaning}${instead ? `. Write instead: ${instead}` : ''}`;

function described(schema, title, page, deprecated = []) {
  const rows = readRows(page);
  // The keys inside an older key are deprecated with it, and share its row.
  const describe = (node, owner, olderRow) => {
    for (const [word, property] of Object.entries(node.properties ?? {})) {
      const key = `${owner}.${word}`;
      const older = olderRow ?? (deprecated.includes(key) ? rows.get(key) : undefined);
      property.description = older ? deprecation(older) : rows.get(key)?.at(-1);
      if (older) property.deprecated = true;
      describe(property, word, older);
    }
    for (const inner of [node.additionalProperties, node.items, ...(node.anyOf ?? [])])
      if (inner) describe(inner, owner, olderRow);
  };
  const json = z.toJSONSchema(schema, { target: 'draft-7' });
  describe(json, '');
  return `${JSON.stringify({ ...json, title }, null, 2)}\n`;
}

export const schemaFiles = () => ({
  'schemas/kind.schema.json': described(
    kindSchema(),
    'docketry kind.yaml',
    'docs/kind-reference.md',
    DEPRECATED,
  ),
  'schemas/docketry.schema.json': described(settingsSchema(), 'docketry.yaml', 'docs/configuration.md'),
});

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(schemaFiles())) writeFileSync(at(path), text);
}
