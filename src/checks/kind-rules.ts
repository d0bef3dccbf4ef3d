import { named } from '../engine/finalize-records.ts';
import { asSentence, prepareRule } from '../engine/rules/breaches.ts';
import { prepareCondition } from '../engine/rules/conditions.ts';
import type { RecordChange } from '../engine/rules/record-change.ts';
import type { Kind, KindRule } from '../kinds/kind.ts';
import { fieldOfRule, severityOf } from '../kinds/triggers.ts';
import type { Rule } from './rule.ts';
import { lineOfField } from './rule.ts';

/** A rule of kind.yaml that must always hold, as a rule of `check`. */
export function toCheck(kind: Kind, rule: KindRule): Rule {
  const field = fieldOfRule(kind, rule);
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
