// Who holds a record. A stored claim is judged by the record as the claimant's own worktree has it, so moving the record
// back, reassigning it or undoing the claim frees it, whichever tool does so.

import { isSameActor } from '../../changes/actor.ts';
import { type KeptClaim, readClaims } from '../../changes/claim-store.ts';
import { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { stateOf } from '../../kinds/kind.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isClosed, refOf, type StoredRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { groupBy, toList, toText } from '../../util/value.ts';
import { realPath } from '../../workspace/confine.ts';
import { isFolder } from '../../workspace/disk.ts';
import { locateWorkspace } from '../../workspace/locate.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isStarted } from '../own-standing.ts';
import { assigneeField, assigneesOf } from './assignees.ts';

export interface Hold {
  /** The first is the one to name. There are several only where the record is assigned to several. */
  actors: string[];
  /** Undefined where only the record shows the claim, as one from another clone does: it is started and assigned. */
  stored?: KeptClaim | undefined;
  /** Set if the claim was made in another worktree. Its `workspace` is undefined once that is gone. */
  elsewhere?:
    | { root: string; workspace: Workspace | undefined; record: StoredRecord | undefined }
    | undefined;
}

/** The claim that a record shows by itself, in any clone: it is started and assigned. */
export function holdShownBy(record: StoredRecord): Hold | undefined {
  const actors = isStarted(record) ? assigneesOf(record) : [];
  return actors.length ? { actors } : undefined;
}

export const isHeldBy = (hold: Hold, actor: string): boolean =>
  hold.actors.some((one) => isSameActor(one, actor));

export class Holders {
  readonly claims: KeptClaim[];
  readonly root: string;
  private readonly workspace: Workspace;
  private readonly byRef: Map<string, KeptClaim[]>;
  private readonly byTitle: Map<string, KeptClaim[]>;
  private readonly drafts = new Map<string, Draft | undefined>();

  constructor(workspace: Workspace, claims = readClaims(workspace)) {
    this.workspace = workspace;
    this.root = realPath(workspace.root);
    this.claims = claims;
    this.byRef = groupBy(this.claims, ({ ref }) => ref);
    this.byTitle = groupBy(this.claims, titleKey);
  }

  /** The newest stored claim on a record, whether or not it still holds. */
  storedFor(record: StoredRecord): KeptClaim | undefined {
    if (!this.claims.length) return undefined;
    const [ref, { title }] = [refOf(record), record];
    // Two worktrees may each have given the same number to a new record of their own.
    const isSameRecord = (claim: KeptClaim): boolean =>
      claim.root === this.root || claim.title === title || this.recordAt(claim.root, claim)?.title === title;
    // An id that is a hash of an entry's values changes with them, and a renumbered record has a new one too.
    const hasNewRef = (claim: KeptClaim): boolean => {
      const current = this.recordAt(this.root, claim);
      return current !== undefined && refOf(current) === ref;
    };
    return (
      this.byRef.get(ref)?.find(isSameRecord) ?? this.byTitle.get(titleKey({ ref, title }))?.find(hasNewRef)
    );
  }

  holdOn(record: StoredRecord): Hold | undefined {
    if (isClosed(record)) return undefined;
    const stored = this.storedFor(record);
    return (stored && this.judge(stored, record)) || holdShownBy(record);
  }

  /** The claimed record as a worktree has it. */
  recordAt(root: string, { ref, title }: KeptClaim): StoredRecord | undefined {
    const draft = this.draftAt(root);
    const kind = draft && attempt(() => loadKind(draft.workspace, kindOf(ref)));
    if (!kind || kind instanceof DocketryError) return undefined;
    const collection = collectionOf(draft, kind);
    const records = collection.records();
    const exact = records.find((record) => refOf(record) === ref);
    if (exact) return exact;
    const namesakes = records.filter((record) => record.title === title && !this.byRef.has(refOf(record)));
    const open = namesakes.filter((record) => !isClosed(record));
    return [namesakes, open].find((found) => found.length === 1)?.[0];
  }

  private judge(stored: KeptClaim, here: StoredRecord): Hold | undefined {
    const { root, actor, movedFrom, replaced } = stored;
    const record = root === this.root ? here : this.recordAt(root, stored);
    const elsewhere =
      root === this.root ? undefined : { root, workspace: this.draftAt(root)?.workspace, record };
    // Work that is finished there, and not merged yet, must not be done again here.
    if (!record || isClosed(record)) return { actors: [actor], stored, elsewhere };
    if (movedFrom !== undefined && !stateOf(record.kind, record.state)?.means) return undefined;
    if (movedFrom === record.state) return undefined;
    const assignees = assigneesOf(record);
    const field = assigneeField(record)?.name ?? '';
    if (!Object.hasOwn(replaced, field)) return { actors: [actor], stored, elsewhere };
    if (assignees.some((name) => isSameActor(name, actor))) {
      // A name that has come since, as by a merge with another clone's claim, holds it too.
      const known = [actor, ...toList(replaced[field]).map(toText)];
      const later = assignees.filter((name) => !known.some((one) => isSameActor(one, name)));
      return { actors: [actor, ...later], stored, elsewhere };
    }
    return isStarted(record) && assignees.length ? { actors: assignees, stored, elsewhere } : undefined;
  }

  private draftAt(root: string): Draft | undefined {
    if (!this.drafts.has(root)) {
      const workspace = root === this.root ? this.workspace : openWorktree(root, this.workspace);
      this.drafts.set(root, workspace && new Draft(workspace));
    }
    return this.drafts.get(root);
  }
}

/** For a view, which still has the records' own word where the stored claims cannot be read. */
export function holdersToShow(workspace: Workspace): Holders {
  const claims = attempt(() => readClaims(workspace));
  return new Holders(workspace, claims instanceof DocketryError ? [] : claims);
}

const kindOf = (ref: string): string => ref.slice(0, ref.indexOf(':'));
const titleKey = ({ ref, title }: Pick<KeptClaim, 'ref' | 'title'>): string => `${kindOf(ref)}\n${title}`;

function openWorktree(root: string, { allowed, areas }: Workspace): Workspace | undefined {
  const workspace = isFolder(root) ? attempt(() => locateWorkspace({ root, allow: allowed })) : undefined;
  // The areas may come from a settings file outside the repository.
  return !workspace || workspace instanceof DocketryError ? undefined : { ...workspace, areas };
}
