import type { Span } from '../../text/splice.ts';
import type { Fields } from '../../value.ts';

/** What an entry says. */
export interface EntryValues {
  /** Left out by formats that write no id. */
  id?: string | undefined;
  title: string;
  /** From a parser, undefined where only the file's path can tell. */
  state: string | undefined;
  fields: Fields;
  body: string;
}

/** An entry as found in a file. The span covers its whole lines. */
export interface Entry extends EntryValues, Span {
  line: number;
}

/** What a format needs to know of the kind that chose it, and of the file at hand. */
export interface EntryContext {
  fields: readonly { name: string; type: string; label: string; tag?: string | undefined }[];
  states: readonly {
    name: string;
    label?: string | undefined;
    closed?: boolean | undefined;
    stamp?: string | undefined;
  }[];
  /** The values that the file's path gives, `state` among them. */
  path: Readonly<Record<string, string>>;
}

/** One way of cutting a file into entries. */
export interface EntryFormat {
  parse(text: string, context: EntryContext): Entry[];
  /** The lines of an entry. Given its old lines, it changes only what differs. */
  write(entry: EntryValues, context: EntryContext, old?: { block: string; entry: EntryValues }): string;
  insert(text: string, block: string, entry: EntryValues, context: EntryContext): string;
}
