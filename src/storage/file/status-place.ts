// Where a file's body says what state the record is in now. People write it as one word, as boxes,
// as a trail (`~~Proposed~~ Accepted`, `Proposed → Accepted`) or as a dated history.

import type { Kind } from '../../kinds/kind.ts';
import { readState, recognizeState } from '../../kinds/states.ts';
import { sectionFor } from '../../syntax/body-location.ts';
import { type Checkbox, readCheckboxes, setTicked, withTick } from '../../syntax/markdown/checkboxes.ts';
import { findLabel, type Label, labelText, writeLabel } from '../../syntax/markdown/labels/labels.ts';
import { contentOf, type Line } from '../../syntax/markdown/scanner/lines.ts';
import { escapeCell, readTables, replaceCell, rowLike, type Table } from '../../syntax/markdown/table.ts';
import type { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { findDate, today } from '../../util/dates.ts';
import { insertAt, type Span, splice, trimSpan } from '../../util/splice.ts';
import { compareText } from '../../util/words.ts';
import { labelIn } from './field-keys.ts';

export interface StatusPlace {
  /** The present status. Empty where the file has a place for one, and nothing in it. */
  status: string;
  /** The span that `replace` and `append` may change. */
  extent: Span;
  /** The file with `status` in place of the present one. */
  replace(status: string): string;
  /** Gives the file with `status` added as the newest. Set only if the file keeps its earlier statuses. */
  append?: ((status: string) => string) | undefined;
}

export function findStatusPlace(
  kind: Kind,
  document: MarkdownDocument,
  home: 'label' | 'section',
): StatusPlace | undefined {
  const name = kind.stateField?.label ?? '';
  const label = findLabel(document.labels, kind.stateField ? labelIn(document, kind.stateField) : name);
  if (home === 'label') return label && inLabel(kind, document, label);
  const section = sectionFor(document, name);
  if (!section) return undefined;
  const end = document.sections.find(({ start }) => start > section.start);
  const lines = document.lines.filter(
    (line) =>
      line.start >= section.content.start && line.start < (end?.start ?? section.end) && isProse(line),
  );
  if (label && lines.includes(label.line) && (label.line.block === 'table' || label.line === lines[0]))
    return inLabel(kind, document, label);
  // The status may itself be a heading, even by accident: a `---` right below it makes it one.
  if (
    !lines.length &&
    end &&
    (end.isUnderlined || end.level > section.level) &&
    recognizeState(kind, end.title)
  )
    return inSpan(kind, document.text, end.titleSpan);
  return inSection(kind, document, lines);
}

const isProse = ({ block }: Line): boolean =>
  block === 'paragraph' || block === 'table' || block === 'heading';

function inLabel(kind: Kind, document: MarkdownDocument, label: Label): StatusPlace {
  const { form, value, line } = label;
  if (form === 'html' || form === 'badge') {
    const replace = (status: string): string => writeLabel(document.text, label, status);
    return { status: labelText(document.text, label), extent: value, replace };
  }
  if (form !== 'row' && form !== 'column') {
    // `Status:` may head a list.
    const below = value.start < value.end ? [] : linesBelow(document.lines, line);
    return inSection(kind, document, below) ?? inSpan(kind, document.text, value);
  }
  const table = readTables(document.text, document.lines).find(({ rows }) =>
    rows.some((row) => row.line === line),
  );
  const column = table?.rows.at(-1)?.cells.findIndex(({ start }) => start === value.start) ?? -1;
  return table && form === 'column'
    ? inColumn(kind, document.text, table, column)
    : inSpan(kind, document.text, value, true);
}

function linesBelow(lines: readonly Line[], label: Line): Line[] {
  const rest = lines.slice(lines.indexOf(label) + 1).filter(({ block }) => block !== 'blank');
  const count = rest.findIndex((line) => line.depth <= label.depth);
  return rest.slice(0, count === -1 ? undefined : count).filter(isProse);
}

function inSection(kind: Kind, { text }: MarkdownDocument, lines: Line[]): StatusPlace | undefined {
  const [only] = lines;
  if (only && lines.length === 1 && /^[A-Za-z]+$/.test(only.text))
    return inSpan(kind, text, trimSpan(text, only));
  const boxes = readCheckboxes(lines);
  if (boxes.some((box) => recognizeState(kind, box.text))) return inBoxes(kind, text, boxes);
  const [table] = readTables(text, lines);
  const column = table?.rows[0]?.cells.findIndex((cell) => recognizeState(kind, cell.text)) ?? -1;
  if (table && column !== -1) return inColumn(kind, text, table, column);

  const items = lines.filter((line) => line.block !== 'table').flatMap((line) => toItem(text, line, lines));
  const isStated = ({ span }: Item): boolean =>
    recognizeState(kind, presentStatus(kind, text.slice(span.start, span.end))) !== undefined;
  const dated = items.filter(
    (item) =>
      item.date &&
      (isStated(item) ||
        (item.opensWithDate && !readState(kind, text.slice(item.span.start, item.span.end)).includes('-'))),
  );
  if (dated.length > 1 || dated[0]?.opensWithDate) return inHistory(kind, text, dated);
  // Remarks such as "Supersedes …" share the section with the status.
  const standing = items.filter(({ line }) => !/^~~[^~]+~~$/.test(contentOf(line).trim()));
  // A record that was accepted and later replaced often says both, each in a paragraph.
  const overrules = (one: Item): boolean => {
    const words = text.slice(one.span.start, one.span.end);
    const isReplaced =
      recognizeState(kind, words)?.closed && /^\W*\w+ by\W{1,4}(?:\[|ADR\W?\d|\d)/i.test(words);
    return !one.line.depth && (isReplaced || words.includes(' (was: '));
  };
  const item = standing.findLast(overrules) ?? standing.find(isStated) ?? standing[0] ?? items.at(-1);
  return item && inSpan(kind, text, item.span);
}

/** One line of a Status section, with the lines that continue its sentence. */
interface Item {
  line: Line;
  /** Its text, without any leading date. */
  span: Span;
  date: string | undefined;
  opensWithDate: boolean;
}

function toItem(text: string, line: Line, lines: Line[]): Item | [] {
  const continues = (other: Line | undefined): boolean =>
    !!other &&
    !other.opens &&
    /^[\p{Ll}\d[(]/u.test(contentOf(other)) &&
    !findDate(contentOf(other).slice(0, 10));
  const index = lines.indexOf(line);
  if (index > 0 && continues(line) && lines[index - 1]?.text.trim().includes(' ')) return [];
  let last = index;
  while (continues(lines[last + 1]) && lines[last]?.text.trim().includes(' ')) last++;
  const own = text.slice(line.content, lines[last]?.end);
  const found = findDate(own);
  const opensWithDate = !!found && /^[\W_]*(?:on )?$/i.test(own.slice(0, found.start));
  const skipped =
    found && opensWithDate
      ? found.end + (/^[*_\])]*[\s:,|–—-]*/.exec(own.slice(found.end))?.[0].length ?? 0)
      : 0;
  const span = trimSpan(text, { start: line.content + skipped, end: line.content + own.length });
  return span.start < span.end ? { line, span, date: found?.date, opensWithDate } : [];
}

const STRUCK =
  /^(?:(?:~~[^~]{1,500}~~|~[^~]{1,500}~|<(del|s)>.{1,500}?<\/\1>)[\s,]*(?:(?:→|->|=>|⇒)\s*)?)+(?=\S)/;
const ARROW = /\s{0,9}(?:→|⇒|➔|➜|➡\ufe0f?|[-=]{1,2}>)\s*|(?<=\d\)?), (?=\w+ \(?\d{4}-)/g;

/**
 * The length of the earlier statuses, such as `Proposed → ` in `Proposed → Accepted`. An arrow to a link does not
 * count.
 */
function lengthOfTrail(kind: Kind, status: string): number {
  const struck = STRUCK.exec(status)?.[0].length ?? 0;
  const [own = ''] = status.slice(0, 1000).split(' (was: ');
  const ends = [...own.matchAll(ARROW)].map((arrow) => arrow.index + arrow[0].length);
  const isStatus = (text: string): boolean =>
    recognizeState(kind, text) !== undefined || /^\p{L}+$/u.test(text);
  return Math.max(struck, ends.findLast((end) => isStatus(own.slice(end))) ?? 0);
}

export const presentStatus = (kind: Kind, status: string): string =>
  status.slice(lengthOfTrail(kind, status));

/** Adds `status` to a trail such as `Proposed → Accepted`. Undefined if `old` is not a trail. */
export function extendTrail(kind: Kind, old: string, status: string): string | undefined {
  const length = lengthOfTrail(kind, old);
  const [trail, present] = [old.slice(0, length), old.slice(length)];
  if (/^~~[^~]+~~$/.test(old)) return `${old} ${status}`;
  if (!trail) return undefined;
  const [opening = ''] = /^(?:~~?|<(?:del|s)>)/.exec(trail) ?? [];
  const arrow = trail.match(ARROW)?.at(-1)?.replace(/^, $/, ' → ') ?? (opening ? ' ' : ' → ');
  return `${trail}${opening}${present}${opening.replace('<', '</')}${arrow}${status}`;
}

function inSpan(kind: Kind, text: string, whole: Span, isCell = false): StatusPlace {
  const written = text.slice(whole.start, whole.end);
  // A hint in a comment, a line break and another label on the line are not part of the status.
  const length = written.search(/<!--|(?:<br ?\/?>|\\)$| [|·•] \p{L}[\p{L} ]{0,30}:/u);
  const extent = length === -1 ? whole : trimSpan(text, { start: whole.start, end: whole.start + length });
  const old = text.slice(extent.start, extent.end);
  const write = (status: string): string => {
    if (isCell && length === -1) return replaceCell(text, extent, escapeCell(status));
    const [before, after] = old ? [] : [text[extent.start - 1], text[extent.end]];
    return splice(text, extent, `${before && before !== ' ' ? ' ' : ''}${status}${after === '<' ? ' ' : ''}`);
  };
  const options = old.split(/( [|/] )/);
  const chosen = options.filter((option) => /^\*\*[^*]+\*\*$/.test(option));
  if (options.length > 3 && chosen.length === 1) {
    // All the states are listed, with the present one in bold.
    const choose = (status: string): string => {
      const plain = options.map((option) => option.replaceAll('**', ''));
      const own = plain.findIndex((option) => readState(kind, option) === readState(kind, status));
      return write((own === -1 ? [...plain, options[1], status] : plain.with(own, status)).join(''));
    };
    return { status: chosen[0] ?? '', extent, replace: choose, append: choose };
  }
  const isTrail = extendTrail(kind, old, '') !== undefined;
  return {
    status: presentStatus(kind, old),
    extent,
    replace: write,
    append: isTrail ? (status) => write(extendTrail(kind, old, status) ?? status) : undefined,
  };
}

/** Of several ticked boxes, the last counts. A state that has no box gets one. */
function inBoxes(kind: Kind, text: string, boxes: Checkbox[]): StatusPlace {
  const textSpan = ({ markSpan, opening, mark, text: words }: Checkbox): Span => {
    const start = markSpan.start + opening.length - opening.lastIndexOf(`[${mark}]`) - 1;
    return { start, end: start + words.length };
  };
  const spans = boxes.map(textSpan);
  const extent = { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 };
  const tick = (status: string): string => {
    const own = boxes.find((box) => readState(kind, box.text) === readState(kind, status));
    const last = boxes.at(-1);
    // What follows the state's name, such as "by [ADR-9](…)", is added to its box.
    const remark = own && status.includes('[') ? status.slice(status.indexOf(' ')) : '';
    const extended =
      own || !last ? text : insertAt(text, extent.end, `\n${withTick(last.opening, true)}${status}`);
    return boxes.reduceRight(
      (edited, box) =>
        setTicked(box === own ? insertAt(edited, textSpan(box).end, remark) : edited, box, box === own),
      extended,
    );
  };
  return { status: boxes.findLast(({ ticked }) => ticked)?.text ?? '', extent, replace: tick, append: tick };
}

/** The newest entry of a history, and whether that runs from the top down or from the bottom up. */
function newest<Entry extends { date: string | undefined }>(
  entries: Entry[],
): { entry: Entry | undefined; isOnTop: boolean } {
  const dates = entries.flatMap(({ date }) => date ?? []);
  const earlier = dates.filter((date) => date !== today());
  const trend = earlier
    .slice(1)
    .reduce((sum, date, index) => sum + compareText(date, earlier[index] ?? date), 0);
  // Today's entry is the newest, even beside dates that lie ahead.
  const isOnTop = trend ? trend < 0 : dates[0] === today() && dates.at(-1) !== today();
  return { entry: isOnTop ? entries[0] : entries.at(-1), isOnTop };
}

function inHistory(kind: Kind, text: string, items: Item[]): StatusPlace | undefined {
  const { entry, isOnTop } = newest(items);
  if (!entry) return undefined;
  const append = (status: string): string => {
    const { line, span, opensWithDate } = entry;
    const own = text.slice(line.start, opensWithDate ? span.start : span.end);
    const date = findDate(own) ?? { start: 0, end: 0 };
    const joint = /(?: on |[\s:,(–—-]+)$/.exec(own.slice(0, date.start))?.[0] ?? ' ';
    const added = opensWithDate
      ? splice(own, date, today()) + status
      : `${text.slice(line.start, line.content)}${status}${joint}${today()}${joint.includes('(') ? ')' : ''}`;
    const gap = line.depth ? '\n' : '\n\n';
    return isOnTop ? insertAt(text, line.start, added + gap) : insertAt(text, span.end, gap + added);
  };
  return { ...inSpan(kind, text, entry.span), append };
}

/** A status in a table's column. A single row is edited in place. Several rows are a history, which gets a new row. */
function inColumn(kind: Kind, text: string, table: Table, column: number): StatusPlace {
  const rows = table.rows.map((row) => ({ row, date: findDate(row.line.text)?.date }));
  const { entry, isOnTop } = newest(rows.filter(({ row }) => row.cells[column]?.text));
  const { row } = entry ?? { row: table.rows[0] ?? table.header };
  const place = inSpan(kind, text, row.cells[column] ?? { start: table.end, end: table.end }, true);
  if (rows.length < 2) return place;
  const append = (status: string): string => {
    const cells = row.cells.map((cell, at) =>
      at === column ? escapeCell(status) : findDate(cell.text)?.start === 0 ? today() : '',
    );
    return insertAt(
      text,
      isOnTop ? (table.rows[0]?.line.start ?? table.end) : table.end,
      rowLike(row, cells),
    );
  };
  return { ...place, append };
}
