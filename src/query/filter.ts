// Testing a record against one clause of `--where`, a rule or an effect.

import { isSameActor } from '../changes/actor.ts';
import type { Draft } from '../changes/draft.ts';
import { loadKind } from '../kinds/catalog.ts';
import { matcherFor } from '../kinds/conditions.ts';
import { namesState } from '../kinds/fields/ranks.ts';
import { fieldOf, type Kind, stateOf, statesFor } from '../kinds/kind.ts';
import { type LinkName, splitAtLink } from '../kinds/link-names.ts';
import { roleOf, standingNamed, standingOfState } from '../kinds/standing.ts';
import { findState } from '../kinds/states.ts';
import { idKey } from '../storage/ids.ts';
import { keyOf, refOf, type StoredRecord } from '../storage/record.ts';
import { type Clause, type Condition, DERIVED_PROPERTIES, isEquality, itemsOf } from '../syntax/condition.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { own, toList, toText } from '../util/value.ts';
import { fold } from '../util/words.ts';
import { isAssigneeName } from './claims/assignees.ts';
import { matchDerived } from './derived-properties.ts';
import { findRecord, kindInRef } from './find-record.ts';
import { type Property, propertyOf } from './properties.ts';
import { linkNamed, perKind, type Scope } from './scope.ts';

export type RecordTest = (record: StoredRecord) => boolean;

/**
 * `field=value`, `!=`, `~` (contains), `<`, `<=`, `>` or `>=`. Nothing is "has no value", and `a,b` is either. A value
 * that cannot be compared in some kind matches none of its records.
 */
export function compileClause(scope: Scope, clause: Clause): RecordTest {
  const inKind = perKind((kind) => compileFor(scope, kind, clause));
  return (record) => inKind(record.kind)(record);
}

export function compileCondition(scope: Scope, condition: Condition = []): RecordTest {
  const tests = condition.map((clause) => compileClause(scope, clause));
  return (record) => tests.every((test) => test(record));
}

function compileFor(scope: Scope, kind: Kind, clause: Clause): RecordTest {
  const { name, operator, value } = clause;
  const texts = [value, ...itemsOf(clause)];
  const [first, rest] = splitAtLink(name);
  const link = linkNamed(scope, kind, first);
  if (link && rest) {
    const test = compileClause(scope, { ...clause, name: rest });
    const follow = scope.follow(kind, link);
    return (record) => follow(record).some(test);
  }
  const matches = link
    ? matchLink(scope, kind, link, clause, texts)
    : matchValues(propertyOf(scope, name), kind, clause, texts);
  const isWanted = operator !== '!=';
  if (namesState(kind, name) && isEquality(clause)) {
    const isLike = likeState(kind, texts);
    return (record) => (matches(record) || isLike(record)) === isWanted;
  }
  if (!DERIVED_PROPERTIES.includes(name) || !isEquality(clause))
    return (record) => matches(record) === isWanted;
  return (record) => (matchDerived(scope, record, name, texts) ?? matches(record)) === isWanted;
}

/** A word such as `done` also finds work whose kind has another word for that, such as `complete`. */
function likeState(kind: Kind, texts: string[]): RecordTest {
  const words = texts.flatMap((text) => {
    const standing = standingNamed(text);
    return standing ? { standing, declared: findState(kind, text) } : [];
  });
  return (record) =>
    words.some(({ standing, declared }) => {
      if (record.state === null || standingOfState(record) !== standing) return false;
      const isOwnWord = declared && statesFor(kind, record.fields).includes(declared);
      return !(isOwnWord && stateOf(kind, record.state)) && ['work', 'spec'].includes(roleOf(record));
    });
}

/** One person or one id may be spelled in several ways. */
function matchValues(property: Property, kind: Kind, clause: Clause, texts: string[]): RecordTest {
  const { name, value: wanted } = clause;
  const matches = matcherFor(kind, clause);
  const isSame =
    name === 'id'
      ? sameId(kind, texts)
      : isAssigneeName(name) &&
        !fieldOf(kind, name)?.choices &&
        ((value: string) => texts.some((text) => isSameActor(text, value)));
  if (!isSame || !wanted || !isEquality(clause)) return (record) => matches(property(record));
  return (record) => {
    const value = property(record);
    return matches(value) || toList(value).map(toText).some(isSame);
  };
}

function sameId(kind: Kind, texts: string[]): (id: string) => boolean {
  const keys = new Set(texts.map((text) => idKey(kind, text)));
  return (id) => keys.has(idKey(kind, id));
}

/** A link matches by the record that it leads to, or by its text, as it may lead to something that is no record. */
function matchLink(scope: Scope, kind: Kind, link: LinkName, clause: Clause, texts: string[]): RecordTest {
  const { name, operator, value } = clause;
  const byText = matchValues((record) => own(record.fields, name), kind, clause, texts);
  if (/^[<>]/.test(operator) || (operator === '~' && fieldOf(kind, name))) return byText;
  const follow = scope.follow(kind, link);
  if (operator === '~')
    return (record) =>
      byText(record) ||
      [...follow(record).map((to) => `${refOf(to)} ${to.title}`), ...scope.outerRefs(link, record)].some(
        (text) => fold(text).includes(fold(value)),
      );
  if (!value)
    return (record) => byText(record) && !follow(record).length && !scope.outerRefs(link, record).length;
  const isField = fieldOf(kind, name)?.type === 'ref';
  const outer = isField ? [] : [...new Set(texts)].flatMap((text) => scope.linksOut(link, text) ?? []);
  const wanted = new Set(
    [...new Set(texts)].flatMap((text) => {
      const target = attempt(() => findTarget(scope, kind, name, text));
      return target instanceof DocketryError ? [] : keyOf(target);
    }),
  );
  return (record) =>
    byText(record) ||
    outer.some((test) => test(record)) ||
    (wanted.size > 0 && follow(record).some((to) => wanted.has(keyOf(to))));
}

/** The record that the value of a link filter names. A bare id is first looked for in the likeliest kind. */
export function findTarget({ draft }: Scope, kind: Kind, name: string, ref: string): StoredRecord {
  const declared = fieldOf(kind, name)?.kind;
  if (kindInRef(ref)) return findRecord(draft, ref);
  if (declared) return findRecord(draft, ref, loadKind(draft.workspace, declared));
  const near = attempt(() => findRecord(draft, ref, kind));
  return near instanceof DocketryError ? findAnywhere(draft, ref) : near;
}

const found = new WeakMap<Draft, { version: number; byRef: Map<string, StoredRecord | DocketryError> }>();

/** Looking in every kind may open every file, and each kind that is listed would ask again. */
function findAnywhere(draft: Draft, ref: string): StoredRecord {
  const version = draft.touched.length;
  const known = found.get(draft);
  const byRef = known?.version === version ? known.byRef : new Map<string, StoredRecord | DocketryError>();
  const record = byRef.get(ref) ?? attempt(() => findRecord(draft, ref));
  found.set(draft, { version, byRef: byRef.set(ref, record) });
  if (record instanceof DocketryError) throw record;
  return record;
}
