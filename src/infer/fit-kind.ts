// Tries an inferred kind on its folder with the real reader and the real checks, and loosens it until it fits.

import { posix } from 'node:path';
import { Draft } from '../changes/draft.ts';
import { rulesFor } from '../checks/index.ts';
import { inDir, type Kind } from '../kinds/kind.ts';
import { isHousekeeping } from '../kinds/places/numbered-name.ts';
import type { KindSpec } from '../kinds/schema.ts';
import { Collection } from '../storage/collection.ts';
import { fileMatcher } from '../storage/match-file.ts';
import type { StoredRecord } from '../storage/record.ts';
import { isBlank, own } from '../util/value.ts';
import { literal } from '../util/words.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Layout, SkippedFile } from './folder/layout.ts';

/** The rules that leave out the skipped files, each as wide as it can be without leaving out a record. */
export function ignoreRules(kind: Kind, { records, skipped }: Layout): string[] {
  const match = fileMatcher(kind);
  const names = new Set(records.map(({ path }) => posix.basename(path)));
  const folders = new Set(records.flatMap(({ path }) => foldersAbove(path)));
  // A README that is added later must not become a record.
  const rules = [{ path: 'README.md' }, ...skipped].flatMap(({ path }) => {
    const name = posix.basename(path);
    if (!match(inDir(kind, path)) && isHousekeeping(name) && !/\d/.test(posix.dirname(path))) return [];
    const folder = foldersAbove(path).find((one) => !folders.has(one));
    if (folder) return `/^${literal(folder)}//`;
    const language = /(\.[a-z]{2}(?:-\w+)?\.\w+)$/.exec(name)?.[1];
    if (language && ![...names].some((other) => other.endsWith(language))) return `*${language}`;
    return names.has(name) || name.includes('*') ? `/^${literal(path)}$/` : name;
  });
  return [...new Set(rules)];
}

const foldersAbove = (path: string): string[] =>
  path.split('/').flatMap((_name, depth, names) => (depth ? names.slice(0, depth).join('/') : []));

export interface Trial {
  count: number;
  /** How many records are in each state. */
  states: Map<string, number>;
  /** The files that were taken for records, and cannot be read. */
  unread: SkippedFile[];
}

/** The rules that, if records break them, only show that the folder has other habits. */
const HABITS = ['path-mismatch', 'unknown-state'];

/** Reads the folder as this kind, and changes `spec` so that `check` finds no error in what is only a habit. */
export function fitKind(workspace: Workspace, kind: Kind, spec: KindSpec, { records }: Layout): Trial {
  const draft = new Draft(workspace);
  const collection = new Collection(draft, kind);
  const severities = spec.check?.rules ?? {};
  const checks = rulesFor(kind)
    .filter(
      ([name, { severity }]) =>
        !['missing-field', 'unclosed-block'].includes(name) && (own(severities, name) ?? severity) !== 'off',
    )
    .map(([name, rule]) => ({ name, severity: rule.severity, check: rule.prepare(draft, kind) }));
  const trial: Trial = { count: 0, states: new Map(), unread: [] };
  let duplicates = 0;
  const visit = (record: StoredRecord): boolean => {
    trial.count++;
    if (record.state) trial.states.set(record.state, (trial.states.get(record.state) ?? 0) + 1);
    for (const [name, field] of Object.entries(spec.fields ?? {}))
      if (
        field.required &&
        field.in !== 'none' &&
        (isBlank(record.fields[name]) || record.inferred?.includes(name))
      )
        field.required = undefined;
    for (const { name, severity, check } of checks) {
      if (name in severities || !check?.(record).length) continue;
      if (name === 'duplicate') duplicates++;
      else if (HABITS.includes(name)) severities[name] = 'off';
      else if (severity === 'error') severities[name] = 'warning';
    }
    return false;
  };
  collection.records(visit);
  trial.unread = collection.warnings().map(({ path, message }) => ({ path, reason: message }));
  for (const path of records.map((unit) => inDir(kind, unit.path)))
    if (!collection.file(path)) trial.unread.push({ path, reason: "Its name fits none of the kind's paths" });
  // A number that is used twice is a fault. Where that is common, numbers do not name the records.
  if (duplicates > Math.max(4, 0.15 * trial.count)) severities.duplicate = 'off';
  return trial;
}
