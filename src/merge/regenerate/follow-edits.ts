// Brings what one run did to other people's files up to its template. An edit that was made is not made again, even
// if someone has since taken it out. One that the template has changed is changed where it stands.

import { isDeepStrictEqual } from 'node:util';
import { applyStep } from '../../engine/files/add-files.ts';
import type { Insertion } from '../../engine/files/insert-lines.ts';
import type { Edit, Step } from '../../engine/files/plan-files.ts';
import { withoutEntry, wordsIn } from '../../engine/tracking/render-run.ts';
import type { PastEdit, PlacedEdit, Run } from '../../engine/tracking/stored-runs.ts';
import type { Kind } from '../../kinds/kind.ts';
import { validatorFor } from '../../syntax/data-file.ts';
import { mergeInto } from '../../syntax/data-merge/merge-into.ts';
import { blankConflictMarkers, findMergeConflict } from '../../syntax/merge-conflict.ts';
import { findAll } from '../../syntax/search.ts';
import { toLf } from '../../syntax/text-file.ts';
import { attempt, DocketryError, placed } from '../../util/errors.ts';
import { likeness } from '../../util/likeness.ts';
import { type Span, splice } from '../../util/splice.ts';
import { type Fields, isMapping, own, toText, type Value } from '../../util/value.ts';
import { quoted, shorten } from '../../util/words.ts';
import { mergeCode } from '../text/merge-code.ts';
import { isClean, linesOf, narrowConflict, viewOf } from '../text/pieces.ts';
import { type Following, formatIfValid, leaveToUser, writeMerged } from './follow-files.ts';

type EditStep = Step & Edit;

/** Gives the run's edits as they now stand. */
export async function followEdits(
  following: Following,
  kind: Kind,
  steps: readonly EditStep[],
): Promise<PastEdit[]> {
  const { draft, run, conflicts } = following;
  const start = draft.touched.length;
  const pairs = pairEdits(run.edits, steps);
  const paired = new Set(pairs.values());
  const tryTo = (path: string, edit: () => void): boolean => {
    const unresolved = !conflicts.has(path) && findMergeConflict(draft.read(path) ?? '');
    if (unresolved) throw placed(path, unresolved);
    const refusal = attempt(edit);
    if (refusal) leaveToUser(following, path, refusal.message.replace(', so nothing was written', ''));
    return !refusal;
  };
  for (const old of run.edits)
    if (!paired.has(old) && old.outcome === 'made' && draft.exists(old.path))
      tryTo(old.path, () => retract(following, old));

  const edits = steps.flatMap((step): PastEdit | [] => {
    const [edit, old] = [withoutEntry(step), pairs.get(step)];
    const { path } = step;
    const isSame =
      old &&
      (old.outcome === 'failed' ? sourceOf(old) === sourceOf(edit) : contentOf(old) === contentOf(edit));
    if (isSame) return { ...edit, outcome: old.outcome };
    const wasThere = own(run.files, path) !== undefined || run.edits.some((other) => other.path === path);
    if (wasThere && !draft.exists(path)) return { ...edit, outcome: 'there' };
    const isInPlace = old?.outcome === 'made' && old.op === 'insert';
    if (!isInPlace && conflicts.has(path) && findMergeConflict(draft.read(path) ?? '')) {
      draft.warn(`${path} has more edits to come. Regenerate again when its conflict is resolved`);
      return old ?? [];
    }
    const before = draft.touched.length;
    const isDone = tryTo(path, () => change(following, kind, step, old));
    const isMade = old?.outcome === 'made' || draft.touched.length > before;
    return { ...edit, outcome: isMade ? 'made' : isDone ? 'there' : 'failed' };
  });

  for (const path of new Set(draft.touched.slice(start)))
    if (!conflicts.has(path))
      draft.overwrite(path, await formatIfValid(following, path, draft.read(path) ?? ''));
  return edits;
}

const sourceOf = (edit: PlacedEdit): string => JSON.stringify({ ...edit, outcome: undefined });

/** What an edit puts in the file, wherever it puts it. */
function contentOf(edit: Edit): string {
  if (edit.op === 'insert') return toLf(edit.text).replace(/\n?$/, '\n');
  return edit.op === 'replace' ? edit.parts.join('') : JSON.stringify(edit.data);
}

/** For each step, the past edit that it is a version of. The likest are paired first. */
function pairEdits(past: readonly PastEdit[], steps: readonly EditStep[]): Map<EditStep, PastEdit> {
  const scoreOf = (old: PastEdit, step: EditStep): number => {
    if (old.path !== step.path || old.op !== step.op) return 0;
    if (sourceOf(old) === sourceOf(withoutEntry(step))) return 4;
    if (contentOf(old) === contentOf(step)) return 3;
    const isSameSearch =
      old.op === 'replace' && step.op === 'replace' && old.search.text === step.search.text;
    // Among several edits of one file, the order matters: each stands where its earlier version did.
    const [olds, news] = [
      past.filter(({ path }) => path === old.path),
      steps.filter(({ path }) => path === old.path),
    ];
    const isSameSlot =
      olds.length > 1 && olds.length === news.length && olds.indexOf(old) === news.indexOf(step);
    return (
      likeness(contentOf(old), contentOf(step)) +
      Number(isSameSearch || old.op === 'merge') +
      Number(isSameSlot) / 2
    );
  };
  const candidates = steps.flatMap((step) => past.map((old) => ({ step, old, score: scoreOf(old, step) })));
  const pairs = new Map<EditStep, PastEdit>();
  const taken = new Set<PastEdit>();
  for (const { step, old, score } of candidates.sort((a, b) => b.score - a.score)) {
    if (score < 0.5 || pairs.has(step) || taken.has(old)) continue;
    pairs.set(step, old);
    taken.add(old);
  }
  return pairs;
}

function change(following: Following, kind: Kind, step: EditStep, old: PastEdit | undefined): void {
  const { draft } = following;
  const text = draft.read(step.path);
  const isMade = old?.outcome === 'made';
  const isLeftOut = !isMade && step.unless && findAll(step.path, text ?? '', step.unless).length;
  if (step.op === 'merge' && text !== undefined && !isLeftOut)
    mergeChanges(following, step, old?.op === 'merge' && old.outcome !== 'failed' ? old.data : {});
  else if (isMade && old.op === 'insert') rewriteLines(following, old, contentOf(step));
  else if (isMade) rewriteReplacement(following, old, step);
  else applyStep(draft, kind, step);
}

/** Inserted lines go. A merged key stays, as other code may have come to need it, and replaced text is not known. */
function retract(following: Following, old: PastEdit): void {
  if (old.op === 'insert') rewriteLines(following, old, '');
  else following.draft.tell(`${old.path} keeps what an earlier '${old.op}' put in it`);
}

/** Without what a formatter may change. */
const squashed = (text: string): string => text.replace(/[\s,;"']/g, '');

const marginOf = (text: string): string => /^[ \t]*(?=\S)/m.exec(text)?.[0] ?? '';

function rewriteLines(following: Following, old: PlacedEdit & { op: 'insert' }, fresh: string): void {
  const { draft, run } = following;
  const { path } = old;
  const text = draft.read(path) ?? '';
  const base = contentOf(old);
  const exact = findLines(path, text, old);
  const span = exact ?? findEdited(text, base, run);
  if (!span) {
    if (fresh) draft.tell(`${path} no longer has ${shown(base)}, so it was not changed to ${shown(fresh)}`);
    return;
  }
  const ours = text.slice(span.start, span.end);
  const [above, below] = [text.slice(0, span.start), text.slice(span.end)];
  const indented = (lines: string): string =>
    lines.replace(new RegExp(`^${marginOf(base)}(?=.)`, 'gm'), marginOf(ours));
  const theirs = indented(fresh);
  if (!exact && !fresh) {
    draft.warn(`${path}: the template no longer inserts ${shown(base)}. It has been edited, so it stays`);
    return;
  }
  if (squashed(ours) === squashed(theirs) && !exact) return;
  const pieces = exact ? [theirs] : mergeCode('', { base: indented(base), ours, theirs });
  if (!isClean(pieces)) {
    writeMerged(following, path, [above, ...pieces, below]);
    return;
  }
  // In JSON, the commas depend on what has been added since.
  const lines = viewOf(pieces);
  const problemIn = validatorFor(path, text);
  const start = [
    above + lines,
    (above + lines).replace(/,?\n$/, ',\n'),
    (above + lines).replace(/,\n$/, '\n'),
  ].find((one) => !problemIn?.(one + below));
  if (start === undefined)
    writeMerged(following, path, [above, ...narrowConflict({ base, ours, theirs }), below]);
  else draft.overwrite(path, start + below);
}

const shown = (text: string): string => quoted(shorten(text.trim().replace(/\s+/g, ' '), 60));

function spansOf(text: string): (Span & { text: string })[] {
  return [...text.matchAll(/.*\n/g)].map(({ 0: line, index }) => ({
    start: index,
    end: index + line.length,
    text: line,
  }));
}

/** Where inserted lines are, however they have been formatted. Of several places, the nearest on the anchor's side. */
function findLines(
  path: string,
  text: string,
  { text: inserted, anchor, edge }: Insertion,
): Span | undefined {
  const wanted = squashed(inserted);
  const lines = spansOf(text).map((line) => ({ ...line, text: squashed(line.text) }));
  const blanks = (edgeOf: RegExp): number =>
    linesOf(edgeOf.exec(toLf(inserted).replace(/\n?$/, '\n'))?.[0] ?? '').length;
  const found = lines.flatMap(({ text: first }, index) => {
    if (!first || !wanted.startsWith(first)) return [];
    let [from, to, sum] = [index, index, first];
    while (sum.length < wanted.length && lines[to + 1]) sum += lines[++to]?.text;
    if (sum !== wanted) return [];
    // The blank lines that came with them are theirs too.
    for (let left = blanks(/^\s*\n/); left && lines[from - 1]?.text === ''; left--) from--;
    for (let left = blanks(/(?<=\n)\s*$/); left && lines[to + 1]?.text === ''; left--) to++;
    return { start: lines[from]?.start ?? 0, end: lines[to]?.end ?? 0 };
  });
  if (found.length < 2 || !anchor) return found.at(edge === 'start' ? 0 : -1);
  const at = findAll(path, text, anchor).at(anchor.last ? -1 : 0)?.index ?? 0;
  return anchor.side === 'after'
    ? (found.find(({ end }) => end > at) ?? found.at(-1))
    : (found.findLast(({ start }) => start <= at) ?? found[0]);
}

/** The lines that someone has made of the inserted ones. They must still name this run, or they are another run's. */
function findEdited(text: string, inserted: string, { answers, edits }: Run): Span | undefined {
  const tokensOf = (lines: string): string[] => lines.match(/[\p{L}\p{N}_-]+/gu) ?? [];
  const words = wordsIn(inserted, Object.values(answers));
  const others = edits.map((edit) => squashed(contentOf(edit)));
  const names = tokensOf(inserted).filter((token) => words.some((word) => token.includes(word)));
  const lines = spansOf(blankConflictMarkers(text));
  const { length } = linesOf(inserted);
  let best: (Span & { score: number }) | undefined;
  for (const [index, { start }] of lines.entries()) {
    const end = lines[index + length - 1]?.end ?? start;
    const candidate = text.slice(start, end);
    if (others.includes(squashed(candidate)) || !names.every((name) => tokensOf(candidate).includes(name)))
      continue;
    const score = likeness(candidate, inserted);
    if (score > (best?.score ?? 0.6)) best = { start, end, score };
  }
  return names.length ? best : undefined;
}

/** Swaps the part of `with` that has changed. If that is gone, a later run or a person has replaced it in turn. */
function rewriteReplacement({ draft }: Following, old: PlacedEdit, step: EditStep): void {
  const withoutGroups = (edit: Edit): string => `${contentOf(edit).replace(/\$(?:&|\d+|<\w+>)/g, '\n')}\n`;
  const part = narrowConflict({ base: '', ours: withoutGroups(old), theirs: withoutGroups(step) }).find(
    (piece) => typeof piece !== 'string',
  );
  if (!part) return;
  const text = draft.read(old.path) ?? '';
  const [before, after] = [part.ours.trim(), part.theirs.trim()];
  const isWhole = ({ index }: RegExpExecArray): boolean =>
    [index, index + before.length].every((edge) => !/^\w\w$/.test(text.slice(edge - 1, edge + 1)));
  const [match, ...others] = findAll(old.path, text, { text: before }).filter(isWhole);
  if (!before || others.length)
    throw new DocketryError(
      'conflict',
      `The replacement is now ${shown(contentOf(step))}. Make that change by hand`,
    );
  if (match)
    draft.overwrite(old.path, splice(text, { start: match.index, end: match.index + before.length }, after));
}

/** The keys or items that a value had and has no more. They stay, as other code may have come to need them. */
function droppedFrom(was: Value | undefined, fresh: Value): string[] {
  if (isMapping(was) && isMapping(fresh)) return Object.keys(was).filter((key) => !Object.hasOwn(fresh, key));
  if (!Array.isArray(was) || !Array.isArray(fresh)) return [];
  return was.filter((item) => !fresh.some((other) => isDeepStrictEqual(item, other))).map(toText);
}

/** Merges each value that the template has gained or changed, unless someone has set or deleted that key. */
function mergeChanges(following: Following, { path, data }: PlacedEdit & { op: 'merge' }, old: Fields): void {
  const { draft } = following;
  const follow = (fresh: Value, was: Value | undefined, nest: (value: Value) => Value): void => {
    if (isDeepStrictEqual(fresh, was)) return;
    const dropped = droppedFrom(was, fresh);
    if (dropped.length)
      draft.warn(`${path} keeps ${dropped.map(quoted).join(', ')}, which the template no longer merges`);
    if (isMapping(fresh) && Object.keys(fresh).length) {
      for (const [key, value] of Object.entries(fresh))
        follow(value, isMapping(was) ? own(was, key) : undefined, (inner) => nest({ [key]: inner }));
      return;
    }
    const areLists = Array.isArray(fresh) && Array.isArray(was);
    const wanted = nest(
      areLists ? fresh.filter((item) => !was.some((other) => isDeepStrictEqual(item, other))) : fresh,
    );
    const text = draft.read(path) ?? '';
    const merged = mergeInto(path, text, isMapping(wanted) ? wanted : {});
    const [replaced] = merged.replaced;
    if (replaced && !isDeepStrictEqual(replaced.old, was))
      leaveToUser(
        following,
        path,
        `${quoted(replaced.key)} keeps your value, though the template gives it ${JSON.stringify(fresh)}`,
      );
    else if (merged.text !== text && (replaced || areLists || was === undefined))
      draft.overwrite(path, merged.text);
  };
  follow(data, old, (value) => value);
}
