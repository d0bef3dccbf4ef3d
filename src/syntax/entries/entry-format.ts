import type { Span } from '../../util/splice.ts';
import type { Fields } from '../../util/value.ts';
import type { Aim } from '../markdown/proof.ts';

/** What an entry says. */
export interface EntryValues {
  /** Left out by formats that write no id. */
  id?: string | undefined;
  title: string;
  /** `read` leaves it undefined if the state comes from the entry's position or its file, not from its own lines. */
  state: string | undefined;
  fields: Fields;
  /** The free text that is not part of any field. Notes are added to it. */
  body: string;
  /** The text to show and search, where that is more than `body`, such as a card's description and subtasks. */
  shown?: string | undefined;
  /** The lines that belong to no field and not to the body. */
  unread?: string | undefined;
  /**
   * The values to hash for the entry's id, where they differ from `title` and `fields`. Stored links use these ids,
   * so an id must stay the same when a format learns to read an entry better.
   */
  identity?: Pick<EntryValues, 'title' | 'fields'> | undefined;
}

/** A heading or a label, such as Blocked or Someday, that keeps the open entries below it from being started. */
export interface Shelf {
  title: string;
  means: 'blocked' | 'parked';
}

/** Where an entry's lines are in its file, and what the headings above it say about it. */
export interface Cut extends Span {
  state?: string | undefined;
  fields?: Fields;
  shelf?: Shelf | undefined;
  /** Whether it waits for the entry above it. */
  follows?: boolean;
  /** Where the entry that it is nested in starts. */
  nestedIn?: number | undefined;
  /** Whether it is not where the format puts entries: nested in another, or under a heading such as "On hold". */
  isLoose?: boolean;
  /** Used instead of `fields` to make the entry's id, where the two differ. */
  idFields?: Fields | undefined;
  /** Why lines that look like an entry are not read as one. */
  problem?: string | undefined;
}

export interface Entry extends EntryValues, Span {
  /** What the lines around it said of it. Its own span there may be out of date. */
  cut: Cut;
  line: number;
  /** The version of an edited file that `start` and `end` hold for. */
  version?: number | undefined;
  shelf?: Shelf | undefined;
  isLoose?: boolean | undefined;
  nestedIn?: number | undefined;
}

export interface EntryField {
  name: string;
  type: string;
  label: string;
  tag?: string | undefined;
  blank?: string | undefined;
  multiline?: boolean | undefined;
  homes?: readonly string[];
}

export interface EntryState {
  name: string;
  label?: string | undefined;
  closed?: boolean | undefined;
  stamp?: string | undefined;
  mark?: string | undefined;
  means?: string | undefined;
}

/** What a format needs to know of the kind that chose it, and of the file at hand. */
export interface EntryContext {
  fields: readonly EntryField[];
  states: readonly EntryState[];
  /** The values that the file's path gives, `state` among them. */
  path: Readonly<Record<string, string>>;
  /** When an entry is rewritten, the same for the file that it comes from. */
  oldPath?: Readonly<Record<string, string>> | undefined;
}

export interface OldEntry {
  block: string;
  entry: EntryValues;
}

export interface Insertion {
  text: string;
  /** Where the entry now is. */
  span: Span;
}

/** One way of keeping many entries in a file, such as a kanban board or a todo.txt list. */
export interface EntryFormat {
  cut(text: string, context: EntryContext): Iterable<Cut>;
  /** Reads one entry's lines. If they cannot be read, it returns a message that says why. */
  read(block: string, context: EntryContext): EntryValues | string;
  /** The lines of an entry. Given its old lines, it changes only what differs. */
  write(entry: EntryValues, context: EntryContext, old?: OldEntry): string;
  insert(text: string, block: string, entry: EntryValues, context: EntryContext): Insertion;
  /** The separator between two entries that are inserted together. Default: nothing. */
  between?(context: EntryContext): string;
  /** A user's text, changed as little as the format needs to keep it inside one entry. */
  fitBody?(body: string): string;
  /** Moves what a user has typed into a title in the format's own signs, such as `+project`, to the fields. */
  fitTitle?(entry: EntryValues, context: EntryContext): EntryValues;
  /** The file with the typing mistakes that `cut` tolerates corrected, line for line. Edits are checked against it. */
  asMeant?(text: string): string;
  /** Why nothing may be written to this file, if it is in another tool's format. */
  refusal?(text: string): string | undefined;
  /** The lines below an entry that go with it when it moves, such as a rule. `remove` must take them away. */
  trailer?(text: string, span: Span, context: EntryContext): string;
  /** Removes an entry with the blank lines or the rule that separate it. It must `aim` at a rule that it removes. */
  remove?(text: string, span: Span, aim: Aim): string;
  /** The names, such as `state`, that decide which heading an entry is under. It moves when one of them changes. */
  groupedBy?: readonly string[];
  isNewestFirst?: boolean;
  /** Whether its entries may stand in any Markdown file, and stay where they are when they close. */
  isGuest?: boolean;
  /** Matches each number in use, as its first group. */
  numbers?: RegExp;
  /** Updates the counter of a file that keeps one, such as a board's "Last Task ID". */
  noteNumber?(text: string, number: number, aim: Aim): string;
}
