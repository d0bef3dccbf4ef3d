import { commit, type WriteOptions } from '../../changes/commit.ts';
import { type Edit, editRecord, type Listeners } from '../../engine/edit-record.ts';
import { hasText, type TouchedText } from '../../engine/edits/text-edit.ts';
import type { TouchedBox } from '../../engine/edits/tick-box.ts';
import { finalizeRecords, named, type RecordsResult } from '../../engine/finalize-records.ts';
import { Operation } from '../../engine/operation.ts';
import { missing } from '../../kinds/fields/values.ts';
import { findRecord } from '../../query/find-record.ts';
import { refOf, toRecord } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface UpdateResult extends RecordsResult {
  /** The checkboxes that `tick` and `untick` named. Absent if there were none. */
  boxes?: (TouchedBox & { ref: string })[];
  /** Where `body`, `append` or `replace` took effect. Absent if none was given. */
  sections?: (TouchedText & { ref: string })[];
}

/** Makes the same edit to each record: to all of them, or to none. */
export function updateRecords(
  workspace: Workspace,
  refs: string | readonly string[],
  edit: Edit,
  options: WriteOptions = {},
): Promise<UpdateResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const records = [...new Set(toList(refs).map((ref) => findRecord(draft, ref)))];
    if (!records.length) throw missing('ref');
    const what = describeEdit(edit);
    if (!what)
      throw new DocketryError(
        'usage',
        'Nothing to change. Give a field=value, a field to unset, a checkbox, a note or some text',
      );
    // Rules try an edit out before it is made, so a box may be reported twice.
    const boxes = new Map<string, TouchedBox & { ref: string }>();
    const texts = new Map<string, TouchedText & { ref: string }>();
    const listenersFor = (ref: string): Listeners => ({
      onBox: (box) => boxes.set(`${box.number} ${ref}`, { ref, ...box }),
      onText: (text) => texts.set(ref, { ref, ...text }),
    });
    // From the bottom up, so that an edit does not shift the entries that are still to come.
    const updated = new Map(
      records
        .toSorted((a, b) => (b.line ?? 0) - (a.line ?? 0))
        .map((record) => [record, editRecord(operation, record, edit, listenersFor(refOf(record)))]),
    );
    const settled = finalizeRecords(
      operation,
      records.map((record) => updated.get(record) ?? record),
    );
    return {
      result: {
        records: settled.map(toRecord),
        ...(boxes.size && { boxes: [...boxes.values()] }),
        ...(texts.size && { sections: [...texts.values()] }),
      },
      summary: `set ${named(records)}: ${what}`,
    };
  });
}

function describeEdit(edit: Edit): string {
  const { fields, add, remove, unset = [], tick = [], untick = [], note, section } = edit;
  const boxes = [...tick, ...untick].map((box) => `checkbox ${box}`);
  const parts = [...Object.keys({ ...fields, ...remove, ...add }), ...unset, ...boxes];
  if (note !== undefined) parts.push('note');
  if (section !== undefined || hasText(edit)) parts.push(section ?? 'body');
  return parts.join(', ');
}
