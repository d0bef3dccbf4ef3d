// Where every record stands, worked out once for `status`, `next`, `report` and the rest.

import { Draft } from '../changes/draft.ts';
import type { Role } from '../kinds/schema.ts';
import { Graph } from '../links/graph.ts';
import type { Edge } from '../links/link.ts';
import { dropText, gather } from '../query/gather-records.ts';
import type { StoredRecord } from '../storage/record.ts';
import { refOf } from '../storage/record.ts';
import { today } from '../util/dates.ts';
import type { Warning } from '../util/warning.ts';
import type { Workspace } from '../workspace/workspace.ts';
import {
  type Boxes,
  canEnd,
  countBoxes,
  dateIn,
  isOver,
  obstacleIn,
  ownStanding,
  roleOf,
  type Standing,
} from './standing.ts';

/** What is known of one record. Its links are grouped once, because every view asks about them many times. */
interface Facts {
  ref: string;
  role: Role;
  /** Its standing by its state alone. `standing` also considers its dates and links. */
  own: Standing;
  standing: Standing | undefined;
  boxes: Boxes | undefined;
  /** Undefined until there is a first item, because most records have none. */
  blockers: StoredRecord[] | undefined;
  waiting: StoredRecord[] | undefined;
  parents: StoredRecord[] | undefined;
  parts: StoredRecord[] | undefined;
}

const NOT_PARTS = ['related', 'extends', 'depends_on', 'supersedes'];
const NONE: readonly StoredRecord[] = [];

function added(list: StoredRecord[] | undefined, record: StoredRecord): StoredRecord[] {
  list?.push(record);
  return list ?? [record];
}

export class Survey {
  readonly today = today();
  readonly draft: Draft;
  /** Every record, except those of a kind that is `partOf` another. */
  readonly records: StoredRecord[];
  readonly graph: Graph;
  readonly warnings: Warning[];
  private readonly facts = new Map<StoredRecord, Facts>();

  /** `visit` sees each record before its text is dropped. */
  constructor(source: Workspace | Draft, visit?: (record: StoredRecord) => void) {
    const draft = source instanceof Draft ? source : new Draft(source);
    this.draft = draft;
    const sift = (record: StoredRecord): boolean => {
      this.factsOf(record);
      visit?.(record);
      return dropText(record);
    };
    const { records, warnings } = gather(draft, undefined, { isWanted: () => true, sift });
    this.records = records.filter(({ kind }) => !kind.partOf);
    this.graph = new Graph(draft, records);
    this.warnings = [...warnings, ...this.graph.warnings];
    for (const edge of this.graph.edges) this.sortOut(edge);
  }

  refOf(record: StoredRecord): string {
    return this.factsOf(record).ref;
  }

  roleOf(record: StoredRecord): Role {
    return this.factsOf(record).role;
  }

  boxesOf(record: StoredRecord): Boxes | undefined {
    return this.factsOf(record).boxes;
  }

  standingOf(record: StoredRecord): Standing {
    const facts = this.factsOf(record);
    facts.standing ??= this.workOut(record, facts);
    return facts.standing;
  }

  isOpenWork(record: StoredRecord): boolean {
    const { role, own } = this.factsOf(record);
    return role === 'work' && !isOver(own);
  }

  /** What it depends on and is not finished or decided yet. */
  blockersOf(record: StoredRecord): readonly StoredRecord[] {
    return this.factsOf(record).blockers ?? NONE;
  }

  /** The open work that it blocks. */
  waitingFor(record: StoredRecord): readonly StoredRecord[] {
    return this.factsOf(record).waiting ?? NONE;
  }

  /** What it is a part of: the targets of `implements`, and of ref fields such as an action's project. */
  parentsOf(record: StoredRecord): readonly StoredRecord[] {
    return this.factsOf(record).parents ?? NONE;
  }

  partsOf(record: StoredRecord): readonly StoredRecord[] {
    return this.factsOf(record).parts ?? NONE;
  }

  /** Blocked by its state or its text, which finishing other records will not change. */
  isBlockedInItself(record: StoredRecord): boolean {
    return this.factsOf(record).own === 'blocked' || obstacleIn(record) !== undefined;
  }

  private factsOf(record: StoredRecord): Facts {
    let facts = this.facts.get(record);
    if (!facts) {
      const role = roleOf(record);
      const own = ownStanding(record, role);
      facts = {
        ref: refOf(record),
        role,
        own,
        standing: undefined,
        boxes: countBoxes(record),
        blockers: undefined,
        waiting: undefined,
        parents: undefined,
        parts: undefined,
      };
      this.facts.set(record, facts);
    }
    return facts;
  }

  private sortOut({ from, type, to }: Edge): void {
    const source = this.factsOf(from);
    const target = this.factsOf(to);
    // A record with no state has only the link to say that it no longer holds.
    if (type === 'supersedes' && to.state === null && source.own !== 'dropped') target.own = 'dropped';
    if (!NOT_PARTS.includes(type)) {
      source.parents = added(source.parents, to);
      target.parts = added(target.parts, from);
    }
    if (type !== 'depends_on' || isOver(target.own) || !canEnd(to, target.role)) return;
    source.blockers = added(source.blockers, to);
    if (this.isOpenWork(from)) target.waiting = added(target.waiting, from);
  }

  private workOut(record: StoredRecord, { own, blockers, parents }: Facts): Standing {
    if (own !== 'open' && own !== 'active') return own;
    if ((dateIn(record, 'defer') ?? '') > this.today) return 'parked';
    if (blockers || obstacleIn(record)) return 'blocked';
    if (!parents) return own;
    const open = parents.filter((parent) => this.isOpenWork(parent));
    if (open.some((parent) => this.factsOf(parent).own === 'parked')) return 'parked';
    return open.some((parent) => this.isHeldUp(parent)) ? 'blocked' : own;
  }

  /** Whether a parent blocks its parts. It does not if all that it waits for is its own parts. */
  private isHeldUp(parent: StoredRecord): boolean {
    return (
      this.isBlockedInItself(parent) ||
      this.blockersOf(parent).some((blocker) => !this.parentsOf(blocker).includes(parent))
    );
  }
}
