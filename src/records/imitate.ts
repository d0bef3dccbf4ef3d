// A new record in an existing log should look like its neighbours, whichever tool wrote them.

import type { Draft } from '../changes/draft.ts';
import { MarkdownDocument } from '../formats/document.ts';
import { renderPair, setFrontMatter } from '../formats/front-matter-edit.ts';
import { findLabel } from '../formats/labels.ts';
import { appendBlock, findSection, replaceSection } from '../formats/sections.ts';
import { writeSpot } from '../formats/spots.ts';
import { type Field, inDir, type Kind } from '../kinds/kind.ts';
import { today } from '../text/dates.ts';
import { splice } from '../text/splice.ts';
import { toText } from '../value.ts';
import { type Collection, collectionOf } from './collection.ts';
import { homesIn, writeField } from './edit-file.ts';
import type { StoredRecord } from './record.ts';
import { withBody } from './render-file.ts';
import { writeStatus } from './status.ts';
import { wordStatus } from './status-wording.ts';
import type { Identity } from './template-values.ts';

const models = new WeakMap<Collection, StoredRecord | undefined>();

/** The newest record that says what state it is in, else the newest. One serves a whole batch. */
export function modelRecord(draft: Draft, kind: Kind): StoredRecord | undefined {
  const collection = collectionOf(draft, kind);
  if (!models.get(collection)) {
    const records = collection.records();
    models.set(collection, records.findLast((record) => record.status) ?? records.at(-1));
  }
  return models.get(collection);
}

/** `rendered` is what the kind's own template gave. The log's template wins over it, and its model reshapes it. */
export function imitate(
  draft: Draft,
  kind: Kind,
  identity: Identity,
  path: string,
  rendered: string,
  body: string,
): string {
  const model = modelRecord(draft, kind);
  const ownTemplate = kind.imitate?.templates.map((name) => draft.read(inDir(kind, name))).find(Boolean);
  if (!ownTemplate && !model) return rendered;

  const shared = kind.fields.filter(
    (field) =>
      field.homes.length > 1 &&
      field.name !== 'title' &&
      (field.type === 'state' || field.name in identity.fields),
  );
  let text = ownTemplate ? fromTemplate(kind, ownTemplate, identity, body) : conform(shared, rendered, model);
  text = writeHeading(text, identity, model, !ownTemplate?.includes('TITLE'));
  for (const field of kind.fields) {
    const value = identity.fields[field.name];
    if (value === undefined || field.homes.length < 2) continue;
    const homes = homesIn(new MarkdownDocument(text), field);
    // A date that the log does not keep is still written if someone chose it.
    const isChosen = field.type === 'date' && value !== today();
    if (field.name !== 'title' && (homes.length || isChosen))
      text = writeField(draft, kind, path, text, field.name, value);
    else if (homes.includes('front-matter')) text = setFrontMatter(text, field.name, value);
  }
  return writeStatus(
    kind,
    text,
    { short: wordStatus(draft, kind, identity.state ?? '', model?.status) },
    true,
  );
}

function fromTemplate(kind: Kind, template: string, identity: Identity, body: string): string {
  const words: Record<string, string> = {
    NUMBER: String(Number(identity.number ?? 0)),
    TITLE: toText(identity.fields.title),
    DATE: today(),
    STATUS: identity.state ?? '',
  };
  const { frontMatter, body: blank } = new MarkdownDocument(
    template.replace(/^(---\n[\s\S]*?\n---\n)/, quoteBraces),
  );
  const head = template.replace(/^(---\n[\s\S]*?\n---\n)/, quoteBraces).slice(0, frontMatter.bodyStart);
  const filled = blank.replace(/\b(NUMBER|TITLE|DATE|STATUS)\b/g, (word) => words[word] ?? word);
  const labels = kind.fields.map((field) => field.label);
  return (
    head +
    withBody((rest) => {
      if (!rest) return filled;
      const first = new MarkdownDocument(filled).sections.find(
        ({ level, title }) => level === 2 && !labels.includes(title),
      );
      return first ? replaceSection(filled, first, rest) : appendBlock(filled, rest);
    }, body)
  );
}

/** A template's `date: {YYYY-MM-DD when …}` is a hint for people, and to YAML a mapping. */
function quoteBraces(frontMatter: string): string {
  return frontMatter.replace(/^([\w-]+): (\{.*)$/gm, (_line, key: string, hint: string) =>
    renderPair(key, hint).trimEnd(),
  );
}

/** Moves the status and the date to where the model keeps them. Their values are written afterwards. */
function conform(fields: Field[], rendered: string, model: StoredRecord | undefined): string {
  const example = new MarkdownDocument(model?.text ?? '');
  let text = rendered;
  const labelLines: string[] = [];
  for (const field of fields) {
    const [document, wanted] = [new MarkdownDocument(text), homesIn(example, field)];
    const present = homesIn(document, field);
    if (!wanted.length || wanted.some((home) => present.includes(home))) continue;
    const old =
      findSection(document.sections, field.label) ?? findLabel(text, document.head, field.label)?.line;
    if (old) text = splice(text, old, '');
    const label = findLabel(example.text, example.head, field.label);
    if (wanted.includes('front-matter')) text = setFrontMatter(text, field.name, null);
    else if (label) labelLines.push(`${example.text.slice(label.line.start, label.value.start)}?`);
    else text = writeSpot(new MarkdownDocument(text), { in: 'section', label: field.label }, '?');
  }
  const heading = new MarkdownDocument(text).heading;
  if (!labelLines.length || !heading) return text;
  return splice(
    text,
    { start: heading.content.start, end: heading.content.start },
    `\n${labelLines.join('\n')}\n`,
  );
}

/** The model's H1 with this record's number and title. Keys that repeat the model's number follow too. */
function writeHeading(
  text: string,
  identity: Identity,
  model: StoredRecord | undefined,
  rewrite: boolean,
): string {
  const example = new MarkdownDocument(model?.text ?? '');
  const number = Number(identity.number);
  const heading = example.heading?.title ?? '';
  const prefix = model && heading.endsWith(model.title) ? heading.slice(0, -model.title.length) : '';
  const numbered = prefix.replace(/\d+/, (digits) =>
    digits[0] === '0' ? String(number).padStart(digits.length, '0') : String(number),
  );
  let result = rewrite
    ? writeSpot(
        new MarkdownDocument(text),
        { in: 'heading' },
        (number ? numbered : '') + toText(identity.fields.title),
      )
    : text;
  const { fields } = new MarkdownDocument(result).frontMatter;
  for (const [key, value] of Object.entries(example.frontMatter.fields)) {
    if (number && key in fields && value === Number(model?.id)) result = setFrontMatter(result, key, number);
  }
  return result;
}
