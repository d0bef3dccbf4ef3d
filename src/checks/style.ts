import type { StyleCheck } from '../syntax/markdown/style.ts';
import { STYLE_CHECKS } from '../syntax/markdown/style.ts';
import { documentOf, type Rule } from './rule.ts';

const styleRule = (check: StyleCheck): Rule => ({
  severity: 'off',
  prepare: () => (record) => {
    const document = documentOf(record);
    return document ? check(document) : [];
  },
});

export const STYLE_RULES = Object.fromEntries(
  Object.entries(STYLE_CHECKS).map(([name, check]) => [name, styleRule(check)]),
) as Record<keyof typeof STYLE_CHECKS, Rule>;
