// One entry that both sides have changed. Its format reads and writes the fields, so nothing here knows their syntax.

import { readValue, splitRefs } from '../../kinds/fields/values.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import type { KindFile } from '../../storage/record.ts';
import { withChanges } from '../../storage/storage.ts';
import { entrySyntax } from '../../storage/versions.ts';
import type { EntryValues } from '../../syntax/entries/entry-format.ts';
import { type Layout, splitUnits, type Unit } from '../../syntax/units.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { endOfLine } from '../../util/splice.ts';
import { isBlank, own, sameValue, toList, toText, type Value } from '../../util/value.ts';
import { fold } from '../../util/words.ts';
import { mergeUnits } from '../text/merge-units.ts';
import { isClean, linesOf, narrowConflict, type Piece, viewOf } from '../text/pieces.ts';
import { allVersions, mapVersions, type Side, type Versions } from '../versions.ts';
import { mergeValue } from './merge-value.ts';

/** No field can have this name. */
const STATE = ' state';

export class EntryMerger {
  private readonly kind: Kind;
  private readonly file: KindFile;
  private readonly isBaseGuessed: boolean;

  constructor(kind: Kind, file: KindFile, isBaseGuessed = false) {
    this.kind = kind;
    this.file = file;
    this.isBaseGuessed = isBaseGuessed;
  }

  merge(blocks: Versions<string>): Piece[] {
    const entries = mapVersions(blocks, (block) => this.read(block));
    const settled = new Map<string, Value | undefined>();
    let isDisputed = false;
    for (const name of new Set(['title', STATE, ...this.kind.fields.map((field) => field.name)])) {
      const values = mapVersions(entries, (entry) => this.valueIn(entry, name));
      if (allVersions(values).every((value) => sameValue(value, values.base))) continue;
      const merged = mergeValue(this.kind, name, values);
      if (merged) settled.set(name, merged.value);
      // Two edits of a long text may be to different lines of it.
      else isDisputed ||= !fieldOf(this.kind, name)?.multiline;
    }
    const isRight = (pieces: Piece[]): boolean => {
      const entry = isClean(pieces) && !isDisputed ? this.read(viewOf(pieces)) : undefined;
      return !!entry && [...settled].every(([name, value]) => hasSameItems(this.valueIn(entry, name), value));
    };

    const asTyped = this.mergeLines(blocks);
    if (isRight(asTyped)) return asTyped;
    // Once all three versions have the settled values, what still differs is prose, or a field in dispute.
    const agreed = [...settled].reduce((all, [name, value]) => this.inAll(all, name, value), blocks);
    const pieces = this.mergeLines(agreed);
    return isClean(pieces) && !isRight(pieces) ? narrowConflict(agreed) : pieces;
  }

  /** The entry with both sides' edits, but with only the dates that this side's own move has stamped. */
  asMovedBy(blocks: Versions<string>, side: Side): string {
    const entry = this.read(blocks[side]);
    return this.kind.states
      .flatMap(({ stamp }) => stamp ?? [])
      .reduce(
        (block, name) => this.withValue(block, name, this.valueIn(entry, name)) ?? block,
        viewOf(this.merge(blocks), side),
      );
  }

  private mergeLines(blocks: Versions<string>): Piece[] {
    const labels = this.kind.fields.map(({ label }) => fold(label));
    const split = (block: string): Layout => {
      const text = block.slice(0, endOfLine(block, 0));
      const { units, end } = splitUnits(block.slice(text.length), labels);
      const head: Unit[] = text ? [{ is: 'heading', text, gap: '', level: 1, id: 'head' }] : [];
      return { units: [...head, ...units], end };
    };
    return mergeUnits(mapVersions(blocks, split), { isBaseGuessed: this.isBaseGuessed });
  }

  private read(block: string): EntryValues | undefined {
    const { format, contextOf } = entrySyntax(this.kind);
    const entry = block && format.read(block, contextOf(this.file));
    return typeof entry === 'string' ? undefined : entry;
  }

  private valueIn(entry: EntryValues | undefined, name: string): Value | undefined {
    if (name === 'title') return entry?.title;
    if (name === STATE) return entry?.state;
    const [field, value] = [fieldOf(this.kind, name), entry && own(entry.fields, name)];
    if (!field || typeof value !== 'string') return value;
    if (field.type === 'list') return readValue(field, value);
    return field.many ? splitRefs(value) : value;
  }

  private inAll(blocks: Versions<string>, name: string, value: Value | undefined): Versions<string> {
    const { base, ours, theirs } = mapVersions(
      blocks,
      (block) => block && this.withValue(block, name, value),
    );
    return base === undefined || !ours || !theirs ? blocks : { base, ours, theirs };
  }

  /** Undefined if the format cannot write it, or would drop lines that say more than the value, such as ticks. */
  private withValue(block: string, name: string, value: Value | undefined): string | undefined {
    const entry = this.read(block);
    const old = this.valueIn(entry, name);
    if (!entry || sameValue(old, value)) return entry && block;
    if (fieldOf(this.kind, name)?.multiline && !isBlank(old)) return undefined;
    const wanted =
      name === 'title'
        ? { ...entry, title: toText(value) }
        : name === STATE
          ? { ...entry, state: toText(value) || undefined }
          : { ...entry, fields: withChanges(entry.fields, { [name]: isBlank(value) ? undefined : value }) };
    const { format, contextOf } = entrySyntax(this.kind);
    const written = attempt(() => format.write(wanted, contextOf(this.file), { block, entry }));
    if (written instanceof DocketryError || !hasSameItems(this.valueIn(this.read(written), name), value))
      return undefined;
    const items = linesOf(block).filter((line, index) => index > 0 && /^\s*[-*+] /.test(line));
    return items.every((line) => written.includes(line)) ? written : undefined;
  }
}

function hasSameItems(a: Value | undefined, b: Value | undefined): boolean {
  const sorted = (value: Value | undefined): string[] => toList(value).map(toText).sort();
  return sameValue(sorted(a), sorted(b));
}
