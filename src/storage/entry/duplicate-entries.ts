// New entries are compared with the others before they are written. What is known of the others is
// kept for the draft, so that a batch does not read its file once for each entry.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { mayRepeat } from '../../kinds/triggers.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { capitalize, quoted } from '../../util/words.ts';
import { collectionOf } from '../collection.ts';
import { isClosed, refOf, type StoredRecord } from '../record.ts';

/**
 * Gives a function that refuses a new entry if an open one has the same state and answers. It applies to kinds whose
 * entries have no id. Call `twinGuard` before the entry is written, so that it is not compared with itself.
 */
export function twinGuard(draft: Draft, kind: Kind): (added: StoredRecord) => void {
  if (kind.id || mayRepeat(kind)) return () => {};
  const said = kind.fields.filter((field) => field.input !== false);
  const keyOf = (record: StoredRecord): string =>
    [record.state, ...said.map(({ name }) => toText(record.fields[name]))].join('\n');
  const collection = collectionOf(draft, kind);
  const known =
    collection.openEntries ??
    new Map(
      collection
        .records()
        .filter((record) => !isClosed(record))
        .reverse()
        .map((record) => [keyOf(record), record]),
    );
  collection.openEntries = known;
  return (added) => {
    const twin = known.get(keyOf(added));
    known.set(keyOf(added), twin ?? added);
    if (!twin) return;
    throw new DocketryError(
      'duplicate',
      `${capitalize(kind.name)} ${quoted(added.title)} already exists in ${twin.path} as ${refOf(twin)}`,
    );
  };
}
