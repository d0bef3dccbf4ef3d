// Who holds a record. A stored claim is judged by the record as the claimant's own worktree has it, so moving the record
// back, reassigning it or undoing the claim frees it, whichever tool does so.

import { isSameActor } from '../../changes/actor.ts';
import { type KeptClaim, readClaims } from '../../changes/claim-store.ts';
import { stateOf } from '../../kinds/kind.ts';
import { isClosed, type StoredRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { toList, toText } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isStarted } from '../own-standing.ts';
import { assigneeField, assigneesOf } from './assignees.ts';
import { ClaimedRecords } from './claimed-records.ts';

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

export class Holders extends ClaimedRecords {
  holdOn(record: StoredRecord): Hold | undefined {
    if (isClosed(record)) return undefined;
    const stored = this.storedFor(record);
    return (stored && this.judge(stored, record)) || holdShownBy(record);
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
}

/** For a view, which still has the records' own word where the stored claims cannot be read. */
export function holdersToShow(workspace: Workspace): Holders {
  const claims = attempt(() => readClaims(workspace));
  return new Holders(workspace, claims instanceof DocketryError ? [] : claims);
}
