// One write, as it is stored: first as the journal while it is applied, then as a step of history.
// A line of JSON describes it. The bytes of each file follow, before and then after, in the sizes that it gives.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ABSENT, DocketryError, tolerate } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { confine } from '../workspace/confine.ts';
import { STATE_FOLDER, type Workspace } from '../workspace/workspace.ts';
import { type Change, type FolderChange, isRename } from './change.ts';
import { strictestMode } from './modes.ts';
import { ownerForNewIn } from './owner.ts';
import { patiently, writeNewFile } from './write-files.ts';

export const journalFile = (workspace: Workspace): string =>
  join(confine(workspace, STATE_FOLDER), 'journal');

function headerSchema() {
  const z = lazy.zod();
  const [path, mode] = [z.optional(z.string()), z.optional(z.number())];
  const owner = z.optional(z.object({ uid: z.uint32(), gid: z.uint32() }));
  return z.object({
    version: z.literal([1, 2]),
    time: z.string(),
    via: z.string(),
    actor: z.optional(z.string()),
    summary: z.string(),
    undoes: z.optional(z.number()),
    redoes: z.optional(z.number()),
    newFolders: z.array(z.string()),
    folders: z.optional(z.array(z.object({ from: path, path, mode: z.number(), owner }))),
    changes: z.array(
      z.object({
        op: z.enum(['create', 'edit', 'move', 'delete']),
        path: z.string(),
        from: path,
        mode,
        newMode: mode,
        hides: z.optional(z.boolean()),
        owner,
        before: z.optional(z.int().check(z.gte(0))),
        after: z.optional(z.int().check(z.gte(0))),
      }),
    ),
  });
}

export interface Journal {
  time: string;
  /** The front end that made the write. */
  via: string;
  /** Who made the write. Earlier releases did not record it. */
  actor?: string | undefined;
  summary: string;
  /** The step of history that this write takes back. */
  undoes?: number | undefined;
  /** Where that step was itself an undo: the write that this one brings back. */
  redoes?: number | undefined;
  /** The folders that the write creates, each after its parent. */
  newFolders: string[];
  folders?: FolderChange[] | undefined;
  changes: Change[];
}

/** It holds the files' text, so it gets the strictest permissions that any of them has. */
export function writeJournal(workspace: Workspace, journal: Journal, file: string, flush: boolean): void {
  const { changes, folders = [] } = journal;
  const mode = strictestMode(workspace, changes, folders);
  const temporary = `${journalFile(workspace)}.tmp`;
  const owner = ownerForNewIn(dirname(temporary));
  const isHiddenFromOwner = changes.some(
    (change) => change.owner && change.owner.uid !== owner?.uid && !((change.mode ?? 0o644) & 0o004),
  );
  writeNewFile(temporary, serializeJournal(journal), {
    mode,
    owner: isHiddenFromOwner ? undefined : owner,
    flush,
  });
  patiently(() => fs.renameSync(temporary, file));
}

export function serializeJournal({ changes, ...rest }: Journal): Buffer[] {
  const sized = changes.map((change) => ({
    ...change,
    before: change.before?.length,
    after: change.after?.length,
  }));
  // A reader of version 1 would pass over a move that has no bytes, and so undo half of the write.
  const version = changes.some(isRename) ? 2 : 1;
  const header = Buffer.from(`${JSON.stringify({ version, ...rest, changes: sized })}\n`);
  return [header, ...changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat())];
}

/** Undefined if there is no such file. The bytes of the changes are read when one is first asked for. */
export function readJournal(file: string, tolerated: readonly string[] = []): Journal | undefined {
  const start = tolerate([...ABSENT, ...tolerated], () => readFirstLine(file));
  if (!start) return undefined;
  const damaged = (cause?: unknown): DocketryError =>
    new DocketryError('unreadable', `${file} is damaged, or from a newer docketry. Delete it to go on`, {
      cause,
    });
  const parse = () => {
    try {
      return lazy.zod().parse(headerSchema(), JSON.parse(start.line.toString()));
    } catch (cause) {
      throw damaged(cause);
    }
  };
  const header = parse();
  let stored: Buffer | undefined;
  const bytesAt = (at: number, size: number | undefined): Buffer | undefined => {
    if (size === undefined) return undefined;
    stored ??= fs.readFileSync(file);
    return stored.subarray(at, at + size);
  };
  let offset = start.line.length;
  const changes = header.changes.map(({ before, after, ...change }): Change => {
    const at = offset;
    offset += (before ?? 0) + (after ?? 0);
    return {
      ...change,
      get before() {
        return bytesAt(at, before);
      },
      get after() {
        return bytesAt(at + (before ?? 0), after);
      },
    };
  });
  if (offset !== start.size) throw damaged();
  return { ...header, changes };
}

function readFirstLine(file: string): { line: Buffer; size: number } | undefined {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let length = 4096; ; length *= 16) {
      const buffer = Buffer.allocUnsafe(Math.min(length, stats.size));
      const end = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, 0)).indexOf('\n') + 1;
      if (end || length >= stats.size) return { line: buffer.subarray(0, end), size: stats.size };
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
