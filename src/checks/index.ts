import type { RuleName } from '../kinds/schema.ts';
import * as body from './body.ts';
import * as fields from './fields.ts';
import * as placement from './placement.ts';
import * as relations from './relations.ts';
import type { Rule } from './rule.ts';
import { STYLE_RULES } from './style.ts';

export const RULES: Record<RuleName, Rule> = {
  'unquoted-value': fields.unquotedValue,
  'missing-field': fields.missingField,
  'invalid-field': fields.invalidField,
  'unknown-state': fields.unknownState,
  'path-mismatch': placement.pathMismatch,
  'state-mismatch': placement.stateMismatch,
  'stale-mirror': placement.staleMirror,
  duplicate: relations.duplicate,
  'dangling-ref': relations.danglingRef,
  'needs-open': relations.needsOpen,
  'missing-section': body.missingSection,
  'broken-link': body.brokenLink,
  'unclosed-block': body.unclosedBlock,
  'file-name': body.fileName,
  ...STYLE_RULES,
};
