// What the entry formats have in common.
import { endOfLine, insertAt, type Span, startOfLine } from '../../util/splice.ts';
import { sameValue, type Value } from '../../util/value.ts';
import { isFileAside } from '../markdown/asides.ts';
import type { EntryContext, EntryField, EntryValues, Insertion, OldEntry } from './entry-format.ts';

/** Where a span's content ends: before any trailing lines that are blank, or that `isFiller` accepts. */
export function endOfContent(text: string, span: Span, isFiller?: (line: string) => boolean): number {
  let end = span.end;
  while (end > span.start) {
    const start = end < 2 ? 0 : text.lastIndexOf('\n', end - 2) + 1;
    const line = text.slice(start, end).trim();
    if (line && !isFiller?.(line)) break;
    end = start;
  }
  return end;
}

/** A comment or a link definition after the last entry belongs to the file. */
export const isAside = (line: string): boolean =>
  isFileAside(line) ||
  (line.startsWith('<!--') && line.endsWith('-->')) ||
  (line[0] === '[' && /^\[[^\]]{1,999}\]: /.test(line));

/** What starts a block of its own even right below a line of text. */
const STANDS_ALONE = /^ {0,3}(?:#{1,6}\s|[-*+]\s|\d+[.)]\s|<!--|$)/;

/** Indented comments and definitions. A list item that is put above them would take them in. */
const INDENTED_ASIDES = /(?:\n*(?: {2}|\t)[ \t]*[[<].*\n)*/y;

export function insertBlock(text: string, wanted: number, block: string, before = '', after = ''): Insertion {
  INDENTED_ASIDES.lastIndex = wanted;
  const isItem = /^\s*(?:[-*+]|\d+[.)])\s/.test(block);
  const offset = wanted + ((isItem && INDENTED_ASIDES.exec(text)?.[0].length) || 0);
  // Without a blank line, Markdown would read an entry right below HTML as part of that HTML.
  const above =
    before || (/^<(?!!--)/.test(text.slice(startOfLine(text, Math.max(0, offset - 1)), offset)) ? '\n' : '');
  const start = offset + above.length;
  const below = text.slice(offset, endOfLine(text, offset)).trimEnd();
  // The same goes for a line right below an entry that ends in HTML.
  const endsInHtml = /^ *<(?!!--)/m.test(block.slice(block.lastIndexOf('\n\n') + 1));
  const gap = after || (STANDS_ALONE.test(below) && !(below && endsInHtml) ? '' : '\n');
  return { text: insertAt(text, offset, above + block + gap), span: { start, end: start + block.length } };
}

/** The fields whose value is not what the old lines say, in the kind's order. */
export function changedFields(
  entry: EntryValues,
  context: EntryContext,
  old: OldEntry | undefined,
): [EntryField, Value | undefined][] {
  return context.fields
    .filter(({ name }) => name !== 'title' && !sameValue(entry.fields[name], old?.entry.fields[name]))
    .map((field) => [field, entry.fields[field.name]]);
}

/** What was added to the end of a text, or undefined when it changed in another way. */
export function addedTo(old: string | undefined, text: string): string | undefined {
  return old && text.startsWith(`${old}\n`) ? text.slice(old.length + 1) : undefined;
}

export interface Escaper {
  escape(text: string): string;
  unescape(text: string): string;
}

/** `escape` adds a backslash between the patterns `lead` and `mark`, wherever they meet. `unescape` removes one. */
export function escaper(lead: string, mark: string): Escaper {
  const pattern = new RegExp(`(${lead})(\\\\*)(?=${mark})`, 'gm');
  return {
    escape: (text) => text.replace(pattern, '$1\\$2'),
    unescape: (text) =>
      text.includes('\\')
        ? text.replace(pattern, (_all, start: string, slashes: string) => start + slashes.slice(1))
        : text,
  };
}

/** Caches the result of `make` for each kind. */
export function perKind<T extends object>(make: (context: EntryContext) => T): (context: EntryContext) => T {
  const made = new WeakMap<object, T>();
  return (context) => {
    const known = made.get(context.fields);
    if (known) return known;
    const fresh = make(context);
    made.set(context.fields, fresh);
    return fresh;
  };
}
