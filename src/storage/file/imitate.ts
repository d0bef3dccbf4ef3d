// A new record in an existing log, such as a folder of ADRs, should look like the others, whichever tool wrote them.
// The record whose layout is copied is called the model.

import type { Draft } from '../../changes/draft.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { readFrontMatter } from '../../syntax/front-matter/read-front-matter.ts';
import type { Label } from '../../syntax/markdown/labels/labels.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { needsGap } from '../../syntax/markdown/sections.ts';
import { readTables, rowLike } from '../../syntax/markdown/table.ts';
import { insertBelowHeading, MarkdownDocument, sectionFor } from '../../syntax/markdown-document.ts';
import { today } from '../../util/dates.ts';
import { inFile } from '../../util/errors.ts';
import type { Span } from '../../util/splice.ts';
import { insertAt, splice } from '../../util/splice.ts';
import type { Value } from '../../util/value.ts';
import { toText } from '../../util/value.ts';
import { collectionOf } from '../collection.ts';
import { examplesOf, modelRecord, withLogSections } from '../conventions.ts';
import type { FieldWrite } from '../fields.ts';
import { writeField } from '../fields.ts';
import type { StoredRecord } from '../record.ts';
import { wordStatus, writeStatus } from '../status.ts';
import type { NewRecordValues } from '../storage.ts';
import type { Identity } from '../template-values.ts';
import { isSectionName } from '../title.ts';
import { bodyPlace, homesIn, yamlStyleOf } from '../value-places.ts';
import { fillOwnTemplate, findOwnTemplate, numberingIn } from './own-template.ts';
import { renderFile } from './render-file.ts';

/** A placeholder, which is replaced once the layout is in place. */
const PENDING = 'pending';

/**
 * `rendered` is the text from the kind's template. If the log has a template of its own, that is used instead.
 * Otherwise `rendered` is rearranged to have the log's usual sections, and to look like the model.
 */
export function imitate(
  draft: Draft,
  write: FieldWrite,
  identity: NewRecordValues,
  rendered: string,
): string {
  const { kind } = write;
  const { body } = identity;
  const model = kind.imitate && modelRecord(draft, kind);
  const template = findOwnTemplate(draft, kind, identity);
  if (!template && !model) return rendered;

  const shared = kind.fields.filter(
    (field) =>
      field.homes.length > 1 &&
      field.name !== 'title' &&
      (field.type === 'state' || field.name in identity.fields),
  );
  const inLogSections = (): string | undefined => {
    const blank = body ? renderFile(draft, write, { ...identity, body: '' }) : rendered;
    return withLogSections(kind, examplesOf(draft, kind), blank, body);
  };
  let text = template
    ? inFile(template.path, () => fillOwnTemplate(kind, template.text, identity, body, model))
    : conform(kind, shared, inLogSections() ?? rendered, model);
  text = writeHeading(text, identity, model, template && numberingIn(template.text, identity, model));
  // The kind's own front matter keys are written even if the log's template lacks them.
  const own = readFrontMatter(rendered).fields;
  for (const field of kind.fields) {
    const value = identity.fields[field.name];
    if (value === undefined || field.homes.includes('none')) continue;
    const homes = homesIn(kind, new MarkdownDocument(text), field);
    // A date that the log does not keep is still written if someone chose it.
    const isChosen = field.type === 'date' && field.homes.length > 1 && value !== today();
    const isOwnKey = !kind.imitate && field.name in own;
    if (field.name === 'title' && (homes.includes('front-matter') || isOwnKey))
      text = setFrontMatter(
        text,
        'title',
        numberedLike(model, model && readFrontMatter(model.text).fields.title, identity) + value,
        yamlStyleOf(field),
      );
    else if (field.name !== 'title' && (homes.length || isChosen || isOwnKey))
      text = writeField(write, text, field.name, value);
  }
  return writeStatus(
    kind,
    text,
    {
      short: wordStatus(kind, () => collectionOf(draft, kind).records(), identity.state ?? '', model?.status),
    },
    true,
  );
}

/** Moves the status and the date to where the model keeps them. Their values are written afterwards. */
function conform(kind: Kind, fields: Field[], rendered: string, model: StoredRecord | undefined): string {
  const example = new MarkdownDocument(model?.text ?? '');
  let text =
    example.frontMatter.isToml && !readFrontMatter(rendered).span ? `+++\n+++\n\n${rendered}` : rendered;
  if (typeof example.frontMatter.fields.title === 'string') text = setFrontMatter(text, 'title', PENDING);
  const labels: Label[] = [];
  for (const field of fields) {
    const [document, wanted] = [new MarkdownDocument(text), homesIn(kind, example, field)];
    const [section, label] = [sectionFor(document, field.label), findLabel(example.labels, field.label)];
    const theirs = label ? undefined : sectionFor(example, field.label);
    if (section && theirs) text = splice(text, section.titleSpan, theirs.title);
    const isAlike =
      wanted.some((home) => homesIn(kind, document, field).includes(home)) && !(label && section);
    if (!wanted.length || isAlike) continue;
    text = section ? splice(text, section, '') : bodyPlace(document, 'label', field.label).remove();
    if (wanted.includes('front-matter'))
      text = setFrontMatter(text, field.name, field.type === 'date' ? today() : PENDING, yamlStyleOf(field));
    else if (label) labels.push(label);
    else
      text = bodyPlace(new MarkdownDocument(text), 'section', theirs?.title ?? field.label).replace(PENDING);
  }
  const { span, bodyStart } = readFrontMatter(text);
  if (span && needsGap(text, bodyStart)) text = insertAt(text, bodyStart, '\n');
  return labels.length ? insertBelowHeading(new MarkdownDocument(text), copyLabels(example, labels)) : text;
}

/** These labels as the model has them, in its order and without their values. A table comes whole, with its other cells empty. */
function copyLabels({ text, lines }: MarkdownDocument, labels: Label[]): string {
  const sorted = labels.toSorted((a, b) => a.value.start - b.value.start);
  const table = readTables(text, lines).find(({ header, end }) =>
    sorted.some(({ line }) => line.start >= header.line.start && line.start < end),
  );
  const inTable = sorted.filter(({ line }) => line.block === 'table');
  const blocks = sorted
    .filter((label) => !inTable.includes(label))
    .map(({ line, whole, value }) => {
      const margin =
        whole.start < line.content
          ? ''
          : /^[^\p{L}*_]*(?:\* +)?/u.exec(line.text.slice(0, whole.start - line.start))?.[0];
      return `${margin}${text.slice(whole.start, value.start)}${PENDING}${/ {2}$/.exec(line.text)?.[0] ?? ''}`;
    });
  const joined = blocks
    .join(
      sorted.every(({ line }) => line.opens && !line.depth) || blocks.some((block) => block.includes('\n'))
        ? '\n\n'
        : '\n',
    )
    .trimEnd();
  if (!table) return joined;
  const valueIn = (cell: Span): string =>
    inTable.some(({ value }) => value.start === cell.start) ? PENDING : '';
  const rows =
    inTable[0]?.form === 'row'
      ? table.rows.map((row) =>
          rowLike(
            row,
            row.cells.map((cell, column) => (column ? valueIn(cell) : cell.text)),
          ),
        )
      : table.rows.slice(-1).map((row) => rowLike(row, row.cells.map(valueIn)));
  const head = text.slice(table.header.line.start, table.rows[0]?.line.start ?? table.end);
  return [joined, (head + rows.join('')).trimEnd()].filter(Boolean).join('\n\n');
}

/** The prefix of the model's title, such as "ADR-007: ", with the new record's number in it. */
function numberedLike(
  model: StoredRecord | undefined,
  written: Value | undefined,
  { number }: Identity,
): string {
  const text = toText(written);
  if (!model || !Number(number) || !text.endsWith(model.title)) return '';
  return text
    .slice(0, -model.title.length)
    .replace(/\d+/, (digits) => String(Number(number)).padStart(digits[0] === '0' ? digits.length : 0, '0'));
}

/**
 * Writes the H1, numbered in the style of the template, or else of the model. A front matter key that holds the
 * model's number gets the new number.
 */
function writeHeading(
  text: string,
  identity: Identity,
  model: StoredRecord | undefined,
  numbering: string | undefined,
): string {
  const [document, example] = [new MarkdownDocument(text), new MarkdownDocument(model?.text ?? '')];
  const { heading, frontMatter } = document;
  const title =
    (numbering ?? numberedLike(model, example.heading?.title, identity)) + toText(identity.fields.title);
  let result = text;
  if (
    heading &&
    isSectionName(heading.title) &&
    heading.title.toLowerCase() !== 'title' &&
    heading.title !== identity.fields.title
  )
    result = insertAt(text, heading.start, `# ${title}\n\n`);
  else if (heading || !('title' in frontMatter.fields))
    result = bodyPlace(document, 'heading').replace(title);
  const number = Number(identity.number);
  for (const [key, value] of Object.entries(example.frontMatter.fields)) {
    if (number && key in frontMatter.fields && value === Number(model?.id))
      result = setFrontMatter(result, key, number);
  }
  return result;
}
