// One side has edited an entry, and the other has moved it to another file, as by archiving a card or completing an
// action. To a driver, which sees one file, that is an edit against a deletion.

import type { Draft } from '../../changes/draft.ts';
import { collectionOf } from '../../storage/collection.ts';
import { kindsOfFile } from '../../storage/match-file.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { birthOf, splitAtEntries } from '../../storage/versions.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { splice } from '../../util/splice.ts';
import { matchEntries } from '../records/match-entries.ts';
import { EntryMerger } from '../records/merge-entry.ts';
import { outerEntries } from '../records/merge-entry-file.ts';
import { isClean, type Piece, viewOf } from '../text/pieces.ts';
import { mapVersions, SIDES } from '../versions.ts';

/** Makes each such edit where its entry now is. Gives the pieces without those conflicts, or undefined if there are none. */
export function carryEdits(
  draft: Draft,
  path: string,
  pieces: readonly Piece[],
  base: string,
): Piece[] | undefined {
  const owner = kindsOfFile(draft, path).find(({ kind }) => kind.entries);
  if (!owner) return undefined;
  const texts = { base, ours: viewOf(pieces), theirs: viewOf(pieces, 'theirs') };
  const matches = matchEntries(
    mapVersions(texts, (text) => splitAtEntries(text, outerEntries(owner.kind, owner.file, text))),
  );
  const isCarried = (piece: Piece): boolean => {
    if (typeof piece === 'string' || (piece.ours && piece.theirs)) return false;
    const side = SIDES.find((one) => piece[one]) ?? 'ours';
    // The piece is the entry, after the blank lines or the rule that set it apart.
    const isPiece = (edited: StoredRecord | undefined): boolean =>
      !!edited &&
      piece[side].endsWith(edited.text) &&
      /^[\s-]*$/.test(piece[side].slice(0, -edited.text.length));
    const match = matches.find((one) => !(one.ours && one.theirs) && isPiece(one[side]));
    const edited = match?.[side];
    return !!match?.base && edited?.state === match.base.state && carry(draft, match.base, edited);
  };
  const left = pieces.filter((piece) => !isCarried(piece));
  return left.length < pieces.length ? left : undefined;
}

function carry(draft: Draft, base: StoredRecord, edited: StoredRecord): boolean {
  const isSame = (record: StoredRecord): boolean =>
    base.entry?.id ? record.id === base.id : record.title === base.title && birthOf(record) === birthOf(base);
  const [moved, ...others] = collectionOf(draft, base.kind)
    .records()
    .filter((record) => record.path !== base.path && isSame(record));
  const text = moved && draft.read(moved.path);
  if (!moved?.entry || others.length || !text || findMergeConflict(text)) return false;
  const blocks = { base: base.text, ours: moved.text, theirs: edited.text };
  const merged = new EntryMerger(base.kind, moved.file).merge(blocks);
  if (isClean(merged)) draft.overwrite(moved.path, splice(text, moved.entry, viewOf(merged)));
  return isClean(merged);
}
