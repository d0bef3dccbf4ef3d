// What the server sends to the page. The client is checked without Node's types, so this imports only from util/ and the overview's model.
import type {
  Fraction,
  Listed,
  Mention,
  Overview,
  Standing,
  StateView,
  Step,
} from '../../insights/overview/model.ts';
import type { ErrorCode, Warning } from '../../util/errors.ts';
import type { Value } from '../../util/value.ts';

export type { Fraction, Listed, Mention, Standing, StateView, Step };

export interface Refusal {
  code: ErrorCode | 'forbidden' | 'offline' | 'internal';
  message: string;
  /** The field at fault, or `note`. */
  field?: string | undefined;
}

export interface Card extends Mention {
  /** The states that it may move to. */
  moves: string[];
  isBlocked: boolean;
  people: string[];
  due?: { date: string; isLate: boolean } | undefined;
  date?: string | undefined;
  boxes?: Fraction | undefined;
  children?: Fraction | undefined;
  parent?: string | undefined;
  chips: { field: string; text: string; isUrgent: boolean }[];
}

export interface KindView {
  name: string;
  heading: string;
  description: string;
  role: 'rule' | 'decision' | 'spec' | 'work' | 'note';
  states: StateView[];
  /** The states that a new record may be given. */
  starts: string[];
  isInUse: boolean;
  open: number;
  total: number;
}

export interface WorkspaceView {
  name: string;
  root: string;
  actor: string;
  isReadOnly: boolean;
  kinds: KindView[];
  warnings: Warning[];
}

export interface BoardView {
  columns: (StateView & { count: number; cards: Card[] })[];
}

export interface TableView {
  columns: { name: string; label: string; type: string }[];
  groups: { name: string; count: number; rows: (Card & { cells: string[] })[] }[];
  total: number;
  hasMore: boolean;
}

/** The names that a filter can ask for, each with its usual values. */
export interface Vocabulary {
  names: { name: string; values: string[]; canGroup: boolean }[];
}

export interface FieldView {
  name: string;
  label: string;
  type: string;
  description?: string | undefined;
  choices?: string[] | undefined;
  isMany: boolean;
  isMultiline: boolean;
  /** Values that other records have, or records that it could name. */
  suggestions?: { value: string; label?: string }[] | undefined;
}

/** Text that can be replaced: a section, a long field, or with neither the record's free text. */
export interface Editable {
  label: string;
  section?: string | undefined;
  field?: string | undefined;
  text: string;
  /** A field's value as it is stored. */
  value?: Value | undefined;
}

export interface Part {
  key: string;
  /** Set if editing it replaces all the other parts. */
  isWhole?: boolean;
  /** Made by the server's renderer, which leaves no markup of the user's in it. */
  html: string;
  editables: Editable[];
}

export interface RecordView extends Card {
  place: string;
  fields: (FieldView & { value: Value; text: string; isEditable: boolean })[];
  /** For a record that is a folder, its other Markdown files. `file` is the one that `parts` are of, if not the main one. */
  siblings: string[];
  file: string | undefined;
  parts: Part[];
  /** The text of each checkbox, in the order in which they are counted. */
  boxTexts: string[];
  steps: Step[];
  links: { label: string; type: string; isOwn: boolean; ref: string; record: Mention | undefined }[];
  linkTypes: string[];
  childRecords: Card[];
  obstacle?: string | undefined;
  claim?: ClaimView | undefined;
  canClaim: boolean;
}

export interface ClaimView {
  actor: string;
  since: string | null;
  isStale: boolean;
  isMine: boolean;
}

/** Some words of a sentence, which may be the title of a record. */
export interface Phrase {
  text: string;
  ref?: string;
}

export interface Activity {
  time: string;
  actor: string | null;
  /** The front end, or `git` for a commit. */
  via: string;
  phrases: Phrase[];
  /** Set while the write can be undone. */
  step?: number | undefined;
  isUndone: boolean;
}

export interface OverviewView extends Overview {
  overdue: Listed;
  blocked: Listed;
  /** Only where no record is work, as in a log of decisions or a blog. */
  newest: Listed | undefined;
  claims: (Mention & { claim: ClaimView })[];
  running: (Mention & { steps: Step[]; silence: string | undefined })[];
  activity: Activity[];
}

export interface FormView {
  /** The name of the answer that chooses the state. */
  start: string;
  fields: (FieldView & { fallback: string; isRequired: boolean; isRare: boolean })[];
}

export interface Preview {
  /** By field. */
  errors: Record<string, string>;
  /** A refusal that is about no one field. */
  problem?: string | undefined;
  /** The fields that do not apply, and those that are needed, given the other answers. */
  hidden: string[];
  needed: string[];
  files: { path: string; isNew: boolean; text: string }[];
}

export interface Written {
  /** The record's ref afterwards. A new title or state may have changed it. */
  ref?: string | undefined;
  /** The step of history that undoes it. Undefined if nothing changed. */
  step?: number | undefined;
  summary: string;
  notices: string[];
  news: string[];
}

export interface Replies {
  changes: { version: string };
  workspace: WorkspaceView;
  overview: OverviewView;
  board: BoardView;
  table: TableView;
  vocabulary: Vocabulary;
  search: { hits: (Mention & { excerpt: string })[] };
  record: RecordView;
  history: { activity: Activity[] };
  form: FormView;
  field: FieldView;
  preview: Preview;
}
