import type { Draft } from '../../changes/draft.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import { progressOf, readCheckboxes } from '../../syntax/markdown/checkboxes.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { blankConflictMarkers, findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, placed } from '../../util/errors.ts';
import { isBlank } from '../../util/value.ts';
import { fileParser, fileReader } from '../file/file-reader.ts';
import type { Neighbours, Reader, ReadOptions } from '../reader.ts';
import { bodyOf, namedFolderOf, type StoredRecord } from '../record.ts';
import { asDocument, siblingNames } from '../siblings.ts';

/** Reads the main file as any other, and then lets each sibling give what the kind keeps there. */
export function folderReader(neighbours: Neighbours): Reader {
  const { draft, kind } = neighbours;
  const mainReader = fileReader(neighbours);
  const parse = fileParser(draft.workspace, { ...kind, signature: undefined, only: undefined }, () => false);
  const names = siblingNames(kind);

  const addSibling = (record: StoredRecord, folder: string, name: string, { skip }: ReadOptions): void => {
    const path = `${folder}/${name}`;
    const text = draft.read(path) ?? '';
    const conflict = findMergeConflict(text);
    if (conflict) skip({ path, line: conflict.line ?? 1, message: conflict.message });
    const document = asDocument(name, blankConflictMarkers(text));
    const sibling = attempt(() => parse(record.file, document.text));
    if (sibling instanceof DocketryError) {
      const line = sibling.line && sibling.line - document.addedLines;
      throw placed(path, new DocketryError(sibling.code, sibling.message, line ? { line } : {}));
    }
    if (sibling) takeFields(record, sibling, name);
    if (sibling && name === kind.folder?.boxes) takeBoxes(record, sibling);
  };

  return {
    read(file, text, options) {
      // `mayPass` is not passed on, as it would see only the main file.
      const records = mainReader.read(file, text, { skip: options.skip });
      const [record, folder] = [records[0], namedFolderOf(file)];
      if (record && folder) {
        for (const name of names) addSibling(record, folder, name, options);
        record.readSiblings = () => otherMarkdown(draft, folder, file.path);
      }
      return options.sift ? records.filter(options.sift) : records;
    },
  };
}

function takeFields(record: StoredRecord, sibling: StoredRecord, name: string): void {
  for (const field of record.kind.fields.filter(({ file }) => file === name)) {
    const value = sibling.fields[field.name];
    if (field.type === 'state' && sibling.status)
      [record.state, record.status] = [sibling.state, sibling.status];
    if (value === undefined || sibling.inferred?.includes(field.name)) continue;
    if (field.name === 'title' && sibling.isTitledByName) continue;
    if (isBlank(value) && field.name in record.fields) continue;
    record.fields[field.name] = value;
    record.inferred &&= record.inferred.filter((other) => other !== field.name);
    if (field.name === 'title') [record.title, record.isTitledByName] = [sibling.title, false];
  }
}

function takeBoxes(record: StoredRecord, sibling: StoredRecord): void {
  record.boxText = bodyOf(sibling);
  const isStateInBoxes = record.kind.states.some(({ boxes }) => boxes);
  if (isStateInBoxes) record.state = sibling.state;
  record.fields.progress =
    (isStateInBoxes && sibling.fields.progress) || progressOf(readCheckboxes(readLines(record.boxText)));
}

/** A file that cannot be read as text has no words to find. */
function otherMarkdown(draft: Draft, folder: string, main: string): string {
  const contents = attempt(() => contentsOf(draft, folder));
  return (contents instanceof DocketryError ? [] : contents.files)
    .filter((path) => path !== main && isMarkdown(path))
    .map((path) => attempt(() => draft.readScanned(path)))
    .filter((text) => typeof text === 'string')
    .join('\n');
}
