// Gives the incoming entry a new number where both sides took the same one, and brings the file's counter up to date.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { idKey } from '../../storage/ids.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { entrySyntax } from '../../storage/versions.ts';
import { splice } from '../../util/splice.ts';
import { literal } from '../../util/words.ts';
import type { Renumbering } from '../renumberings.ts';
import { linesOf } from '../text/pieces.ts';
import { allVersions, mapVersions, type Versions, winningSide } from '../versions.ts';
import type { Match } from './match-entries.ts';

const NUMBER = /\d{1,7}$/;
const numberIn = (id: string | undefined): number => Number(NUMBER.exec(id ?? '')?.[0] ?? 0);

/** The three texts with each entry's final id in them, so that each side's references keep their meaning. */
export function settleNumbers(
  draft: Draft,
  kind: Kind,
  texts: Versions<string>,
  matches: readonly Match[],
): { texts: Versions<string>; renumberings: Renumbering[] } {
  const renumberings: Renumbering[] = [];
  if (!kind.number) return { texts, renumberings };
  const { format, takeNumber } = entrySyntax(kind);
  const { numbers, noteNumber } = format;
  let highest = 0;
  for (const match of matches)
    for (const record of allVersions(match)) highest = Math.max(highest, numberIn(record?.entry?.id));
  for (const text of numbers ? allVersions(texts) : [])
    for (const [, digits] of text.matchAll(numbers ?? NUMBER)) highest = Math.max(highest, Number(digits));

  const isIncoming = (match: Match): boolean =>
    !!match.theirs && (match.base ? !!match.ours && idSide(match) === 'theirs' : !match.ours);
  const taken = new Set(
    matches.flatMap((match) => (match.ours && !isIncoming(match) ? idKey(kind, match.ours.id) : [])),
  );
  const finalIds = matches.map((match) => {
    const record = isIncoming(match) ? match.theirs : (match.ours ?? match.theirs);
    const id = record?.entry?.id;
    if (!id || !isIncoming(match) || !NUMBER.test(id) || !taken.has(idKey(kind, id))) return id;
    highest = Math.max(highest + 1, Number(takeNumber(draft)));
    const fresh = id.replace(NUMBER, (digits) => String(highest).padStart(digits.length, '0'));
    renumberings.push({ kind: kind.name, from: id, to: fresh, title: record.title });
    return fresh;
  });

  const renamed = mapVersions(texts, (text, name) =>
    withIds(
      text,
      matches.flatMap((match, index) => {
        const [record, id] = [match[name], finalIds[index]];
        return record && id && id !== record.id ? [[record, id] as const] : [];
      }),
    ),
  );
  const counted = mapVersions(renamed, (text) => text && (noteNumber?.(text, highest, () => {}) ?? text));
  // `noteNumber` adds a counter to a file that has none.
  const hasCounter = (name: keyof Versions<string>): boolean =>
    linesOf(counted[name]).length === linesOf(renamed[name]).length;
  return { texts: hasCounter('ours') || hasCounter('theirs') ? counted : renamed, renumberings };
}

const idSide = (match: Match): ReturnType<typeof winningSide> =>
  winningSide(mapVersions(match, (record) => record?.id));

/** An id such as `TASK-007` is replaced wherever it stands. A bare number could be anything, so only the entry's own is. */
function withIds(text: string, changes: (readonly [StoredRecord, string])[]): string {
  const isBare = ([{ id }]: (typeof changes)[number]): boolean => !/\p{L}/u.test(id);
  const withBare = changes
    .filter(isBare)
    .sort(([a], [b]) => (b.entry?.start ?? 0) - (a.entry?.start ?? 0))
    .reduce(
      (result, [{ entry, id, text: block }, fresh]) =>
        entry ? splice(result, entry, block.replace(new RegExp(`\\b${literal(id)}\\b`), fresh)) : result,
      text,
    );
  const unpadded = (id: string): string => id.replace(NUMBER, (digits) => String(Number(digits)));
  const ids = new Map(changes.filter((change) => !isBare(change)).map(([{ id }, to]) => [unpadded(id), to]));
  if (!ids.size) return withBare;
  const spellings = [...ids.keys()].map((id) => literal(id).replace(NUMBER, '0*$&'));
  // A link's destination names a file, which keeps its name.
  const mention = new RegExp(`(?<![\\w/-])(?:${spellings.join('|')})(?![\\w/]|\\.\\w)`, 'g');
  return withBare.replace(mention, (id) => ids.get(unpadded(id)) ?? id);
}
