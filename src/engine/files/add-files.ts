// Obeys a kind's `files`: for a generator that is all that it does, and for a record it is what comes with it.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { type EntryTemplate, templatesIn } from '../../kinds/entry-templates.ts';
import { type FileEntry, inDir, type Kind } from '../../kinds/kind.ts';
import type { StoredRecord } from '../../storage/record.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { templateValues } from '../../storage/template-values.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { toLf } from '../../syntax/text-file.ts';
import { compile, fill } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, isBlank, toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { KIND_FILE, STATE_FOLDER } from '../../workspace/workspace.ts';
import { prepareCondition } from '../rules/conditions.ts';
import { creationOf } from '../rules/record-change.ts';
import type { Anchor } from './anchor.ts';
import { insertLines } from './insert-lines.ts';

export interface Occasion {
  kind: Kind;
  given: NewRecordValues;
  /** The record that the files come with. A generator has none. */
  record?: StoredRecord;
  /** Whether the kind had no record before. */
  isFirst?: boolean;
}

export function addFiles(draft: Draft, occasion: Occasion): void {
  const { kind, given, record } = occasion;
  const values = { ...templateValues(draft.workspace, kind, given), ...(record && { body: given.body }) };
  for (const entry of kind.files) {
    const refusal = attempt(() => {
      if (entry.path === undefined || !applies(draft, entry, occasion)) return;
      addEntry(draft, kind, entry, outputPath(kind, entry, values, record), values);
    });
    if (refusal) throw atEntry(kind, entry, refusal);
  }
}

function applies(
  draft: Draft,
  { when, once }: FileEntry,
  { kind, given, record, isFirst }: Occasion,
): boolean {
  if (once && !isFirst) return false;
  if (!when) return true;
  // No note comes with a new record, so here `note` can only be the field.
  const onAnswers = when.map((clause) =>
    clause.name === 'note' ? { ...clause, name: 'this.note' } : clause,
  );
  return !prepareCondition(draft, onAnswers)(creationOf(kind, given, record));
}

function addEntry(draft: Draft, kind: Kind, entry: FileEntry, path: string, values: Fields): void {
  const { template, insert, keep, once } = entry;
  const create = (file: string, source?: EntryTemplate): void => {
    checkedPath(file);
    if (!draft.exists(file) || !(keep || insert !== undefined)) createFrom(draft, file, source, values);
    else if (keep && !once) draft.kept.push(file);
  };
  if (template === undefined && insert === undefined) create(path);
  for (const source of template === undefined ? [] : templatesIn(kind, fill(kind, template, values))) {
    const name = source.name?.render(values);
    // As a file's name may be a condition, an empty one leaves the file out.
    if (name === undefined) create(path, source);
    else if (!/(^|\/)$/.test(name)) create(posix.join(path, checkedPath(name)), source);
  }
  if (insert === undefined) return;
  insertLines(draft, checkedPath(path), fill(kind, insert, values), anchorOf(kind, entry, values));
}

function anchorOf(kind: Kind, entry: FileEntry, values: Fields): Anchor | undefined {
  const sourceOf = ({ after, before }: FileEntry): string =>
    [after, before].find((one) => typeof one === 'string') ?? '';
  const text = toLf(fill(kind, sourceOf(entry), values));
  const others = kind.files
    .filter(({ path }) => path === entry.path)
    .map(sourceOf)
    .filter((source) => source && source !== sourceOf(entry));
  return text ? { text, side: entry.after === undefined ? 'before' : 'after', others } : undefined;
}

function createFrom(draft: Draft, path: string, source: EntryTemplate | undefined, values: Fields): void {
  if (!source) {
    draft.create(path, '');
    return;
  }
  const { content, bytes, mode } = source;
  draft.create(path, content?.render(values) ?? bytes, mode & 0o111 ? mode | 0o600 : undefined);
  const isForgotten = (name: string): boolean =>
    new RegExp(`\\{\\{(\\w+ )?${name}\\}\\}`).test(bytes.toString());
  if (!content && Object.keys(values).some(isForgotten))
    draft.notices.push(`${source.path} was copied as it is. To have it filled in, add .hbs to its name`);
}

/** Adds the line of kind.yaml that asked for the file. */
function atEntry(kind: Kind, { at }: FileEntry, { code, message }: DocketryError): DocketryError {
  const source = kind.source(KIND_FILE);
  const place = source ? ` (${source.path}:${parseYaml(source.text).lineOf(at)})` : '';
  return new DocketryError(code, `${message}, so nothing was written${place}`);
}

/** Where an item of `files` is written, from the workspace's root. */
function outputPath(kind: Kind, entry: FileEntry, values: Fields, record?: StoredRecord): string {
  const source = entry.path ?? '';
  // The record's folder may be spelled otherwise than its pattern renders here, as when a choice is a slug in it.
  const shared = kind.places
    .map(({ pattern }) => `${posix.dirname(pattern.source)}/`)
    .find((folder) => record && entry.isInDir && folder.includes('{{') && `${source}/`.startsWith(folder));
  const rest = source.slice(shared?.length);
  assertAnswersFit(kind, rest, values);
  // An answer that was left out leaves an empty folder name, which is dropped.
  const path = fill(kind, rest, values).replace(/^\/+|(?<=\/)\/+/g, '');
  const start = shared && record ? posix.dirname(record.path) : entry.isInDir ? inDir(kind, '') : '';
  return posix.join(start, checkedPath(path || '.'));
}

function assertAnswersFit(kind: Kind, source: string, values: Fields): void {
  for (const [part] of source.matchAll(/\{\{(?![#/>^!]|else\b)[^{}]+\}\}/g)) {
    const template = attempt(() => compile(kind, part));
    if (template instanceof DocketryError) continue;
    const [name = ''] = template.uses;
    const text = template.render(values);
    const answer = `Invalid ${name} ${quoted(toText(values[name]))}. It goes into a path`;
    if (!text && !isBlank(values[name]))
      throw new DocketryError('invalid-value', `${answer} and needs a letter or a digit`);
    if (/^([/~]|[a-z]:)/i.test(text) && source.startsWith(part))
      throw new DocketryError('outside-workspace', `${answer} and must stay inside the workspace`);
  }
}

/** Refuses what an answer may have made of a path. Links and `.git` are left to `confine`. */
function checkedPath(path: string): string {
  if (/(^|\/)\.\.(\/|$)|^\/|\\/.test(path))
    throw new DocketryError(
      'outside-workspace',
      `${quoted(path)} could lead outside the workspace: a path must be relative, with / and without ..`,
    );
  if (/\p{Cc}/u.test(path) || `${path}/`.toLowerCase().startsWith(`${STATE_FOLDER}/`))
    throw new DocketryError('invalid-value', `${quoted(path)} cannot be the path of a file`);
  return path;
}
