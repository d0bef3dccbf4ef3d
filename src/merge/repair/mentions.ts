// How a line may name a numbered record: `TASK-007`, `adr:0007`, `ADR 7`, or a bare `7` in a field that holds refs.

import type { Draft } from '../../changes/draft.ts';
import type { Kind } from '../../kinds/kind.ts';
import { LINK_KEYS } from '../../links/link.ts';
import { fold, literal } from '../../util/words.ts';
import { kindsOfFile } from '../merge-file.ts';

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

export function sourceLines(path: string, text: string): SourceLine[] {
  let [heading, key] = ['', ''];
  return text.split('\n').map((line, index) => {
    const own = LABEL.exec(line)?.[1];
    // The items of a YAML list belong to the key above them.
    const isItem = key !== '' && /^\s*- /.test(line);
    if (!isItem) key = own && /[:=]\s*$/.test(line) ? fold(own) : '';
    const source = { path, index, text: line, heading, label: isItem ? key : fold(own ?? '') };
    if (/^#{1,6} /.test(line)) heading = line;
    return source;
  });
}

/** Finds the mentions of one id, and rewrites them as another. */
export class Mentions {
  private readonly draft: Draft;
  private readonly kind: Kind;
  private readonly number: string;
  private readonly digits: string;
  private readonly named: RegExp;
  private readonly bare: RegExp;

  /** The ids are in full, as in `TASK-007`, `0007` or `backend/0007`. */
  constructor(draft: Draft, kind: Kind, from: string, to: string) {
    this.draft = draft;
    this.kind = kind;
    const [, prefix = '', digits = ''] = /^(.*?)(\d+)$/.exec(from) ?? [];
    this.digits = String(Number(digits));
    this.number = String(Number(/\d+$/.exec(to)?.[0]));
    const words = [kind.name, /^\p{L}+/u.exec(kind.links?.id ?? '')?.[0]].flatMap((word) => word ?? []);
    const lead = prefix ? literal(prefix) : `(?:${words.map(literal).join('|')})[-_ :]?#?`;
    // What follows must not make it part of a file's name, a date or a version.
    const number = `0*${this.digits}(?![\\w/]|\\.\\w|-\\d|-[\\w-]*(?:\\.\\w|/))`;
    this.named = new RegExp(`(?<=(?<![\\w/-])(?:${lead}|${literal(kind.name)}:))${number}`, 'gi');
    this.bare = new RegExp(
      `(?<=(?:^\\s*-|[:=,[]|:\\*\\*)\\s*["']?)(?<!\\w:(?=\\d))${number}(?=["']?\\s*(?:[,\\]]|$))`,
      'g',
    );
  }

  /** A quick test, before a file is split into lines. */
  mayBeIn(text: string): boolean {
    return text.includes(this.digits) || text.includes(this.number);
  }

  /** The line with the new id wherever it has the old one. */
  rewrite({ path, text, label }: SourceLine): string {
    if (!text.includes(this.digits)) return text;
    const fresh = (old: string): string => this.number.padStart(old[0] === '0' ? old.length : 0, '0');
    const rewritten = text.replace(this.named, fresh);
    return rewritten.search(this.bare) !== -1 && this.holdsRefs(path, label)
      ? rewritten.replace(this.bare, fresh)
      : rewritten;
  }

  /** Whether a bare number under this label names a record of the kind. */
  private holdsRefs(path: string, label: string): boolean {
    if (!label || this.kind.number?.per) return false;
    return kindsOfFile(this.draft, path).some(({ kind }) => {
      const field = kind.fields.find((one) => fold(one.name) === label || fold(one.label) === label);
      return field?.type === 'ref'
        ? field.kind === this.kind.name
        : LINK_KEYS.has(label) && kind === this.kind;
    });
  }
}
