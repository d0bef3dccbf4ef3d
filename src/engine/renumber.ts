// What is derived from a record's name or number, and follows when that changes.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { contentsOf, moveFolder } from '../changes/whole-folder.ts';
import { fieldOf } from '../kinds/kind.ts';
import {
  filesWithMentions,
  Mentions,
  noteUnclearMentions,
  rewriteLines,
  type SourceLine,
  sourceLines,
} from '../links/mentions.ts';
import { fieldsReferringTo, pointsAt, recordsReferringTo, referenceTo } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import { parentNumber, withNumber } from '../storage/ids.ts';
import { fullId, namedFolderOf, type StoredRecord, stemOf } from '../storage/record.ts';
import type { FieldChanges } from '../storage/storage.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { attempt } from '../util/errors.ts';
import { originalOf } from '../util/languages.ts';
import { toList } from '../util/value.ts';
import { literal } from '../util/words.ts';
import { readFolder } from '../workspace/disk.ts';

/** Takes a file's translations along with it, and gives the folders of its attachments its new number. */
export function moveCompanions(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  const [folder, old, fresh] = [
    posix.dirname(before.path),
    before.file.values.number,
    after.file.values.number,
  ];
  if (!before.ownPath || !old || !fresh || namedFolderOf(before.file)) return;
  const { kind } = before;
  const isShared = collectionOf(draft, kind)
    .files()
    .some(({ path, values }) => values.number === old && originalOf(path) !== before.path);
  for (const entry of readFolder(`${draft.workspace.root}/${folder}`)) {
    const path = posix.join(folder, entry.name);
    if (kind.imitate && originalOf(path) === before.path && draft.exists(path))
      draft.move(
        path,
        posix.join(
          posix.dirname(after.path),
          stemOf(after.path) + entry.name.slice(stemOf(before.path).length),
        ),
      );
    // Where two records shared the number, the folder is the one's that links into it.
    const isAttached =
      entry.isDirectory() &&
      /^\d+/.exec(entry.name)?.[0] === old &&
      (!isShared || before.text.includes(`${entry.name}/`));
    if (isAttached && old !== fresh)
      moveFolder(draft, path, posix.join(folder, withNumber(entry.name, old, fresh)));
  }
}

/** Rewrites the old name of a record's folder in its own files, such as the name of a feature's branch. */
export function renameInOwnFolder(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  const [old, fresh] = [namedFolderOf(before.file), namedFolderOf(after.file)];
  if (!old || !fresh || !/^\d+\D/.test(posix.basename(old))) return;
  const name = new RegExp(`(?<![\\w-])(?<!://\\S*)${literal(posix.basename(old))}(?![\\w-])`, 'g');
  const paths = contentsOf(draft, fresh).files.filter(isMarkdown);
  rewriteAll(draft, paths, before.file.values.number ?? '', ({ text }) =>
    text.replace(name, () => posix.basename(fresh)),
  );
}

/** For a number that no other record has: `TASK-007` or `ADR 7` can only have meant this one. */
function renumberMentions(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  const mentions = new Mentions(draft, before.kind, fullId(before), fullId(after));
  rewriteAll(draft, filesWithMentions(draft), mentions.numbers.from, (line) => mentions.rewrite(line));
}

function rewriteAll(
  draft: Draft,
  paths: readonly string[],
  clue: string,
  rewrite: (line: SourceLine) => string,
): void {
  for (const path of paths) {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text !== 'string' || !text.includes(clue)) continue;
    const edits = sourceLines(path, text).flatMap((line) => {
      const fresh = rewrite(line);
      return fresh === line.text ? [] : { ...line, text: fresh };
    });
    if (edits.length) rewriteLines(draft, path, edits);
  }
}

/** The children that name their parent by its new number, and are still numbered below its old one, such as `7.1`. */
export function childrenLeftBehind(draft: Draft, parent: StoredRecord, oldId: string): StoredRecord[] {
  const { kind, file } = parent;
  const old = /\d[\d.]*$/.exec(oldId)?.[0];
  if (!kind.number?.dotted) return [];
  return collectionOf(draft, kind)
    .records()
    .filter(
      (one) =>
        parentNumber(kind, one) === file.values.number && one.file.values.number?.startsWith(`${old}.`),
    );
}

/** After a record's id has changed: makes the ref fields that named it name the new one. */
export function renameReferences(
  draft: Draft,
  before: StoredRecord,
  after: StoredRecord,
  write: (record: StoredRecord, fields: FieldChanges) => void,
): void {
  // `followLinks` sees to an entry with no id, along with its twins.
  if (before.fingerprint) return;
  // With a twin left behind, nobody can tell which of the two a reference meant.
  if (
    collectionOf(draft, before.kind)
      .records()
      .some((other) => pointsAt(fullId(other), before))
  ) {
    if (before.kind.number) noteUnclearMentions(draft, before, after);
    return;
  }
  for (const referrer of fieldsReferringTo(draft, before.kind)) {
    const { name } = referrer.field;
    for (const other of recordsReferringTo(draft, before, referrer).toReversed()) {
      const old = other.fields[name];
      const values = toList(old).map((value) => (pointsAt(value, before) ? referenceTo(after) : value));
      const isList = Array.isArray(old) || fieldOf(other.kind, name)?.many;
      write(other, { [name]: isList ? values : values[0] });
    }
  }
  if (before.kind.number) renumberMentions(draft, before, after);
}
