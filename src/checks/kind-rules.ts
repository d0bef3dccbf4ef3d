import { named } from '../engine/finalize-records.ts';
import { asSentence, prepareRule } from '../engine/rules/breaches.ts';
import { prepareCondition } from '../engine/rules/conditions.ts';
import type { RecordChange } from '../engine/rules/record-change.ts';
import type { Kind, KindRule } from '../kinds/kind.ts';
import { fieldOf } from '../kinds/kind.ts';
import { severityOf } from '../kinds/triggers.ts';
import { parseCondition, parseQuery } from '../syntax/condition.ts';
import type { Rule } from './rule.ts';
import { lineOfField } from './rule.ts';

/** A rule of kind.yaml that must always hold, as a rule of `check`. */
export function toCheck(kind: Kind, rule: KindRule): Rule {
  // The finding points at the field that the rule follows or tests.
  const field = fieldOf(
    kind,
    parseQuery(rule.none ?? rule.some ?? '').link?.name ?? parseCondition(rule.require ?? '')[0]?.name ?? '',
  );
  return {
    severity: severityOf(kind, rule),
    prepare(draft) {
      const findUnmet = prepareCondition(draft, rule.when);
      const test = prepareRule(draft, kind, rule);
      return (record) => {
        const change: RecordChange = { event: 'check', record, changed: [] };
        return (findUnmet(change) ? [] : test(change)).map(({ message, obstacles }) => ({
          line: field && lineOfField(record, field),
          message: asSentence(message) + (obstacles.length ? `: ${named(obstacles)}` : ''),
        }));
      };
    },
  };
}
