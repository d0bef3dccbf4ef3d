// Joins the repairs after a merge to the findings of `check`. git is asked only where a finding points to a merge.

import { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { loadKinds } from '../../kinds/catalog.ts';
import { CONFLICT_MESSAGE } from '../../syntax/merge-conflict.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { NOTES_FILE } from '../renumberings.ts';
import type { Repair } from './mend-references.ts';
import { repairMerge } from './repair.ts';

/** A conflict in a file with views is reported as a broken view, so the rule's name does not tell. */
const isConflict = ({ message }: Repair): boolean => message === CONFLICT_MESSAGE;
const mayBeFromMerge = ({ rule }: Repair): boolean => rule === 'duplicate';

const keyOf = (one: Repair): string => (isConflict(one) ? one.path : `${one.path}:${one.line} ${one.rule}`);

const RESOLVED = "Its merge conflict is resolved, with both sides' changes kept";

/** The repair is made already, or would be by `check --fix`. */
const done = (): void => {};

/** Repairs what a merge has left, and gives the findings that this has mended. `found` is what `check` found before. */
export function fixMerge(draft: Draft, found: readonly Found[], only: string | undefined): Found[] {
  const repairs = repair(draft, found, only);
  const said = new Map(repairs.map((one) => [keyOf(one), isConflict(one) ? RESOLVED : one.message]));
  return withRepairs(found, repairs)
    .filter(({ fix }) => fix === done)
    .map((one) => ({ ...one, message: said.get(keyOf(one)) ?? one.message }));
}

/** Marks the findings that `fixMerge` would mend, and adds those that only it can see. */
export function withMergeFindings(workspace: Workspace, found: Found[], only: string | undefined): Found[] {
  const draft = new Draft(workspace);
  const repairs = repair(draft, found, only);
  // Nothing is written, so a file that the repair would rename still has its name.
  const origins = new Map([...draft.moves].map(([from, to]) => [to, from]));
  return withRepairs(
    found,
    repairs.map((one) => ({ ...one, path: origins.get(one.path) ?? one.path })),
  );
}

function repair(draft: Draft, found: readonly Found[], only: string | undefined): Repair[] {
  const inConflict = [...new Set(found.filter(isConflict).map(({ path }) => path))];
  if (!inConflict.length && !found.some(mayBeFromMerge) && !draft.exists(NOTES_FILE)) return [];
  const { kinds } = loadKinds(draft.workspace, only ? [only] : undefined);
  return repairMerge(draft, kinds, inConflict);
}

function withRepairs(found: readonly Found[], repairs: readonly Repair[]): Found[] {
  const repaired = new Set(repairs.map(keyOf));
  const inConflict = new Set(found.filter(isConflict).map(keyOf));
  // The others have a finding already, and a file in conflict has that one finding alone.
  const isShown = (repair: Repair): boolean => !mayBeFromMerge(repair) && !inConflict.has(repair.path);
  return [
    ...found.map((finding) => (repaired.has(keyOf(finding)) ? { ...finding, fix: done } : finding)),
    ...repairs.filter(isShown).map((one): Found => ({ ...one, severity: 'warning', fix: done })),
  ];
}
