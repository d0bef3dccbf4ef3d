// Writes the JSON Schemas that editors use, and the kind reference. The zod schemas describe each key.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as z from 'zod/mini';
import { kindSchema } from '../src/kinds/schema.ts';
import { settingsSchema } from '../src/workspace/settings.ts';

const at = (path) => new URL(`../${path}`, import.meta.url);

/** Many keys share one schema, so each gets a copy to describe. */
const describe = (schema, description) => schema.clone().register(z.globalRegistry, { description });

const toJsonSchema = (build, title) => ({
  ...z.toJSONSchema(build(describe), { target: 'draft-7', io: 'input' }),
  title,
});

/** A schema, and those of its alternatives, items and values. */
const formsOf = (schema) => [
  schema,
  ...[schema.additionalProperties, schema.items, ...(schema.anyOf ?? [])].filter(Boolean).flatMap(formsOf),
];

/** Each key in the order of the schema, with a path such as `fields.type`. */
const keysOf = (schema, prefix = '') =>
  formsOf(schema)
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .flatMap(([name, inner]) => [
      { path: prefix + name, schema: inner },
      ...keysOf(inner, `${prefix}${name}.`),
    ]);

const TYPE_WORDS = {
  string: 'text',
  integer: 'number',
  boolean: 'true or false',
  array: 'list',
  object: 'map',
};

/** What a key takes, such as "text, list". */
function takes(schema) {
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) return choices.map((choice) => `\`${/^\S+$/.test(choice) ? choice : `"${choice}"`}\``);
  return schema.anyOf?.flatMap(takes) ?? [schema.type].flat().map((type) => TYPE_WORDS[type] ?? type);
}

const TABLE = /^<!-- keys: (.+) -->$/gm;

/**
 * Puts a table at each `<!-- keys: number -->` of the page. It starts at that key and runs to one that starts another
 * table, so a new key appears beside its neighbours in the schema.
 */
function withTables(page, schema) {
  const tables = new Map(
    [...page.matchAll(TABLE)].flatMap(([, paths]) => paths.split(' ').map((path) => [path, []])),
  );
  const ownerOf = (path) => path.replace(/[^.]+$/, '');
  const begun = [];
  const shown = new Set();
  for (const key of keysOf(schema)) {
    if (tables.has(key.path)) begun.push(key.path);
    // Rules and effects share some keys.
    const gist = key.path.split('.').at(-1) + key.schema.description;
    if (!shown.has(gist)) tables.get(begun.findLast((path) => key.path.startsWith(ownerOf(path)))).push(key);
    shown.add(gist);
  }
  return page.replace(TABLE, (_, paths) => {
    const starts = paths.split(' ');
    const rows = starts
      .flatMap((path) => tables.get(path))
      .map(({ path, schema: key }) => [
        `\`${path.slice(ownerOf(starts[0]).length)}\``,
        [...new Set(takes(key))].join(', '),
        key.description,
      ]);
    return [['Key', 'Takes', 'Meaning'], ['---', '---', '---'], ...rows]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n');
  });
}

export function generatedFiles() {
  const kind = toJsonSchema(kindSchema, 'docketry kind.yaml');
  const asText = (json) => `${JSON.stringify(json, null, 2)}\n`;
  return {
    'schemas/kind.schema.json': asText(kind),
    'schemas/docketry.schema.json': asText(toJsonSchema(settingsSchema, 'docketry.yaml')),
    'docs/kind-reference.md': withTables(readFileSync(at('scripts/kind-reference.md'), 'utf8'), kind),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(at(path), text);
}
