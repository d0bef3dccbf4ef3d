// A file that many entries share, such as a board or a list of actions.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { mayRepeat } from '../../kinds/triggers.ts';
import { idKey } from '../../storage/ids.ts';
import type { KindFile, StoredRecord } from '../../storage/record.ts';
import { entriesIn, entrySyntax, splitAtEntries } from '../../storage/versions.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Renumbering } from '../renumberings.ts';
import { mergeUnits, type UnitRules } from '../text/merge-units.ts';
import { isClean, type Piece, viewOf } from '../text/pieces.ts';
import { allVersions, mapVersions, type Versions } from '../versions.ts';
import { type Match, matchEntries } from './match-entries.ts';
import { EntryMerger } from './merge-entry.ts';
import { mergeFrontMatter } from './merge-front-matter.ts';
import { agreeOnHeaders } from './merge-headers.ts';
import { settleNumbers } from './settle-numbers.ts';

export interface MergeOptions extends Pick<UnitRules, 'isBaseGuessed'> {
  /** Told of each entry that was given a new number, once the merge has succeeded. */
  onRenumber?(renumbering: Renumbering): void;
}

/** A file's entries. One that is nested in another is merged as part of that one's text. */
export function outerEntries(kind: Kind, file: KindFile, text: string): StoredRecord[] {
  let end = 0;
  return entriesIn(kind, file, text).filter(({ entry }) => {
    if (!entry || entry.start < end) return false;
    end = entry.end;
    return true;
  });
}

/** Undefined if no version has an entry. Throws if the result does not read back as the entries that went into it. */
export function mergeEntryFile(
  draft: Draft,
  kind: Kind,
  file: KindFile,
  given: Versions<string>,
  rules: MergeOptions,
): Piece[] | undefined {
  const read = (text: string): StoredRecord[] => outerEntries(kind, file, text);
  const before = mapVersions(given, read);
  const matches = matchEntries(mapVersions(given, (text, name) => splitAtEntries(text, before[name])));
  if (!matches.length) return undefined;
  const ids = new Map(
    matches.flatMap((match, index) => allVersions(match).map((one) => [one, index] as const)),
  );

  const { texts, renumberings } = settleNumbers(draft, kind, given, matches);
  // With no base, two entries that no id tells apart may be two wordings of one.
  const isUnnamed = ({ base, ours, theirs }: Match): boolean =>
    !base && !(ours && theirs) && !(ours ?? theirs)?.entry?.id;
  if (rules.isBaseGuessed && (renumberings.length || (!mayRepeat(kind) && matches.some(isUnnamed))))
    throw misread();
  const { pieces: head, bodies } = mergeFrontMatter(kind, texts);
  const layouts = mapVersions(texts, (text, name) => {
    const entries = text === given[name] ? before[name] : read(text);
    if (entries.length !== before[name].length) throw misread();
    const layout = splitAtEntries(text, entries, text.length - bodies[name].length);
    for (const [index, unit] of layout.units.filter(({ record }) => record).entries())
      unit.id = `entry ${ids.get(before[name][index])}`;
    return layout;
  });
  agreeOnHeaders(kind, layouts);

  const { format, contextOf } = entrySyntax(kind);
  const merger = new EntryMerger(kind, file, rules.isBaseGuessed);
  const pieces = [
    ...head,
    ...mergeUnits(layouts, {
      ...rules,
      isNewestFirst: format.isNewestFirst,
      between: format.between?.(contextOf(file)),
      mergeEntry: (blocks) => merger.merge(blocks),
      disputedEntry: (blocks, side) => merger.asMovedBy(blocks, side),
    }),
  ];
  const after = read(viewOf(pieces));
  const kept = matches.filter(({ base, ours, theirs }) => !base || (ours && theirs));
  // An entry that one side has nested in another, or that a stray fence hides, cannot be accounted for.
  if (isClean(pieces) && after.length !== kept.length) throw misread();
  if (repeatedIds(after) > repeatedIds(before.base)) throw misread();
  for (const renumbering of renumberings) rules.onRenumber?.(renumbering);
  return pieces;
}

const misread = (): DocketryError =>
  new DocketryError('unreadable', 'Its entries would not read back as they should');

function repeatedIds(records: readonly StoredRecord[]): number {
  const keys = records.flatMap(({ kind, entry }) => (kind.number && entry?.id ? idKey(kind, entry.id) : []));
  return keys.length - new Set(keys).size;
}
