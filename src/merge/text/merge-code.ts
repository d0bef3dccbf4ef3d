// A three-way merge of a file in any language, with a conflict only where both sides changed the same lines.

import { validatorFor } from '../../syntax/data-file.ts';
import { pickText, SIDES, type Side, type Versions } from '../versions.ts';
import { hunksBetween, withHunks } from './merge-lines.ts';
import { isClean, linesOf, narrowConflict, type Piece, viewOf } from './pieces.ts';

export function mergeCode(path: string, texts: Versions<string>): Piece[] {
  const picked = pickText(texts);
  if (picked !== undefined) return [picked];
  const pieces = mergeHunks(texts, false);
  if (!isClean(pieces)) return pieces;
  const problemIn = validatorFor(path, texts.ours);
  if (!problemIn?.(viewOf(pieces)) || problemIn(texts.theirs)) return pieces;
  // Edits that are each right can together miss a comma, or give one key twice.
  const careful = mergeHunks(texts, true);
  return isClean(careful) ? narrowConflict(texts) : careful;
}

/** With `isCareful`, edits that only touch are in conflict too, as they are for git. */
function mergeHunks(texts: Versions<string>, isCareful: boolean): Piece[] {
  const base = linesOf(texts.base);
  const hunks = SIDES.flatMap((side) =>
    hunksBetween(base, linesOf(texts[side])).map((hunk) => ({ ...hunk, side })),
  ).sort((a, b) => a.start - b.start || a.end - b.end);

  const groups: { start: number; end: number; members: typeof hunks }[] = [];
  for (const hunk of hunks) {
    const last = groups.at(-1);
    const above = last?.members.at(-1)?.lines ?? [];
    // Of edits that touch, two additions go together, and so do two that give the same line.
    const joins =
      hunk.start === last?.end && (isCareful || last.start === hunk.end || isRestated(above, hunk.lines));
    if (last && (hunk.start < last.end || joins)) {
      last.end = Math.max(last.end, hunk.end);
      last.members.push(hunk);
    } else groups.push({ start: hunk.start, end: hunk.end, members: [hunk] });
  }

  let offset = 0;
  const pieces = groups.flatMap(({ start, end, members }): Piece[] => {
    const same = base.slice(offset, start).join('');
    offset = end;
    const old = base.slice(start, end);
    const versionOf = (side: Side): string =>
      withHunks(
        old,
        members.flatMap((one) =>
          one.side === side ? { ...one, start: one.start - start, end: one.end - start } : [],
        ),
      );
    const part = { base: old.join(''), ours: versionOf('ours'), theirs: versionOf('theirs') };
    const settled = pickText(part) ?? (old.length || isCareful ? undefined : bothAdditions(part));
    if (settled !== undefined) return [same, settled];
    return [
      same,
      ...narrowConflict(part).map((one) => (typeof one === 'string' ? one : (pickText(one) ?? one))),
    ];
  });
  return [...pieces, base.slice(offset).join('')];
}

/** What a line defines or sets, as `timeout` in `timeout: 5` and `const size` in `const size = 1`. */
const nameIn = (line: string): string => /^\s*([^:=(]*\w["']?)\s*[:=(]/.exec(line)?.[1] ?? line.trim();

/** Whether either run of lines begins with something that the other has. */
function isRestated(...runs: [string[], string[]]): boolean {
  const [one = [], other = []] = runs.map((lines) => lines.map(nameIn).filter((name) => /\w/.test(name)));
  return one.includes(other[0] ?? '') || other.includes(one[0] ?? '');
}

/** Lines that the two sides added at one place. Undefined if they may be two versions of the same thing. */
function bothAdditions({ ours, theirs }: Versions<string>): string | undefined {
  if (`\n${ours}`.includes(`\n${theirs}`)) return ours;
  if (`\n${theirs}`.includes(`\n${ours}`)) return theirs;
  return isRestated(linesOf(ours), linesOf(theirs)) ? undefined : theirs + ours;
}
