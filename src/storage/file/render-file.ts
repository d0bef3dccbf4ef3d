import type { Draft } from '../../changes/draft.ts';
import { holds, type Kind } from '../../kinds/kind.ts';
import { statusOf } from '../../kinds/states.ts';
import { renderPair } from '../../syntax/front-matter/edit-front-matter.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { appendBlock, findSection, replaceSection, sectionText } from '../../syntax/markdown/sections.ts';
import { compile, fill, type Template, templateFile } from '../../templates/compile.ts';
import { splice, trimBlankLines } from '../../util/splice.ts';
import type { Fields } from '../../util/value.ts';
import type { StoredRecord } from '../record.ts';
import type { NewRecordValues } from '../storage.ts';
import { type Identity, templateValues } from '../template-values.ts';
import type { FieldWrite } from './write-field.ts';
import { yamlStyleOf } from './write-field.ts';

function templateFor(kind: Kind, values: Fields): Template | undefined {
  return kind.template ? templateFile(kind, fill(kind, kind.template, values)) : undefined;
}

/** The H2s that a record should have: those that its kind names, else those of its template. */
export function expectedSections({ kind, fields }: StoredRecord): string[] {
  if (kind.check?.sections) return kind.check.sections;
  // A record whose type is missing or invalid has no template, and is reported for that.
  const name = kind.template && fill(kind, kind.template, fields);
  const source = name && kind.source(name);
  return source ? compile(kind, source.text).headings() : [];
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
    if (field.format || field.blank) values[field.name] = display(field, identity.fields[field.name], path);
  }
  const template = templateFor(kind, values);
  const render = (rest: string): string => {
    const text = template ? template.render({ ...values, body: rest }) : `# ${values.title}\n`;
    const ended = `${text.trimEnd()}\n`;
    return rest && !template?.uses.has('body') ? appendBlock(ended, rest) : ended;
  };
  return renderFrontMatter(kind, identity) + withBody(render, body);
}

function renderFrontMatter(kind: Kind, identity: Identity): string {
  if (!holds(kind.frontMatter, identity)) return '';
  const pairs = kind.fields.map((field) => {
    if (field.file || field.homes[0] !== 'front-matter' || !holds(field.when, identity)) return '';
    const value = field.type === 'state' ? statusOf(kind, identity.state) : identity.fields[field.name];
    return value === undefined ? '' : renderPair(field.name, value, yamlStyleOf(field));
  });
  return pairs.some(Boolean) ? `---\n${pairs.join('')}---\n` : '';
}

/** The body's sections fill the template's sections of the same name. `render` places the rest. */
export function withBody(render: (rest: string) => string, body: string): string {
  if (!body) return render('');
  const empty = render('');
  const blank = readSections(empty);
  const source = `${body}\n`;
  const seen = new Set<unknown>();
  const filled = readSections(source).filter((section) => {
    const twin = section.level === 2 && findSection(blank, section.title);
    return twin && !seen.has(twin) && seen.add(twin);
  });
  const rest = trimBlankLines(filled.reduceRight((text, section) => splice(text, section, ''), source));
  return filled.reduce((text, section) => {
    const twin = findSection(readSections(text), section.title);
    const content = sectionText(source, section);
    if (!twin) return appendBlock(text, `## ${section.title}\n\n${content}`);
    // `render` may have put the rest of the body in this same section. Keep that, and replace only a placeholder.
    const placed = sectionText(text, twin);
    const isPlaceholder = placed === sectionText(empty, findSection(blank, section.title) ?? twin);
    return replaceSection(text, twin, isPlaceholder ? content : `${placed}\n\n${content}`);
  }, render(rest));
}
