// The body of a new record: the folder's own template with its placeholders filled, or what most records share.

import { isSectionName } from '../storage/file/read-title.ts';
import { sectionFor } from '../syntax/body-location.ts';
import type { Label } from '../syntax/markdown/labels.ts';
import type { Line } from '../syntax/markdown/lines.ts';
import { headingKey } from '../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { type Span, trimSpan } from '../util/splice.ts';
import { groupBy, toList } from '../util/value.ts';
import type { Corpus, Sample } from './corpus.ts';
import { verbatim } from './echoes.ts';
import type { InferredField } from './fields.ts';
import { mainSections, topicOf, topLabels } from './sample.ts';
import { commonest, shareOf } from './tally.ts';

export interface BodyParts {
  fields: readonly InferredField[];
  /** The template for the title's heading. */
  heading: string | undefined;
  /** The marks around a status. */
  marks: string;
  isNumbered: boolean;
}

/** A document made of the labels and the empty sections that most of the newest records have. */
export function sharedSkeleton({ recent }: Corpus, fields: readonly InferredField[]): string {
  const isUsual = (topic: string): boolean =>
    fields.some(({ topics }) => topics.includes(topic)) &&
    shareOf(recent, ({ statements }) => statements.get(topic)?.home === 'label') >= 0.5;
  const usualLabels = ({ document }: Sample): Label[] =>
    topLabels(document).filter(({ name }) => isUsual(topicOf(name)));
  const ranked = recent
    .slice(-30)
    .map((sample) => ({ sample, count: new Set(usualLabels(sample).map(({ name }) => name)).size }));
  const model = ranked.sort((a, b) => a.count - b.count).at(-1)?.sample;
  if (!model) return '';
  const labels = usualLabels(model);
  const sections = sharedSections(recent);
  const holder = model.document.sections.findLast(
    ({ start, titleSpan }) =>
      start < (labels[0]?.line.start ?? 0) && titleSpan.start !== model.heading?.titleSpan.start,
  );
  const block = labelBlock(model.document, labels);
  const title = model.heading ? '# Title' : '';
  const isAbove = (labels[0]?.line.start ?? Number.POSITIVE_INFINITY) < (model.heading?.titleSpan.start ?? 0);
  const at = holder ? sections.findIndex((one) => headingKey(one) === headingKey(holder.title)) : -1;
  const fold = commonest(
    recent.map(
      ({ document }) =>
        /^(?:<!-- ?(?:more|truncate) ?-->|\{\/\* ?truncate ?\*\/\})$/m.exec(document.text)?.[0],
    ),
    0.6,
  );
  const top = at !== -1 ? [title] : isAbove ? [block, title] : [title, block];
  return `${[...top, fold, ...(at === -1 ? sections : sections.toSpliced(at + 1, 0, block))].filter(Boolean).join('\n\n')}\n`;
}

function sharedSections(recent: readonly Sample[]): string[] {
  const shared =
    recent.length > 1 &&
    commonest(
      recent.map(({ heading }) => heading?.title),
      0.51,
    );
  const found = recent.flatMap(({ document, heading }) => {
    const isShared = heading?.title === shared;
    const sections = mainSections(document, isShared ? undefined : heading?.titleSpan.start);
    const distinct = [...new Map(sections.map((one) => [headingKey(one.title), one])).values()];
    return distinct.map(({ title, level }, index) => ({
      key: headingKey(title),
      line: `${'#'.repeat(level)} ${title}`,
      place: index / distinct.length,
    }));
  });
  const placeOf = (group: typeof found): number =>
    group.reduce((sum, { place }) => sum + place, 0) / group.length;
  return [...groupBy(found, ({ key }) => key).values()]
    .filter(({ length }) => length >= Math.min(2, recent.length) && length * 2 >= recent.length)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((group) => commonest(group.map(({ line }) => line)) ?? '');
}

/** The lines of these labels, with the frame of their table and the gaps between them. */
function labelBlock({ lines, labels: all }: MarkdownDocument, labels: readonly Label[]): string {
  const kept = new Set<Line>();
  const seen = new Set<string>();
  for (const { line, whole, name } of labels) {
    if (seen.has(name)) continue;
    seen.add(name);
    for (const other of lines) if (other.end > whole.start && other.start <= line.start) kept.add(other);
    kept.add(line);
    if (!['table', 'html', 'fence'].includes(line.block)) continue;
    let [first, last] = [lines.indexOf(line), lines.indexOf(line)];
    while (lines[first - 1]?.block === line.block) first--;
    while (lines[last + 1]?.block === line.block) last++;
    const block = lines.slice(first, last + 1);
    // A line that is no label belongs to the frame, unless it carries on a value.
    const isFrame = (other: Line, at: number): boolean =>
      line.block === 'table'
        ? at < 2
        : at === 0 ||
          at === block.length - 1 ||
          (other.text.trim().startsWith('<') && !all.some((label) => label.line === other));
    for (const other of block.filter(isFrame)) kept.add(other);
  }
  return lines
    .flatMap((line, index) =>
      kept.has(line) ? (lines[index + 1]?.block === 'blank' ? [line.text, ''] : [line.text]) : [],
    )
    .join('\n')
    .replace(/\n+$/, '');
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
