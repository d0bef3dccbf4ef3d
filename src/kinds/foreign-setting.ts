import { inFile } from '../errors.ts';
import { parseYaml } from '../formats/yaml.ts';
import { isMapping, own, type Value } from '../value.ts';
import { confine } from '../workspace/confine.ts';
import { readFileText } from '../workspace/disk.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { ForeignSetting } from './schema.ts';

/** A value from another tool's file: the whole text, or the one at a dotted key of its YAML or JSON. */
export function readForeignSetting(workspace: Workspace, { file, key }: ForeignSetting): string | undefined {
  const read = (): Value | undefined => {
    const text = readFileText(confine(workspace, file));
    if (text === undefined || key === undefined) return text;
    return key.split('.').reduce<Value | undefined>((value, step) => {
      if (Array.isArray(value)) return value[Number(step)];
      return isMapping(value) ? own(value, step) : undefined;
    }, parseYaml(text).value);
  };
  const value = inFile(file, read, 'invalid-config');
  return (typeof value === 'string' && value.trim()) || undefined;
}
