// Writes a record's new values into its file, and moves the file if its path depends on them.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { holds } from '../../kinds/kind.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { readFolder } from '../../workspace/disk.ts';
import { assertRevised } from '../assert-written.ts';
import { cannotHold } from '../cannot-hold.ts';
import { collectionOf } from '../collection.ts';
import { assertNoTwin } from '../naming/duplicates.ts';
import { choosePlace, isDateAnId, renderPath } from '../naming/paths.ts';
import type { StoredRecord } from '../record.ts';
import type { Revision } from '../storage.ts';
import { inTurn } from '../storage.ts';
import { identityOf, templateValues } from '../template-values.ts';
import { hasFrontMatter } from './file-reader.ts';
import { readStatus, writeStatus } from './status.ts';
import { wordStatus } from './status-wording.ts';
import type { FieldWrite } from './write-field.ts';
import { editBody, writeField, writeMirror } from './write-field.ts';
import { renumberTitle, writeTitle } from './write-title.ts';

export function updateFile(draft: Draft, record: StoredRecord, revision: Revision): StoredRecord {
  const { kind, file } = record;
  const { wanted } = revision;
  const inPath = revision.inPath.filter((name) => name === 'slug' || !isDateAnId(kind, file.place));
  const collection = collectionOf(draft, kind);
  const place = revision.mayRelocate ? choosePlace(kind, wanted, file, false) : file.place;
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
  const status = revision.status && wordingOf(draft, record, revision);
  draft.move(record.path, path);
  draft.edit(path, (text, aim) => {
    const written = writeValues(
      draft,
      { kind, path, aim, display: revision.display },
      record,
      revision,
      text,
    );
    const edited = editBody(
      written,
      (body) => inTurn([revision.editBoxes, revision.editBody])?.(body, aim) ?? body,
    );
    return status
      ? writeStatus(kind, edited, { ...status, keepsRemarks: true }, !place.pattern.has('state'), aim)
      : edited;
  });
  if (kind.number?.sideFiles && path !== record.path && !inPath.includes('number'))
    moveSideFiles(draft, record, path);

  const stored = collection.file(path);
  const [result] = stored ? collection.readOrRefuse(stored) : [];
  if (!result) throw leavesKind;
  if ('title' in revision.fields && result.title !== title && !result.isTitledByName)
    throw cannotHold(kind, 'title');
  assertRevised(record, result, revision);
  return result;
}

function writeValues(
  draft: Draft,
  write: FieldWrite & { aim: Aim },
  record: StoredRecord,
  { wanted, fields }: Revision,
  original: string,
): string {
  const { kind, aim } = write;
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
  { wanted, status }: Revision,
): { short: string; long: string } | undefined {
  const { kind } = record;
  const state = status?.state;
  // If the path holds the state, a status line only repeats it, and is written only for a state that has a label.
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

/** When a record moves, the other files with its number, such as pictures, move with it and get its new prefix. */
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
    const isRecord = side.toLowerCase().endsWith('.md') && hasFrontMatter(draft.read(side));
    if (!isRecord && side !== path) draft.move(side, to + side.slice(from.length));
  }
}
