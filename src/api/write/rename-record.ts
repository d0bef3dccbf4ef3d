import { commit, type WriteOptions } from '../../changes/commit.ts';
import { toUpdate } from '../../engine/edit-record.ts';
import { finalizeRecord, named, type RecordResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { updateRecord } from '../../engine/update-record.ts';
import { missing } from '../../kinds/fields/values.ts';
import { findRecord } from '../../query/find-record.ts';
import { refOf } from '../../storage/record.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface NewName {
  title?: string | undefined;
  /** The file's name, where it should not come from the title. */
  slug?: string | undefined;
  /** Take the next free number, to mend one that is used twice. */
  renumber?: boolean | undefined;
}

/** Gives a record a new title, file name or number, and rewrites what refers to it. */
export function renameRecord(
  workspace: Workspace,
  ref: string,
  { title, slug, renumber }: NewName,
  options: WriteOptions = {},
): Promise<RecordResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    if (title === undefined && !slug && !renumber) throw missing('title');
    const record = findRecord(draft, ref);
    const update = toUpdate(draft, record, { fields: title === undefined ? {} : { title } });
    const renamed = updateRecord(operation, record, { ...update, slug, renumber });
    // An entry's title is its whole line, and its reader may not think of these as part of it.
    const extras = record.entry
      ? record.title.match(/<!--.*?-->|\[[^\]]*\]\([^)]*\)|(?<!\S)(?:#\p{L}\S*|\w+:\S+)/gu)
      : [];
    const lost = extras?.filter((extra) => !renamed.text.includes(extra));
    if (lost?.length)
      draft.warn(`With the old title went ${lost.map(quoted).join(', ')}; undo brings it back`);
    return {
      result: finalizeRecord(operation, renamed),
      summary: `rename ${named([record])} to ${refOf(renamed)}`,
    };
  });
}
