// How a record lies on disk: as a file or a folder of its own, or as an entry in a shared file.
// Everything above this folder works through this interface, and does not know which it has.

import type { Draft } from '../changes/draft.ts';
import type { Field, Kind, State } from '../kinds/kind.ts';
import type { Aim } from '../syntax/markdown/proof.ts';
import type { MarkdownDocument } from '../syntax/markdown-document.ts';
import type { Fields, Value } from '../util/value.ts';
import type { KindFile, StoredRecord } from './record.ts';
import type { Identity } from './template-values.ts';

/** Undefined removes a field. */
export type FieldChanges = Record<string, Value | undefined>;

export type BodyEdit = (body: string, aim: Aim) => string;

/** How a value is shown in the body of the file at `path`, where a ref may be a link. */
export type DisplayValue = (field: Field, value: Value | undefined, path: string) => string;

export interface NewRecordValues extends Identity {
  body: string;
  /** A longer wording for its state, such as "Accepted by the board". */
  status?: string | undefined;
}

export interface Creation {
  values: NewRecordValues;
  /** The fields that the user gave. Each must end up written somewhere. */
  answered: string[];
  /** Called once the record has its number and slug, to fill in what depends on those. */
  complete(): void;
  display: DisplayValue;
  /** More records follow, so writing may wait until the file is next read. */
  isOneOfMany?: boolean | undefined;
}

/** What is to change in a record. Rules are asked about it, effects add to it, and storage writes it. */
export interface Update {
  slug?: string | undefined;
  renumber?: boolean | undefined;
  /** Leaves the references to its old id alone, for a caller that knows which of them meant this record. */
  keepsReferences?: boolean;
  /** Values that have been checked. Undefined removes a field. */
  fields?: FieldChanges;
  /** Which of `fields` an effect has set, and not the user. */
  setByEffects?: readonly string[];
  state?: State | undefined;
  /** A longer wording for the new state, such as "Superseded by …". */
  status?: string | undefined;
  /** Added to the record's notes, with the date. */
  note?: string | undefined;
  editBody?: BodyEdit | undefined;
  /** The user's own words that `editBody` adds, by what they are called. */
  prose?: Record<string, string | undefined>;
  /** An edit that only ticks or rewords boxes, wherever in the record they are. */
  editBoxes?: BodyEdit | undefined;
}

/** An update with all that follows from it. `fields` and `state` are only those that must be written. */
export interface FinalUpdate extends Update {
  fields: FieldChanges;
  /** The record as it should be. */
  wanted: Identity;
  /** The parts of the path to write afresh. */
  inPath: string[];
  /** Whether the record may change places, or must stay although its state says otherwise. */
  mayRelocate: boolean;
  display: DisplayValue;
}

export type Renaming = Pick<Update, 'slug' | 'renumber'> & { followsTitle: boolean };

/** The next of a record that recurs. */
export interface Repetition {
  /** The record while it was open. */
  before: StoredRecord;
  finished: StoredRecord;
  state: string | undefined;
  /** How the next one differs from `before`. */
  changes: FieldChanges;
}

/** A record that a ref can name. A file that does not parse is one too, so that the error can say why. */
export interface Candidate {
  kind: Kind;
  id: string;
  file: KindFile;
  /** Left out where the name alone gives the id, so that the file need not be opened. */
  record?: StoredRecord;
}

/** Something that no two records of a kind may share. */
export interface UniqueKey {
  key: string;
  /** Ends the sentence "… has the same". */
  what: string;
  /** Whether `rename --renumber` would mend it. */
  isNumber?: boolean;
}

export interface Storage {
  /** Whether each record has a path to itself, which its title may name and a Markdown link may point at. */
  hasOwnPath: boolean;
  body: {
    /** Whether a user's text is escaped when it is written, so that it cannot open a block. */
    isEscaped: boolean;
    /** Where notes go unless the kind says. Undefined: at the end. */
    notesSection: string | undefined;
  };

  list(collection: { kind: Kind; files(): readonly KindFile[]; records(): StoredRecord[] }): Candidate[];
  /** The record as Markdown with front matter, for a record that is a whole document. */
  documentOf(record: StoredRecord): MarkdownDocument | undefined;
  /** All that the record says besides its fields. */
  freeText(record: StoredRecord): string;
  /** Where in the record's text its sections and boxes begin: below the front matter, or an entry's first line. */
  contentStart(record: StoredRecord): number;
  uniqueKeys(record: StoredRecord): UniqueKey[];

  create(draft: Draft, kind: Kind, creation: Creation): StoredRecord;
  /** Gives `wanted` its new slug or number, adds what follows from that to `changes`, and says which of the two changed. */
  rename(
    draft: Draft,
    record: StoredRecord,
    wanted: Identity,
    renaming: Renaming,
    changes: FieldChanges,
  ): string[];
  update(draft: Draft, record: StoredRecord, update: FinalUpdate): StoredRecord;
  /** Adds the next one as a copy of the record's own text. Undefined where it must be created like any other. */
  repeat?(draft: Draft, repetition: Repetition): StoredRecord | undefined;
  /** Called after records have taken new numbers. */
  noteNumbers?(draft: Draft, records: readonly StoredRecord[]): void;
  /** Gives the paths that are gone. */
  remove(draft: Draft, record: StoredRecord): string[];
  /** The records as they now are, with their final lines and ids. */
  confirm(draft: Draft, records: readonly StoredRecord[]): StoredRecord[];
}

export function withChanges(old: Fields, changes: FieldChanges): Fields {
  const fields = { ...old };
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) delete fields[name];
    else fields[name] = value;
  }
  return fields;
}

/** One edit that makes these in turn. Undefined when there is none. */
export function inTurn(edits: readonly (BodyEdit | undefined)[]): BodyEdit | undefined {
  const given = edits.filter((edit) => edit !== undefined);
  return given.length ? (text, aim) => given.reduce((result, edit) => edit(result, aim), text) : undefined;
}
