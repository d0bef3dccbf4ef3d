// Filters as a user types them. A name or a value that nothing can have is refused.

import { kindNames } from '../kinds/catalog.ts';
import { valueTest } from '../kinds/conditions.ts';
import { namesState } from '../kinds/fields/ranks.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { splitAtLink } from '../kinds/link-names.ts';
import { IS_WORDS } from '../kinds/schema.ts';
import { standingNamed, standingOfState } from '../kinds/standing.ts';
import { type Clause, isEquality, itemsOf, parseWhere, withValue } from '../syntax/condition.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { compileClause, compileCondition, findTarget, type RecordTest } from './filter.ts';
import { kindInRef } from './find-record.ts';
import { isDeclared, isLinkIn, kindsBeyond, resolveName, someRecord } from './resolve-name.ts';
import { linkNamed, type Scope } from './scope.ts';

export interface FilterOptions {
  /** Such as `area=Health`, `priority>=High`, `depends_on=task:3` or `modified>=-7d`. All must hold. */
  where?: string | readonly string[] | undefined;
}

export interface Filter {
  /** The names that it tests, as the kinds spell them. */
  names: string[];
  test: RecordTest;
}

/** `kinds` are those that it will be asked about. */
export function parseFilter(scope: Scope, kinds: readonly Kind[], where: FilterOptions['where']): Filter {
  const clauses = toList(where)
    .flatMap((text) => parseWhere(text, (name) => isDeclared(scope, kinds, name)))
    .map((clause) => ({ ...clause, name: resolveName(scope, kinds, clause.name) }));
  for (const clause of clauses) assertPossible(scope, kinds, clause);
  return { names: clauses.map(({ name }) => name), test: compileCondition(scope, clauses) };
}

function assertPossible(scope: Scope, kinds: readonly Kind[], clause: Clause): void {
  const { name, operator, value } = clause;
  const [link, rest] = splitAtLink(name);
  if (rest && isLinkIn(scope, kinds, link))
    assertPossible(scope, kindsBeyond(scope, kinds, link), { ...clause, name: rest });
  else if (operator === '~' || (!value && isEquality(clause))) return;
  else if (isLinkFilter(scope, kinds, clause)) assertTargets(scope, kinds, clause);
  else {
    assertComparable(kinds, clause);
    if (isEquality(clause)) assertChoice(scope, kinds, clause);
  }
}

/** In a few kinds a name such as `parent` is plain text. A value such as `task:9` shows that the link is meant. */
const isLinkFilter = (scope: Scope, kinds: readonly Kind[], { name, value }: Clause): boolean =>
  kinds.every((kind) => linkNamed(scope, kind, name)) ||
  (isLinkIn(scope, kinds, name) && kindNames(scope.draft.workspace).includes(kindInRef(value) ?? ''));

const isHeld = (scope: Scope, kinds: readonly Kind[], clause: Clause): boolean =>
  someRecord(scope, kinds, compileClause(scope, { ...clause, operator: '=' }));

/** The value of a link filter must name a record, a file, a commit or a URL, or be what some link says. */
function assertTargets(scope: Scope, kinds: readonly Kind[], clause: Clause): void {
  const { name, operator, value } = clause;
  if (/^[<>]/.test(operator)) {
    if (someRecord(scope, kinds, ({ fields }) => typeof fields[name] === 'number')) return;
    throw new DocketryError('invalid-value', `${name} is a link, so it takes = or != and a ref`);
  }
  const refusalFor = (ref: string): DocketryError | undefined => {
    // A bare id in a kind's own field may be of a record that is gone, so finding none is no mistake.
    if (!kindInRef(ref) && kinds.some((kind) => fieldOf(kind, name))) return undefined;
    const link = kinds[0] && linkNamed(scope, kinds[0], name);
    if (link && scope.linksOut(link, ref)) return undefined;
    const refusal = firstRefusal(kinds, (kind) => findTarget(scope, kind, name, ref));
    return refusal && !isHeld(scope, kinds, withValue(clause, ref)) ? refusal : undefined;
  };
  const parts = itemsOf(clause);
  const refusal = parts.map(refusalFor).find(Boolean);
  if (refusal && (parts.length === 1 || refusalFor(value))) throw refusal;
}

/** Undefined if the call works for any of the kinds. */
function firstRefusal(kinds: readonly Kind[], call: (kind: Kind) => unknown): DocketryError | undefined {
  let first: DocketryError | undefined;
  for (const kind of kinds) {
    const result = attempt(() => call(kind));
    if (!(result instanceof DocketryError)) return undefined;
    first ??= result;
  }
  return first;
}

function assertComparable(kinds: readonly Kind[], clause: Clause): void {
  const declaring = kinds.filter((kind) => fieldOf(kind, clause.name));
  const refusal = firstRefusal(declaring.length ? declaring : kinds, (kind) => valueTest(kind, clause));
  if (refusal) throw refusal;
}

/** The values that a field is declared to take. Empty where it takes any. */
function choicesOf({ draft }: Scope, kinds: readonly Kind[], name: string): string[] {
  if (name === 'kind') return kindNames(draft.workspace);
  const [kind, ...others] = kinds;
  if (name === 'is' && !kinds.some((one) => fieldOf(one, name))) return IS_WORDS;
  if (!kind || others.length) return [];
  return (namesState(kind, name) ? kind.states : (fieldOf(kind, name)?.choices ?? [])).map((one) => one.name);
}

function assertChoice(scope: Scope, kinds: readonly Kind[], clause: Clause): void {
  const { name, value } = clause;
  const [known, kind] = [choicesOf(scope, kinds, name), kinds[0]];
  if (!kind || !known.length || known.some(valueTest(kind, clause))) return;
  const meant = namesState(kind, name) && standingNamed(value);
  if (kind.states.some(({ name: state }) => standingOfState({ kind, state, fields: {} }) === meant)) return;
  if (isHeld(scope, kinds, clause)) return;
  throw new DocketryError(
    'invalid-value',
    `Invalid ${name} ${quoted(value)}. Valid values: ${known.join(', ')}`,
  );
}
