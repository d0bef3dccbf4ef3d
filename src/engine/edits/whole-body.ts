// `--body` with no section, in a document. The parts of the old body that say what the record is stay,
// unless the new text has its own: the title, the labels of its fields, and sections such as Status.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { noteLostParts } from '../../storage/lost-parts.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { locateFrontMatter } from '../../syntax/front-matter/read-front-matter.ts';
import { findLabel } from '../../syntax/markdown/labels/labels.ts';
import { type Aim, lineTargets } from '../../syntax/markdown/proof.ts';
import { toBlocks } from '../../syntax/markdown/scanner/lines.ts';
import { definitionsFor, sectionLines } from '../../syntax/markdown/sections.ts';
import { MarkdownDocument, sectionFor } from '../../syntax/markdown-document.ts';
import { DocketryError } from '../../util/errors.ts';
import { type Span, trimBlankLines } from '../../util/splice.ts';

/** The blank line keeps a rule at the top from being read as front matter. */
export const bodyAsDocument = (body: string): MarkdownDocument => new MarkdownDocument(`\n${body}`);

export function replaceBody(
  draft: Draft,
  record: StoredRecord,
  body: string,
  content: string,
  aim: Aim,
): string {
  if (locateFrontMatter(`${content}\n`).span)
    throw new DocketryError(
      'invalid-value',
      'The body cannot have front matter. Leave it out, and give its values as fields',
    );
  const [old, fresh] = [bodyAsDocument(body), bodyAsDocument(`${content}\n`)];
  const ownTitle = fresh.heading === fresh.sections[0] ? fresh.heading : undefined;
  const title = ownTitle || old.heading !== old.sections[0] ? undefined : old.heading;
  const sections = keptSections(record.kind, old, fresh);
  const labels = keptLabels(record.kind, old, fresh).filter(
    ({ start }) =>
      start !== title?.start && !sections.some((kept) => start >= kept.start && start < kept.end),
  );
  const whole = (section: (typeof sections)[number]): Span => ({
    start: section.start,
    end: section.marked?.outerEnd ?? sectionLines(old.text, section).end,
  });
  // A section that stood above all the prose stays at the top, and the others at the bottom.
  const firstProse = old.sections.find((one) => one !== old.heading && !sections.includes(one));
  const isLeading = ({ start }: Span): boolean => start < (firstProse?.start ?? old.text.length);
  const textOf = ({ start, end }: Span): string => old.text.slice(start, end);
  const headEnd = ownTitle?.content.start ?? 0;
  const firstSection = fresh.sections.find((one) => one !== ownTitle)?.start;
  const [leading, trailing] = [sections.filter(isLeading), sections.filter((one) => !isLeading(one))];
  const blocks = [
    title ? textOf({ start: title.start, end: title.content.start }) : fresh.text.slice(0, headEnd),
    ...labels.map(textOf),
    fresh.text.slice(headEnd, firstSection),
    ...leading.map(whole).map(textOf),
    firstSection === undefined ? '' : fresh.text.slice(firstSection),
    ...trailing.map(whole).map(textOf),
  ];
  const keepsNothing = !title && !labels.length && !sections.length;
  const joined = keepsNothing ? content : blocks.map(trimBlankLines).filter(Boolean).join('\n\n');
  const text = [joined, definitionsFor(joined, body).trimEnd()].filter(Boolean).join('\n\n');
  aim(lineTargets(body, { start: 0, end: body.length }));
  noteLostParts(draft, refOf(record), body, text);
  return `${/^\n*/.exec(body)?.[0] ?? ''}${text}\n`;
}

/** Those that hold a short field, or repeat one. */
function keptSections(
  kind: Kind,
  old: MarkdownDocument,
  fresh: MarkdownDocument,
): MarkdownDocument['sections'] {
  const names = [
    ...kind.fields.flatMap(({ homes, multiline, list, label }) =>
      homes.includes('section') && !multiline && !list?.endsWith('boxes') ? label : [],
    ),
    ...(kind.mirrors ?? []).flatMap((mirror) => (mirror.in === 'section' ? (mirror.label ?? []) : [])),
  ];
  const wanted = names
    .filter((name) => !sectionFor(fresh, name) && !findLabel(fresh.labels, name))
    .map((name) => sectionFor(old, name));
  return old.sections.filter((section) => wanted.includes(section));
}

/** Runs of lines that hold a field's label. A table stays whole. */
function keptLabels(kind: Kind, old: MarkdownDocument, fresh: MarkdownDocument): Span[] {
  const names = [
    ...kind.fields.flatMap(({ homes, label }) => (homes.includes('label') ? label : [])),
    ...(kind.mirrors ?? []).flatMap((mirror) => (mirror.in === 'label' ? (mirror.label ?? []) : [])),
  ];
  const isRestated = (name: string): boolean => !!(findLabel(fresh.labels, name) ?? sectionFor(fresh, name));
  const lineOf = (name: string): number => findLabel(old.labels, name)?.line.start ?? -1;
  const wanted = new Set(names.filter((name) => !isRestated(name)).map(lineOf));
  const outdated = new Set(names.filter(isRestated).map(lineOf));
  const labelled = new Set(old.labels.map(({ line }) => line.start));
  // The items of a list are blocks of their own, and are kept together.
  const runs: (typeof old.lines)[] = [];
  for (const block of toBlocks(old.lines)) {
    const last = runs.at(-1);
    if (block[0].depth && last?.at(-1)?.depth && last.at(-1)?.end === block[0].start) last.push(...block);
    else runs.push(block);
  }
  const spans: Span[] = [];
  for (const line of runs.filter((run) => run.some(({ start }) => wanted.has(start))).flat()) {
    const isKept = line.block === 'table' || labelled.has(line.start);
    if (!isKept || (outdated.has(line.start) && !wanted.has(line.start))) continue;
    const last = spans.at(-1);
    if (last?.end === line.start) last.end = line.end;
    else spans.push({ start: line.start, end: line.end });
  }
  return spans;
}
