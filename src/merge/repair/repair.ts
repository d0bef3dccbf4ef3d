// What `check --fix` does after a merge. A driver sees one file at a time, and may not have run at all.

import type { Draft } from '../../changes/draft.ts';
import { childrenLeftBehind } from '../../engine/renumber.ts';
import { amendRecord } from '../../engine/update-record.ts';
import { History } from '../../git/commits.ts';
import { isReplaying, meetingAfter, willReplayChange } from '../../git/meetings.ts';
import type { Kind } from '../../kinds/kind.ts';
import { followLinks } from '../../links/follow.ts';
import { relink } from '../../links/relink.ts';
import { collectionOf } from '../../storage/collection.ts';
import { fullId, placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { type Note, readNotes, replaceNotes } from '../renumberings.ts';
import { findIncoming, findTwins, holdersAt, ownPlace } from './duplicates.ts';
import type { Repair } from './mend-references.ts';
import { mendReferences, type Renumbered } from './mend-references.ts';
import { resolveConflicts } from './resolve-conflicts.ts';

/** Resolves the conflicts in these files that need no person, then sees to the numbers of these kinds. */
export function repairMerge(draft: Draft, kinds: readonly Kind[], inConflict: readonly string[]): Repair[] {
  const repository = new History(draft.workspace.root);
  const resolved = resolveConflicts(draft, repository, inConflict);
  const repairs = [...resolved.repairs];
  const isWanted = (note: Note): boolean => kinds.some(({ name }) => name === note.kind);
  const notes = readNotes(draft);
  const renumbered: Renumbered[] = [
    ...resolved.renumbered,
    ...notes.flatMap((note) => recall(draft, repository, kinds, note) ?? []),
  ];
  const numbered = kinds.filter((one) => one.number && own(one.check?.rules ?? {}, 'duplicate') !== 'off');
  const separateAll = (isChild: boolean): Renumbered[] =>
    numbered
      .filter((kind) => !isChild || kind.number?.dotted)
      .flatMap((kind) => findTwins(draft, kind))
      .filter(([first]) => first?.id.includes('.') === isChild || !first?.kind.number?.dotted)
      .flatMap((twins) => separate(draft, repository, twins, repairs));
  const mend = (some: Renumbered[]): void => {
    followLinks(draft);
    repairs.push(...mendReferences(draft, repository, some));
  };
  renumbered.push(...separateAll(false));
  mend(renumbered);
  // A child such as 7.1 is numbered below its parent, so it waits until it names that by its new number.
  const children = separateAll(true);
  if (children.length) mend(children);
  renumbered.push(...children);
  for (const { kind: name, from, to } of renumbered) {
    const kind = numbered.find((one) => one.name === name && one.number?.dotted);
    const parent =
      kind &&
      collectionOf(draft, kind)
        .records()
        .find((one) => fullId(one) === to);
    for (const child of parent ? childrenLeftBehind(draft, parent, from) : [])
      amendRecord(draft, child, { renumber: true });
  }
  followLinks(draft);

  // More references can turn up while commits are still to be replayed, or a file is still in conflict.
  const isOver = !renumbered.length || !(resolved.isAnyLeft || isReplaying(repository));
  const pending = isOver ? [] : renumbered.map(({ meeting, ...rest }) => ({ ...rest, head: meeting.ours }));
  replaceNotes(draft, [...notes.filter((note) => !isWanted(note)), ...pending]);
  return repairs;
}

/** A renumbering from an earlier run. Undefined if its merge was given up. */
function recall(
  draft: Draft,
  repository: History,
  kinds: readonly Kind[],
  note: Note,
): Renumbered | undefined {
  const { head, ...renumbering } = note;
  const kind = kinds.find(({ name }) => name === note.kind);
  const records = kind ? collectionOf(draft, kind).records() : [];
  const record = records.find((one) => fullId(one) === note.to);
  const meeting = record && meetingAfter(repository, head);
  if (!meeting) return undefined;
  // If the merge was given up, the number may have gone to another record since.
  const incoming = meeting.theirs ? holdersAt(repository, meeting.theirs, record.kind, note.from) : [];
  if (record.title !== note.title && !incoming.some(({ title }) => title === record.title)) return undefined;
  if (note.path && !draft.exists(note.path))
    relink(draft, new Map([[note.path, record.path]]), {
      isMove: false,
      renumbered: { path: note.path, ids: [note.from, note.to] },
    });
  return { ...renumbering, meeting };
}

/** Gives a new number to each twin but the one that was here first. */
function separate(draft: Draft, repository: History, twins: StoredRecord[], repairs: Repair[]): Renumbered[] {
  const incoming = twins.length > 1 ? findIncoming(repository, twins) : undefined;
  // A file in conflict cannot be edited, and its links to the record could not be mended later.
  if (!incoming || twins.some(({ path }) => findMergeConflict(draft.read(path) ?? ''))) return [];
  const { record, meeting } = incoming;
  // git follows a renamed file by its likeness, and could make a later commit's change in the other twin.
  if (record.ownPath && willReplayChange(repository, ownPlace(record.kind, record.file))) {
    draft.notices.push(
      `A later commit changes ${record.path}. To renumber it, run check --fix again once git has finished`,
    );
    return [];
  }
  const after = attempt(() => amendRecord(draft, record, { renumber: true, keepsReferences: true }));
  if (after instanceof DocketryError) {
    draft.notices.push(`${placeOf(record)} was not renumbered: ${after.message}`);
    return [];
  }
  const [from, to] = [fullId(record), fullId(after)];
  const message = `Both sides used ${record.kind.name}:${from}, so the incoming ${quoted(record.title)} is now ${refOf(after)}`;
  draft.notices.push(message);
  for (const { path, line = 1 } of twins) repairs.push({ path, line, rule: 'duplicate', message });
  const rest = twins.filter((twin) => twin !== record);
  return [
    { kind: record.kind.name, from, to, title: record.title, path: record.ownPath, meeting },
    ...separate(draft, repository, rest, []),
  ];
}
