// A record that is a folder: a main Markdown file, and all that lies beside it.

import { posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { contentsOf, moveFolder, removeFolder } from '../../changes/whole-folder.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { collectionOf } from '../collection.ts';
import { fileStorage } from '../file/file-storage.ts';
import { type Layout, updateFile } from '../file/update-file.ts';
import { namedFolderOf, refOf, type StoredRecord } from '../record.ts';
import { asDocument, siblingNames } from '../siblings.ts';
import type { Storage } from '../storage.ts';
import { hasMainName } from '../strays.ts';

export const folderStorage: Storage = {
  ...fileStorage,

  update: (draft, record, revision) =>
    updateFile(draft, record, revision, namedFolderOf(record.file) ? folderLayout(draft, record) : undefined),

  remove(draft, record) {
    const folder = namedFolderOf(record.file);
    if (!folder) return fileStorage.remove(draft, record);
    assertAlone(draft, record, folder);
    return removeFolder(draft, folder);
  },
};

function folderLayout(draft: Draft, record: StoredRecord): Layout {
  const from = namedFolderOf(record.file) ?? '';
  return {
    siblings: siblingNames(record.kind),
    move(target) {
      const to = namedFolderOf(target);
      if (!to)
        throw new DocketryError('not-allowed', `${refOf(record)} is a folder, and ${target.path} has none`);
      if (to !== from) {
        assertAlone(draft, record, from);
        moveFolder(draft, from, to);
      }
      draft.move(to + record.path.slice(from.length), target.path);
    },
    editSibling(target, name, change) {
      const path = posix.join(namedFolderOf(target) ?? '', name);
      const edit: Parameters<Draft['edit']>[1] = (text, aim) => {
        const document = asDocument(name, text);
        return document.restore(change(path, document.text, isMarkdown(name) ? aim : () => {}));
      };
      if (draft.exists(path)) return draft.edit(path, edit);
      const text = inFile(path, () => edit('', () => {}));
      if (text) draft.create(path, text);
    },
  };
}

/** Otherwise a change to one record would move or remove another, unasked. */
function assertAlone(draft: Draft, record: StoredRecord, folder: string): void {
  const collection = collectionOf(draft, record.kind);
  const other = contentsOf(draft, folder).files.find(
    (path) => path !== record.path && (collection.file(path) || hasMainName(record.kind, path)),
  );
  if (other)
    throw new DocketryError(
      'not-allowed',
      `The folder of ${refOf(record)} also holds the record ${other}. Move that out first`,
    );
}
