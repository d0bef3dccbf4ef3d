import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { inFile } from '../util/errors.ts';
import { isMapping, own, type Value } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { readFileText } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { configPath, type Field, type Kind } from './kind.ts';
import type { ForeignSetting } from './schema.ts';

/** A value from another tool's file: the whole text, or the one at a dotted key of its YAML or JSON. */
export function readForeignSetting(workspace: Workspace, setting: ForeignSetting): string | undefined {
  return readForeignSettings(workspace, setting)[0];
}

/** A `*` in the key stands for each item of a list. */
export function readForeignSettings(workspace: Workspace, { file, key }: ForeignSetting): string[] {
  const stepInto = (value: Value | undefined, step: string): (Value | undefined)[] => {
    if (Array.isArray(value)) return step === '*' ? value : [value[Number(step)]];
    return isMapping(value) ? [own(value, step)] : [];
  };
  const read = (): (Value | undefined)[] => {
    const text = readFileText(confine(workspace, file));
    if (text === undefined || key === undefined) return [text];
    return key
      .split('.')
      .reduce<(Value | undefined)[]>(
        (values, step) => values.flatMap((value) => stepInto(value, step)),
        [parseYaml(text).value],
      );
  };
  return inFile(file, read, 'invalid-config').flatMap(
    (value) => (typeof value === 'string' && value.trim()) || [],
  );
}

/** A field's value in the first of the kind's `config` files that has it, or in the file that its default names. */
export function readFieldSetting(workspace: Workspace, kind: Kind, field: Field): string | undefined {
  if (isMapping(field.default)) return readForeignSetting(workspace, field.default);
  const files = field.setting && field.type !== 'state' ? (kind.config?.files ?? []) : [];
  return files.flatMap((name) =>
    readForeignSettings(workspace, { file: configPath(kind, name), key: field.setting }),
  )[0];
}
