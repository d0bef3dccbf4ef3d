// extra-fields.yaml adds fields to a kind, or keys to its fields, with no copy of its kind.yaml.

import { type ParsedYaml, parseYaml } from '../syntax/front-matter/yaml.ts';
import { type Mistake, mistakesIn } from '../syntax/validate.ts';
import { DocketryError, inFile } from '../util/errors.ts';
import { memoize } from '../util/memoize.ts';
import { type Fields, isMapping, own, type Value } from '../util/value.ts';
import { KIND_FILE } from '../workspace/workspace.ts';
import type { OwnFiles } from './own-files.ts';

export const EXTRA_FIELDS_FILE = 'extra-fields.yaml';

const parse = memoize(parseYaml);

/** What the two files say together, and a way to report mistakes in that. Undefined if there is only kind.yaml. */
export function withExtraFields(
  files: OwnFiles,
  path: string,
  yaml: ParsedYaml,
): { value: Value; refuse(mistakes: Mistake[]): DocketryError } | undefined {
  const extra = readExtra(files);
  if (!extra || !isMapping(yaml.value)) return undefined;

  const fields = { ...fieldsIn(yaml.value) };
  for (const [name, keys] of Object.entries(extra.fields)) {
    const old = own(fields, name);
    fields[name] = isMapping(old) && isMapping(keys) ? { ...old, ...keys } : keys;
  }
  const placed = (mistake: Mistake): string => {
    const [top, name, ...rest] = mistake.path;
    return top === 'fields' && Object.hasOwn(extra.fields, name ?? '')
      ? `${extra.path}:${extra.yaml.lineOf([name ?? '', ...rest])}: ${mistake.message}`
      : mistakesIn(path, yaml, [mistake], 'invalid-kind').message;
  };
  return {
    value: { ...yaml.value, fields },
    refuse: (mistakes) => new DocketryError('invalid-kind', mistakes.map(placed).join('\n')),
  };
}

/** Whether only extra-fields.yaml has this field. */
export function isExtraField(files: OwnFiles, name: string): boolean {
  const extra = readExtra(files);
  if (!extra || !Object.hasOwn(extra.fields, name)) return false;
  return !Object.hasOwn(fieldsIn(parse(files.source(KIND_FILE)?.text ?? '').value), name);
}

const fieldsIn = (kind: Value | undefined): Fields =>
  isMapping(kind) && isMapping(kind.fields) ? kind.fields : {};

function readExtra(files: OwnFiles): { path: string; yaml: ParsedYaml; fields: Fields } | undefined {
  const source = files.source(EXTRA_FIELDS_FILE);
  if (!source) return undefined;
  const read = () => {
    const yaml = parse(source.text);
    const fields = yaml.value ?? {};
    if (isMapping(fields)) return { path: source.path, yaml, fields };
    throw new DocketryError('invalid-kind', 'Expected fields by name, such as: sponsor: { type: text }');
  };
  return inFile(source.path, read, 'invalid-kind');
}
