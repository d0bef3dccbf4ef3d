// A record that is a Markdown file of its own.

import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { blankConflictMarkers } from '../../syntax/merge-conflict.ts';
import { kebabCase } from '../../util/slug.ts';
import { isAscii } from '../../util/words.ts';
import { latest } from '../collection.ts';
import { scopeOf } from '../duplicates.ts';
import type { StoredRecord } from '../record.ts';
import { bodyOf, groupOf, hasGivenUpNumber, idOfFile } from '../record.ts';
import type { Storage } from '../storage.ts';
import { mayLackTitle } from '../title.ts';
import { createFile } from './create-file.ts';
import { renameFile } from './rename-file.ts';
import { noteLeftBehind, updateFile } from './update-file.ts';

const documents = new WeakMap<StoredRecord, MarkdownDocument>();

export const fileStorage: Storage = {
  hasOwnPath: true,
  body: { isEscaped: false, notesSection: 'Notes' },

  list: (collection) =>
    collection.files().map((file) => ({ kind: collection.kind, id: idOfFile(file), file })),

  documentOf(record) {
    const document = documents.get(record) ?? new MarkdownDocument(blankConflictMarkers(record.text));
    documents.set(record, document);
    return document;
  },

  freeText: bodyOf,

  contentStart: ({ text }) => startOfBody(text),

  uniqueKeys({ kind, id, file, path, title, fields }) {
    // An optional title does not name a record, so posts may share one. And proposals may wait for a number as 0000.
    if (mayLackTitle(kind) && !Number(file.values.number)) return [];
    if (file.values.number) {
      if (hasGivenUpNumber(kind, file)) return [];
      const group = kebabCase(groupOf(kind, file) ?? '');
      // `0046-01` is a part of record 46.
      if (mayLackTitle(kind) && /^\d\d?(?:$|[-_])/.test(file.values.slug ?? '')) return [];
      // `RFC-7` and `FAQ-7` in one adopted folder are of two series.
      const [, series = ''] =
        (mayLackTitle(kind) && /([a-z]+)[-_ ]?\{\{number/.exec(file.place.pattern.source.toLowerCase())) ||
        [];
      return [
        {
          key: `${series}/${group}/${file.values.number.replace(/\b0+(?=\d)/g, '')}`,
          what: `number ${id}`,
          isNumber: true,
        },
      ];
    }
    if (kind.partOf) return [];
    const scope = scopeOf(kind, file.place, file.values);
    const name = { key: `${scope}/${kebabCase(file.values.slug ?? path)}`, what: 'name' };
    const words = (isAscii(title) ? title : title.normalize()).toLowerCase();
    return fields.title ? [name, { key: `${scope}\n${words}`, what: 'title' }] : [name];
  },

  create: createFile,
  rename: renameFile,
  update: updateFile,

  remove(draft, record) {
    draft.remove(record.path);
    noteLeftBehind(draft, record);
    return [record.path];
  },

  confirm: (draft, records) =>
    records.map((record) => (draft.kept.includes(record.path) ? record : latest(draft, record))),
};
