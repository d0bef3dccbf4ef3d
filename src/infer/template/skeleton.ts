// What a folder without a template of its own has in place of one.

import type { Label } from '../../syntax/markdown/labels/labels.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { headingKey } from '../../syntax/markdown/sections.ts';
import { sharedHeadings } from '../../syntax/markdown/shared-headings.ts';
import type { MarkdownDocument } from '../../syntax/markdown-document.ts';
import type { InferredField } from '../fields.ts';
import type { Corpus, Sample } from '../folder/corpus.ts';
import { mainSections, topicOf, topLabels } from '../folder/sample.ts';
import { commonest, shareOf } from '../tally.ts';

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
  const sections = recent.map(({ document, heading }) =>
    mainSections(document, heading?.title === shared ? undefined : heading?.titleSpan.start),
  );
  return sharedHeadings(sections).map(({ title, level }) => `${'#'.repeat(level)} ${title}`);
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
