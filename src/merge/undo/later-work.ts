// Later work can depend on a write without touching its lines: by a link to its record, a file in the record's
// folder, a number that it gave up, or a rule that has git ignore the file where it is now.

import { statSync } from 'node:fs';
import { assertWithinBoundaries } from '../../changes/boundaries.ts';
import { type Change, invert, isRename } from '../../changes/change.ts';
import { Draft } from '../../changes/draft.ts';
import { type PastStep, timeOnDisk } from '../../changes/history.ts';
import { pathAfter, type Reversible } from '../../changes/reverse-step.ts';
import { contentsOf } from '../../changes/whole-folder.ts';
import { loadKindsWithRecords } from '../../kinds/catalog.ts';
import { graphOf } from '../../links/graph.ts';
import type { KeptLink } from '../../links/link.ts';
import { linkLines, markdownFiles } from '../../links/markdown-files.ts';
import { outerTargetOf } from '../../links/outer-targets.ts';
import { filesWithLinks } from '../../links/relink.ts';
import { collectionOf } from '../../storage/collection.ts';
import { namedFolderOf, placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { successorsOf, unitsOf } from '../../storage/versions.ts';
import { isWikiTarget, resolveLink } from '../../syntax/markdown/link-targets.ts';
import { isFileLink, type Link, readLinks } from '../../syntax/markdown/links.ts';
import { readViews } from '../../syntax/markdown/view-comments.ts';
import { readText } from '../../syntax/text-file.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { groupBy, once } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

interface Planned {
  changes: readonly Change[];
  /** The steps since the write, oldest first. */
  later: readonly PastStep[];
  /** The files that get back the very bytes that they had, and so hold no later work. */
  restored: ReadonlySet<string>;
}

/** The workspace at three moments, and what tells them apart. */
interface Comparison extends Planned {
  now: Draft;
  /** As it would be after the reversal. */
  next: Draft;
  /** As it was before the write, but for edits by hand. */
  past(): Draft;
  /** Where each file that the reversal writes is now. */
  origins: ReadonlyMap<string, string>;
  /** Whether a file of `next` may hold later work. What was amiss before the write may come back with its undo. */
  isLater(path: string): boolean;
}

export function assertNothingDepends(workspace: Workspace, target: Reversible, planned: Planned): void {
  const { changes, later, restored } = planned;
  const origins = new Map(
    changes.flatMap(({ op, path, from }) => (op === 'delete' ? [] : [[path, from ?? path]])),
  );
  const time = Math.min(Date.parse(target.time), timeOnDisk(workspace, target.redoneIn ?? target.step));
  const written = new Set(later.flatMap((step) => step.changes.map(({ path }) => path)));
  const isLater = (path: string): boolean => {
    if (restored.has(path)) return false;
    const origin = origins.get(path) ?? path;
    const stats = statSync(`${workspace.root}/${origin}`, { throwIfNoEntry: false });
    return written.has(origin) || (stats?.mtimeMs ?? 0) >= time;
  };
  const comparison: Comparison = {
    ...planned,
    now: new Draft(workspace),
    next: draftWith(workspace, changes),
    past: once(() => draftWith(workspace, invert([target, ...later].flatMap((step) => step.changes)))),
    origins,
    isLater,
  };
  const hidden = new Set(target.changes.flatMap(({ hides, from }) => (hides ? from : [])));
  assertWithinBoundaries(
    comparison.next,
    changes.filter(({ path }) => !hidden.has(path) || isLater(path)),
  );
  const obstacle =
    findTakenName(comparison) ??
    findAddedFile(comparison, target.newFolders) ??
    findBrokenLink(comparison) ??
    findBrokenPath(comparison, target.newFolders);
  if (obstacle) throw new DocketryError('conflict', obstacle);
}

/** A draft to read from. A file that it cannot follow stays as it is, which at worst hides one link. */
function draftWith(workspace: Workspace, changes: readonly Change[]): Draft {
  const draft = new Draft(workspace);
  for (const change of changes) {
    const { op, path, from, after } = change;
    attempt(() => {
      if (from && isRename(change)) return draft.move(from, path, { unread: true });
      if (from || op === 'delete') attempt(() => draft.remove(from ?? path));
      if (after) draft.exists(path) ? draft.overwrite(path, readText(after)) : draft.create(path, after);
    });
  }
  return draft;
}

function findTakenName({ now, next, origins, isLater }: Comparison): string | undefined {
  for (const kind of loadKindsWithRecords(now.workspace)) {
    if (![...origins.keys()].some((path) => collectionOf(next, kind).file(path))) continue;
    const holdersIn = (draft: Draft): Map<string, { record: StoredRecord; what: string }[]> =>
      groupBy(
        collectionOf(draft, kind)
          .records()
          .flatMap((record) =>
            storageOf(kind)
              .uniqueKeys(record)
              .map((key) => ({ ...key, record })),
          ),
        ({ key }) => key,
      );
    const before = once(() => holdersIn(now));
    for (const [key, holders] of holdersIn(next)) {
      if (holders.length < 2 || holders.length <= (before().get(key)?.length ?? 0)) continue;
      const back = holders.find(({ record }) => origins.has(record.path));
      const other = holders.find((one) => one !== back && isLater(one.record.path));
      if (back && other)
        return `${placeOf(back.record)} cannot come back, because ${placeOf(other.record)} has its ${back.what.split(' ')[0]} now`;
    }
  }
  return undefined;
}

function findAddedFile(
  { now, next, changes }: Comparison,
  newFolders: readonly string[],
): string | undefined {
  const leaving = changes.flatMap(({ op, path, from }) => (op === 'delete' ? path : (from ?? [])));
  for (const kind of newFolders.length && leaving.length ? loadKindsWithRecords(now.workspace) : []) {
    for (const path of kind.entries ? [] : leaving) {
      const file = collectionOf(now, kind).file(path);
      const folder = file && namedFolderOf(file);
      if (!folder || !newFolders.includes(folder)) continue;
      const { files, others } = contentsOf(next, folder);
      const [added] = [...files, ...others];
      if (added)
        return `${added} has been added to the record's folder since, so nothing was changed. Move it out first`;
    }
  }
  return undefined;
}

const linkedSince = (place: string, target: string): string =>
  `${place} has been linked to ${target} since, so nothing was changed. Remove that link first`;

const goneSince = (place: string, target: string): string =>
  `${place} would link to ${target} again, which has been renamed or removed since. Undo that first`;

/** Among the links between records: a later one that would lose an end, or one that would come back without it. */
function findBrokenLink({ now, next, past, later, origins, isLater }: Comparison): string | undefined {
  const keyOf = ({ type, written }: KeptLink, path: string): string => [path, type, written.to].join('\n');
  const finderIn = (draft: () => Draft): ((link: KeptLink, path: string) => KeptLink[]) => {
    const links = once(() => groupBy(graphOf(draft()).links, (link) => keyOf(link, link.path)));
    return (link, path) =>
      (links().get(keyOf(link, path)) ?? []).filter(
        (one) => link.from || one.written.from === link.written.from,
      );
  };
  const [findNow, findPast] = [finderIn(() => now), finderIn(past)];
  const twins = new Twins(now, next);
  for (const link of graphOf(next).links) {
    const { from, to, path, written } = link;
    // A link that an entry holds, or that follows from where it stands, names no entry by its words.
    const isSpelt = { from: path !== from?.path, to: path !== to?.path || !!link.store.accepts };
    const doubtful = (['from', 'to'] as const).filter((end) => isSpelt[end] && twins.has(link[end]));
    if (from && to && !doubtful.length && !(later.length && origins.has(path))) continue;
    const place = `${from ? refOf(from) : written.from} (${placeOf(link)})`;
    const hasLostEnd = (old: KeptLink): boolean => !!((old.from && !from) || (old.to && !to));
    // Another record may have taken the number of one that was removed.
    const wasRemoved = ({ to: old }: KeptLink): boolean => !!old?.ownPath && !pathAfter(old.path, later);
    const current = findNow(link, origins.get(path) ?? path);
    if (current.length) {
      const outer = outerTargetOf(next, link);
      const isFileGone = outer?.sort === 'file' && now.exists(outer.name) && !next.exists(outer.name);
      const isPassedOn = doubtful.some((end) =>
        current.every((old) => twins.successorOf(old[end]) !== link[end]),
      );
      if ((isFileGone || isPassedOn || current.some(hasLostEnd)) && isLater(path))
        return linkedSince(place, written.to);
    } else if (later.length && findPast(link, path).some((old) => hasLostEnd(old) || wasRemoved(old)))
      return goneSince(place, from ? written.to : written.from);
  }
  return undefined;
}

/** Entries with the same words, whose ids can pass from one to another when one comes or goes. */
class Twins {
  private readonly shared = new Set<string>();
  private readonly successors: () => Map<StoredRecord | undefined, StoredRecord | undefined>;

  constructor(now: Draft, next: Draft) {
    const kinds = loadKindsWithRecords(now.workspace).filter(
      (kind) => kind.entries && !kind.id && collectionOf(next, kind).version,
    );
    const recordsIn = (draft: Draft): StoredRecord[][] =>
      kinds.map((kind) => collectionOf(draft, kind).records());
    for (const { id, fingerprint } of [now, next].flatMap(recordsIn).flat())
      if (fingerprint && id !== fingerprint) this.shared.add(fingerprint);
    this.successors = once(() => {
      const [olds, news] = [now, next].map((draft) =>
        recordsIn(draft).flatMap((records) => unitsOf(records, (path) => draft.readScanned(path))),
      );
      return new Map(
        [...successorsOf(olds ?? [], news ?? [])].map(([unit, record]) => [unit.record, record]),
      );
    });
  }

  has = (record: StoredRecord | undefined): boolean => this.shared.has(record?.fingerprint ?? '');

  successorOf = (record: StoredRecord | undefined): StoredRecord | undefined => this.successors().get(record);
}

/** The same among Markdown's own links. Those in a living view do not count, as it is made anew. */
function findBrokenPath(comparison: Comparison, newFolders: readonly string[]): string | undefined {
  const { now, next, past, later, changes, origins, isLater } = comparison;
  const movesFiles = (some: readonly Change[]): boolean =>
    some.some(({ op }) => op === 'move' || op === 'delete');
  if (!movesFiles(changes) && !later.some((step) => movesFiles(step.changes))) return undefined;
  const emptied = new Set(newFolders.filter((folder) => !contentsOf(next, folder).files.length));
  const filesOf = new Map<Draft, string[]>();
  const leadsSomewhere = (draft: Draft, from: string, { form, target }: Link): boolean => {
    if (form === 'wiki') {
      filesOf.set(draft, filesOf.get(draft) ?? [...markdownFiles(draft)]);
      return !!filesOf.get(draft)?.some((path) => isWikiTarget(target, path));
    }
    const path = resolveLink(from, target).replace(/\/$/, '');
    return !(draft === next && emptied.has(path)) && (draft.exists(path) || draft.exists(`${path}.md`));
  };
  for (const [path, text] of filesWithLinks(next)) {
    if (!origins.has(path) && !isLater(path)) continue;
    const { views } = readViews(text);
    for (const link of readLinks(linkLines(text)).filter(isFileLink)) {
      if (views.some(({ start, end }) => start <= link.start && link.start < end)) continue;
      if (leadsSomewhere(next, path, link)) continue;
      const place = placeOf({ path: origins.get(path) ?? path, line: link.line });
      if (leadsSomewhere(now, origins.get(path) ?? path, link)) {
        if (isLater(path)) return linkedSince(place, link.target);
      } else if (later.length && origins.has(path) && leadsSomewhere(past(), path, link))
        return goneSince(place, link.target);
    }
  }
  return undefined;
}
