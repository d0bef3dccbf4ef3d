// Writing a new title into a file that has one.

import { MarkdownDocument } from '../formats/document.ts';
import { storedKey } from '../formats/front-matter.ts';
import { requoteLine, setFrontMatter } from '../formats/front-matter-edit.ts';
import type { Aim } from '../formats/markdown/proof.ts';
import { lineTargets } from '../formats/markdown/proof.ts';
import { fieldOf } from '../kinds/kind.ts';
import { splice } from '../text/splice.ts';
import { toText } from '../value.ts';
import type { FieldWrite } from './edit-file.ts';
import { homesIn, writeField, writeInBody, yamlStyleOf } from './edit-file.ts';
import type { StoredRecord } from './record.ts';
import { isSectionName, lengthOfNumbering, titleCutAtHash, withNumber } from './title.ts';

/** Gives a new title wherever the file has the old one, and keeps a number that stands before it. */
export function writeTitle(
  write: FieldWrite & { aim: Aim },
  record: StoredRecord,
  original: string,
  title: string,
): string {
  const field = fieldOf(record.kind, 'title');
  if (!field || record.isTitledByName) return original;
  const document = new MarkdownDocument(original);
  const isCut = titleCutAtHash(document, record.file) !== undefined;
  const whole = isCut
    ? requoteLine(original, storedKey(document.frontMatter.fields, 'title') ?? 'title', record.title)
    : original;
  const numbering = (written: string): string =>
    written.endsWith(record.title) && record.kind.imitate ? written.slice(0, -record.title.length) : '';
  const homes = homesIn(document, field);
  if (!record.kind.imitate || !homes.length) {
    const text = writeField(write, whole, 'title', title);
    return field.homes.includes('heading') ? text : retitleHeading(text, record.title, title, write.aim);
  }
  return homes.reduce((text, home) => {
    const current = new MarkdownDocument(text);
    if (home === 'front-matter') {
      const { fields } = current.frontMatter;
      return setFrontMatter(
        text,
        'title',
        numbering(toText(fields[storedKey(fields, 'title') ?? ''])) + title,
        yamlStyleOf(field),
      );
    }
    const { heading } = current;
    if (home === 'none') return text;
    if (home !== 'heading' || !heading) return writeInBody(write, current, field, home, title);
    // Beside a title in the front matter, a first heading such as "Summary" is a section's.
    if (!heading.title.endsWith(record.title))
      return isSectionName(heading.title) ? text : writeInBody(write, current, field, home, title);
    write.aim(lineTargets(text, heading.titleSpan));
    return splice(text, heading.titleSpan, numbering(heading.title) + title);
  }, whole);
}

/** An H1 that repeats the title follows it, whatever else the heading holds. */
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
