import { DocketryError, messageOf } from '../util/errors.ts';
import { type Fields, isMapping } from '../util/value.ts';
import { findMergeConflict } from './merge-conflict.ts';

export function readJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw (
      findMergeConflict(text) ??
      new DocketryError('unreadable', `Invalid JSON: ${messageOf(error).replaceAll('\n', ' ')}`)
    );
  }
  if (isMapping(value)) return value;
  throw new DocketryError('unreadable', 'Invalid JSON: expected an object');
}

/** Rewrites a JSON object with the indentation that it has. */
export function editJson(text: string, edit: (value: Fields) => Fields): string {
  return `${JSON.stringify(edit(readJson(text)), null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`;
}
