import { parseYaml } from '../syntax/front-matter/yaml.ts';
import { inFile } from '../util/errors.ts';
import { isMapping, own, type Value } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { readFileText } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { configPaths, type Field, type Kind, type Setting } from './kind.ts';
import type { ForeignSetting, KindSpec } from './schema.ts';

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

/** A field's default, from the first of the kind's `config` files that has it. */
export function readFieldSetting(workspace: Workspace, kind: Kind, { setting }: Field): string | undefined {
  if (setting?.gives !== 'default') return undefined;
  return configPaths(kind).flatMap((file) => readForeignSettings(workspace, { file, key: setting.key }))[0];
}

/** What the `setting` of a field gives it. Nothing else works that out. */
export function settingOf({ fields = {}, effects = [] }: KindSpec, name: string): Setting | undefined {
  const field = own(fields, name);
  if (!field?.setting) return undefined;
  const key = field.setting;
  if (field.type === 'state') return { gives: 'states', key };
  if (field.type === 'start') return { gives: 'first-state', key };
  if (field.choices) return isMapping(field.choices) ? undefined : { gives: 'choices', key };
  if (String(field.default).includes('-{{number}}')) return { gives: 'id-prefix', key };
  return { gives: effects.some(({ count }) => count === name) ? 'count' : 'default', key };
}
