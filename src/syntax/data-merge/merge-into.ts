// Merges keys into JSON, YAML or TOML. Each difference is one splice, so the rest of the text stays as it is.

import { isDeepStrictEqual } from 'node:util';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, isMapping, own, type Value } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { dataFormatOf, validatorFor } from '../data-file.ts';
import type { DataChange, DataEditor } from './data-editor.ts';
import { JSON_EDITOR } from './json-editor.ts';
import { TOML_EDITOR } from './toml-editor.ts';
import { YAML_EDITOR } from './yaml-editor.ts';

const EDITORS: Record<string, DataEditor> = { JSON: JSON_EDITOR, YAML: YAML_EDITOR, TOML: TOML_EDITOR };

export interface Merged {
  text: string;
  /** The keys that had another value. */
  replaced: { key: string; old: Value }[];
}

/** A mapping gains keys, a list gains the items that it lacks, and any other value is replaced. */
export function mergeInto(path: string, original: string, wanted: Fields): Merged {
  // A file such as .prettierrc may be either.
  const isYaml = /(?:^|\/)\.\w+rc$/.test(path) && /^[\w-]+:/m.test(original) && !/^\s*\{/m.test(original);
  const format = isYaml ? 'YAML' : (dataFormatOf(path) ?? (/^\s*\{/.test(original) ? 'JSON' : ''));
  const editor = EDITORS[format];
  if (!editor) throw new DocketryError('not-allowed', "'merge' is for JSON, YAML and TOML files");
  const changes: DataChange[] = [];
  const replaced: Merged['replaced'] = [];

  const merge = (old: Value, fresh: Value, keys: string[]): Value => {
    if (isMapping(old) && isMapping(fresh)) {
      const entries = Object.entries(fresh).map(([key, value]): [string, Value] => {
        const present = own(old, key);
        if (present !== undefined) return [key, merge(present, value, [...keys, key])];
        changes.push({ op: 'add', keys, key, value });
        return [key, value];
      });
      return { ...old, ...Object.fromEntries(entries) };
    }
    if (Array.isArray(old) && Array.isArray(fresh)) {
      const all = [...old];
      for (const value of fresh) {
        if (all.some((item) => isDeepStrictEqual(item, value))) continue;
        all.push(value);
        changes.push({ op: 'add', keys, value });
      }
      return all;
    }
    if (old === fresh) return old;
    const key = keys.join('.');
    if (old !== null && (typeof old === 'object' || shapeOf(old) !== shapeOf(fresh)))
      throw new DocketryError(
        'not-allowed',
        `${key ? quoted(key) : 'It'} holds ${shapeOf(old)}, which would be lost to ${shapeOf(fresh)}`,
      );
    if (old !== null) replaced.push({ key, old });
    changes.push({ op: 'set', keys, value: fresh });
    return fresh;
  };

  const expected = merge(editor.read(original), wanted, []);
  let text = original;
  for (const change of changes) text = editor.apply(text, change) ?? text;
  const isSound = isDeepStrictEqual(
    attempt(() => editor.read(text)),
    expected,
  );
  if (!isSound || (text !== original && validatorFor(path, original)?.(text))) {
    const keys = changes.map((change) => quoted([...change.keys, change.key ?? []].flat().join('.')));
    throw new DocketryError(
      'not-allowed',
      `${[...new Set(keys)].join(', ')} cannot be merged without disturbing the ${format} around it`,
    );
  }
  return { text, replaced };
}

const shapeOf = (value: Value): string =>
  Array.isArray(value) ? 'a list' : isMapping(value) ? 'a mapping' : 'a single value';
