// The edits to a record's text: a new section or body, text that is added, and text that is replaced.

import type { Draft } from '../../changes/draft.ts';
import { holdsMany, missing, parseProse, parseValue } from '../../kinds/fields/values.ts';
import { type Field, fieldOf } from '../../kinds/kind.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import type { BodyEdit, Update } from '../../storage/storage.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { readFrontMatter, storedKey } from '../../syntax/front-matter/read-front-matter.ts';
import { readCheckboxes } from '../../syntax/markdown/checkboxes.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { headingKey } from '../../syntax/markdown/sections.ts';
import { toLf } from '../../syntax/text-file.ts';
import { DocketryError } from '../../util/errors.ts';
import { endOfLine, type Span, splice } from '../../util/splice.ts';
import { toText } from '../../util/value.ts';
import { quoted, shorten } from '../../util/words.ts';
import { asAsked } from '../lost-text.ts';
import { appendAboveParts, appendAtEnd, appendAtPlace, joinText } from './append-text.ts';
import { setSection } from './edit-body.ts';
import { findPlace, linesAboveBody } from './find-place.ts';
import {
  assertStillReadable,
  findText,
  headingOver,
  replaceSpan,
  textAmbiguous,
  textNotFound,
} from './replace-text.ts';
import { bodyAsDocument, replaceBody } from './whole-body.ts';

export interface TextEdit {
  /** The heading that `body`, `append` or `replace` is for. Without those, the section in which boxes are looked for. */
  section?: string | undefined;
  /** The new text of the section, or of the whole record. */
  body?: string | undefined;
  /** Text to add at the end of the section, or of the record. */
  append?: string | undefined;
  /** An exact text that stands in one place, and is to give way to `with`. */
  replace?: string | undefined;
  with?: string | undefined;
}

export interface TouchedText {
  action: 'set' | 'append' | 'replace';
  /** The heading or label as the file has it. Null for text that is under none. */
  section: string | null;
}

type Touch = (section: string | undefined) => void;
type Written = Pick<Update, 'editBody' | 'editBoxes' | 'fields' | 'prose'>;

export const hasText = (edit: TextEdit): boolean =>
  [edit.body, edit.append, edit.replace, edit.with].some((text) => text !== undefined);

export function toTextUpdate(
  draft: Draft,
  record: StoredRecord,
  edit: TextEdit,
  onTouch: (touched: TouchedText) => void,
): Written {
  const { editBody, editBoxes, ...rest } = toWritten(draft, record, edit, onTouch);
  return {
    ...rest,
    editBody: editBody && asAsked(draft, editBody),
    editBoxes: editBoxes && asAsked(draft, editBoxes),
  };
}

function toWritten(
  draft: Draft,
  record: StoredRecord,
  edit: TextEdit,
  onTouch: (touched: TouchedText) => void,
): Written {
  const { body, append, replace } = edit;
  const section = namedPart(record, edit.section);
  if ([body, append, replace ?? edit.with].filter((text) => text !== undefined).length > 1)
    throw new DocketryError('usage', 'Give only one of body, append and replace at a time');
  const touching =
    (action: TouchedText['action']): Touch =>
    (title) =>
      onTouch({ action, section: title ?? null });
  if (body !== undefined) return setting(draft, record, section, body, touching('set'));
  if (append !== undefined) return appending(draft, record, section, append, touching('append'));
  if (!replace) throw missing('replace');
  if (edit.with === undefined) throw missing('with');
  // Only what it does to the whole text shows whether it leaves a fence open.
  parseProse('with', edit.with, true);
  const swap = { old: toLf(replace), fresh: toLf(edit.with), section, touch: touching('replace') };
  return storageOf(record.kind).hasOwnPath
    ? { editBody: keepingIdentity(record, replacing(draft, record, swap)) }
    : replacingInEntry(draft, record, swap);
}

/** The prose that an entry keeps beside its body, such as a card's description. */
const proseFields = ({ kind }: StoredRecord): Field[] =>
  storageOf(kind).hasOwnPath
    ? []
    : kind.fields.filter(({ multiline, homes }) => multiline && !homes.includes('section'));

function proseField(record: StoredRecord, section: string | undefined): Field | undefined {
  return section === undefined
    ? undefined
    : proseFields(record).find(({ name, label }) =>
        [name, label].map(headingKey).includes(headingKey(section)),
      );
}

/** An entry's notes are its whole body, and its lists are no text. */
function namedPart({ kind, ownPath }: StoredRecord, section: string | undefined): string | undefined {
  if (ownPath || section === undefined) return section;
  const key = headingKey(section);
  const field = kind.fields.find(({ name, label }) => [name, label].map(headingKey).includes(key));
  if (field && !field.multiline && !field.homes.includes('section')) {
    const how = holdsMany(field) ? `${field.name}+=… or ${field.name}=…` : `${field.name}=…`;
    throw new DocketryError(
      'invalid-value',
      `${quoted(section)} is a field, and no section. Change it with ${how}`,
    );
  }
  return key === 'notes' && !field ? undefined : section;
}

function setting(
  draft: Draft,
  record: StoredRecord,
  section: string | undefined,
  given: string,
  touch: Touch,
): Written {
  const { hasOwnPath, body } = storageOf(record.kind);
  const content = parseProse('body', given, body.isEscaped);
  const field = proseField(record, section);
  const prose = { body: given };
  touch(field?.label);
  if (field) return { fields: { [field.name]: parseValue(field, content) } };
  if (section !== undefined) return { editBody: setSection(draft, record, section, content, touch), prose };
  if (!hasOwnPath) return { editBody: () => `${content}\n`, prose };
  // An empty text is more often a pipe that failed than a wish.
  if (!content) throw missing('section');
  const edit: BodyEdit = (old, aim) => replaceBody(draft, record, old, content, aim);
  return { editBody: keepingIdentity(record, edit), prose };
}

function appending(
  draft: Draft,
  record: StoredRecord,
  section: string | undefined,
  given: string,
  touch: Touch,
): Written {
  const { kind, fields } = record;
  const { isEscaped } = storageOf(kind).body;
  const addition = parseProse('append', given, isEscaped);
  if (!addition) throw missing('append');
  const field = proseField(record, section);
  if (field) {
    touch(field.label);
    return { fields: { [field.name]: parseValue(field, joinText(toText(fields[field.name]), addition)) } };
  }
  const edit: BodyEdit = (body, aim) => {
    if (section !== undefined) {
      const place = findPlace(draft, record, body, section);
      touch(place.title);
      return appendAtPlace(kind, body, place, addition, aim);
    }
    const { text, title } = isEscaped
      ? { text: appendAboveParts(body, addition), title: undefined }
      : appendAtEnd(body, addition);
    touch(title);
    return text;
  };
  // A list may give the new items other numbers.
  return { editBody: keepingIdentity(record, edit), prose: { append: addition.replace(/^\d+[.)] /gm, '') } };
}

interface Swap {
  old: string;
  fresh: string;
  section: string | undefined;
  touch: Touch;
}

function replacing(draft: Draft, record: StoredRecord, { old, fresh, section, touch }: Swap): BodyEdit {
  return (body, aim) => {
    const place = section === undefined ? undefined : findPlace(draft, record, body, section);
    const within: Span = !place
      ? { start: 0, end: body.length }
      : 'section' in place
        ? place.section.content
        : 'part' in place
          ? place.part
          : { start: 0, end: 0 };
    const found = findText(body, old, within).map((span) => ({ ...span, text: body }));
    const [span] = found;
    if (found.length > 1) throw textAmbiguous(old, found, linesAboveBody(record));
    if (!span && place)
      throw textNotFound(old, body.slice(within.start, within.end), `the section ${quoted(place.title)}`);
    if (!span) throw absent(record, old, body);
    touch(place?.title ?? headingOver(body, span.start));
    const text = replaceSpan(body, span, fresh, aim);
    if (!storageOf(record.kind).body.isEscaped) assertStillReadable(body, text);
    return text;
  };
}

/** Looks in the entry's body, in its other prose, and in the words of its boxes. */
function replacingInEntry(draft: Draft, record: StoredRecord, swap: Swap): Written {
  const { old, fresh, section, touch } = swap;
  const named = proseField(record, section);
  if (section !== undefined && !named) return { editBody: replacing(draft, record, swap) };
  const texts = (named ? [named] : proseFields(record)).map((field) => ({
    field,
    text: toText(record.fields[field.name]),
  }));
  const inFields = texts.flatMap(({ field, text }) =>
    findText(text, old).map((span) => ({ ...span, text, field })),
  );
  const body = named ? '' : (record.entry?.body ?? '');
  const inBody = findText(body, old).map((span) => ({ ...span, text: body }));
  const below = named ? '' : record.text.slice(storageOf(record.kind).contentStart(record));
  const prose = [body, ...texts.map(({ text }) => text)].join('\n');
  const inBoxes = readCheckboxes(readLines(below))
    .filter(({ text }) => !prose.includes(`] ${text}`))
    .flatMap(({ markSpan: { end } }) =>
      findText(below, old, { start: end + 2, end: endOfLine(below, end) - 1 }),
    )
    .map((span) => ({ ...span, text: below }));
  const found = [...inFields, ...inBody, ...inBoxes];
  if (found.length > 1) throw textAmbiguous(old, found);
  if (!found.length) throw absent(record, old, prose);
  const [[inField], [inBox]] = [inFields, inBoxes];
  touch(inField?.field.label);
  if (inField)
    return {
      fields: { [inField.field.name]: parseValue(inField.field, splice(inField.text, inField, fresh)) },
    };
  if (!inBox) return { editBody: replacing(draft, record, swap) };
  if (fresh.includes('\n')) throw new DocketryError('invalid-value', "A checkbox's text must be one line");
  return { editBoxes: (text) => splice(text, inBox, fresh) };
}

function absent(record: StoredRecord, old: string, searched: string): DocketryError {
  const name = Object.keys(record.fields).find((key) => toText(record.fields[key]).includes(old));
  if (!name) return textNotFound(old, searched, `the text of ${refOf(record)}`);
  return new DocketryError(
    'not-found',
    `${quoted(shorten(old, 60))} is not in the text of ${refOf(record)}, but in its ${name}. Set that as ${name}=…`,
  );
}

/** A new title has rules, effects and a file name that go with it, so no edit of the text may bring one. */
function keepingIdentity(record: StoredRecord, edit: BodyEdit): BodyEdit {
  const { kind, title } = record;
  const isInHeading =
    record.ownPath &&
    fieldOf(kind, 'title') &&
    storedKey(readFrontMatter(record.text).fields, 'title') === undefined;
  if (!isInHeading) return edit;
  return (body, aim) => {
    const text = edit(body, aim);
    const [old, fresh] = [body, text].map((one) => bodyAsDocument(one).heading?.title);
    if (old?.includes(title) && !fresh?.endsWith(old.slice(old.indexOf(title))))
      throw new DocketryError(
        'not-allowed',
        `The edit would change the title of ${refOf(record)}. Use rename for that`,
      );
    return text;
  };
}
