// The language of `--where`, which every condition in kind.yaml shares.

import { DocketryError } from '../util/errors.ts';
import { memoize } from '../util/memoize.ts';
import { toList, toText, type Value } from '../util/value.ts';
import { quoted } from '../util/words.ts';

export interface Clause {
  name: string;
  /** One of = != ~ < <= > >= */
  operator: string;
  value: string;
  /** The values of which one is enough, where they are not simply `value` cut at its commas. */
  items?: string[] | undefined;
}

/** All of the clauses must hold. */
export type Condition = readonly Clause[];

export const itemsOf = ({ value, items }: Clause): string[] =>
  items ?? value.split(',').map((text) => text.trim());

/** The clause with another value, which is taken whole. */
export const withValue = (clause: Clause, value: string): Clause => ({ ...clause, value, items: [value] });

export const isEquality = ({ operator }: Clause): boolean => operator === '=' || operator === '!=';

/** Clauses that pick records, such as `action project=this is=open`. */
export interface Query {
  /** The kind to look in. */
  kind?: string | undefined;
  /** Instead of a kind, a link to follow: `this.parent` is `{ side: 'this', name: 'parent' }`. */
  link?: { side: string; name: string } | undefined;
  clauses: Clause[];
}

export function parseClause(text: string): Clause {
  const [, name, operator = '', value = ''] = /^\s*([\w.-]+)\s*(!=|<=|>=|[=<>~])(.*)$/s.exec(text) ?? [];
  if (name) return { name, operator, value: value.trim() };
  throw new DocketryError(
    'usage',
    `Invalid filter ${quoted(text)}. Write field=value, or use != ~ < <= > >=`,
  );
}

/** Clauses with spaces between them. A value may hold spaces too, since it runs up to the next clause. */
const parseClauses = memoize((text): Clause[] =>
  text
    .trim()
    .split(/\s+(?=[\w.-]+\s*(?:!=|[=<>~]))/)
    .filter(Boolean)
    .map(parseClause),
);

/** From either spelling: `type=habit state=active,incubator`, or `{ type: habit, state: [active, incubator] }`. */
export function parseCondition(written: string | Record<string, Value>): Condition {
  if (typeof written === 'string') return parseClauses(written);
  return Object.entries(written).map(([name, wanted]) => {
    const items = toList(wanted).map(toText);
    return { name, operator: '=', value: items.join(','), items };
  });
}

/**
 * A filter as it is typed after `--where`, which may hold several clauses too. Prose can look like a clause, as in
 * `title~let x = 1`, so after a title or a `~` only a name that `isName` knows starts another.
 */
export function parseWhere(text: string, isName: (name: string) => boolean): Clause[] {
  const texts: string[] = [];
  for (const piece of text.trim().split(/(?<=\s)(?=[\w.-]+\s*(?:!=|[=<>~]))/)) {
    const last = texts.at(-1) ?? '';
    const isProse = /^(title\s*!?=|[\w.-]+\s*~)/.test(last) && !isName(parseClause(piece).name);
    if (isProse) texts[texts.length - 1] += piece;
    else texts.push(piece);
  }
  return texts.map(parseClause);
}

export const parseQuery = memoize((text): Query => {
  const [start = '', side, name] =
    /^\s*(?:(this|was|added)\.)?([\w-]+)(?:\s+(?![\s=<>~!])|\s*$)/.exec(text) ?? [];
  const clauses = parseClauses(text.slice(start.length));
  return side && name ? { link: { side, name }, clauses } : { kind: name, clauses };
});

/** `was.state` is `{ side: 'was', name: 'state' }`, and a plain `state` has no side. */
export function splitSide(text: string): { side: 'this' | 'was' | undefined; name: string } {
  const side = (['this', 'was'] as const).find((one) => text.startsWith(`${one}.`));
  return { side, name: side ? text.slice(side.length + 1) : text };
}

/** What a filter can ask of any record, besides its fields. A field of the same name comes first. */
export const OWN_PROPERTIES = [
  'kind',
  'id',
  'title',
  'path',
  'state',
  'ref',
  'role',
  'modified',
  'ready',
  'assignee',
];
export const DERIVED_PROPERTIES = ['is', 'progress', 'heading'];
export const PROGRESS_WORDS = ['all', 'some', 'none'];
