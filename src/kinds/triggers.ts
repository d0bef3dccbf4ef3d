// What can be told from a kind's rules and effects without running them.

import { parseQuery } from '../syntax/condition.ts';
import { own, toList } from '../util/value.ts';
import { type Field, fieldOf, type Kind, type KindRule } from './kind.ts';
import { RULE_NAMES, SAME_TEXT, SIMILAR_TITLE, type Trigger } from './schema.ts';

/** A rule that names no change must always hold, and `check` tests it. */
export const isAlways = ({ on, entering, changing }: Trigger): boolean => !on && !entering && !changing;

export const watches = (trigger: Trigger, name: string): boolean => toList(trigger.changing).includes(name);

export const nameOfRule = (rule: KindRule): string => rule.name ?? 'kind-rule';

export function severityOf(kind: Kind, rule: KindRule): 'error' | 'warning' | 'off' {
  return own(kind.check?.rules ?? {}, nameOfRule(rule)) ?? (rule.warn === undefined ? 'error' : 'warning');
}

/** Every kind's rule against starting or finishing a record before what it depends on. */
export const OPEN_DEPENDENCIES = 'open-dependencies';

export const STALE_VIEW = 'stale-view';
export const BROKEN_VIEW = 'broken-view';

/** Whether two entries without an id may have the same words. */
export const mayRepeat = (kind: Kind): boolean => kind.check?.rules?.[SAME_TEXT] === 'off';

/** The names that may be given a severity. */
export const ruleNamesOf = (kind: Kind): string[] => [
  ...new Set([
    ...RULE_NAMES,
    SAME_TEXT,
    SIMILAR_TITLE,
    OPEN_DEPENDENCIES,
    STALE_VIEW,
    BROKEN_VIEW,
    ...kind.rules.map(nameOfRule),
  ]),
];

/** Whether creating a record may change or remove what is there, and not only add to it. */
export function changesOthersOnCreate(kind: Kind): boolean {
  const mayFire = ({ on = 'create', entering, changing }: Trigger): boolean =>
    toList(on).includes('create') &&
    (!entering || kind.start !== undefined) &&
    (!changing || toList(changing).some((name) => fieldOf(kind, name)));
  return kind.effects.some((effect) => effect.each && !effect.listUnder && mayFire(effect));
}

/** The field that a rule follows or tests, if it has one. */
export const fieldOfRule = (kind: Kind, rule: KindRule): Field | undefined =>
  fieldOf(kind, parseQuery(rule.none ?? rule.some ?? '').link?.name ?? rule.require?.[0]?.name ?? '');

/**
 * Whether the field says how often a record recurs. It is left out of an entry's id and of a list's columns, so that
 * neither changes when a kind begins to recur.
 */
export const recursBy = ({ effects }: Kind, name: string): boolean =>
  effects.some(({ repeat }) => repeat === name);
