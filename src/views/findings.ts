import type { Finding } from '../api/read/check-records.ts';
import { counted } from '../util/words.ts';
import { dim, green, red, yellow } from './style.ts';

export function findingLine({ path, line, severity, message, rule, fixable }: Finding): string {
  return `${path}:${line}: ${(severity === 'error' ? red : yellow)(severity)}: ${message} ${dim(`[${rule}${fixable ? ', fixable' : ''}]`)}`;
}

export function findingsSummary(findings: readonly Finding[]): string {
  if (!findings.length) return green('No problems found.');
  const errors = findings.filter((finding) => finding.severity === 'error').length;
  const fixable = findings.filter((finding) => finding.fixable).length;
  return `${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}${fixable ? `; check --fix mends ${fixable}` : ''}.`;
}
