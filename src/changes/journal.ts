// One write, as it is stored: first as the journal while it is applied, then as a step of history.
// A line of JSON describes it. The bytes of each file follow, before and then after, in the sizes that it gives.
import type { output } from 'zod/mini';
import { DocketryError } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import type { Change } from './change.ts';

function headerSchema() {
  const z = lazy.zod();
  return z.object({
    version: z.literal(1),
    time: z.string(),
    via: z.string(),
    actor: z.optional(z.string()),
    summary: z.string(),
    undoes: z.optional(z.number()),
    redoes: z.optional(z.number()),
    newFolders: z.array(z.string()),
    changes: z.array(
      z.object({
        op: z.enum(['create', 'edit', 'move', 'delete']),
        path: z.string(),
        from: z.optional(z.string()),
        mode: z.optional(z.number()),
        owner: z.optional(z.object({ uid: z.uint32(), gid: z.uint32() })),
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
  changes: Change[];
}

export function serializeJournal({ changes, ...rest }: Journal): Buffer[] {
  const sized = changes.map((change) => ({
    ...change,
    before: change.before?.length,
    after: change.after?.length,
  }));
  const header = Buffer.from(`${JSON.stringify({ version: 1, ...rest, changes: sized })}\n`);
  return [header, ...changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat())];
}

export function parseJournal(stored: Buffer, file: string): Journal {
  const damaged = (cause?: unknown): DocketryError =>
    new DocketryError('unreadable', `${file} is damaged, or from a newer docketry. Delete it to go on`, {
      cause,
    });
  let offset = stored.indexOf('\n') + 1;
  let header: output<ReturnType<typeof headerSchema>>;
  try {
    header = lazy.zod().parse(headerSchema(), JSON.parse(stored.toString('utf8', 0, offset)));
  } catch (cause) {
    throw damaged(cause);
  }
  const take = (size: number | undefined): Buffer | undefined => {
    offset += size ?? 0;
    return size === undefined ? undefined : stored.subarray(offset - size, offset);
  };
  const changes = header.changes.map((change) => ({
    ...change,
    before: take(change.before),
    after: take(change.after),
  }));
  if (offset !== stored.length) throw damaged();
  return { ...header, changes };
}
