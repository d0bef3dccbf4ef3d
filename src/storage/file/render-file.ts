// A new record's text, from its kind's template.

import type { Draft } from '../../changes/draft.ts';
import { holds } from '../../kinds/conditions.ts';
import type { Field, Kind } from '../../kinds/kind.ts';
import { statusOf } from '../../kinds/states.ts';
import { renderPair } from '../../syntax/front-matter/edit-front-matter.ts';
import { startOfBody } from '../../syntax/front-matter/read-front-matter.ts';
import { readSections, type Section } from '../../syntax/markdown/headings.ts';
import {
  appendBlock,
  findSection,
  headingKey,
  replaceSection,
  sectionLines,
  sectionText,
} from '../../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { fill, type Template, templateFile } from '../../templates/compile.ts';
import { splice, trimBlankLines } from '../../util/splice.ts';
import { type Fields, isBlank, type Value } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import type { FieldWrite } from '../fields.ts';
import type { NewRecordValues } from '../storage.ts';
import { type Identity, templateValues } from '../template-values.ts';
import { asWritten, FieldKeyPlace, yamlStyleOf } from '../value-places.ts';

function templateFor(kind: Kind, values: Fields): Template | undefined {
  return kind.template ? templateFile(kind, fill(kind, kind.template, values)) : undefined;
}

/** A new record's text: front matter from its fields, and the body from its template. */
export function renderFile(
  draft: Draft,
  { kind, path, display }: FieldWrite,
  identity: NewRecordValues,
): string {
  const { body } = identity;
  const values = templateValues(draft.workspace, kind, identity);
  for (const field of kind.fields) {
    if (field.name === 'title' || !(field.format || field.blank)) continue;
    const value = identity.fields[field.name];
    values[field.name] = display(
      field,
      value && field.type === 'date' ? asWritten(field, value) : value,
      path,
    );
  }
  const template = templateFor(kind, values);
  const render = (rest: string): string => {
    const text = template ? template.render({ ...values, body: rest }) : `# ${values.title}\n`;
    const ended = `${text.trimEnd()}\n`;
    if (rest && !text.trim()) return `${rest}\n`;
    return rest && !template?.uses.has('body') ? appendBlock(ended, rest) : ended;
  };
  const text = withBody(render, body);
  const keys = keysOf(kind, identity, values);
  // A template that has front matter gives its language, its order and the keys that stay empty.
  const hasOwn = template && startOfBody(text) > 0;
  if (!hasOwn && !keys.some(([field]) => field.key?.includes('.'))) {
    const pairs = keys.map(([field, value]) =>
      renderPair(field.key ?? field.name, asWritten(field, value), yamlStyleOf(field)),
    );
    return pairs.length ? `---\n${pairs.join('')}---\n${text}` : text;
  }
  return keys.reduce(
    (soFar, [field, value]) =>
      isBlank(value)
        ? soFar
        : new FieldKeyPlace(new MarkdownDocument(withoutBlank(soFar, field)), field).write(value),
    text,
  );
}

/** The template's `""` or `[]` says nothing of how a value is written, so the field's own style decides. */
function withoutBlank(text: string, { key, name }: Field): string {
  const end = startOfBody(text);
  const blank = new RegExp(`^(${literal(key ?? name)}:) (?:""|\\[\\])$`, 'm');
  return text.slice(0, end).replace(blank, '$1') + text.slice(end);
}

function keysOf(kind: Kind, identity: Identity, values: Fields): [Field, Value][] {
  if (!holds(kind, kind.frontMatter, identity)) return [];
  return kind.fields.flatMap((field): [Field, Value][] => {
    if (field.file || field.homes[0] !== 'front-matter' || !holds(kind, field.when, identity)) return [];
    if (field.name === 'title' && field.format) return [[field, fill(kind, field.format, values)]];
    const value = field.type === 'state' ? statusOf(kind, identity.state) : identity.fields[field.name];
    return value === undefined ? [] : [[field, value]];
  });
}

/** The section of that name, or else the only one whose name goes on with "and", as "Context and Problem Statement" does. */
function findTwin(sections: readonly Section[], name: string): Section | undefined {
  const longer = sections.filter(
    ({ level, title }) => level === 2 && headingKey(title).startsWith(`${headingKey(name)} and `),
  );
  return findSection(sections, name) ?? (longer.length === 1 ? longer[0] : undefined);
}

/** The body's sections fill the template's sections of the same name. `render` places the rest. */
export function withBody(render: (rest: string) => string, body: string): string {
  if (!body) return render('');
  const empty = render('');
  const blank = readSections(empty);
  const source = `${body}\n`;
  const seen = new Set<unknown>();
  const filled = readSections(source).filter((section) => {
    const twin = section.level === 2 && findTwin(blank, section.title);
    return twin && !seen.has(twin) && seen.add(twin);
  });
  const rest = trimBlankLines(filled.reduceRight((text, section) => splice(text, section, ''), source));
  // Link definitions at the end of the body belong to no section.
  const tails = filled.flatMap(
    (section) => trimBlankLines(source.slice(sectionLines(source, section).end, section.end)) || [],
  );
  const withSections = filled.reduce((text, section) => {
    const name = findTwin(blank, section.title)?.title ?? section.title;
    const twin = findSection(readSections(text), name);
    const content = sectionText(source, section);
    if (!twin) return appendBlock(text, `## ${section.title}\n\n${content}`);
    // `render` may have put the rest of the body in this same section. Keep that, and replace only a placeholder.
    const placed = sectionText(text, twin);
    const isPlaceholder = placed === sectionText(empty, findSection(blank, name) ?? twin);
    return replaceSection(text, twin, isPlaceholder ? content : `${placed}\n\n${content}`);
  }, render(rest));
  return tails.reduce(appendBlock, withSections);
}
