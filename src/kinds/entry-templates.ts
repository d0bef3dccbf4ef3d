// What the `template` of an item of `files` names: one file, or a whole folder of them.

import { isUtf8 } from 'node:buffer';
import { compile, type Template, templateFile } from '../templates/compile.ts';
import { DocketryError, inFile } from '../util/errors.ts';
import type { FileEntry, Kind } from './kind.ts';
import type { FileBytes } from './layered-folder.ts';

export interface EntryTemplate extends FileBytes {
  /** For a file in a folder of templates: its path there, less any `.hbs`, which is a template too. */
  name?: Template;
  /** Absent for a file that is copied as it is. */
  content?: Template;
}

const TEMPLATE_EXTENSION = /\.hbs$/;

/** Compiles them all, so that a mistake in any is found before a question is asked. */
export function templatesIn(kind: Kind, name: string): EntryTemplate[] {
  const inFolder = kind.ownFiles.list(name);
  const read = (file: string, isTemplate: (bytes: Buffer) => boolean): EntryTemplate => {
    const found = kind.ownFiles.bytes(file);
    if (!found) throw new DocketryError('invalid-kind', `The template ${file} is not in the kind's folder`);
    return isTemplate(found.bytes) ? { ...found, content: templateFile(kind, file) } : found;
  };
  if (!inFolder) return [read(name, (bytes) => TEMPLATE_EXTENSION.test(name) || isText(bytes))];
  if (!inFolder.length) throw new DocketryError('invalid-kind', `The folder of templates ${name} is empty`);
  const folder = name.replace(/^\.(\/|$)|\/$/g, '');
  return inFolder.map((file) => {
    const found = read(folder ? `${folder}/${file}` : file, () => TEMPLATE_EXTENSION.test(file));
    return { ...found, name: inFile(found.path, () => compile(kind, file.replace(TEMPLATE_EXTENSION, ''))) };
  });
}

/** A picture holds NULs, as does UTF-16, which has a mark. Text that is not UTF-8 is refused when it is read. */
const isText = (bytes: Buffer): boolean =>
  bytes.includes(0)
    ? /^(fffe|feff)/.test(bytes.toString('hex', 0, 2))
    : isUtf8(bytes) || bytes.includes('{{');

/** Whether any item of `files` puts this answer somewhere. */
export const isUsedInFiles = (kind: Kind, field: string): boolean =>
  kind.files.some((entry) => entry.each === field || entryUses(kind, entry, field));

export function entryUses(kind: Kind, { when, ...entry }: FileEntry, name: string): boolean {
  const inline = textsIn(entry).flatMap((text) => (text.includes('{{') ? compile(kind, text) : []));
  const files = entry.template && !entry.template.includes('{{') ? templatesIn(kind, entry.template) : [];
  return [...inline, ...files.flatMap((file) => [file.name, file.content])].some((one) =>
    one?.uses.has(name),
  );
}

/** Each key and each text, at any depth. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value && typeof value === 'object' ? Object.entries(value).flat().flatMap(textsIn) : [];
}
