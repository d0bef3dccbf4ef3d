// How an index has fallen behind records that were added, edited or deleted by hand, and how to mend it.

import type { Draft } from '../../changes/draft.ts';
import { readState, recognizeState, UNKNOWN_STATE } from '../../kinds/states.ts';
import { collectionOf } from '../../storage/collection.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { linkTarget, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { linksOnLine, readFileLinks } from '../../syntax/markdown/links.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { readDate } from '../../util/dates.ts';
import { lineNumberAt, splice } from '../../util/splice.ts';
import { groupBy } from '../../util/value.ts';
import { fold, quoted } from '../../util/words.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import type { DerivedText } from '../derived-text.ts';
import { ID, type IndexEntry, type IndexFile, type Listing, replaceEntry, STATUS, TITLE } from './listing.ts';
import { belongsIn, hasViewOf, readListings, withEntries } from './read-index.ts';

/** An entry that is wrong. `text` is its new line, or null to remove it, or undefined if it is not ours to mend. */
interface Wrong {
  entry: IndexEntry;
  sort: Listing['sort'];
  message: string;
  text: string | null | undefined;
}

export const indexText = (draft: Draft, file: IndexFile, records: StoredRecord[]): DerivedText => ({
  path: file.path,
  compare(text) {
    const { wrong, missing, end } = compare(draft, file, text, records);
    const line = lineNumberAt(text, end - 1);
    return [
      ...wrong.map((one) => ({
        line: one.entry.line.number,
        message: one.message,
        isKept: one.text === undefined,
      })),
      ...missing.map((record) => ({ line, message: `The index does not list ${refOf(record)}` })),
    ];
  },
  merge: (text, aim) => mended(draft, file, text, aim),
});

function mended(draft: Draft, file: IndexFile, text: string, aim: Aim): string {
  const { wrong, missing } = compare(draft, file, text, collectionOf(draft, file.kind).records());
  const rewrite = (result: string, { entry, text: fresh, sort }: Wrong): string =>
    fresh === undefined ? result : replaceEntry(result, sort, entry, fresh, aim);
  // Entries are added first, so that one which is to go can still show the manner.
  const longer = withEntries(file, text, readListings(draft, file, text), missing);
  const remaining = missing.length
    ? compare(draft, file, longer, collectionOf(draft, file.kind).records()).wrong
    : wrong;
  return remaining.toSorted((a, b) => b.entry.line.start - a.entry.line.start).reduce(rewrite, longer);
}

function compare(draft: Draft, file: IndexFile, text: string, all: StoredRecord[]) {
  const listings = readListings(draft, file, text);
  const records = all.filter(belongsIn(draft, file));
  const byPath = groupBy(all, ({ path }) => path);
  const inFolder = all.filter(({ kind, file: { dir = kind.dir } }) => dir === file.dir);
  const byTitle = groupBy(inFolder, ({ title }) => plain(title));
  const byNumber = groupBy(inFolder, ({ id }) => Number(id));
  const entries = listings.flatMap(({ lines, entry, sort }) =>
    lines.map((line) => ({ entry: entry(line), sort })),
  );
  const targets = new Set<string | undefined>(entries.flatMap(({ entry }) => entry.target ?? []));
  const isGone = (path: string): boolean =>
    !byPath.has(path) &&
    !!collectionOf(draft, file.kind).match(path) &&
    !draft.exists(path) &&
    !checkoutOf(draft).leftOut.has(path);
  const recordOf = ({ target, number, shown }: IndexEntry): StoredRecord | undefined => {
    if (target && !isGone(target)) return byPath.get(target)?.[0];
    // A file that was renamed by hand keeps its number.
    const digits = number ?? (target && collectionOf(draft, file.kind).match(target)?.values.number);
    const candidates =
      digits === undefined && !target
        ? byTitle.get(plain(shown.get(TITLE) ?? ''))
        : byNumber.get(Number(digits ?? -1));
    const [record, twin] = candidates ?? [];
    return twin || targets.has(record?.path) ? undefined : record;
  };
  const paired = entries.map((one) => ({ ...one, record: recordOf(one.entry) }));
  const differing = differences(file, paired);
  const unwanted = new Set(inFolder);
  for (const record of records) unwanted.delete(record);
  const wrong = paired.flatMap(({ entry, sort, record }): Wrong | [] => {
    const { target, hasMore } = entry;
    const isDead = target !== undefined && isGone(target);
    if (record ? unwanted.has(record) : isDead) {
      const message = record
        ? `${refOf(record)} no longer belongs in the index`
        : `The index lists ${target}, which does not exist`;
      return { entry, sort, message, text: hasMore ? undefined : null };
    }
    const sources = differing.get(entry) ?? [];
    if (!record || !(isDead || sources.length)) return [];
    const [source = ''] = sources;
    const message = isDead
      ? `The index links to ${target}, which is now ${record.path}`
      : `The index says ${quoted(withoutLinks(entry.shown.get(source) ?? ''))}, but ${refOf(record)} says ${quoted(file.fill(record, source))}`;
    const revised = entry.revise(record, sources);
    return { entry, sort, message, text: isDead ? relinked(file.path, entry, revised, record) : revised };
  });
  const listed = new Set(paired.map(({ record }) => record));
  let missing =
    (listings.length || file.index.section) && !hasViewOf(file, text)
      ? records.filter((record) => !listed.has(record))
      : [];
  if (missing.length) {
    // A record may be listed in a way that is not understood, such as in a table of another shape.
    const own = new Set(entries.map(({ entry }) => entry.line.number));
    const links = readFileLinks(readLines(text)).filter(({ line }) => !own.has(line));
    const linked = new Set(links.map(({ target }) => resolveLink(file.path, target)));
    const isElsewhere =
      !listings.length || [...linked].filter((path) => byPath.has(path)).length > entries.length / 2;
    if (isElsewhere && linked.size > Number(listings.length > 0))
      missing = missing.filter(({ path }) => !linked.has(path));
  }
  return { wrong, missing, end: listings.at(-1)?.end ?? text.length };
}

function relinked(from: string, { line, target }: IndexEntry, text: string, { path }: StoredRecord): string {
  return linksOnLine({ ...line, text, start: 0, content: line.content - line.start, end: text.length })
    .filter((link) => link.form === 'inline' && resolveLink(from, link.target) === target)
    .reduceRight(
      (result, link) =>
        splice(result, link, (link.target.startsWith('./') ? './' : '') + linkTarget(from, path)),
      text,
    );
}

const withoutLinks = (text: string): string => text.replace(/\[((?:[^\]\\]|\\.)*)\]\([^()]*\)/g, '$1');

/** Only the letters and digits, after any number that opens it, so that emphasis, escapes and `ADR-7:` do not count. */
const plain = (text: string): string =>
  fold(withoutLinks(text))
    .replace(/^\W*(?:[a-z]{2,6}[- ]?)?\d+\s*[.:–—-]\s+/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The parts of each entry that say something else than its record does. */
function differences(
  file: IndexFile,
  paired: { entry: IndexEntry; record: StoredRecord | undefined }[],
): Map<IndexEntry, string[]> {
  const parts = paired.flatMap(({ entry, record }) =>
    record
      ? [...entry.shown].flatMap(([source, text]) =>
          source.includes(ID) ? [] : { entry, record, source, text },
        )
      : [],
  );
  const wrong = [...groupBy(parts, ({ source }) => source)].flatMap(([source, column]) => {
    const differing = column.filter(({ record, text }) => differs(file, record, source, text));
    // People often shorten titles in an index. Where several differ, they were worded so.
    // A known state cannot be a matter of wording.
    const isOwnWording = differing.length > 2 && differing.length * 20 > column.length;
    return isOwnWording
      ? differing.filter(({ text }) => source === STATUS && recognizeState(file.kind, text))
      : differing;
  });
  return new Map(
    [...groupBy(wrong, ({ entry }) => entry)].map(([entry, own]) => [entry, own.map(({ source }) => source)]),
  );
}

function differs({ kind, fill }: IndexFile, record: StoredRecord, source: string, text: string): boolean {
  const [shown, fresh] = [withoutLinks(text), fill(record, source)];
  if (shown === fresh || !plain(fresh)) return false;
  if (source === STATUS)
    return record.state !== UNKNOWN_STATE && plain(shown) !== '' && readState(kind, shown) !== record.state;
  if (readDate(fresh)) return readDate(shown) !== undefined && readDate(shown) !== readDate(fresh);
  return plain(shown) !== plain(fresh);
}
