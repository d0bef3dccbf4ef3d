// Testing one rule, and wording how it is broken.

import type { Draft } from '../../changes/draft.ts';
import { fieldOf, type Kind, type KindRule } from '../../kinds/kind.ts';
import { isAlways, severityOf } from '../../kinds/triggers.ts';
import type { StoredRecord } from '../../storage/record.ts';
import type { Clause } from '../../syntax/condition.ts';
import { itemsOf, splitSide } from '../../syntax/condition.ts';
import { fill } from '../../templates/compile.ts';
import { isBlank } from '../../util/value.ts';
import { capitalize, counted } from '../../util/words.ts';
import { prepareCondition, prepareQuery } from './conditions.ts';
import type { RecordChange } from './record-change.ts';
import { valuesOf } from './record-change.ts';

export interface Breach {
  message: string;
  /** The records that should not be there, unless the message names them itself. */
  obstacles: StoredRecord[];
  /** Whether the rule has no message, so that this one only says what was tested. */
  isDefault: boolean;
  /** The record's own field that `require` asks for, if it is empty. */
  field?: string | undefined;
}

/** Gives a function that tests the rule on a change for which it fires. A rule with nothing to test is broken by firing. */
export function prepareRule(draft: Draft, kind: Kind, rule: KindRule): (change: RecordChange) => Breach[] {
  const isStrict = !isAlways(rule) && severityOf(kind, rule) === 'error';
  const findUnmet = prepareCondition(draft, rule.require);
  const [findNone, findSome] = [rule.none, rule.some].map(
    (query) => query && prepareQuery(draft, kind, query, isStrict),
  );
  const text = rule.refuse ?? rule.warn;
  return (change) => {
    const breach = (fallback: string, obstacles: StoredRecord[] = [], other?: StoredRecord): Breach => ({
      message: text?.includes('{{')
        ? fill(kind, text, valuesOf(draft, change, other)).trim()
        : text?.trim() || fallback,
      obstacles,
      isDefault: !text,
    });
    // A template may decide for itself that it has nothing to say.
    if (isMessageOnly(rule)) return [breach('')].filter(({ message }) => message);
    const unmet = findUnmet(change);
    const isEmpty =
      unmet &&
      (unmet.name === 'note'
        ? !change.note
        : fieldOf(kind, unmet.name) && isBlank(change.record.fields[unmet.name]));
    if (unmet) return [{ ...breach(describeClause(unmet)), field: isEmpty ? unmet.name : undefined }];
    const found = findNone ? findNone(change) : [];
    if (found.length && text?.includes('other.')) return found.map((other) => breach('', [], other));
    if (found.length) return [breach(`it has ${describeRecords(found, rule.none ?? '')}`, found)];
    return findSome && !findSome(change).length ? [breach(`nothing matches '${rule.some}'`)] : [];
  };
}

export const isMessageOnly = ({ require, none, some }: KindRule): boolean =>
  !require?.length && !none && !some;

const VERBS: Record<string, string> = {
  '=': 'must be',
  '!=': 'must not be',
  '~': 'must contain',
  '<': 'must be below',
  '<=': 'must be at most',
  '>': 'must be above',
  '>=': 'must be at least',
};

function describeClause(clause: Clause): string {
  const { name, operator, value } = clause;
  const subject = splitSide(name).name;
  if (!value) return `${subject} must ${operator === '=' ? 'be empty' : 'have a value'}`;
  return `${subject === 'is' ? 'it' : subject} ${VERBS[operator]} ${itemsOf(clause).join(' or ')}`;
}

function describeRecords(records: StoredRecord[], query: string): string {
  const [kind, ...others] = new Set(records.map((record) => record.kind.name));
  const noun = others.length ? 'record' : kind;
  return counted(records.length, `${/\bis=open\b/.test(query) ? 'open' : 'matching'} ${noun}`);
}

/** With a capital, unless it starts with a ref or a path. */
export const asSentence = (message: string): string =>
  /^\S*[:/.]\S/.test(message) ? message : capitalize(message);
