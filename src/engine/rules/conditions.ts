// The conditions and queries of rules and effects. Each is prepared once, so that `check` can ask it of many records.

import type { Draft } from '../../changes/draft.ts';
import { loadKind, loadKinds } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import type { Trigger } from '../../kinds/schema.ts';
import { findState } from '../../kinds/states.ts';
import { watches } from '../../kinds/triggers.ts';
import { scopeOf } from '../../links/link-scope.ts';
import { distinct, fieldTargets, referrerFinder, targetFinder } from '../../links/linked-records.ts';
import { compileClause } from '../../query/filter.ts';
import { propertyOf } from '../../query/properties.ts';
import { allRecordsOf } from '../../query/ref-fields.ts';
import { linkNamed, perKind, type Scope } from '../../query/scope.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { keyOf } from '../../storage/record.ts';
import type { Clause, Condition } from '../../syntax/condition.ts';
import { parseQuery, splitSide, withValue } from '../../syntax/condition.ts';
import { toList, toText } from '../../util/value.ts';
import type { RecordChange } from './record-change.ts';

type Test = (record: StoredRecord, change: RecordChange) => boolean;
export type Finder = (change: RecordChange) => StoredRecord[];

/** Whether this is the change that a rule or an effect waits for. */
export function fires(draft: Draft, trigger: Trigger, change: RecordChange): boolean {
  const { event, record, before, changed } = change;
  const { kind, state } = record;
  const isEntered = (name: string): boolean =>
    state !== before?.state && findState(kind, name)?.name === state;
  const events: string[] = toList(trigger.on ?? ['create', 'update']);
  const isEvent =
    event === 'link' ? trigger.changing !== undefined && events.includes('update') : events.includes(event);
  return (
    isEvent &&
    (!change.isByBoxes || trigger.entering !== undefined || watches(trigger, 'state')) &&
    (event !== 'update' || changed.length > 0) &&
    (!trigger.entering || toList(trigger.entering).some(isEntered)) &&
    (!trigger.changing || changed.some((name) => watches(trigger, name))) &&
    !prepareCondition(draft, trigger.when)(change)
  );
}

/** The draft does not have the change yet, so the links in a record's own fields are read from the record in hand. */
function ruleScope(draft: Draft): Scope {
  const written = scopeOf(draft);
  return {
    ...written,
    follow(kind, link) {
      if (!link.type || link.direction === 'in') return written.follow(kind, link);
      const targetsOf = targetFinder(draft, kind, link.type);
      if (link.direction === 'out') return targetsOf;
      const sourcesOf = written.follow(kind, { ...link, direction: 'in' });
      return (record) => distinct([...targetsOf(record), ...sourcesOf(record)]);
    },
  };
}

/** Follows a link by any of its names. */
function linkFinder(
  scope: Scope,
  kind: Kind,
  name: string,
): (record: StoredRecord) => readonly StoredRecord[] {
  const link = linkNamed(scope, kind, name);
  return link ? scope.follow(kind, link) : targetFinder(scope.draft, kind, name);
}

/** Gives a function that finds the first clause which does not hold. */
export function prepareCondition(
  draft: Draft,
  condition: Condition = [],
): (change: RecordChange) => Clause | undefined {
  const scope = ruleScope(draft);
  const tests = condition.map((clause) => {
    const { side, name } = splitSide(clause.name);
    const test = prepareClause(scope, { ...clause, name });
    return { clause, side, test: clause.name === 'note' ? withNote(test) : test };
  });
  return (change) =>
    tests.find(({ side, test }) => {
      const record = side === 'was' ? change.before : change.record;
      return !record || !test(record, change);
    })?.clause;
}

/** `note` is the note that comes with the change, as it is in templates. A field of that name is `this.note`. */
const withNote =
  (test: Test): Test =>
  (record, change) =>
    test({ ...record, fields: { note: change.note ?? '' } }, change);

/** The clause's value may be `this.field` or `was.field`, which only the change can tell. */
function prepareClause(scope: Scope, clause: Clause): Test {
  const { side, name } = splitSide(clause.value);
  if (!side) return compileClause(scope, clause);
  const property = propertyOf(scope, name);
  return (record, change) => {
    const source = side === 'was' ? change.before : change.record;
    const values = toList(source && property(source)).map(toText);
    const holdsFor = (value: string): boolean => compileClause(scope, withValue(clause, value))(record);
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
  const scope = ruleScope(draft);
  const pointsOut = (name: string): boolean =>
    !!kinds?.every((one) => (linkNamed(scope, one, name)?.direction ?? 'out') === 'out') &&
    !name.includes('.');
  const pointing = clauses.find((one) => one.operator === '=' && one.value === 'this' && pointsOut(one.name));
  const indexed = link ? undefined : pointing;
  const referrers = indexed && referrerFinder(draft, kind, indexed.name, all);
  const start: Finder = link ? followLink(scope, kind, link) : ({ record }) => referrers?.(record) ?? all;

  const testsFor = perKind((of): Test[] =>
    clauses.flatMap((clause) => {
      if (clause === indexed) return [];
      return prepareLinkClause(scope, kind, of, clause) ?? prepareClause(scope, clause);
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
  scope: Scope,
  owner: Kind,
  kind: Kind,
  { name, operator, value }: Clause,
): Test | undefined {
  const other = splitSide(value);
  const isShared =
    other.side === 'this' && linkNamed(scope, kind, name) && linkNamed(scope, owner, other.name);
  if (value !== 'this' && !isShared) return undefined;
  const targetsOf = linkFinder(scope, kind, name);
  const wantedBy = isShared ? linkFinder(scope, owner, other.name) : (record: StoredRecord) => [record];
  return (found, { record }) => {
    const wanted = wantedBy(record).map(keyOf);
    return targetsOf(found).some((to) => wanted.includes(keyOf(to))) === (operator === '=');
  };
}

function followLink(scope: Scope, kind: Kind, { side, name }: { side: string; name: string }): Finder {
  const targetsOf = side === 'added' ? fieldTargets(scope.draft, kind, name) : linkFinder(scope, kind, name);
  return ({ record, before, linked, changed }) => {
    if (side === 'was') return before ? [...targetsOf(before)] : [];
    const old = new Set(side === 'added' && before ? targetsOf(before).map(keyOf) : []);
    const fresh = linked && changed.includes(name) ? [linked] : [];
    return distinct([...targetsOf(record).filter((target) => !old.has(keyOf(target))), ...fresh]);
  };
}
