// Takes one write out of a file that has changed since. It is a merge whose base is the file as the write left it:
// ours is the file as it is now, and theirs is the file as it was before the write.

import type { Draft } from '../../changes/draft.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import { LINKS_FILE } from '../../links/stores/links-file.ts';
import { kindsOfFile } from '../../storage/match-file.ts';
import { entriesIn, entrySyntax, recordIn } from '../../storage/versions.ts';
import { editJson, validatorFor } from '../../syntax/data-file.ts';
import { linkTarget } from '../../syntax/markdown/link-targets.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { splice } from '../../util/splice.ts';
import { isMapping, surplus, toText, type Value } from '../../util/value.ts';
import { companionsOf } from '../companions.ts';
import { mergeFile } from '../merge-file.ts';
import { outerEntries } from '../records/merge-entry-file.ts';
import { mergeJson } from '../records/merge-value.ts';
import { hunksBetween, mergeLines, withHunks } from '../text/merge-lines.ts';
import { conflictsIn, isClean, linesOf, type Piece, viewOf } from '../text/pieces.ts';
import { allVersions, mapVersions, pickText, type Versions } from '../versions.ts';

export class TextReverter {
  private readonly draft: Draft;
  private readonly path: string;
  /** The kinds whose entries the file may hold. */
  private readonly owners: ReturnType<typeof kindsOfFile>;

  constructor(draft: Draft, path: string) {
    this.draft = draft;
    this.path = path;
    this.owners = kindsOfFile(draft, path).filter(({ kind }) => kind.entries);
  }

  /** Undefined if later work is in the way. */
  revert(texts: Versions<string>): string | undefined {
    if (texts.ours === texts.base) return texts.theirs;
    if (findMergeConflict(texts.ours) || this.hasCountedOn(texts)) return undefined;
    const text = this.mergeCleanly(texts);
    return text === undefined || validatorFor(this.path, texts.ours)?.(text) ? undefined : text;
  }

  /** A merge keeps the higher of two counts, which here would leave the write counted. */
  private hasCountedOn(texts: Versions<string>): boolean {
    const { draft, path } = this;
    if (loadKinds(draft.workspace).kinds.some((kind) => companionsOf(kind).ledgers.includes(path)))
      return mergeJson(texts, false) === undefined;
    return kindsOfFile(draft, path).some(({ kind, file }) =>
      (kind.entries ? [] : kind.effects).some(({ count }) => {
        const countIn = (text: string, name: string): string =>
          toText(recordIn(draft, kind, file, text)?.fields[name]);
        return count && pickText(mapVersions(texts, (text) => countIn(text, count.field))) === undefined;
      }),
    );
  }

  private mergeCleanly(texts: Versions<string>): string | undefined {
    const entries = mapVersions(texts, (text) => this.entriesIn(text));
    const hasEntries = allVersions(entries).some(({ length }) => length);
    const proven = (pieces: Piece[] | undefined): string | undefined => {
      const text = pieces && isClean(pieces) ? viewOf(pieces) : undefined;
      return text !== undefined && isSameChange(entries, this.entriesIn(text)) ? text : undefined;
    };
    const pieces = this.merge(texts);
    if (!pieces) return hasEntries ? undefined : mergeLines(texts, { keepsBoth: true });
    const text = proven(pieces);
    if (text !== undefined || conflictsIn(pieces).some(({ theirs }) => theirs)) return text;
    // Later work under a heading that the write added is no obstacle, as the heading can stay.
    const theirs = hasEntries ? this.withFrameKept(texts) : withHeadingsKept(texts);
    return theirs === undefined ? undefined : proven(this.merge({ ...texts, theirs }));
  }

  /**
   * A file that records share, such as a board, is made along with the first of them. This gives it as it would be
   * with none, or undefined for any other file. `others` are the files that were made with it.
   */
  withoutRecords(text: string, others: readonly string[]): string | undefined {
    const without = (test: (line: string) => boolean): string =>
      linesOf(text)
        .filter((line) => !test(line))
        .join('');
    const companions = loadKinds(this.draft.workspace).kinds.map(companionsOf);
    let empty = this.withoutEntries(text);
    if (this.path === LINKS_FILE) empty = without((line) => /^\s*- /.test(line));
    else if (companions.some(({ ledgers, linkLists }) => [...ledgers, ...linkLists].includes(this.path)))
      empty = editJson(text, (json) =>
        Object.fromEntries(Object.entries(json).map(([key, value]) => [key, emptied(value)])),
      );
    else if (empty === text && companions.some(({ documents }) => documents.includes(this.path))) {
      const targets = others.map((other) => `${linkTarget(this.path, other)})`);
      empty = without((line) => targets.some((target) => line.includes(target)));
    }
    return empty === text ? undefined : empty;
  }

  private merge(texts: Versions<string>): Piece[] | undefined {
    let isRenumbered = false;
    const onRenumber = (): void => {
      isRenumbered = true;
    };
    const pieces = mergeFile(this.draft, this.path, texts, { onRenumber });
    // An entry that came back under another number would be a stranger to all that refers to it.
    if (isRenumbered) return [texts];
    return pieces?.map((piece) =>
      typeof piece !== 'string' && allVersions(piece).every(Boolean) ? (mergeLines(piece) ?? piece) : piece,
    );
  }

  /** The entries as they were before the write, among the headings that it left. */
  private withFrameKept({ base, theirs }: Versions<string>): string | undefined {
    const pieces = this.merge({
      base: this.withoutEntries(theirs),
      ours: theirs,
      theirs: this.withoutEntries(base),
    });
    return pieces && isClean(pieces) ? viewOf(pieces) : undefined;
  }

  /** What each entry says, wherever it stands. */
  private entriesIn(text: string): string[] {
    return this.owners
      .flatMap(({ kind, file }) => entriesIn(kind, file, text))
      .map(({ title, state, fields }) => JSON.stringify([title, state, fields]));
  }

  private withoutEntries(whole: string): string {
    let text = whole;
    for (const { kind, file } of this.owners) {
      const { remove = (rest, span) => splice(rest, span, '') } = entrySyntax(kind).format;
      for (const { entry } of outerEntries(kind, file, text).toReversed())
        if (entry) text = remove(text, entry, () => {});
    }
    return text;
  }
}

/**
 * Whether the result adds or removes as many entries as the write did, and changes no more. A merge is content if both
 * sides removed an entry, but later work may have taken that one to another file.
 */
function isSameChange({ base, ours, theirs }: Versions<string[]>, result: string[]): boolean {
  return (
    result.length - ours.length === theirs.length - base.length &&
    surplus(ours, result).length <= surplus(base, theirs).length
  );
}

const emptied = (value: Value): Value => (Array.isArray(value) ? [] : isMapping(value) ? {} : value);

/** The text as it was before the write, but for the headings that the write added. */
function withHeadingsKept({ base, theirs }: Versions<string>): string {
  const lines = linesOf(base);
  const hunks = hunksBetween(lines, linesOf(theirs)).map((hunk) => {
    const added = lines.slice(hunk.start, hunk.end);
    const heading = hunk.lines.length ? -1 : added.findIndex((line) => line.trim());
    return /^#{1,6} /.test(added[heading] ?? '') ? { ...hunk, start: hunk.start + heading + 1 } : hunk;
  });
  return withHunks(lines, hunks);
}
