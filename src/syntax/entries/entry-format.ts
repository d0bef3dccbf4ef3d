import type { Span } from '../../util/splice.ts';
import type { Fields } from '../../util/value.ts';
import type { Aim } from '../markdown/proof.ts';

/** What an entry says. */
export interface EntryValues {
  /** Left out by formats that write no id. */
  id?: string | undefined;
  title: string;
  /** From a reader, undefined where only the entry's position or its file can tell. */
  state: string | undefined;
  fields: Fields;
  /** The free text that is no field. Notes are added to it. */
  body: string;
  /** All of the entry's prose, where some of it is in fields. */
  shown?: string | undefined;
  /** The lines that belong to no field and not to the body. */
  unread?: string | undefined;
  /** The values that its id is made from, where those differ. Stored links depend on ids, so they must not change. */
  identity?: Pick<EntryValues, 'title' | 'fields'> | undefined;
}

/** An entry's whole lines, and what its position among the headings says. */
export interface Cut extends Span {
  state?: string | undefined;
  fields?: Fields;
  /** Whether it waits for the entry above it. */
  follows?: boolean;
  /** Whether it is out of the format's usual place: nested, or under a heading whose words give its state. */
  isLoose?: boolean;
  /** In place of `fields` when its id is made, where those differ. */
  idFields?: Fields | undefined;
  /** Why lines that look like an entry are not read as one. */
  problem?: string | undefined;
}

export interface Entry extends EntryValues, Span {
  line: number;
  isLoose?: boolean | undefined;
}

export interface EntryField {
  name: string;
  type: string;
  label: string;
  tag?: string | undefined;
  blank?: string | undefined;
  multiline?: boolean | undefined;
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

/** One way of cutting a file into entries. */
export interface EntryFormat {
  cut(text: string, context: EntryContext): Iterable<Cut>;
  /** Gives the reason, as text, when the lines cannot be read. */
  read(block: string, context: EntryContext): EntryValues | string;
  /** The lines of an entry. Given its old lines, it changes only what differs. */
  write(entry: EntryValues, context: EntryContext, old?: OldEntry): string;
  insert(text: string, block: string, entry: EntryValues, context: EntryContext): Insertion;
  /** What stands between two entries that go in together. Default: nothing. */
  between?(context: EntryContext): string;
  /** A user's text, changed as little as the format needs to keep it inside one entry. */
  fitBody?(body: string): string;
  /** The file without the slips that `cut` reads past, line for line, for the parser that proves an edit. */
  asMeant?(text: string): string;
  /** Why nothing may be written to this file, if it is in another tool's format. */
  refusal?(text: string): string | undefined;
  /** For formats that put blank lines or a rule between entries. It must `aim` at a rule that it takes. */
  remove?(text: string, span: Span, aim: Aim): string;
  /** `state` and the fields that an entry's position says. It moves when one of them changes. */
  groupedBy?: readonly string[];
  isNewestFirst?: boolean;
  /** Matches each number in use, as its first group. */
  numbers?: RegExp;
  /** For files that keep a counter of their own. */
  noteNumber?(text: string, number: number, aim: Aim): string;
}
