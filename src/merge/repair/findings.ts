// Joins the repairs after a merge to the findings of `check`. git is asked only where a finding points to a merge.

import { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { NOTES_FILE } from '../renumberings.ts';
import { type Repair, repairMerge } from './repair.ts';

const RULES = ['merge-conflict', 'duplicate'];

/** The repair is made already, or would be by `check --fix`. */
const done = (): void => {};

/** Repairs what a merge has left, and gives the findings that this has mended. `found` is what `check` found before. */
export function fixMerge(draft: Draft, found: readonly Found[], only: string | undefined): Found[] {
  return withRepairs(found, repair(draft, found, only)).filter(({ fix }) => fix === done);
}

/** Marks the findings that `fixMerge` would mend, and adds those that only it can see. */
export function withMergeFindings(workspace: Workspace, found: Found[], only: string | undefined): Found[] {
  return withRepairs(found, repair(new Draft(workspace), found, only));
}

function repair(draft: Draft, found: readonly Found[], only: string | undefined): Repair[] {
  const signs = found.filter(({ rule }) => RULES.includes(rule));
  if (!signs.length && !draft.exists(NOTES_FILE)) return [];
  const { kinds } = loadKinds(draft.workspace, only ? [only] : undefined);
  const inConflict = signs.flatMap(({ rule, path }) => (rule === 'merge-conflict' ? path : []));
  return repairMerge(draft, kinds, inConflict);
}

function withRepairs(found: readonly Found[], repairs: readonly Repair[]): Found[] {
  const isRepaired = ({ rule, path, line }: Found): boolean =>
    repairs.some(
      (one) => one.rule === rule && one.path === path && (rule !== 'duplicate' || one.line === line),
    );
  // A file in conflict has that one finding alone.
  const isShown = ({ rule, path }: Repair): boolean =>
    !RULES.includes(rule) && !found.some((one) => one.rule === 'merge-conflict' && one.path === path);
  return [
    ...found.map((finding) => (isRepaired(finding) ? { ...finding, fix: done } : finding)),
    ...repairs.filter(isShown).map((one): Found => ({ ...one, severity: 'warning', fix: done })),
  ];
}
