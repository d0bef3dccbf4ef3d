// A file that many entries share, such as a board or a list of actions.

import type { Draft } from '../../changes/draft.ts';
import { type Kind, ownFileEntry } from '../../kinds/kind.ts';
import { mayRepeat } from '../../kinds/triggers.ts';
import { idKey } from '../../storage/ids.ts';
import type { KindFile, StoredRecord } from '../../storage/record.ts';
import { entriesIn, entrySyntax, splitAtEntries } from '../../storage/versions.ts';
import type { Layout, Unit } from '../../syntax/units.ts';
import { DocketryError } from '../../util/errors.ts';
import { toText } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import type { Renumbering } from '../renumberings.ts';
import { mergeUnits, type UnitRules } from '../text/merge-units.ts';
import { isClean, type Piece, viewOf } from '../text/pieces.ts';
import { allVersions, mapVersions, pickText, type Versions } from '../versions.ts';
import { type Match, matchEntries } from './match-entries.ts';
import { EntryMerger } from './merge-entry.ts';
import { mergeFrontMatter } from './merge-front-matter.ts';
import { mergeList } from './merge-value.ts';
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

// The lines above a shared file's entries, such as a board's configuration.

/** Settles the header lines that differ for no reason that a person need weigh, by making them the same. */
function agreeOnHeaders(kind: Kind, layouts: Versions<Layout>): void {
  const agree = (isIt: (unit: Unit) => boolean, merge: (texts: Versions<string>) => string): void => {
    const units = mapVersions(layouts, (layout) =>
      layout.units.find((one) => one.is !== 'entry' && isIt(one)),
    );
    const texts = mapVersions(units, (unit) => unit?.text ?? '');
    if (!units.ours || !units.theirs || pickText(texts) !== undefined) return;
    units.ours.text = merge(texts);
    units.theirs.text = units.ours.text;
  };
  // A label in the plural, such as `**Users**`, has a list.
  for (const { is, name } of layouts.ours.units)
    if (is === 'label' && name?.endsWith('s')) agree((unit) => unit.name === name, mergeListedWords);
  // Both sides made the file from its template, perhaps in folders of different names.
  if (!layouts.base.units.length)
    for (const line of filledLines(kind))
      agree(
        ({ text }) => line.test(text),
        ({ ours }) => ours,
      );
}

function mergeListedWords(lines: Versions<string>): string {
  const [label = ''] = /^[^:]*:(?:\*\*)?/.exec(lines.ours) ?? [];
  const both = lines.ours + lines.theirs;
  const separator = both.includes(' | ') ? ' | ' : !both.includes(',') && / #\S+ #/.test(both) ? ' ' : ', ';
  const items = mapVersions(lines, (line) =>
    line
      .slice(label.length)
      .split(separator.trim() || separator)
      .map((item) => item.trim())
      .filter(Boolean),
  );
  return `${label} ${mergeList(items).map(toText).join(separator)}\n`;
}

/** A pattern for each line of a new file that has both a placeholder and words of its own. */
function filledLines(kind: Kind): RegExp[] {
  const name = ownFileEntry(kind)?.template;
  const template = (name && kind.source(name)?.text) || '';
  return template.split('\n').flatMap((line) => {
    const parts = line.split(/\{\{.*\}\}/);
    const isFilled = parts.length > 1 && /\p{L}{3}/u.test(parts.join(''));
    return isFilled ? new RegExp(`^${parts.map(literal).join('.*')}$`, 'm') : [];
  });
}
