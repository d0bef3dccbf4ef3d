// The body of a new record: the folder's own template with its placeholders filled, or what most records share.

import { isSectionName } from '../../storage/title.ts';
import { MarkdownDocument, sectionFor } from '../../syntax/markdown-document.ts';
import { type Span, trimSpan } from '../../util/splice.ts';
import { toList } from '../../util/value.ts';
import type { InferredField } from '../fields.ts';
import type { Corpus } from '../folder/corpus.ts';
import { topicOf, topLabels } from '../folder/sample.ts';
import { verbatim } from '../repeated-values.ts';
import { shareOf } from '../tally.ts';

export interface BodyParts {
  fields: readonly InferredField[];
  /** The template for the title's heading. */
  heading: string | undefined;
  /** The marks around a status. */
  marks: string;
  isNumbered: boolean;
}

interface Edit extends Span {
  text: string;
}

/** Turns a document for people to copy into a Handlebars template. */
export function toTemplate(source: string, corpus: Corpus, parts: BodyParts): string {
  const document = new MarkdownDocument(source);
  const { bodyStart } = document.frontMatter;
  const title = titleEdit(document, corpus, parts);
  const edits = [
    ...toList(title),
    ...labelEdits(document, corpus, parts),
    ...sectionEdits(document, parts),
  ].sort((a, b) => a.start - b.start);
  const endOfHead =
    document.sections.find(({ start }) => start > (title?.start ?? -1))?.start ?? source.length;
  let [result, at] = ['', bodyStart];
  const copyTo = (end: number): void => {
    const cut = Math.max(at, Math.min(end, endOfHead));
    result +=
      fillPlaceholders(source.slice(at, cut), parts, true) +
      fillPlaceholders(source.slice(cut, end), parts, false);
  };
  for (const edit of edits) {
    if (edit.start < at) continue;
    copyTo(edit.start);
    result += edit.text;
    at = edit.end;
  }
  copyTo(source.length);
  return `${result.replace(/^\n+/, '').trimEnd()}\n`;
}

function titleEdit(
  { sections, frontMatter }: MarkdownDocument,
  { recent }: Corpus,
  { heading }: BodyParts,
): Edit | undefined {
  const [first] = sections;
  const own = sections.find(({ level }) => level === 1) ?? first;
  const isAlone =
    own &&
    (own.level === 1 || sections.length > 1) &&
    !sections.some((other) => other !== own && other.level <= own.level);
  const isTitle =
    own &&
    (/\btitle\b/i.test(own.title) ||
      (!isSectionName(own.title) && (isAlone || (own === first && own.level === 1 && !!heading))));
  if (own && isTitle) {
    const text = heading ?? (isAlone && own.title !== 'Title' ? '# {{title}}' : undefined);
    // The records may all have this heading, as a section.
    if (
      !heading &&
      recent.length > 1 &&
      shareOf(recent, ({ document }) => document.sections.some(({ title }) => title === own.title)) > 0.5
    )
      return undefined;
    return { start: own.start, end: own.content.start, text: text ? `${text}\n` : '' };
  }
  const start = frontMatter.bodyStart;
  return heading ? { start, end: start, text: `${heading}\n\n` } : undefined;
}

function labelEdits(
  document: MarkdownDocument,
  { recent, all }: Corpus,
  { fields, marks }: BodyParts,
): Edit[] {
  const labels = topLabels(document);
  return labels.flatMap((label): Edit | [] => {
    const { name, value, line, form } = label;
    const field = fields.find(({ topics }) => topics.includes(topicOf(name)));
    const use = shareOf(recent, ({ statements }) => statements.has(topicOf(name)));
    const isAlone = line.block !== 'html' && !labels.some((other) => other !== label && other.line === line);
    // People delete the lines that do not apply.
    if (
      all.length >= 20 &&
      use < 0.2 &&
      isAlone &&
      (line.depth || form === 'row') &&
      field?.spec.type !== 'state'
    )
      return { ...line, text: '' };
    if (!field) return [];
    const isState = field.spec.type === 'state';
    const isFilled = field.name === 'title' || field.spec.default !== undefined;
    const filled =
      field.name === 'title'
        ? (field.spec.format ?? '{{title}}')
        : field.spec.type === 'list'
          ? `{{join ${field.name}}}`
          : `{{${field.name}}}`;
    const text = isState ? `${marks}{{status}}${marks}` : isFilled ? filled : '';
    if (form === 'html' || form === 'badge') return { ...value, text };
    if (form === 'row' || form === 'column') {
      const padding = /^ */.exec(document.text.slice(value.end, line.end))?.[0].length ?? 0;
      const gap = document.text[value.start - 1] === ' ' ? '' : ' ';
      return { start: value.start, end: value.end + padding, text: gap + (text && `${text} `) };
    }
    const start = document.text.slice(0, value.start).replace(/[ \t]+$/, '').length;
    return start <= line.start ? { ...value, text } : { start, end: value.end, text: text && ` ${text}` };
  });
}

/** A status or a date under a heading of its own. */
function sectionEdits(document: MarkdownDocument, { fields, marks }: BodyParts): Edit[] {
  return fields.flatMap(({ name, spec }): Edit | [] => {
    const section = toList(spec.in).includes('section') && sectionFor(document, spec.label ?? name);
    if (!section || topLabels(document).some((label) => topicOf(label.name) === topicOf(name))) return [];
    const text = spec.type === 'state' ? `${marks}{{status}}${marks}` : `{{${name}}}`;
    const end = document.sections.find(({ start }) => start > section.start)?.start ?? section.end;
    const prose = document.lines.filter(
      (line) => line.start >= section.content.start && line.start < end && line.block === 'paragraph',
    );
    const [first, last] = [prose[0], prose.at(-1)];
    if (!first || !last)
      return { start: section.content.start, end: section.content.start, text: `\n${text}\n` };
    return { ...trimSpan(document.text, { start: first.start, end: last.end }), text };
  });
}

const IN_BRACES = /\{\{?\s*\.?(title|date|number|status)\s*\}\}?|\$\{(title|date|number|status)\}/.source;
const IN_HEAD = /\b(?:(N{3,}|X{4})|(YYYY-MM-DD)(?![ T]H|T0))\b/.source;

/** A comment is advice to the writer, so what it says of placeholders stays. */
function fillPlaceholders(text: string, { isNumbered, fields }: BodyParts, isHead: boolean): string {
  const pattern = new RegExp(
    `<!--[\\s\\S]*?-->|${IN_BRACES}${isHead ? `|${IN_HEAD}` : ''}|\\\\?\\{\\{`,
    'gi',
  );
  const hasStates = fields.some(({ spec }) => spec.type === 'state');
  return text.replace(pattern, (found: string, ...groups: unknown[]) => {
    const [braced, dollar, number, date] = groups.map((group) => (typeof group === 'string' ? group : ''));
    const name =
      (braced || dollar)?.toLowerCase() || (isHead && number ? 'number' : isHead && date ? 'date' : '');
    const isKnown = name && (name !== 'number' || isNumbered) && (name !== 'status' || hasStates);
    return isKnown ? `{{${name === 'date' ? 'today' : name}}}` : verbatim(found);
  });
}
