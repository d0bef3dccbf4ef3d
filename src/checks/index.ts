// The rules of `check`, by name.

import { named } from '../engine/finalize-records.ts';
import { asSentence, prepareRule } from '../engine/rules/breaches.ts';
import { prepareCondition } from '../engine/rules/conditions.ts';
import type { RecordChange } from '../engine/rules/record-change.ts';
import type { Kind, KindRule } from '../kinds/kind.ts';
import type { RuleName } from '../kinds/schema.ts';
import { RULE_NAMES } from '../kinds/schema.ts';
import { fieldOfRule, isAlways, nameOfRule, severityOf } from '../kinds/triggers.ts';
import type { StyleCheck } from '../syntax/markdown/style.ts';
import { STYLE_CHECKS } from '../syntax/markdown/style.ts';
import * as body from './body.ts';
import * as fields from './fields.ts';
import * as placement from './placement.ts';
import * as relations from './relations.ts';
import type { Rule } from './rule.ts';
import { documentOf, lineOfField } from './rule.ts';
import { missingSection } from './sections.ts';

const styleRule = (check: StyleCheck): Rule => ({
  severity: 'off',
  prepare: () => (record) => {
    const document = documentOf(record);
    return document ? check(document) : [];
  },
});

const STYLE_RULES = Object.fromEntries(
  Object.entries(STYLE_CHECKS).map(([name, check]) => [name, styleRule(check)]),
) as Record<keyof typeof STYLE_CHECKS, Rule>;

const RULES: Record<RuleName, Rule> = {
  'unquoted-value': fields.unquotedValue,
  'missing-field': fields.missingField,
  'invalid-field': fields.invalidField,
  'unknown-state': fields.unknownState,
  'path-mismatch': placement.pathMismatch,
  'state-mismatch': placement.stateMismatch,
  'stale-mirror': placement.staleMirror,
  duplicate: relations.duplicate,
  'dangling-ref': relations.danglingRef,
  'claimed-twice': relations.claimedTwice,
  'missing-section': missingSection,
  'broken-link': body.brokenLink,
  'unclosed-block': body.unclosedBlock,
  'file-name': body.fileName,
  ...STYLE_RULES,
};

/** What `check` tests on a kind's records, by name: the general rules, then the kind's own. */
export function rulesFor(kind: Kind): [string, Rule][] {
  return [
    ...RULE_NAMES.map((name): [string, Rule] => [name, RULES[name]]),
    ...kind.rules.filter(isAlways).map((rule): [string, Rule] => [nameOfRule(rule), toCheck(kind, rule)]),
  ];
}

/** A rule of kind.yaml that must always hold, as a rule of `check`. */
function toCheck(kind: Kind, rule: KindRule): Rule {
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
