// Writes a record's new values into its file, and moves the file if its path depends on them.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import { fieldOf } from '../../kinds/kind.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill } from '../../templates/compile.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { counted, shorten } from '../../util/words.ts';
import { readFolder } from '../../workspace/disk.ts';
import { assertRevised } from '../assert-written.ts';
import { cannotHold } from '../cannot-hold.ts';
import { collectionOf } from '../collection.ts';
import { assertNoTwin } from '../duplicates.ts';
import { writeField, writeMirror } from '../fields.ts';
import { choosePlace, isDateAnId, renderPath } from '../paths.ts';
import { type KindFile, namedFolderOf, type StoredRecord } from '../record.ts';
import { statusFor, writeStatus } from '../status.ts';
import type { FinalUpdate } from '../storage.ts';
import { inTurn } from '../storage.ts';
import { type Identity, identityOf, templateValues } from '../template-values.ts';
import { renumberTitle, writeTitle } from '../title.ts';
import { hasFrontMatter } from './file-reader.ts';

/** What differs for a record that has more files than its main one. */
export interface Layout {
  /** The names of the other files that hold its fields or boxes. */
  siblings: string[];
  move(target: KindFile): void;
  editSibling(target: KindFile, name: string, change: (path: string, text: string, aim: Aim) => string): void;
}

export function updateFile(
  draft: Draft,
  record: StoredRecord,
  update: FinalUpdate,
  layout?: Layout,
): StoredRecord {
  const { kind, file } = record;
  const { wanted } = update;
  const inPath = update.inPath.filter((name) => name === 'slug' || !isDateAnId(kind, file.place));
  const collection = collectionOf(draft, kind);
  const place = update.mayRelocate ? choosePlace(kind, wanted, file, false) : file.place;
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
  if (update.editBody && file.place.standsInFor)
    throw new DocketryError(
      'not-allowed',
      `${namedFolderOf(file)} has no ${file.place.standsInFor} yet to keep the text in`,
    );
  const status =
    update.state &&
    statusFor(record, wanted, { state: update.state, text: update.status }, () => collection.records());
  /** Writes the share of the update that belongs in this sibling, or with no name in the main file. */
  const writeShare = (sibling: string | undefined, at: string, text: string, aim: Aim): string => {
    const isHere = (name: string | undefined): boolean => (layout && name) === sibling;
    const fields = Object.entries(update.fields).filter(([name]) => isHere(fieldOf(kind, name)?.file));
    const write = { kind, path: at, aim, display: update.display };
    const filled = fields.reduce(
      (soFar, [name, value]) =>
        name === 'title' && value && !sibling
          ? writeTitle(write, record, soFar, toText(value))
          : writeField(write, soFar, name, value),
      text,
    );
    const edit = inTurn([
      isHere(kind.folder?.boxes) ? update.editBoxes : undefined,
      sibling ? undefined : update.editBody,
    ]);
    const written = sibling ? filled : writeRepeatedText(draft, record, wanted, filled, aim);
    const edited = edit ? editBody(written, (body) => edit(body, aim)) : written;
    return status && isHere(kind.stateField?.file)
      ? writeStatus(kind, edited, status, !place.pattern.has('state'), aim)
      : edited;
  };
  if (layout) layout.move(target);
  else moveAlone(draft, record, path);
  draft.edit(path, (text, aim) => writeShare(undefined, path, text, aim));
  for (const name of layout?.siblings ?? [])
    layout?.editSibling(target, name, (at, text, aim) => writeShare(name, at, text, aim));
  if (kind.number?.sideFiles && path !== record.path && !inPath.includes('number'))
    moveSideFiles(draft, record, path);

  const stored = collection.file(path);
  const [result] = stored ? collection.readOrRefuse(stored) : [];
  if (!result) throw leavesKind;
  if ('title' in update.fields && result.title !== title && !result.isTitledByName)
    throw cannotHold(kind, 'title');
  assertRevised(record, result, update);
  return result;
}

function moveAlone(draft: Draft, record: StoredRecord, path: string): void {
  draft.move(record.path, path);
  if (posix.dirname(path) !== posix.dirname(record.path)) noteLeftBehind(draft, record);
}

/** Updates the text that repeats the record's number and fields. */
function writeRepeatedText(
  draft: Draft,
  record: StoredRecord,
  wanted: Identity,
  original: string,
  aim: Aim,
): string {
  const { kind } = record;
  let text = original;
  if (wanted.number !== record.file.values.number)
    text = renumberTitle(text, record, wanted.number ?? '', aim);

  const [before, after] = [identityOf(record), wanted].map((identity) =>
    templateValues(draft.workspace, kind, identity),
  );
  for (const mirror of kind.mirrors) {
    if (before && after && fill(kind, mirror.text, before) !== fill(kind, mirror.text, after))
      text = writeMirror(kind, text, mirror, after, aim);
  }
  return text;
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
    if (!isRecord && side !== path) draft.move(side, to + side.slice(from.length), { unread: true });
  }
}

/** After a record's one file has left a folder that is named for it: says what else is there. */
export function noteLeftBehind(draft: Draft, { file, kind }: StoredRecord): void {
  const folder = namedFolderOf(file);
  if (!folder) return;
  const { files, others } = contentsOf(draft, folder);
  const names = [...files, ...others].map((path) => path.slice(folder.length + 1));
  draft.emptied.push(folder);
  if (names.length)
    draft.notices.push(
      `${folder} still holds ${counted(names.length, 'file')}: ${shorten(names.join(', '), 200)}. ` +
        `To have them go with their record, give the kind '${kind.name}' the setting folder: true`,
    );
}

/** Edits the text below the front matter. */
function editBody(text: string, edit: (body: string) => string): string {
  const { bodyStart } = new MarkdownDocument(text).frontMatter;
  return text.slice(0, bodyStart) + edit(text.slice(bodyStart));
}
