// Stores a record's new values, in a file of its own or in a shared one. The rules are the caller's.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import type { BodyEdit } from '../engine/edit-body.ts';
import type { FieldChanges } from '../engine/transitions.ts';
import { withChanges } from '../engine/transitions.ts';
import type { State } from '../kinds/kind.ts';
import { fieldOf, holds, stateOf } from '../kinds/kind.ts';
import { splitRefs, withoutRemark } from '../kinds/values.ts';
import { rebaseLinks } from '../syntax/markdown/link-edit.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { fill } from '../templates/compile.ts';
import { DocketryError } from '../util/errors.ts';
import { toText } from '../util/value.ts';
import { readFolder } from '../workspace/disk.ts';
import { collectionOf } from './collection.ts';
import { fileForEntry, writeEntry } from './entry/write-entry.ts';
import { readStatus, writeStatus } from './file/status.ts';
import { wordStatus } from './file/status-wording.ts';
import type { FieldWrite } from './file/write-field.ts';
import { cannotHold, editBody, writeField, writeMirror } from './file/write-field.ts';
import { renumberTitle, writeTitle } from './file/write-title.ts';
import { assertNoTwin } from './naming/duplicates.ts';
import { choosePlace, isDateAnId, renderPath } from './naming/paths.ts';
import type { StoredRecord } from './record.ts';
import { type Identity, identityOf, templateValues } from './template-values.ts';

export interface Rewrite {
  /** The record as it should be. */
  wanted: Identity;
  /** The fields to write. Undefined removes one. */
  fields: FieldChanges;
  /** The parts of the path to write afresh. */
  inPath: string[];
  /** Whether the record may change places, or must stay although its state says otherwise. */
  mayRelocate: boolean;
  /** Set when the status must be written; `text` is a longer wording than the state's label. */
  status?: { text?: string | undefined } | undefined;
  /** The state that it enters, which may be one that only its log has. */
  state?: State | undefined;
  editBody: BodyEdit;
}

export function rewriteEntry(draft: Draft, record: StoredRecord, rewrite: Rewrite): StoredRecord {
  const { kind, entry } = record;
  const { wanted, inPath, mayRelocate } = rewrite;
  const { title, ...changes } = rewrite.fields;
  const moves = mayRelocate || inPath.some((name) => record.file.place.pattern.has(name));
  const file = moves ? fileForEntry(draft, kind, wanted, record.file, inPath) : record.file;
  for (const [name, value] of Object.entries(changes)) {
    const written = entry?.fields[name];
    if (fieldOf(kind, name)?.type !== 'ref' || !Array.isArray(value) || typeof written !== 'string') continue;
    // A ref that stays keeps the remark that someone wrote after it.
    changes[name] = value.map((id) => splitRefs(written).find((item) => withoutRemark(item) === id) ?? id);
  }
  const fields = withChanges(entry?.fields ?? {}, changes);
  const body = rewrite.editBody(entry?.body ? `${entry.body}\n` : '', () => {}).trimEnd();
  const isElsewhere = posix.dirname(file.path) !== posix.dirname(record.path);
  const rebased = (text: string): string => (isElsewhere ? rebaseLinks(text, record.path, file.path) : text);
  return writeEntry(
    draft,
    kind,
    file,
    {
      id: entry?.id && wanted.id,
      title: title ? toText(title) : rebased(record.title),
      state: wanted.state ?? undefined,
      fields,
      body: rebased(body),
    },
    record,
  );
}

export function rewriteFile(draft: Draft, record: StoredRecord, rewrite: Rewrite): StoredRecord {
  const { kind, file } = record;
  const { wanted } = rewrite;
  const inPath = rewrite.inPath.filter((name) => name === 'slug' || !isDateAnId(kind, file.place));
  const collection = collectionOf(draft, kind);
  const place = rewrite.mayRelocate ? choosePlace(kind, wanted, file, false) : file.place;
  const moves = place !== file.place || inPath.some((name) => place.pattern.has(name));
  const path = moves ? renderPath(kind, place, wanted, file, inPath) : record.path;
  const title = toText(wanted.fields.title);
  const leavesKind = new DocketryError(
    'invalid-value',
    `After this change ${path} would no longer be a record of the kind '${kind.name}'`,
  );

  const target = collection.match(path);
  if (!target) throw leavesKind;
  if (inPath.includes('slug')) assertNoTwin(collection, title, target, record.path);
  const status = rewrite.status && wordingOf(draft, record, rewrite);
  draft.move(record.path, path);
  draft.edit(path, (text, aim) => {
    const written = writeValues({ draft, kind, path, aim }, record, rewrite, text);
    const edited = editBody(written, (body) => rewrite.editBody(body, aim));
    return status
      ? writeStatus(kind, edited, { ...status, keepsRemarks: true }, !place.pattern.has('state'), aim)
      : edited;
  });
  if (kind.number?.sideFiles && path !== record.path && !inPath.includes('number'))
    moveSideFiles(draft, record, path);

  const stored = collection.file(path);
  const [result] = stored ? collection.readOrRefuse(stored) : [];
  if (!result) throw leavesKind;
  if ('title' in rewrite.fields && result.title !== title && !result.isTitledByName)
    throw cannotHold(kind, 'title');
  return result;
}

function writeValues(
  write: FieldWrite & { aim: Aim },
  record: StoredRecord,
  { wanted, fields }: Rewrite,
  original: string,
): string {
  const { draft, kind, aim } = write;
  let text = original;
  for (const [name, value] of Object.entries(fields))
    text =
      name === 'title' && value
        ? writeTitle(write, record, text, toText(value))
        : writeField(write, text, name, value);
  if (wanted.number !== record.file.values.number)
    text = renumberTitle(text, record, wanted.number ?? '', aim);

  const [before, after] = [identityOf(record), wanted].map((identity) =>
    templateValues(draft.workspace, kind, identity),
  );
  for (const mirror of kind.mirrors ?? []) {
    if (before && after && fill(kind, mirror.text, before) !== fill(kind, mirror.text, after))
      text = writeMirror(kind, text, mirror, after, aim);
  }
  return text;
}

function wordingOf(
  draft: Draft,
  record: StoredRecord,
  { wanted, status, state: entered }: Rewrite,
): { short: string; long: string } | undefined {
  const { kind } = record;
  const state = stateOf(kind, wanted.state) ?? entered;
  // Where the path holds the state, a status line only echoes the states that have a label for it.
  const isEcho = record.file.place.pattern.has('state');
  if (!state || !kind.stateField || !holds(kind.stateField.when, wanted) || (isEcho && !state.label))
    return undefined;
  const model =
    readStatus(kind, new MarkdownDocument(record.text)) ??
    (kind.imitate &&
      collectionOf(draft, kind)
        .records()
        .findLast((peer) => peer.status)?.status);
  return {
    short: wordStatus(draft, kind, state.name, model, state.label),
    long: wordStatus(draft, kind, state.name, model, status?.text ?? state.label),
  };
}

/** Files beside the record that share its number, and are not records, take the same prefix and folder. */
function moveSideFiles(draft: Draft, record: StoredRecord, path: string): void {
  const { number } = record.file.values;
  if (!number) return;
  const prefixOf = (file: string): string =>
    file.slice(0, file.indexOf(number, file.lastIndexOf('/')) + number.length);
  const [from, to] = [prefixOf(record.path), prefixOf(path)];
  const folder = posix.dirname(record.path);
  for (const entry of readFolder(`${draft.workspace.root}/${folder}`)) {
    const side = posix.join(folder, entry.name);
    if (
      !entry.isFile() ||
      !side.startsWith(from) ||
      /\d/.test(side.charAt(from.length)) ||
      !draft.exists(side)
    )
      continue;
    const isRecord = side.toLowerCase().endsWith('.md') && /^\s*(---|\+\+\+)/.test(draft.read(side) ?? '');
    if (!isRecord && side !== path) draft.move(side, to + side.slice(from.length));
  }
}
