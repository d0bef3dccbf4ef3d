// The status is the state as a file words it. It is kept where any field is, under a key, a label or a heading, but
// people write it there in many notations: one word, boxes, a trail such as `Proposed → Accepted`, a dated history.

import { holds } from '../kinds/conditions.ts';
import type { Field, Kind, State, Subject } from '../kinds/kind.ts';
import type { FieldLocation } from '../kinds/schema.ts';
import { isBareStatus, readState, recognizeState, recognizeTranslation, statusOf } from '../kinds/states.ts';
import { storedPath, valueAt } from '../syntax/front-matter/read-front-matter.ts';
import { type Checkbox, readCheckboxes, setTicked, withTick } from '../syntax/markdown/checkboxes.ts';
import type { Section } from '../syntax/markdown/headings.ts';
import { type Label, labelText, writeLabel } from '../syntax/markdown/labels/labels.ts';
import { type Aim, lineTargets } from '../syntax/markdown/proof.ts';
import { contentOf, type Line } from '../syntax/markdown/scanner/lines.ts';
import { needsGap } from '../syntax/markdown/sections.ts';
import { escapeCell, readTables, replaceCell, rowLike, type Table } from '../syntax/markdown/table.ts';
import { insertBelowHeading, MarkdownDocument } from '../syntax/markdown-document.ts';
import { findDate, today } from '../util/dates.ts';
import { labelWords } from '../util/languages.ts';
import { insertAt, type Span, splice, trimSpan } from '../util/splice.ts';
import { toText } from '../util/value.ts';
import { compareText } from '../util/words.ts';
import type { StoredRecord } from './record.ts';
import { asWritten, KeyPlace, keyIn, LabelPlace, labelIn, placeOf, SectionPlace } from './value-places.ts';

interface NewStatus {
  short: string;
  /** A longer wording, such as "Superseded by …", for the body. */
  long?: string | undefined;
  /** Whether to keep the old status's remarks and history. False where the old status is only a template's hint. */
  keepsRemarks?: boolean;
}

export function readStatus(kind: Kind, document: MarkdownDocument): string | undefined {
  for (const home of kind.stateField?.homes ?? []) {
    const status = notationIn(kind, document, home)?.status;
    if (status) return status;
  }
  return undefined;
}

/** Every wording of the status that the file has, by where it is. A label under the Status heading counts once. */
export function readStatuses(
  kind: Kind,
  document: MarkdownDocument,
): { home: FieldLocation; status: string }[] {
  const seen = new Set<number | undefined>();
  return (kind.stateField?.homes ?? []).flatMap((home) => {
    const { status, extent } = notationIn(kind, document, home) ?? {};
    if (!status || seen.has(extent?.start)) return [];
    seen.add(extent?.start);
    return { home, status };
  });
}

/** Rewords the status wherever the file has it. With `add`, a file that has none gets one. */
export function writeStatus(kind: Kind, text: string, status: NewStatus, add: boolean, aim?: Aim): string {
  const field = kind.stateField;
  if (!field) return text;
  const document = new MarkdownDocument(text);
  const { short, long = short, keepsRemarks } = status;
  const homes = readStatuses(kind, document).map(({ home }) => home);
  if (add && !homes.length) {
    const empty = field.homes.find((home) => notationIn(kind, document, home));
    if (!empty) return addStatus(kind, field, document, long);
    homes.push(empty);
  }
  return homes.reduce((result, home) => {
    const old = notationIn(kind, result === text ? document : new MarkdownDocument(result), home);
    if (!old) return result;
    if (old.extent) aim?.(lineTargets(result, old.extent));
    const wording = inMarksOf(old.status, home === 'front-matter' && homes.length > 1 ? short : long);
    if (!keepsRemarks) return old.replace(wording);
    return old.append?.(wording) ?? old.replace(withRemarksOf(kind, old.status, wording));
  }, text);
}

function addStatus(kind: Kind, field: Field, document: MarkdownDocument, status: string): string {
  const { text, frontMatter, sections } = document;
  const place = new SectionPlace(document, field.label);
  // If a Status section exists but names no state, its text stays below the new status.
  const offset = field.homes.includes('section') ? place.section?.content.start : undefined;
  if (offset !== undefined)
    return insertAt(text, offset, `\n${status}\n${needsGap(text, offset) ? '\n' : ''}`);
  const home = field.homes.find((one) => one !== 'front-matter' || frontMatter.span) ?? 'front-matter';
  if (home === 'front-matter') return placeOf(kind, document, field, home).write(status);
  const mayBeLabel = field.homes.includes('label');
  const hasLabels =
    mayBeLabel && document.labels.some(({ line }) => line.depth > 0 || line.text.startsWith('**'));
  if (home === 'section' && !hasLabels) {
    const first = document.heading && sections.find(({ level }) => level > 1);
    const gap = text.endsWith('\n\n', first?.start) ? '' : '\n';
    if (first) return insertAt(text, first.start, `${gap}## ${field.label}\n\n${status}\n\n`);
    // Otherwise a label is better: a section at the top would swallow the text below it, which has no heading.
    if (!mayBeLabel) return place.replace(status);
  }
  return new LabelPlace(document, field.label).replace(status);
}

/** Adds a remark, such as a link to a replaced record, as close below the status as the file allows. */
export function addRemark(kind: Kind, text: string, remark: string): string {
  const document = new MarkdownDocument(text);
  const name = kind.stateField?.label ?? '';
  const section = new SectionPlace(document, name).span;
  if (section) return insertAt(text, section.end, `\n\n${remark}`);
  const { line } = new LabelPlace(document, name).label ?? {};
  if (!line) return insertBelowHeading(document, remark);
  if (line.block === 'paragraph')
    return insertAt(text, line.end, `${text.slice(line.start, line.content)}${remark}\n`);
  const end =
    document.lines.find((other) => other.start > line.start && other.block !== line.block)?.start ??
    text.length;
  return insertAt(text, end, `\n${remark}\n${needsGap(text, end) ? '\n' : ''}`);
}

// The words. A log has its own for a state: its language, its letter case and its emoji.

/** What to write when a record moves to `state`, with `text` as a longer wording. Undefined where nothing is. */
export function statusFor(
  record: StoredRecord,
  wanted: Subject,
  { state, text }: { state: State; text?: string | undefined },
  records: () => readonly StoredRecord[],
): NewStatus | undefined {
  const { kind } = record;
  if (!kind.stateField || !holds(kind, kind.stateField.when, wanted)) return undefined;
  // If the path holds the state, a status line only repeats it, and is written only for a state that has a label.
  if (record.file.place.pattern.has('state') && !state.label) return undefined;
  // A tool that has its statuses in a settings file takes only those, letter for letter.
  if (kind.stateField.setting) return state.label ? { short: state.label, keepsRemarks: true } : undefined;
  const model =
    record.status ??
    readStatus(kind, new MarkdownDocument(record.text)) ??
    (kind.imitate && records().findLast((peer) => peer.status)?.status);
  return {
    short: wordStatus(kind, records, state.name, model, state.label),
    long: wordStatus(kind, records, state.name, model, text ?? state.label),
    keepsRemarks: true,
  };
}

/**
 * Words a state in the language, letter case and emoji of `model`, a status that the log already has. `text` is used
 * instead of the state's label.
 */
export function wordStatus(
  kind: Kind,
  records: () => readonly StoredRecord[],
  state: string,
  model: string | undefined,
  text = statusOf(kind, state),
): string {
  const word = /\p{L}+/u.exec(model?.replace(/^(?:<[^<>]+>|:\w+:|!!! \w+)/, '') ?? '')?.[0];
  if (!model || !word) return text;
  const inCase = (words: string): string => {
    if (word === word.toLowerCase()) return words.toLowerCase();
    return word.length > 1 && word === word.toUpperCase()
      ? words.toUpperCase()
      : words.charAt(0).toUpperCase() + words.slice(1);
  };
  const language = recognizeTranslation(model)?.language;
  const peers = emojiOf(model) || language ? records() : [];
  const statuses = peers.flatMap((peer) => (peer.state === state && peer.status) || []);
  const emoji = emojiOf(statuses.findLast(emojiOf));
  const inUse = statuses.findLast(recognizeTranslation);
  const translated = language && (/[\p{L}\p{M}]+/u.exec(inUse ?? '')?.[0] ?? language.states[state]?.[0]);
  const worded = translated
    ? text.replace(/^\p{L}+( by(?= ))?/u, (_all, by?: string) =>
        `${translated} ${by ? language.by : ''}`.trim(),
      )
    : text;
  // A link's text and address keep their own case.
  return emoji + worded.replace(/^[^[]*/, inCase);
}

const emojiOf = (status: string | undefined): string =>
  /^(?:[\p{Extended_Pictographic}\p{M}]+|:[a-z_]+:) */u.exec(status ?? '')?.[0] ?? '';

/** A status in bold, in italics or in a code span stays so. */
function inMarksOf(old: string, fresh: string): string {
  const [, opening, closing] = /^(<[^<>]+>|!!! \w+ ")[^<>"]+(<\/\w+>|")$/.exec(old) ?? [];
  if (opening) return opening + fresh + closing;
  const [, marks] = /^[^\p{L}\p{N}*_`]{0,8}(\*{1,3}|_{1,2}|`)[^*_`]+\1/u.exec(old) ?? [];
  if (!marks) return fresh;
  const isIconOutside = !old.startsWith(marks);
  const words = isIconOutside ? /\p{L}[^[]*?(?=$| \S+ \[| \[)/u : /^[^[]+?(?=$| \S+ \[| \[)/u;
  return fresh.replace(words, (found) => marks + found + marks);
}

/** Keeps an old status that says more than its name: "Deprecated (was: Accepted by the board in May)". */
function withRemarksOf(kind: Kind, old: string, fresh: string): string {
  const at = old.indexOf(' (was: ');
  const [own, earlier] = at === -1 ? [old, ''] : [old.slice(0, at), old.slice(at)];
  // One more record of the same sort joins the list: "Superseded by [A](a.md), [B](b.md)".
  const words = /^[^[]+(?=\[)/.exec(fresh)?.[0];
  if (words && own.startsWith(`${words}[`) && own.endsWith(')') && own !== fresh)
    return (own.includes(fresh.slice(words.length)) ? own : `${own}, ${fresh.slice(words.length)}`) + earlier;
  return fresh + (!own || own === fresh || isBareStatus(kind, own) ? '' : ` (was: ${own})`) + earlier;
}

// The notations. A new one is a function that gives a `Notation`, listed in `NOTATIONS` if it takes whole lines, or
// tried by `inSpan` if it is written within one.

/** How a file writes its status in one place. */
interface Notation {
  /** The present status. Empty where the file has a place for one, and nothing in it. */
  status: string;
  /** In the body, the span that `replace` and `append` may change. */
  extent?: Span;
  /** The file with `status` in place of the present one. */
  replace(status: string): string;
  /** Gives the file with `status` added as the newest. Set only if the file keeps its earlier statuses. */
  append?: ((status: string) => string) | undefined;
}

/** For the lines under a Status heading or label. The first that recognizes them wins. */
const NOTATIONS = [asWord, asBoxes, asTable, asHistory, asProse];

function notationIn(kind: Kind, document: MarkdownDocument, home: FieldLocation): Notation | undefined {
  const field = kind.stateField;
  if (!field) return undefined;
  if (home === 'front-matter') return inKey(kind, field, document);
  if (home !== 'label' && home !== 'section') return undefined;
  const { label } = new LabelPlace(document, labelIn(document, field));
  if (home === 'label') return label && inLabel(kind, document, label);
  const { section } = new SectionPlace(document, field.label);
  return section && inSection(kind, document, section, label);
}

function inKey(kind: Kind, field: Field, document: MarkdownDocument): Notation | undefined {
  const { fields, span } = document.frontMatter;
  const others = kind.imitate && span ? ['state', ...labelWords(field.name), `extra.${field.name}`] : [];
  const key =
    keyIn(fields, field) ??
    others
      .map((word) => storedPath(fields, word))
      .find((one) => one && typeof valueAt(fields, one) === 'string');
  if (key === undefined) return undefined;
  const place = new KeyPlace(document, key);
  return asTrail(kind, toText(place.read()), (status) => place.write(asWritten(field, status)));
}

function inLabel(kind: Kind, document: MarkdownDocument, label: Label): Notation {
  const { form, value, line } = label;
  if (form === 'html' || form === 'badge') {
    const replace = (status: string): string => writeLabel(document.text, label, status);
    return { status: labelText(document.text, label), extent: value, replace };
  }
  if (form !== 'row' && form !== 'column') {
    // `Status:` may head a list.
    const below = value.start < value.end ? [] : linesBelow(document.lines, line);
    return inLines(kind, document.text, below) ?? inSpan(kind, document.text, value);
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

function inSection(
  kind: Kind,
  document: MarkdownDocument,
  section: Section,
  label: Label | undefined,
): Notation | undefined {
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
  return inLines(kind, document.text, lines);
}

const isProse = ({ block }: Line): boolean =>
  block === 'paragraph' || block === 'table' || block === 'heading';

function inLines(kind: Kind, text: string, lines: Line[]): Notation | undefined {
  for (const read of NOTATIONS) {
    const notation = read(kind, text, lines);
    if (notation) return notation;
  }
  return undefined;
}

function inSpan(kind: Kind, text: string, whole: Span, isCell = false): Notation {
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
  return { ...(asChoices(kind, old, write) ?? asTrail(kind, old, write)), extent };
}

/** All the states, with the present one in bold: `Proposed | **Accepted** | Rejected`. */
function asChoices(kind: Kind, old: string, write: Notation['replace']): Notation | undefined {
  const options = old.split(/( [|/] )/);
  const [chosen, ...others] = options.filter((option) => /^\*\*[^*]+\*\*$/.test(option));
  if (options.length <= 3 || !chosen || others.length) return undefined;
  const choose = (status: string): string => {
    const plain = options.map((option) => option.replaceAll('**', ''));
    const own = plain.findIndex((option) => readState(kind, option) === readState(kind, status));
    return write((own === -1 ? [...plain, options[1], status] : plain.with(own, status)).join(''));
  };
  return { status: chosen, replace: choose, append: choose };
}

/** The present status, after any earlier ones: `Accepted`, `~~Proposed~~ Accepted` or `Proposed → Accepted`. */
function asTrail(kind: Kind, old: string, write: Notation['replace']): Notation {
  const length = lengthOfTrail(kind, old);
  const [trail, present] = [old.slice(0, length), old.slice(length)];
  const notation = { status: present, replace: write };
  if (/^~~[^~]+~~$/.test(old)) return { ...notation, append: (status) => write(`${old} ${status}`) };
  if (!trail) return notation;
  const [opening = ''] = /^(?:~~?|<(?:del|s)>)/.exec(trail) ?? [];
  const arrow = trail.match(ARROW)?.at(-1)?.replace(/^, $/, ' → ') ?? (opening ? ' ' : ' → ');
  const earlier = `${trail}${opening}${present}${opening.replace('<', '</')}${arrow}`;
  return { ...notation, append: (status) => write(earlier + status) };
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

/** The commonest notation, which is told at a glance. */
function asWord(kind: Kind, text: string, [only, ...others]: Line[]): Notation | undefined {
  const isWord = only && !others.length && /^[A-Za-z]+$/.test(only.text);
  return isWord ? inSpan(kind, text, trimSpan(text, only)) : undefined;
}

/** Of several ticked boxes, the last counts. A state that has no box gets one. */
function asBoxes(kind: Kind, text: string, lines: Line[]): Notation | undefined {
  const boxes = readCheckboxes(lines);
  if (!boxes.some((box) => recognizeState(kind, box.text))) return undefined;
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

function asTable(kind: Kind, text: string, lines: Line[]): Notation | undefined {
  const [table] = readTables(text, lines);
  const column = table?.rows[0]?.cells.findIndex((cell) => recognizeState(kind, cell.text)) ?? -1;
  return table && column !== -1 ? inColumn(kind, text, table, column) : undefined;
}

/** A status in a table's column. A single row is edited in place. Several rows are a history, which gets a new row. */
function inColumn(kind: Kind, text: string, table: Table, column: number): Notation {
  const rows = table.rows.map((row) => ({ row, date: findDate(row.line.text)?.date }));
  const { entry, isOnTop } = newest(rows.filter(({ row }) => row.cells[column]?.text));
  const { row } = entry ?? { row: table.rows[0] ?? table.header };
  const cell = inSpan(kind, text, row.cells[column] ?? { start: table.end, end: table.end }, true);
  if (rows.length < 2) return cell;
  const append = (status: string): string => {
    const cells = row.cells.map(({ text: old }, at) =>
      at === column ? escapeCell(status) : findDate(old)?.start === 0 ? today() : '',
    );
    return insertAt(
      text,
      isOnTop ? (table.rows[0]?.line.start ?? table.end) : table.end,
      rowLike(row, cells),
    );
  };
  return { ...cell, append };
}

/** Dated lines, such as `2031-03-02 Accepted` or `Accepted on 2031-03-02`. */
function asHistory(kind: Kind, text: string, lines: Line[]): Notation | undefined {
  const dated = itemsIn(text, lines).filter(
    ({ date, opensWithDate, words }) =>
      date && (namesState(kind, words) || (opensWithDate && !readState(kind, words).includes('-'))),
  );
  if (dated.length < 2 && !dated[0]?.opensWithDate) return undefined;
  const { entry, isOnTop } = newest(dated);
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

/** One line among remarks such as "Supersedes …". */
function asProse(kind: Kind, text: string, lines: Line[]): Notation | undefined {
  const items = itemsIn(text, lines);
  const standing = items.filter(({ line }) => !/^~~[^~]+~~$/.test(contentOf(line).trim()));
  // A record that was accepted and later replaced often says both, each in a paragraph.
  const overrules = ({ line, words }: Item): boolean => {
    const isReplaced =
      recognizeState(kind, words)?.closed && /^\W*\w+ by\W{1,4}(?:\[|ADR\W?\d|\d)/i.test(words);
    return !line.depth && (isReplaced || words.includes(' (was: '));
  };
  const item =
    standing.findLast(overrules) ??
    standing.find(({ words }) => namesState(kind, words)) ??
    standing[0] ??
    items.at(-1);
  return item && inSpan(kind, text, item.span);
}

const namesState = (kind: Kind, words: string): boolean =>
  recognizeState(kind, words.slice(lengthOfTrail(kind, words))) !== undefined;

/** One line of a Status section, with the lines that continue its sentence. */
interface Item {
  line: Line;
  /** Its text, without any leading date. */
  span: Span;
  words: string;
  date: string | undefined;
  opensWithDate: boolean;
}

const itemsIn = (text: string, lines: Line[]): Item[] =>
  lines.filter((line) => line.block !== 'table').flatMap((line) => toItem(text, line, lines));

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
  const words = text.slice(span.start, span.end);
  return words ? { line, span, words, date: found?.date, opensWithDate } : [];
}
