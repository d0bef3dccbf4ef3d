// Writes an inferred kind as a person would: one line for each field and state, with a comment on each part.

import { posix } from 'node:path';
import { yamlScalar } from '../syntax/front-matter/yaml.ts';
import { isMapping, type Value } from '../util/value.ts';
import type { Inference } from './infer-kind.ts';

function flow(value: Value, isInside = false): string {
  if (Array.isArray(value)) return `[${value.map((item) => flow(item, true)).join(', ')}]`;
  if (!isMapping(value))
    return yamlScalar(
      value,
      typeof value === 'string' && value.includes('\\') ? 'single' : undefined,
      isInside,
    );
  const pairs = Object.entries(value).map(([key, one]) => `${yamlScalar(key)}: ${flow(one, true)}`);
  return pairs.length ? `{ ${pairs.join(', ')} }` : '{}';
}

function block(key: string, value: Value): string {
  const isLong = flow(value).length > 100;
  if (Array.isArray(value) && (key === 'paths' || key === 'files' || isLong))
    return `${key}:\n${value.map((item) => `  - ${flow(item)}\n`).join('')}`;
  if (!isMapping(value) || !['fields', 'states', 'check'].includes(key)) return `${key}: ${flow(value)}\n`;
  return `${key}:\n${Object.entries(value)
    .map(([name, one]) => `  ${yamlScalar(name)}: ${flow(one)}\n`)
    .join('')}`;
}

/** A name may hold a line break, which would end a comment. */
const comment = (text: string): string => `# ${text.replace(/\s+/g, ' ')}\n`;

export function kindText({ spec, source, hasGaps }: Inference): string {
  const fields = { ...spec.fields, ...(spec.states && { state: { type: 'start' } }) };
  const values: Record<string, Value> = JSON.parse(JSON.stringify({ ...spec, fields }));
  const notes: Record<string, string | false | undefined> = {
    dir: 'Where the records are, and how a new one is named.',
    paths: 'Other names that are read, and not given to new records.',
    ignore: 'Files that are not records.',
    folder: 'A record is its whole folder.',
    number: hasGaps && 'These numbers seem to come from elsewhere. To give one, use: new --number N',
    slug: spec.slug?.fixed && "A record's name is its address, so a new title does not rename it.",
    template: source
      ? `A copy of ${posix.normalize(source)}, with its placeholders filled.`
      : 'What most of the newest records share.',
    fields: 'Each field is a flag of `new`, and a name for `set` and `--where`.',
    states: 'A new record starts in the first state. `list` hides the closed ones.',
    links: 'The format allows no other keys, so links go to the side file.',
    check: 'Each rule of `check` can be an error, a warning or off.',
  };
  const order = [
    'description',
    'role',
    'dir',
    'path',
    'paths',
    'ignore',
    'folder',
    'number',
    'slug',
    'uniquePer',
    'template',
    'files',
    'fields',
    'states',
    'links',
    'check',
  ];
  const opensPart = ['dir', 'template', 'fields', 'states', 'links', 'check'];
  const blocks = order.map((key) => {
    const [value, note] = [values[key], notes[key]];
    if (value === undefined) return '';
    return (opensPart.includes(key) ? '\n' : '') + (note ? comment(note) : '') + block(key, value);
  });
  return (
    comment('Written by `docketry adopt` from the records that were here. Edit it freely.') + blocks.join('')
  );
}
