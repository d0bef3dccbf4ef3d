// Where an offset in a file has gone since it was read. An entry in a shared file has no name that outlasts every edit,
// and may have a twin, so this is how an operation knows it again.

import { commonItems } from '../util/likeness.ts';
import { endOfLine, type Span, splice, startOfLine } from '../util/splice.ts';

export interface Position {
  path: string;
  offset: number;
  /** Set in text that has been cut, and not pasted. */
  isCut?: true;
}

/** Text that was cut from a file. Until it is pasted, it has a path that no file can have. */
export interface Clipping {
  path: string;
  text: string;
}

/** A file's text before the first edit and after the last. Undefined if it has not been edited. */
type EditedText = (path: string) => { before: string; after: string } | undefined;

/**
 * The edits to a draft's files, as steps that move positions. Code that knows what it moves says so with `cut` and
 * `paste`, which is exact even among identical lines. Any other edit is found by comparing lines.
 */
export class EditLog {
  private readonly steps: ((position: Position) => Position | undefined)[] = [];
  /** Each file's text after those steps. */
  private readonly texts = new Map<string, string>();
  private readonly editedText: EditedText;

  constructor(editedText: EditedText) {
    this.editedText = editedText;
  }

  /** The version to keep with an offset into the file as it is now. The files on disk are version 0. */
  versionOf(path: string): number {
    const edited = this.editedText(path);
    if (edited) this.compare(path, edited.after);
    return this.steps.length;
  }

  /** Undefined if its line is gone, and nobody said where to. */
  follow(from: Position, version = 0): Position | undefined {
    let position: Position | undefined = from;
    // The file that it has reached may have edits that are not logged yet.
    for (let next = version; position && (next < this.steps.length || next < this.versionOf(position.path)); )
      position = this.steps[next++]?.(position);
    return position;
  }

  /** `text` is the file while it still had the span. */
  cut(path: string, text: string, { start, end }: Span): Clipping {
    this.compare(path, text);
    const name = `\0${this.steps.length}`;
    this.addStep(path, splice(text, { start, end }, ''), (offset) => {
      if (offset < start) return { path, offset };
      return offset < end
        ? { path: name, offset: offset - start, isCut: true }
        : { path, offset: offset - (end - start) };
    });
    return { path: name, text: text.slice(start, end) };
  }

  /** `text` is the file with the span in it. That is new text, or what has become of `clipping`. */
  paste(path: string, text: string, { start, end }: Span, clipping?: Clipping): void {
    this.compare(path, splice(text, { start, end }, ''));
    this.addStep(path, text, (offset) => ({ path, offset: offset < start ? offset : offset + end - start }));
    if (!clipping) return;
    const within = mapOffsets(clipping.text, text.slice(start, end));
    this.addStep(clipping.path, '', (offset) => {
      // Its start stays its start, however it is reworded.
      const moved = offset && within(offset);
      return moved === undefined ? undefined : { path, offset: start + moved };
    });
  }

  /** Logs the edits that have brought the file to this text. */
  private compare(path: string, after: string): void {
    const before = this.texts.get(path) ?? this.editedText(path)?.before ?? after;
    if (before === after) return;
    const map = mapOffsets(before, after);
    this.addStep(path, after, (old) => {
      const offset = map(old);
      return offset === undefined ? undefined : { path, offset };
    });
  }

  private addStep(path: string, text: string, move: (offset: number) => Position | undefined): void {
    this.texts.set(path, text);
    this.steps.push((position) => (position.path === path ? move(position.offset) : position));
  }
}

/** For the start of each line of `before`, where that line is in `after`. */
function mapOffsets(before: string, after: string): (offset: number) => number | undefined {
  const [length, growth] = [before.length, after.length - before.length];
  const shorter = Math.min(length, after.length);
  const head = sharedLength(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const start = startOfLine(before, head);
  const tail = sharedLength(
    shorter - start,
    (from, to) =>
      before.slice(length - to, length - from) === after.slice(after.length - to, after.length - from),
  );
  const end = endOfLine(before, length - tail);
  return offsetMapper(
    { start, end },
    growth,
    pairLines(before.slice(start, end), after.slice(start, end + growth)),
  );
}

/** A function of its own, so that a step does not keep two whole texts in memory. */
const offsetMapper =
  ({ start, end }: Span, growth: number, pairs: ReadonlyMap<number, number>) =>
  (offset: number): number | undefined => {
    if (offset < start || offset >= end) return offset < start ? offset : offset + growth;
    const paired = pairs.get(offset - start);
    return paired === undefined ? undefined : start + paired;
  };

/** How far two texts agree. Long stretches are compared first, which is much quicker than letter by letter. */
function sharedLength(most: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (const stride of [4096, 64, 1])
    while (length + stride <= most && agree(length, length + stride)) length += stride;
  return length;
}

/** Pairs the lines' starts. Where as many lines come as go, each was reworded where it stands. */
function pairLines(before: string, after: string): Map<number, number> {
  const [olds, news] = [before.split('\n'), after.split('\n')];
  const common = commonItems(olds, news);
  const isInPlace =
    olds.length === news.length && olds.filter((line, index) => line === news[index]).length >= common.length;
  const [oldStarts, newStarts] = [startsOf(olds), startsOf(news)];
  const pairs = new Map<number, number>();
  let [i, j] = [0, 0];
  for (const [oldIndex, newIndex] of [...(isInPlace ? [] : common), [olds.length, news.length] as const]) {
    if (oldIndex - i !== newIndex - j) [i, j] = [oldIndex, newIndex];
    while (i <= oldIndex && i < olds.length) pairs.set(oldStarts[i++] ?? 0, newStarts[j++] ?? 0);
  }
  return pairs;
}

function startsOf(lines: readonly string[]): number[] {
  let next = 0;
  return lines.map(({ length }) => {
    next += length + 1;
    return next - length - 1;
  });
}
