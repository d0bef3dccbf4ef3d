// Where every record stands, worked out once for `status`, `next`, `report` and the rest.
import { Draft } from '../changes/draft.ts';
import { readCheckboxes, readLines } from '../formats/markdown.ts';
import { stateOf } from '../kinds/kind.ts';
import { ROLES, type Role } from '../kinds/schema.ts';
import { fill } from '../kinds/templates.ts';
import { Graph } from '../links/graph.ts';
import { dropText, gather } from '../operations/gather.ts';
import {
  bodyOf,
  type DocketRecord,
  refOf,
  type StoredRecord,
  toRecord,
  type Warning,
} from '../records/record.ts';
import { readDate, today } from '../text/dates.ts';
import { toText } from '../value.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** What a record's state, dates and links mean for someone who wants to work on it. */
export type Standing = 'open' | 'active' | 'blocked' | 'parked' | 'settled' | 'done' | 'dropped';

export interface Boxes {
  ticked: number;
  total: number;
}

/** A record in an overview, with the ref that names it. */
export interface OverviewRecord extends DocketRecord {
  ref: string;
}

export const toOverviewRecord = (record: StoredRecord): OverviewRecord => ({
  ref: refOf(record),
  ...toRecord(record),
});

export function roleOf({ kind, fields }: StoredRecord): Role {
  if (!kind.role) return kind.states.some((state) => state.closed) ? 'work' : 'note';
  const role = fill(kind, kind.role, fields);
  return ROLES.find((known) => known === role) ?? 'note';
}

export function dateIn({ fields }: StoredRecord, name: string | undefined): string | undefined {
  const value = name && fields[name];
  return value ? readDate(toText(value)) : undefined;
}

export const isOver = (standing: Standing): boolean =>
  standing === 'done' || standing === 'dropped' || standing === 'settled';

export class Survey {
  readonly draft: Draft;
  readonly today = today();
  /** Without the files that are only part of another kind. */
  readonly records: StoredRecord[];
  readonly graph: Graph;
  readonly warnings: Warning[];
  private readonly boxes = new Map<StoredRecord, Boxes>();
  private readonly standings = new Map<StoredRecord, Standing>();

  /** `visit` sees each record before its text is dropped. */
  constructor(workspace: Workspace, visit?: (record: StoredRecord) => void) {
    this.draft = new Draft(workspace);
    const sift = (record: StoredRecord): boolean => {
      if (/\[[ xX]\]/.test(record.text)) this.countBoxes(record);
      visit?.(record);
      return dropText(record);
    };
    const { records, warnings } = gather(this.draft, undefined, { isWanted: () => true, sift });
    this.records = records.filter(({ kind }) => !kind.partOf);
    this.graph = new Graph(this.draft, records);
    this.warnings = [...warnings, ...this.graph.warnings];
  }

  boxesOf(record: StoredRecord): Boxes | undefined {
    return this.boxes.get(record);
  }

  standingOf(record: StoredRecord): Standing {
    const standing = this.standings.get(record) ?? this.workOut(record);
    this.standings.set(record, standing);
    return standing;
  }

  isOpenWork(record: StoredRecord): boolean {
    return !isOver(this.ownStanding(record)) && roleOf(record) === 'work';
  }

  /** What it depends on and is not finished or decided yet. */
  blockersOf(record: StoredRecord): StoredRecord[] {
    return this.graph.from(record, 'depends_on').flatMap(({ to }) => (this.isPending(to) ? to : []));
  }

  /** What it is a part of: the targets of `implements`, and of ref fields such as an action's project. */
  parentsOf(record: StoredRecord): StoredRecord[] {
    return this.graph.from(record).flatMap(({ type, to }) => (isPartType(type) ? to : []));
  }

  partsOf(record: StoredRecord): StoredRecord[] {
    return this.graph.to(record).flatMap(({ type, from }) => (isPartType(type) ? from : []));
  }

  /** The text of a field that blocks the record while it has any. */
  obstacleIn({ kind, fields }: StoredRecord): string | undefined {
    const text = toText(fields[kind.fields.find((field) => field.blocks)?.name ?? '']);
    return /^\W*(none|nothing|n\/a)?\W*$/i.test(text.slice(0, 40)) ? undefined : text;
  }

  /** Blocked by its state or its text, which finishing other records will not change. */
  isBlockedInItself(record: StoredRecord): boolean {
    return this.ownStanding(record) === 'blocked' || this.obstacleIn(record) !== undefined;
  }

  private isPending(record: StoredRecord): boolean {
    const role = roleOf(record);
    return (
      !isOver(this.ownStanding(record)) && (role === 'work' || (role !== 'note' && record.state !== null))
    );
  }

  private ownStanding(record: StoredRecord): Standing {
    const state = stateOf(record.kind, record.state);
    if (state?.closed) return state.means === 'dropped' ? 'dropped' : 'done';
    if (state?.means) return state.means;
    // A decision with no state, or with one of its log's own, is taken as made.
    return !state && roleOf(record) === 'decision' ? 'settled' : 'open';
  }

  private workOut(record: StoredRecord): Standing {
    const own = this.ownStanding(record);
    if (own !== 'open' && own !== 'active') return own;
    if ((dateIn(record, 'defer') ?? '') > this.today) return 'parked';
    if (this.blockersOf(record).length || this.obstacleIn(record)) return 'blocked';
    const parents = this.parentsOf(record).filter((parent) => this.isOpenWork(parent));
    if (parents.some((parent) => this.ownStanding(parent) === 'parked')) return 'parked';
    return parents.some((parent) => this.isHeldUp(parent, record)) ? 'blocked' : own;
  }

  /** A whole that waits for one of its own parts does not hold that part up. */
  private isHeldUp(parent: StoredRecord, part: StoredRecord): boolean {
    const isOutside = (blocker: StoredRecord): boolean =>
      blocker !== part && !this.parentsOf(blocker).includes(parent);
    return this.isBlockedInItself(parent) || this.blockersOf(parent).some(isOutside);
  }

  private countBoxes(record: StoredRecord): void {
    const boxes = readCheckboxes(readLines(bodyOf(record)));
    if (boxes.length)
      this.boxes.set(record, { ticked: boxes.filter((box) => box.ticked).length, total: boxes.length });
  }
}

const isPartType = (type: string): boolean =>
  !['related', 'extends', 'depends_on', 'supersedes'].includes(type);
