import * as z from 'zod/mini';
import { linkRecords, unlinkRecords } from '../../api/write/link-records.ts';
import { moveRecord } from '../../api/write/move-record.ts';
import { redo } from '../../api/write/redo.ts';
import { removeRecord } from '../../api/write/remove-record.ts';
import { renameRecord } from '../../api/write/rename-record.ts';
import { undo } from '../../api/write/undo.ts';
import { updateRecords } from '../../api/write/update-records.ts';
import type { BoxName } from '../../engine/tick-box.ts';
import { LINK_TYPES } from '../../kinds/schema.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import { undoneLine } from '../../views/claims.ts';
import { boxLines } from '../../views/records.ts';
import { recordLine, written } from '../replies.ts';
import { defineTool, described, dryRun, optionalText, ref, values } from '../tool.ts';

const boxes = (description: string): z.ZodMiniOptional<z.ZodMiniType<BoxName | BoxName[]>> =>
  described(z.optional(z.union([z.int(), z.string(), z.array(z.union([z.int(), z.string()]))])), description);

export const updateRecordTool = defineTool({
  name: 'update_record',
  description:
    'Change fields, checkboxes, notes or a section, and no other line. Setting title renames the record.',
  effect: 'changes',
  keepsEmpty: ['body'],
  input: {
    ref: described(
      z.union([z.string(), z.array(z.string())]),
      'One ref, or several that get the same change',
    ),
    fields: values('New values by name. A date may be "today"; null removes'),
    unset: z.optional(z.array(z.string())),
    tick: boxes('Checkboxes: Nth from 1, task id or words'),
    untick: boxes('To clear'),
    note: optionalText("Added with today's date"),
    section: optionalText('The heading whose text `body` replaces'),
    body: optionalText(),
    renumber: described(z.optional(z.boolean()), 'Take the next free number; use alone'),
    dry_run: dryRun,
  },
  async run(workspace, { ref: refs, renumber, ...edit }, options) {
    // Without a section to clear, an empty body is one that was left out.
    if (edit.body === '' && !edit.section) delete edit.body;
    if (renumber) {
      if (typeof refs !== 'string' || Object.keys(edit).length)
        throw new DocketryError('usage', 'renumber takes one ref and no other change');
      const result = await renameRecord(workspace, refs, { renumber }, options);
      return written(result, `Renumbered ${recordLine(workspace, result.record)}`);
    }
    const { records, ...result } = await updateRecords(
      workspace,
      refs,
      { ...edit, tick: toList(edit.tick), untick: toList(edit.untick) },
      options,
    );
    const updated = typeof refs === 'string' ? { record: records[0] } : { records };
    return written(
      { ...result, ...updated },
      records.map((record) => `Updated ${recordLine(workspace, record)}`).join('\n') + boxLines(result.boxes),
    );
  },
});

export const moveRecordTool = defineTool({
  name: 'move_record',
  description: 'Move a record to another state, with the dates, guards and file moves of its kind.',
  effect: 'changes',
  input: {
    ref,
    state: z.string(),
    fields: values('Values that the new state needs'),
    note: optionalText(),
    dry_run: dryRun,
  },
  async run(workspace, input, options) {
    const result = await moveRecord(workspace, input.ref, input.state, {
      ...options,
      fields: input.fields,
      note: input.note,
    });
    return written(result, `Moved ${recordLine(workspace, result.record)}`);
  },
});

export const removeRecordTool = defineTool({
  name: 'remove_record',
  description: 'Delete a record. undo brings it back.',
  effect: 'changes',
  input: { ref, dry_run: dryRun },
  async run(workspace, input, options) {
    const result = await removeRecord(workspace, input.ref, options);
    return written(result, `Removed ${recordLine(workspace, result.record)}`);
  },
});

export const undoTool = defineTool({
  name: 'undo',
  description: 'Take back the last write, whoever made it. Each further call goes one step further back.',
  effect: 'changes',
  input: {
    mine: described(z.optional(z.boolean()), 'Only your own'),
    step: described(z.optional(z.int()), 'This step of history'),
    redo: described(z.optional(z.boolean()), 'Take back the last undo'),
    dry_run: dryRun,
  },
  async run(workspace, { mine, step, redo: isRedo }, options) {
    if (!isRedo) {
      const result = await undo(workspace, { ...options, mine, step });
      return written(result, undoneLine(result));
    }
    if (step !== undefined) throw new DocketryError('usage', 'redo takes no step');
    const result = await redo(workspace, { ...options, mine });
    return written(result, `Redid: ${result.redone}`);
  },
});

export const linkRecordsTool = defineTool({
  name: 'link_records',
  description: 'Link one record to another, or with `remove` take the link away. Cycles are refused.',
  effect: 'changes',
  input: {
    from: ref,
    type: z.enum(LINK_TYPES),
    to: z.string(),
    remove: z.optional(z.boolean()),
    dry_run: dryRun,
  },
  async run(workspace, { from, type, to, remove }, options) {
    const result = await (remove ? unlinkRecords : linkRecords)(workspace, from, type, to, options);
    return written(result, `${remove ? 'Unlinked' : 'Linked'} ${Object.values(result.link).join(' ')}`);
  },
});
