// Fills in a kind's `files`, and gives the steps that they ask for. Nothing is written here.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { type EntryTemplate, templatesIn } from '../../kinds/entry-templates.ts';
import { type FileEntry, fieldOf, inDir, isEdit, type Kind } from '../../kinds/kind.ts';
import type { StoredRecord } from '../../storage/record.ts';
import type { NewRecordValues } from '../../storage/storage.ts';
import { templateValues } from '../../storage/template-values.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import type { Search } from '../../syntax/search.ts';
import { toLf } from '../../syntax/text-file.ts';
import { compile, fill } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, isBlank, isMapping, own, toList, toText, type Value } from '../../util/value.ts';
import { literal, quoted } from '../../util/words.ts';
import { KIND_FILE, STATE_FOLDER } from '../../workspace/workspace.ts';
import { prepareCondition } from '../rules/conditions.ts';
import { creationOf } from '../rules/record-change.ts';
import type { Anchor } from './anchor.ts';
import { generatorFrom } from './from-example.ts';
import type { Insertion } from './insert-lines.ts';
import type { Replacement } from './replace-text.ts';

export interface Occasion {
  kind: Kind;
  given: NewRecordValues;
  /** The record that the files come with. A generator has none. */
  record?: StoredRecord;
  /** Whether the kind had no record before. */
  isFirst?: boolean;
  force?: boolean | undefined;
  /** Values that win over all others, in the text for a path. For the paths themselves it is called with ''. */
  valuesFor?: (path: string) => Fields;
}

export interface Creation {
  op: 'create';
  content: string | Buffer;
  mode?: number | undefined;
  /** Whether a file that is there is left alone. */
  keep: boolean;
}

export type Edit = { unless?: Search | undefined } & (
  | ({ op: 'insert' } & Insertion)
  | ({ op: 'replace' } & Replacement)
  | { op: 'merge'; data: Fields }
);

export type Step = { path: string; entry: FileEntry } & (Creation | Edit);

export function planFiles(draft: Draft, occasion: Occasion): Step[] {
  const { kind, given } = occasion;
  const withItem = (item: Value): Occasion => ({
    ...occasion,
    given: { ...given, fields: { ...(!fieldOf(kind, 'item') && { item }), ...given.fields } },
  });
  return kind.files.flatMap((entry) => {
    if (entry.path === undefined) return [];
    const turns = entry.each ? [...new Set(toList(given.fields[entry.each]))].map(withItem) : [occasion];
    return atEntry(kind, entry, () =>
      turns.flatMap((turn) => (applies(draft, entry, turn) ? planEntry(draft, entry, turn) : [])),
    );
  });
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

function planEntry(draft: Draft, entry: FileEntry, { kind, given, record, valuesFor }: Occasion): Step[] {
  const shared = { ...templateValues(draft.workspace, kind, given), ...(record && { body: given.body }) };
  const valuesAt = (path: string): Fields => ({ ...shared, ...valuesFor?.(path) });
  const values = valuesAt('');
  const output = outputPath(kind, entry, values, record);
  if (output === undefined) return [];
  const path = checkedPath(posix.join(given.dest ?? '', output));
  const keep = !!entry.keep || isEdit(entry);
  if (entry.example)
    return generatorFrom(draft, {
      path: fill(kind, entry.example.path, values),
      cwd: given.cwd ?? '',
      words: toList(given.fields[entry.example.replace]).map(toText),
      description: toText(given.fields.description),
    }).map((file) => ({ ...file, op: 'create', path: checkedPath(`${path}/${file.path}`), entry, keep }));
  const creation = (file: string, source?: EntryTemplate): Step => ({
    op: 'create',
    path: checkedPath(file),
    entry,
    keep,
    ...(source ? contentOf(draft, source, valuesAt(file)) : { content: '' }),
  });
  if (entry.template === undefined && !isEdit(entry)) return [creation(path)];
  const sources = entry.template === undefined ? [] : templatesIn(kind, fill(kind, entry.template, values));
  const creations = sources.flatMap((source) => {
    const name = source.name?.render(values);
    if (name === undefined) return creation(path, source);
    // As a name may be a condition, an empty one leaves the file or the folder out.
    return name.split('/').includes('') ? [] : creation(posix.join(path, checkedPath(name)), source);
  });
  const edit = isEdit(entry) && editOf(kind, entry, valuesAt(path));
  return edit ? [...creations, { ...edit, path, entry }] : creations;
}

function contentOf(draft: Draft, source: EntryTemplate, values: Fields): Pick<Creation, 'content' | 'mode'> {
  const { content, bytes, mode } = source;
  const isForgotten = (name: string): boolean =>
    new RegExp(`\\{\\{(\\w+ )?${name}\\}\\}`).test(bytes.toString());
  if (!content && Object.keys(values).some(isForgotten))
    draft.warn(`${source.path} was copied as it is. To have it filled in, add .hbs to its name`);
  const isOwnMode = mode & 0o111 || !(mode & 0o044);
  return { content: content?.render(values) ?? bytes, mode: isOwnMode ? mode | 0o600 : undefined };
}

function editOf(kind: Kind, entry: FileEntry, values: Fields): Edit | undefined {
  const unless = entry.unless === undefined ? undefined : fillSearch(kind, entry.unless, values);
  if (entry.merge) return { op: 'merge', unless, data: fillKeys(kind, entry.merge, values) };
  if (entry.replace !== undefined) {
    const search = fillSearch(kind, entry.replace, values);
    return { op: 'replace', unless, search, parts: fillApart(kind, entry.with ?? '', values) };
  }
  const text = fill(kind, entry.insert ?? '', values);
  if (!text.trim()) return undefined;
  return { op: 'insert', unless, text, anchor: anchorOf(kind, entry, values), edge: entry.edge };
}

function anchorOf(kind: Kind, entry: FileEntry, values: Fields): Anchor | undefined {
  const source = entry.after ?? entry.before ?? '';
  const search = fillSearch(kind, source, values);
  const others = kind.files.flatMap(({ path, after, before }) => {
    const other = after ?? before;
    return path === entry.path && typeof other === 'string' && other && other !== source ? other : [];
  });
  const last = typeof source === 'object' && source.last;
  return search.text
    ? { ...search, last, side: entry.after === undefined ? 'before' : 'after', others }
    : undefined;
}

/** A tag that prints a value or a partial, as opposed to one of a block or a comment. */
const VALUE_TAG = /(?:\\\\|(?<![\\{]))\{\{(?!~?\s*(?:[#/^!]|else\b))(?:"[^"]*"|'[^']*'|[^"'])+?\}\}/g;

/** Fills a template, and gives the author's text and the values by turns. No answer can hold a control character. */
function fillApart(kind: Kind, source: string, values: Fields): string[] {
  const marked = source.replace(/\{(\{\{[^{}]+\}\})\}/g, '$1').replace(VALUE_TAG, '\x01$&\x01');
  return toLf(fill(kind, marked, values)).split('\x01');
}

/** In a pattern, an answer matches as plain text. */
function fillSearch(kind: Kind, source: string | { pattern: string }, values: Fields): Search {
  if (typeof source === 'string') return { text: toLf(fill(kind, source, values)) };
  const parts = fillApart(kind, source.pattern, values);
  const escaped = parts.map((part, at) => (at % 2 ? literal(part).replaceAll('-', '\\-') : part));
  return { text: escaped.join(''), isPattern: true };
}

/** Each key and value is filled in by itself, so no answer can add to the structure. A key is left out if it comes out empty, or its value is a field with no answer. */
function fillKeys(kind: Kind, source: Record<string, unknown>, values: Fields): Fields {
  const loneName = (value: unknown): string =>
    (typeof value === 'string' && /^\{\{\s*([\w-]+)\s*\}\}$/.exec(value)?.[1]) || '';
  const isUnanswered = (value: unknown): boolean =>
    kind.fields.some(({ name }) => name === loneName(value) && isBlank(own(values, name)));
  const fillValue = (value: unknown): Value => {
    if (isMapping(value)) return fillKeys(kind, value, values);
    if (Array.isArray(value))
      return value.flatMap((item) => {
        const filled = fillValue(item);
        return typeof item === 'string' && item ? toList(filled) : [filled];
      });
    if (typeof value !== 'string')
      return typeof value === 'number' || typeof value === 'boolean' ? value : null;
    // A field that stands alone keeps its type, so a number or a list can be merged.
    return own(values, loneName(value)) ?? fill(kind, value, values);
  };
  return Object.fromEntries(
    Object.entries(source).flatMap(([written, value]) => {
      const key = fill(kind, written, values);
      return (key || !written) && !isUnanswered(value) ? [[key, fillValue(value)]] : [];
    }),
  );
}

/** Adds to a refusal the line of kind.yaml that asked for the file. */
export function atEntry<T>(kind: Kind, { at }: FileEntry, work: () => T): T {
  const result = attempt(work);
  if (!(result instanceof DocketryError)) return result;
  const source = kind.source(KIND_FILE);
  const place = source ? ` (${source.path}:${parseYaml(source.text).lineOf(at)})` : '';
  throw new DocketryError(result.code, `${result.message}, so nothing was written${place}`);
}

/** Where an item of `files` is written. Undefined if a condition in its path leaves it with no name. */
function outputPath(kind: Kind, entry: FileEntry, values: Fields, record?: StoredRecord): string | undefined {
  const source = entry.path ?? '';
  // The record's folder may be spelled otherwise than its pattern renders here, as when a choice is a slug in it.
  const shared = kind.places
    .map(({ pattern }) => `${posix.dirname(pattern.source)}/`)
    .find((folder) => record && entry.isInDir && folder.includes('{{') && `${source}/`.startsWith(folder));
  const rest = source.slice(shared?.length);
  assertAnswersFit(kind, rest, values);
  // An answer that was left out leaves an empty folder name, which is dropped.
  const path = fill(kind, rest, values).replace(/^\/+|(?<=\/)\/+/g, '');
  if (/(^|\/)$/.test(path) && /\{\{\/\w+\}\}$/.test(rest)) return undefined;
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
