// Writing a new title into a file that has one.

import { fieldOf } from '../../kinds/kind.ts';
import { requoteLine, setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { readFrontMatter, storedKey, valueAt } from '../../syntax/front-matter/read-front-matter.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { insertAt, splice } from '../../util/splice.ts';
import { toText } from '../../util/value.ts';
import type { StoredRecord } from '../record.ts';
import { keyIn } from './field-keys.ts';
import { findTitle, lengthOfNumbering, mayLackTitle, titleCutAtHash, withNumber } from './read-title.ts';
import type { FieldWrite } from './write-field.ts';
import { homesIn, writeField, writeFieldKey, writeInBody } from './write-field.ts';

/** Gives a new title wherever the file has the old one, and keeps a number that stands before it. */
export function writeTitle(
  write: FieldWrite & { aim: Aim },
  record: StoredRecord,
  original: string,
  title: string,
): string {
  const field = fieldOf(record.kind, 'title');
  if (!field) return original;
  if (record.isTitledByName) {
    // Where the name does not follow the title, the file must now state it.
    if (record.file.values.slug && !record.kind.slug?.fixed) return original;
    const { span, bodyStart } = readFrontMatter(original);
    return span && field.homes.includes('front-matter')
      ? writeFieldKey(original, field, title)
      : insertAt(original, bodyStart, `# ${title}\n\n`);
  }
  const document = new MarkdownDocument(original);
  const isCut = titleCutAtHash(document, record.file) !== undefined;
  const whole = isCut
    ? requoteLine(original, storedKey(document.frontMatter.fields, 'title') ?? 'title', record.title)
    : original;
  const isFree = record.kind.imitate !== undefined || mayLackTitle(record.kind);
  const headingOf = (current: MarkdownDocument) =>
    (isFree && findTitle(current, record.file)) || current.heading;
  const stated = homesIn(document, field).filter((home) => home !== 'heading');
  // A heading that only repeats the title is kept in step with it.
  const hasHeading = headingOf(document) && (field.homes.includes('heading') || mayLackTitle(record.kind));
  const homes = hasHeading ? [...stated, 'heading' as const] : stated;
  const hasKey = stated.length > 0;
  if (!isFree || !homes.length) {
    const text = writeField(write, whole, 'title', title);
    if (!field.homes.includes('heading')) return retitleHeading(text, record.title, title, write.aim);
    return document.frontMatter.fields.title === record.title ? setFrontMatter(text, 'title', title) : text;
  }
  const reword = (written: string): string | undefined => {
    const at = written.lastIndexOf(record.title);
    // A heading that is only a number keeps it.
    if (/^ADR\W{0,2}\d+$/i.test(record.title)) return `${written}: ${title}`;
    return at === -1 ? undefined : splice(written, { start: at, end: at + record.title.length }, title);
  };
  return homes.reduce((text, home) => {
    const current = new MarkdownDocument(text);
    const [heading, { fields }] = [headingOf(current), current.frontMatter];
    if (home === 'front-matter')
      return writeFieldKey(text, field, reword(toText(valueAt(fields, keyIn(fields, field) ?? ''))) ?? title);
    if (home === 'label') return writeInBody(write, current, field, home, title);
    const reworded = home === 'heading' && heading && reword(heading.title);
    // If the front matter has the title and the heading says something else, leave the heading alone.
    if (!reworded) return home === 'none' || hasKey ? text : writeInBody(write, current, field, home, title);
    write.aim(lineTargets(text, heading.titleSpan));
    return splice(text, heading.titleSpan, reworded);
  }, whole);
}

/** If the H1 contains the old title, replaces that part and keeps the rest. */
function retitleHeading(text: string, oldTitle: string, title: string, aim: Aim): string {
  const heading = new MarkdownDocument(text).heading;
  const offset = heading?.title.indexOf(oldTitle) ?? -1;
  if (!heading || offset === -1) return text;
  const [before, after] = [heading.title.slice(0, offset), heading.title.slice(offset + oldTitle.length)];
  if (/[\p{L}\p{N}] ?$/u.test(before) || /^ ?[\p{L}\p{N}]/u.test(after)) return text;
  aim(lineTargets(text, heading.titleSpan));
  return splice(text, heading.titleSpan, before + title + after);
}

/** Changes the number before the title, in the heading and in the front matter. */
export function renumberTitle(original: string, record: StoredRecord, number: string, aim: Aim): string {
  const renumber = (title: string): string => {
    const length = lengthOfNumbering(title, record.file);
    return withNumber(title.slice(0, length), record.id, number) + title.slice(length);
  };
  const { heading, frontMatter } = new MarkdownDocument(original);
  if (heading) aim(lineTargets(original, heading.titleSpan));
  const text = heading ? splice(original, heading.titleSpan, renumber(heading.title)) : original;
  const { title } = frontMatter.fields;
  return typeof title === 'string' && renumber(title) !== title
    ? setFrontMatter(text, 'title', renumber(title))
    : text;
}
