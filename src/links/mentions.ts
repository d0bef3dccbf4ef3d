// How a line may name a numbered record: `TASK-007`, `adr:0007`, `ADR 7`, or a bare `7` in a field that holds refs.

import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { fieldsReferringTo, recordsReferringTo } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import { kindsOfFile } from '../storage/match-file.ts';
import { groupOf, placeOf, type StoredRecord } from '../storage/record.ts';
import { mayRewordEntries } from '../storage/successions.ts';
import { readLinks } from '../syntax/markdown/links.ts';
import { lineTargets } from '../syntax/markdown/proof.ts';
import { readViews } from '../syntax/markdown/view-comments.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { lineNumberAt } from '../util/splice.ts';
import { fold, literal } from '../util/words.ts';
import { LINK_KEYS } from './link.ts';
import { linkLines, markdownFiles } from './markdown-files.ts';
import { LINKS_FILE } from './stores/links-file.ts';

export interface SourceLine {
  path: string;
  /** Counted from 0. */
  index: number;
  text: string;
  /** The nearest heading above it, or the first line of the block that a rule opens. */
  heading: string;
  /** The key or label whose value it is, folded. */
  label: string;
}

const LABEL = /^\s*(?:[-*+] )?\**([\p{L}][\p{L}_ -]{0,39}?)\**\s*[:=]/u;

/** The lines of a view are left out, as they are rebuilt. */
export function sourceLines(path: string, text: string): SourceLine[] {
  let [heading, key] = ['', ''];
  const { views } = readViews(text);
  let offset = 0;
  return text.split('\n').flatMap((line, index) => {
    const isInView = views.some(({ start, end }) => offset >= start && offset < end);
    offset += line.length + 1;
    if (isInView) return [];
    const own = LABEL.exec(line)?.[1];
    // The items of a YAML list belong to the key above them.
    const isItem = key !== '' && /^\s*- /.test(line);
    if (!isItem) key = own && /[:=]\s*$/.test(line) ? fold(own) : '';
    const source = { path, index, text: line, heading, label: isItem ? key : fold(own ?? '') };
    if (/^#{1,6} /.test(line)) heading = line;
    return source;
  });
}

const NUMBER = /\d+(?:\.\d+)*$/;

/** The numbers in a text, without their leading zeros. */
export function numbersIn(text: string): string[] {
  const numbers = (text.match(/\d+(?:\.\d+)*/g) ?? []).map((number) => number.replace(/^0+(?=\d)/, ''));
  return [...new Set(numbers)];
}

/** Finds the mentions of one id, and rewrites them as another. */
export class Mentions {
  private readonly draft: Draft;
  private readonly kind: Kind;
  /** The log or the category that the id is numbered in. */
  private readonly group: string | undefined;
  /** The old number and the new, without their leading zeros. */
  readonly numbers: { from: string; to: string };
  private readonly forms: Record<'full' | 'spoken' | 'bare', RegExp>;

  /** The ids are in full, as in `TASK-007`, `0007` or `backend/0007`. */
  constructor(draft: Draft, kind: Kind, from: string, to: string) {
    this.draft = draft;
    this.kind = kind;
    const numberIn = (id: string): string => NUMBER.exec(id)?.[0].replace(/^0+(?=\d)/, '') ?? '';
    this.numbers = { from: numberIn(from), to: numberIn(to) };
    const prefix = from.replace(NUMBER, '');
    this.group = /^(.+)\//.exec(prefix)?.[1];
    const name = literal(kind.name);
    const words = [name, /^\p{L}+/u.exec(kind.links?.id ?? '')?.[0]].filter(Boolean).join('|');
    // What follows must not make it part of a file's name, a date or a version.
    const number = `0*${literal(this.numbers.from)}(?![\\w/]|\\.\\w|-\\d|-[\\w-]*(?:\\.\\w|/))`;
    const after = (lead: string): RegExp => new RegExp(`(?<=(?<![\\w/-])(?:${lead}))${number}`, 'gi');
    this.forms = {
      full: after([prefix && literal(prefix), !this.group && `${name}:`].filter(Boolean).join('|')),
      spoken: after(`(?:${words})[-_ ]?#?`),
      bare: new RegExp(`(?<=(?:^\\s*-|[=,[]|:\\s|:\\*\\*)\\s*["']?)${number}(?=["']?\\s*(?:[,\\]]|$))`, 'g'),
    };
  }

  /** The line with the new id wherever it has the old one. */
  rewrite({ path, text, label }: SourceLine): string {
    if (!text.includes(this.numbers.from)) return text;
    const fresh = (old: string): string => this.numbers.to.padStart(/^0\d+$/.test(old) ? old.length : 0, '0');
    const { full, spoken, bare } = this.forms;
    const line = text.replace(full, fresh);
    if (line.search(spoken) === -1 && (!label || line.search(bare) === -1)) return line;
    // A number without its group means the group of the file that it is written in.
    const owners = kindsOfFile(this.draft, path);
    const own = owners.find(({ kind }) => kind === this.kind);
    if ((own && groupOf(own.kind, own.file)) !== this.group) return line;
    const named = line.replace(spoken, fresh);
    return owners.some(({ kind }) => this.holdsRefs(kind, label)) ? named.replace(bare, fresh) : named;
  }

  /** Whether a bare number under this label, in a record of `holder`, names a record of the kind. */
  private holdsRefs(holder: Kind, label: string): boolean {
    const field = holder.fields.find((one) =>
      [one.name, one.label, one.key, ...(one.aliases ?? [])].some((word) => word && fold(word) === label),
    );
    return field?.type === 'ref'
      ? field.kind === this.kind.name
      : LINK_KEYS.has(label) && holder === this.kind;
  }
}

/** The files in which a record may be named: all Markdown, the list of links, and lists such as a to-do.txt. */
export function filesWithMentions(draft: Draft): string[] {
  const lists = loadKinds(draft.workspace).kinds.filter(({ entries }) => entries);
  const entryFiles = lists.flatMap((kind) => collectionOf(draft, kind).readablePaths());
  return [...new Set([...markdownFiles(draft), LINKS_FILE, ...entryFiles])];
}

/** Gives lines their new text. If the file cannot be edited, a notice says so. */
export function rewriteLines(draft: Draft, path: string, edits: readonly SourceLine[]): boolean {
  mayRewordEntries(draft);
  const refusal = attempt(() =>
    draft.edit(path, (text, aim) => {
      const byIndex = new Map(edits.map((line) => [line.index, line.text]));
      let start = 0;
      const lines = text.split('\n').map((line, index) => {
        if (byIndex.has(index)) aim(lineTargets(text, { start, end: start + line.length }));
        start += line.length + 1;
        return byIndex.get(index) ?? line;
      });
      return lines.join('\n');
    }),
  );
  if (refusal instanceof DocketryError)
    draft.notices.push(`References in ${path} were not updated: ${refusal.message}`);
  return !(refusal instanceof DocketryError);
}

/**
 * Two records shared a number, and one has been renumbered. Plain text such as "see ADR-7" could mean either, so it
 * is left alone, and a notice lists those places.
 */
export function noteUnclearMentions(draft: Draft, before: StoredRecord, after: StoredRecord): void {
  const number = Number(/\d+$/.exec(before.id)?.[0]);
  const prefix = literal(/^\D+/.exec(before.id)?.[0].replace(/\W$/, '') ?? before.kind.name);
  const keys = [...LINK_KEYS.keys()].join('|');
  const mention = new RegExp(`\\b${prefix}[-_ :]?0*${number}\\b|^(?:${keys}):.*\\b0*${number}\\b`, 'gim');
  const places = [...markdownFiles(draft)].flatMap((path) => {
    const text = attempt(() => draft.readScanned(path));
    if (typeof text !== 'string' || text.search(mention) === -1) return [];
    const lines = linkLines(text);
    const marked = [
      ...readLinks(lines).map(({ whole }) => whole),
      ...lines.filter(({ block }) => block === 'heading'),
    ];
    return [...text.matchAll(mention)]
      .filter(({ index }) => !marked.some(({ start, end }) => index >= start && index < end))
      .map(({ index }) => `${path}:${lineNumberAt(text, index)}`);
  });
  const referrers = fieldsReferringTo(draft, before.kind).flatMap((referrer) =>
    recordsReferringTo(draft, before, referrer),
  );
  const unnamed = referrers.filter(
    ({ path, ownPath }) => ownPath && !places.some((place) => place.startsWith(`${path}:`)),
  );
  const all = [...new Set([...places, ...unnamed.map(placeOf)])];
  if (all.length)
    draft.notices.push(
      `These name ${before.id}, which could mean the record that is now ${after.id}, and were left as they are: ${all.join(', ')}`,
    );
}
