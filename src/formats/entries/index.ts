import type { EntryFormat } from './format.ts';
import { todoTxt } from './todo-txt.ts';

/** The names that `entries:` in a kind.yaml can choose. */
export const ENTRY_FORMATS: Record<string, EntryFormat> = {
  'todo-txt': todoTxt,
};
