import type { Kind } from '../kinds/kind.ts';
import type { RuleName } from '../kinds/schema.ts';
import { RULE_NAMES } from '../kinds/schema.ts';
import { isAlways, nameOfRule } from '../kinds/triggers.ts';
import * as body from './body.ts';
import * as fields from './fields.ts';
import { toCheck } from './kind-rules.ts';
import * as placement from './placement.ts';
import * as relations from './relations.ts';
import type { Rule } from './rule.ts';
import { STYLE_RULES } from './style.ts';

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
  'missing-section': body.missingSection,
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
