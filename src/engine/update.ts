import type { State } from '../kinds/kind.ts';
import type { BodyEdit, FieldChanges } from '../storage/storage.ts';

/** What is to change in a record. */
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
  editBoxes?: BodyEdit | undefined;
}
