// Counts the keys of kind.yaml that are not deprecated. With --list, it also says which built-in kinds use each.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';

const at = (path) => new URL(`../${path}`, import.meta.url);

/** The path of each property, such as `fields.*.type`. One below a deprecated key is deprecated with it. */
export function currentKeys(
  schema = JSON.parse(readFileSync(at('schemas/kind.schema.json'), 'utf8')),
  path = '',
) {
  const own = Object.entries(schema.properties ?? {}).flatMap(([key, part]) =>
    part.deprecated ? [] : [path + key, ...currentKeys(part, `${path}${key}.`)],
  );
  const inner = [
    ...(schema.anyOf ?? []).flatMap((form) => currentKeys(form, path)),
    ...(schema.items ? currentKeys(schema.items, path) : []),
    ...(schema.additionalProperties ? currentKeys(schema.additionalProperties, `${path}*.`) : []),
  ];
  return [...new Set([...own, ...inner])];
}

export function has(value, [key, ...rest]) {
  if (key === undefined) return value !== undefined;
  if (Array.isArray(value)) return value.some((item) => has(item, [key, ...rest]));
  if (typeof value !== 'object' || value === null) return false;
  return (key === '*' ? Object.values(value) : [value[key]]).some((part) => has(part, rest));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const keys = currentKeys();
  const kinds = readdirSync(at('templates'))
    .filter((name) => !name.startsWith('_'))
    .map((name) => [name, parse(readFileSync(at(`templates/${name}/kind.yaml`), 'utf8'))]);
  for (const key of process.argv.includes('--list') ? keys : [])
    console.log(
      `${key}\t${kinds.flatMap(([name, kind]) => (has(kind, key.split('.')) ? name : [])).join(' ')}`,
    );
  console.log(`${keys.length} keys`);
}
