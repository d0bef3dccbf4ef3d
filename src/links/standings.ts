// Where records stand once their dates and links are considered. Filters, guards and every overview ask here.

import type { Draft } from '../changes/draft.ts';
import type { Role } from '../kinds/schema.ts';
import { canEnd, isOver, isSplittable, roleOf, type Standing } from '../kinds/standing.ts';
import { boxesOf, dateIn, obstacleIn, ownStanding } from '../query/own-standing.ts';
import { isClosed, keyOf, type StoredRecord } from '../storage/record.ts';
import { type Boxes, describeBoxes } from '../syntax/markdown/checkboxes.ts';
import { today } from '../util/dates.ts';
import { type Graph, graphOf } from './graph.ts';

/** What is known of one record. Its links are grouped once, because every view asks about them many times. */
interface Facts {
  role: Role;
  /** Its standing by its state alone. `standing` also considers its dates and links. */
  own: Standing;
  standing: Standing | undefined;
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

export class Standings {
  readonly today = today();
  readonly graph: Graph;
  private readonly facts = new Map<StoredRecord, Facts>();
  /** The figures of the specs that have been split. */
  private readonly sums = new Map<StoredRecord, Boxes>();
  private byKey: Map<string, StoredRecord> | undefined;
  private readonly ownBoxes: typeof boxesOf;

  /** `ownBoxes` is for records that have let their text go. */
  constructor(graph: Graph, ownBoxes = boxesOf) {
    this.graph = graph;
    this.ownBoxes = ownBoxes;
    for (const { from, type, to } of graph.edges) {
      const [source, target] = [this.factsOf(from), this.factsOf(to)];
      // A record with no state has only the link to say that it no longer holds.
      if (type === 'supersedes' && to.state === null && source.own !== 'dropped') target.own = 'dropped';
      if (NOT_PARTS.includes(type)) continue;
      source.parents = added(source.parents, to);
      target.parts = added(target.parts, from);
    }
    for (const record of this.facts.keys()) this.followParts(record);
    for (const { from, type, to } of graph.edges) {
      if (type !== 'depends_on' || !this.isPending(to)) continue;
      const [source, target] = [this.factsOf(from), this.factsOf(to)];
      source.blockers = added(source.blockers, to);
      if (this.isOpenWork(from)) target.waiting = added(target.waiting, from);
    }
  }

  /** The graph's own reading of a record, which is the one that the other members know the links of. */
  find(record: StoredRecord): StoredRecord {
    this.byKey ??= new Map(
      this.graph.edges.flatMap(({ from, to }) => [from, to]).map((one) => [keyOf(one), one]),
    );
    return (this.byKey.size && this.byKey.get(keyOf(record))) || record;
  }

  roleOf(record: StoredRecord): Role {
    return this.factsOf(record).role;
  }

  boxesOf(record: StoredRecord): Boxes | undefined {
    return this.sums.get(record) ?? this.ownBoxes(record);
  }

  standingOf(record: StoredRecord): Standing {
    const facts = this.factsOf(record);
    facts.standing ??= this.workOut(record, facts);
    return facts.standing;
  }

  /** For another reading of a record, such as a rule's preview of it, whose state and dependencies may differ. */
  standingWith(record: StoredRecord, dependencies: readonly StoredRecord[]): Standing {
    const known = this.factsOf(this.find(record));
    const blockers = dependencies.filter((other) => this.isPending(this.find(other)));
    const own = record.state === null ? known.own : ownStanding(record);
    return this.workOut(record, { ...known, own, blockers: blockers.length ? blockers : undefined });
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

  /** How many of its parts are finished. Those that were dropped, or can never be finished, do not count. */
  partsDone(record: StoredRecord): { done: number; total: number } {
    const parts = this.liveParts(record);
    return { done: parts.filter((part) => isOver(this.factsOf(part).own)).length, total: parts.length };
  }

  isSplit(record: StoredRecord): boolean {
    return this.sums.has(record);
  }

  /** Blocked by its state or its text, which finishing other records will not change. */
  isBlockedInItself(record: StoredRecord): boolean {
    return this.factsOf(record).own === 'blocked' || obstacleIn(record) !== undefined;
  }

  private liveParts(record: StoredRecord): StoredRecord[] {
    return this.partsOf(record).filter((part) => canEnd(part) && this.factsOf(part).own !== 'dropped');
  }

  private isPending(record: StoredRecord): boolean {
    const { own, role } = this.factsOf(record);
    return !isOver(own) && canEnd(record, role);
  }

  private factsOf(record: StoredRecord): Facts {
    let facts = this.facts.get(record);
    if (!facts) {
      facts = {
        role: roleOf(record),
        own: ownStanding(record),
        standing: undefined,
        blockers: undefined,
        waiting: undefined,
        parents: undefined,
        parts: undefined,
      };
      this.facts.set(record, facts);
    }
    return facts;
  }

  /** Once a spec is split, its state and figure are its parts', unless someone has ticked all of its own boxes. */
  private followParts(record: StoredRecord): void {
    const facts = this.factsOf(record);
    if (!facts.parts || facts.role !== 'spec' || this.sums.has(record)) return;
    const parts = this.liveParts(record);
    if (!parts.length || (isSplittable(record) && facts.own === 'done')) return;
    const sum = { ticked: 0, total: 0 };
    this.sums.set(record, sum);
    for (const part of parts) {
      this.followParts(part);
      // A part with no boxes counts as one.
      const { ticked, total } = this.boxesOf(part) ?? { ticked: 0, total: 1 };
      sum.ticked += isOver(this.factsOf(part).own) ? total : ticked;
      sum.total += total;
    }
    // Any other spec states its own state.
    if (!isSplittable(record)) return;
    const isBegun = sum.ticked > 0 || parts.some((part) => this.factsOf(part).own === 'active');
    const word = this.partsDone(record).done === parts.length ? 'all' : isBegun ? 'some' : 'none';
    record.state = record.kind.states.find(({ boxes }) => boxes === word)?.name ?? record.state;
    record.fields.progress = describeBoxes(sum);
    facts.own = ownStanding(record);
  }

  private workOut(record: StoredRecord, { own, blockers, parents }: Facts): Standing {
    if (own !== 'open' && own !== 'active') return own;
    if ((dateIn(record, 'defer') ?? '') > this.today) return 'parked';
    if (blockers || obstacleIn(record)) return 'blocked';
    if (!parents) return own;
    // What is indented below a ticked or cancelled item has ended with it.
    const isNested = record.entry?.nestedIn !== undefined;
    if (isNested && parents.some((parent) => parent.path === record.path && isClosed(parent)))
      return 'parked';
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

/**
 * Gives a function that brings a split spec's state and figure in line with its parts, for records that were read
 * without their links. Those are read only if such a record comes up.
 */
export function partFollower(draft: Draft): (record: StoredRecord) => StoredRecord {
  let standings: Standings | undefined;
  return (record) => {
    if (!isSplittable(record)) return record;
    standings ??= new Standings(graphOf(draft));
    const { state, fields } = standings.find(record);
    record.state = state;
    if (fields.progress) record.fields.progress = fields.progress;
    return record;
  };
}
