// Which record a stored claim is on. Its ref alone does not tell: the record may have been reworded or renumbered
// since, a twin may have taken its id, and each worktree has a version of its own.

import { basename } from 'node:path';
import { type KeptClaim, type Pointer, parsePointer, readClaims } from '../../changes/claim-store.ts';
import { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isClosed, keyOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { successorsOf, unitsOf } from '../../storage/versions.ts';
import { parentsOf, type Unit } from '../../syntax/units.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { realPath } from '../../workspace/confine.ts';
import { isFolder } from '../../workspace/disk.ts';
import { locateWorkspace } from '../../workspace/locate.ts';
import { STATE_FOLDER, type Workspace } from '../../workspace/workspace.ts';

/** What a claim keeps of its record. An entry with no id is kept with its twins, and what stands around each. */
export function pointerTo(draft: Draft, record: StoredRecord): Pointer {
  const { kind, title, fingerprint } = record;
  if (!fingerprint) return { ref: refOf(record), title };
  const records = collectionOf(draft, kind).records();
  const twins = new Set(records.filter((one) => one.title === title));
  const paths = new Set([...twins].map(({ path }) => path));
  const units = unitsOf(
    records.filter(({ path }) => paths.has(path)),
    (path) => draft.read(path),
  );
  const parents = parentsOf(units);
  const wanted = new Set<Unit | undefined>();
  for (const siblings of groupBy(units, (unit) => parents.get(unit)).values())
    for (const [index, unit] of siblings.entries()) {
      if (!unit.record || !twins.has(unit.record)) continue;
      wanted.add(siblings[index - 1]).add(siblings[index + 1]);
      for (let outer: Unit | undefined = unit; outer; outer = parents.get(outer)) wanted.add(outer);
    }
  const around = units.filter((unit) => wanted.has(unit));
  const at = around.findIndex((unit) => unit.record && keyOf(unit.record) === keyOf(record));
  return { ref: refOf(record), title, place: { at, units: around.map(({ record: _, ...unit }) => unit) } };
}

/** Where a write leaves word of what it has made of a claimed record. Being part of the write, it is undone with it. */
const forwardingFile = ({ file }: KeptClaim): string => `${STATE_FOLDER}/claimed/${basename(file)}`;

function forwarding(draft: Draft | undefined, claim: KeptClaim): Pointer | undefined {
  const text = attempt(() => draft?.read(forwardingFile(claim)));
  return typeof text === 'string' ? parsePointer(text) : undefined;
}

const kindOf = ({ ref }: Pick<Pointer, 'ref'>): string => ref.slice(0, ref.indexOf(':'));

function resolve(draft: Draft, { ref, title, place }: Pointer): StoredRecord | undefined {
  const kind = attempt(() => loadKind(draft.workspace, kindOf({ ref })));
  if (kind instanceof DocketryError) return undefined;
  const records = collectionOf(draft, kind).records();
  const namesakes = records.filter((record) => record.title === title);
  const isNamed = (record: StoredRecord): boolean => refOf(record) === ref;
  const exact = namesakes.find(isNamed);
  const hasTwins =
    namesakes.length > 1 || place?.units.some(({ entry }, at) => at !== place.at && entry?.title === title);
  if (exact && !(place && hasTwins)) return exact;
  const unit = place?.units[place.at];
  if (unit)
    return successorsOf(
      place.units,
      unitsOf(records, (path) => draft.read(path)),
    ).get(unit);
  // After a merge, its number may be another record's.
  const open = namesakes.filter((record) => !isClosed(record));
  return [namesakes, open].find((found) => found.length === 1)?.[0] ?? records.find(isNamed);
}

/** Keeps each claim on its record, where a write has changed that beyond what the claim can recognise. */
export function followClaims(
  draft: Draft,
  former: readonly StoredRecord[],
  successorOf: (record: StoredRecord) => StoredRecord | undefined,
): void {
  const kinds = new Set(former.map(({ kind }) => kind.name));
  const claims = readClaims(draft.workspace).filter((claim) => kinds.has(kindOf(claim)));
  const before = claims.length ? new ClaimedRecords(draft.workspace, claims) : undefined;
  for (const claim of claims) {
    const file = forwardingFile(claim);
    const old = before?.recordAt(before.root, claim);
    const ref = draft.touched.includes(file) ? forwarding(draft, claim)?.ref : old && refOf(old);
    const was = former.find((record) => refOf(record) === ref);
    if (!was) continue;
    const after = [successorOf(was)].find((record) => record?.kind === was.kind);
    const found = resolve(draft, forwarding(draft, claim) ?? claim);
    if ((found && keyOf(found)) === (after && keyOf(after))) continue;
    const text = `${JSON.stringify(after ? pointerTo(draft, after) : { ref: '', title: '' })}\n`;
    if (draft.exists(file)) draft.overwrite(file, text);
    else draft.create(file, text);
  }
}

export class ClaimedRecords {
  readonly claims: KeptClaim[];
  readonly root: string;
  private readonly workspace: Workspace;
  private readonly byKind: Map<string, KeptClaim[]>;
  private readonly byRecord = new Map<string, Map<string | undefined, KeptClaim[]>>();
  private readonly drafts = new Map<string, Draft | undefined>();

  constructor(workspace: Workspace, claims = readClaims(workspace)) {
    this.workspace = workspace;
    this.root = realPath(workspace.root);
    this.claims = claims;
    this.byKind = groupBy(claims, kindOf);
  }

  /** The newest stored claim on a record, whether or not it still holds. */
  storedFor(record: StoredRecord): KeptClaim | undefined {
    const { kind, title } = record;
    const claims = this.byKind.get(kind.name);
    if (!claims) return undefined;
    const byRecord =
      this.byRecord.get(kind.name) ??
      groupBy(claims, (claim) => {
        const found = this.recordAt(this.root, claim);
        return found && keyOf(found);
      });
    this.byRecord.set(kind.name, byRecord);
    // Two worktrees may each have given the same number to a new record of their own.
    const isSameRecord = (claim: KeptClaim): boolean =>
      claim.root === this.root ||
      claim.title === title ||
      !!claim.place ||
      forwarding(this.draftAt(this.root), claim)?.title === title ||
      this.recordAt(claim.root, claim)?.title === title;
    return byRecord.get(keyOf(record))?.find(isSameRecord);
  }

  /** The claimed record as a worktree has it. */
  recordAt(root: string, claim: KeptClaim): StoredRecord | undefined {
    const draft = this.draftAt(root);
    if (!draft) return undefined;
    const own = forwarding(draft, claim);
    const found = resolve(draft, own ?? claim);
    // The claimant's rewording may have been merged.
    const claimants = !found && !own && forwarding(this.draftAt(claim.root), claim);
    return claimants ? resolve(draft, claimants) : found;
  }

  /** Undefined once that worktree is gone. */
  draftAt(root: string): Draft | undefined {
    if (!this.drafts.has(root)) {
      const workspace = root === this.root ? this.workspace : openWorktree(root, this.workspace);
      this.drafts.set(root, workspace && new Draft(workspace));
    }
    return this.drafts.get(root);
  }
}

function openWorktree(root: string, { allowed, areas }: Workspace): Workspace | undefined {
  const workspace = isFolder(root) ? attempt(() => locateWorkspace({ root, allow: allowed })) : undefined;
  // The areas may come from a settings file outside the repository.
  return !workspace || workspace instanceof DocketryError ? undefined : { ...workspace, areas };
}
