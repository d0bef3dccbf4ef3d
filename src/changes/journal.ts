// One write, as it is stored: first as the journal while it is applied, then as a step of history.
// The first line describes it, so that history can be listed without reading the second, the bytes.
import * as z from 'zod/mini';
import { DocketryError } from '../errors.ts';
import type { Change } from './change.ts';

const headerSchema = () =>
  z.object({
    version: z.literal(1),
    time: z.string(),
    via: z.string(),
    summary: z.string(),
    undoes: z.optional(z.number()),
    newFolders: z.array(z.string()),
    changes: z.array(
      z.object({
        op: z.enum(['create', 'edit', 'move', 'delete']),
        path: z.string(),
        from: z.optional(z.string()),
        mode: z.optional(z.number()),
      }),
    ),
  });

export interface Journal {
  time: string;
  /** The front end that made the write. */
  via: string;
  summary: string;
  /** The step of history that this write takes back. */
  undoes?: number | undefined;
  /** The folders that the write creates, each after its parent. */
  newFolders: string[];
  changes: Change[];
}

export function serializeJournal({ changes, ...rest }: Journal): string {
  const header = {
    version: 1,
    ...rest,
    changes: changes.map(({ op, path, from, mode }) => ({ op, path, from, mode })),
  };
  const contents = changes.map(({ before, after }) => [
    before?.toString('base64'),
    after?.toString('base64'),
  ]);
  return `${JSON.stringify(header)}\n${JSON.stringify(contents)}\n`;
}

/** Everything but the files' bytes. */
export function parseJournalHeader(stored: Buffer, file: string): Journal {
  return parseLine(headerSchema(), stored.subarray(0, stored.indexOf('\n')), file);
}

export function parseJournal(stored: Buffer, file: string): Journal {
  const journal = parseJournalHeader(stored, file);
  const schema = z.array(z.array(z.nullable(z.string()))).check(z.length(journal.changes.length));
  const contents = parseLine(schema, stored.subarray(stored.indexOf('\n')), file);
  const changes = journal.changes.map((change, index) => {
    const [before, after] = (contents[index] ?? []).map((text) =>
      text === null ? undefined : Buffer.from(text, 'base64'),
    );
    return { ...change, before, after };
  });
  return { ...journal, changes };
}

function parseLine<T>(schema: z.ZodMiniType<T>, line: Buffer, file: string): T {
  try {
    return z.parse(schema, JSON.parse(line.toString()));
  } catch (cause) {
    throw new DocketryError(
      'unreadable',
      `${file} is damaged, or from a newer docketry. Delete it to go on`,
      { cause },
    );
  }
}
