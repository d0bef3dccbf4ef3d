// The conditions and queries of rules and effects. Each is prepared once, so that `check` can ask it of many records.

import type { Draft } from '../../changes/draft.ts';
import { loadKind, loadKinds } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { isLinkName } from '../../kinds/kind.ts';
import type { Trigger } from '../../kinds/schema.ts';
import { findState } from '../../kinds/states.ts';
import { watches } from '../../kinds/triggers.ts';
import { distinct, fieldTargets, referrerFinder, targetFinder } from '../../links/linked-records.ts';
import { compileClause, fieldValue } from '../../query/filter.ts';
import { allRecordsOf } from '../../query/ref-fields.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { keyOf } from '../../storage/record.ts';
import type { Clause } from '../../syntax/condition.ts';
import { parseCondition, parseQuery, splitSide } from '../../syntax/condition.ts';
import { attempt } from '../../util/errors.ts';
import { toList, toText } from '../../util/value.ts';
import type { RecordChange } from './record-change.ts';

type Test = (record: StoredRecord, change: RecordChange) => boolean;
export type Finder = (change: RecordChange) => StoredRecord[];

/** Whether this is the change that a rule or an effect waits for. */
export function fires(trigger: Trigger, change: RecordChange): boolean {
  const { event, record, before, changed } = change;
  const { kind, state } = record;
  const isEntered = (name: string): boolean =>
    state !== before?.state && findState(kind, name)?.name === state;
  const events: string[] = toList(trigger.on ?? ['create', 'update']);
  const isEvent =
    event === 'link' ? trigger.changing !== undefined && events.includes('update') : events.includes(event);
  return (
    isEvent &&
    (event !== 'update' || changed.length > 0) &&
    (!trigger.entering || toList(trigger.entering).some(isEntered)) &&
    (!trigger.changing || changed.some((name) => watches(trigger, name))) &&
    !prepareCondition(kind, trigger.when)(change)
  );
}

/** Gives a function that finds the first clause which does not hold. */
export function prepareCondition(kind: Kind, text = ''): (change: RecordChange) => Clause | undefined {
  const tests = parseCondition(text).map((clause) => {
    const { side, name } = splitSide(clause.name);
    return { clause, side, test: prepareClause({ ...clause, name }, [kind]) };
  });
  return (change) =>
    tests.find(({ side, test }) => {
      const record = side === 'was' ? change.before : change.record;
      return !record || !test(record, change);
    })?.clause;
}

/** The clause's value may be `this.field` or `was.field`, which only the change can tell. */
function prepareClause(clause: Clause, kinds: Kind[]): Test {
  const { side, name } = splitSide(clause.value);
  if (!side) return compileClause(clause, kinds);
  return (record, change) => {
    const source = side === 'was' ? change.before : change.record;
    const values = toList(source && fieldValue(source, name)).map(toText);
    // A value that cannot be compared, such as a date in words, does not match.
    const holdsFor = (value: string): boolean =>
      attempt(() => compileClause({ ...clause, value }, [record.kind], true)(record)) === true;
    if (!values.length) return holdsFor('');
    return clause.operator === '!=' ? values.every(holdsFor) : values.some(holdsFor);
  };
}

/** `kind` has the rule or the effect. With `isStrict`, a shared file that cannot be read is refused. */
export function prepareQuery(draft: Draft, kind: Kind, text: string, isStrict = true): Finder {
  const { kind: name, link, clauses } = parseQuery(text);
  const kinds = name
    ? [loadKind(draft.workspace, name)]
    : link
      ? undefined
      : loadKinds(draft.workspace).kinds;
  const all = (kinds ?? []).flatMap((one) =>
    isStrict && name ? allRecordsOf(draft, one) : collectionOf(draft, one).records(),
  );
  const pointing = clauses.find(({ operator, value }) => operator === '=' && value === 'this');
  const indexed = link ? undefined : pointing;
  const referrers = indexed && referrerFinder(draft, kind, indexed.name, all);
  const start: Finder = link ? followLink(draft, kind, link) : ({ record }) => referrers?.(record) ?? all;

  const testsFor = perKind((of): Test[] =>
    clauses.flatMap((clause) => {
      if (clause === indexed) return [];
      return prepareLinkClause(draft, kind, of, clause) ?? prepareClause(clause, [of]);
    }),
  );
  return (change) =>
    start(change)
      // The draft does not have the change yet, and a record that finds itself should see it.
      .map((found) => (keyOf(found) === keyOf(change.record) ? change.record : found))
      .filter((found) => testsFor(found.kind).every((test) => test(found, change)));
}

/** `parent=this`, or `parent=this.parent` for one that points where this record does. Undefined for any other clause. */
function prepareLinkClause(
  draft: Draft,
  owner: Kind,
  kind: Kind,
  { name, operator, value }: Clause,
): Test | undefined {
  const other = splitSide(value);
  const isShared = other.side === 'this' && isLinkName(kind, name) && isLinkName(owner, other.name);
  if (value !== 'this' && !isShared) return undefined;
  const targetsOf = targetFinder(draft, kind, name);
  const wantedBy = isShared ? targetFinder(draft, owner, other.name) : (record: StoredRecord) => [record];
  return (found, { record }) => {
    const wanted = wantedBy(record).map(keyOf);
    return targetsOf(found).some((to) => wanted.includes(keyOf(to))) === (operator === '=');
  };
}

function followLink(draft: Draft, kind: Kind, { side, name }: { side: string; name: string }): Finder {
  const targetsOf = (side === 'added' ? fieldTargets : targetFinder)(draft, kind, name);
  return ({ record, before, linked, changed }) => {
    if (side === 'was') return before ? targetsOf(before) : [];
    const old = new Set(side === 'added' && before ? targetsOf(before).map(keyOf) : []);
    const fresh = linked && changed.includes(name) ? [linked] : [];
    return distinct([...targetsOf(record).filter((target) => !old.has(keyOf(target))), ...fresh]);
  };
}

function perKind<T>(make: (kind: Kind) => T): (kind: Kind) => T {
  const made = new Map<Kind, T>();
  return (kind) => {
    const value = made.get(kind) ?? make(kind);
    made.set(kind, value);
    return value;
  };
}
