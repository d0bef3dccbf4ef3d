import * as z from 'zod/mini';
import { linkRecords, unlinkRecords } from '../../api/write/link-records.ts';
import { moveRecords } from '../../api/write/move-record.ts';
import { removeRecord } from '../../api/write/remove-record.ts';
import { renameRecord } from '../../api/write/rename-record.ts';
import { redo, undo } from '../../api/write/undo.ts';
import { updateRecords } from '../../api/write/update-records.ts';
import type { BoxName } from '../../engine/edits/tick-box.ts';
import { LINK_TYPES } from '../../kinds/schema.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import { touchedLines } from '../../views/changes.ts';
import { undoneLine } from '../../views/claims.ts';
import { recordLine, written } from '../replies.ts';
import { defineTool, described, dryRun, optionalText, ref, values } from '../tool.ts';

const boxes = (description: string): z.ZodMiniOptional<z.ZodMiniType<BoxName | BoxName[]>> =>
  described(z.optional(z.union([z.int(), z.string(), z.array(z.union([z.int(), z.string()]))])), description);

export const updateRecordTool = defineTool({
  name: 'update_record',
  description: 'Change fields, boxes or text, and no other line. A new title renames.',
  effect: 'changes',
  keepsEmpty: ['body', 'with'],
  input: {
    ref: z.union([z.string(), z.array(z.string())]),
    fields: values('New values by name. A date may be "+3d"; null removes'),
    add: z.optional(z.record(z.string(), z.unknown())),
    remove: values('As add: list items by field'),
    new_keys: described(z.optional(z.boolean()), 'Allow undeclared'),
    unset: z.optional(z.array(z.string())),
    tick: boxes('Nth checkbox, or its id or words'),
    untick: boxes('To clear'),
    note: optionalText("Added with today's date"),
    section: optionalText('For body, append, replace; default: all'),
    body: optionalText(),
    append: optionalText(),
    replace: optionalText('Exact, unique text'),
    with: optionalText(),
    renumber: described(z.optional(z.boolean()), 'Take the next free number; use alone'),
    dry_run: dryRun,
  },
  async run(workspace, { ref: refs, renumber, new_keys: newKeys, ...edit }, options) {
    // Without a section to clear, an empty body is one that was left out.
    if (edit.body === '' && !edit.section) delete edit.body;
    if (edit.with === '' && !edit.replace) delete edit.with;
    if (renumber) {
      if (typeof refs !== 'string' || Object.keys(edit).length)
        throw new DocketryError('usage', 'renumber takes one ref and no other change');
      const result = await renameRecord(workspace, refs, { renumber }, options);
      return written(result, `Renumbered ${recordLine(workspace, result.record)}`);
    }
    const { records, ...result } = await updateRecords(
      workspace,
      refs,
      { ...edit, newKeys, tick: toList(edit.tick), untick: toList(edit.untick) },
      options,
    );
    const updated = typeof refs === 'string' ? { record: records[0] } : { records };
    return written(
      { ...result, ...updated },
      records.map((record) => `Updated ${recordLine(workspace, record)}`).join('\n') + touchedLines(result),
    );
  },
});

export const moveRecordTool = defineTool({
  name: 'move_record',
  description: 'Move records to a state, with its dates, guards and file moves.',
  effect: 'changes',
  input: {
    ref: z.union([z.string(), z.array(z.string())]),
    state: z.string(),
    fields: values('Values that the new state needs'),
    note: optionalText(),
    dry_run: dryRun,
  },
  async run(workspace, input, options) {
    const { records, ...result } = await moveRecords(workspace, toList(input.ref), input.state, {
      ...options,
      fields: input.fields,
      note: input.note,
    });
    const moved = typeof input.ref === 'string' ? { record: records[0] } : { records };
    return written(
      { ...result, ...moved },
      records.map((record) => `Moved ${recordLine(workspace, record)}`).join('\n'),
    );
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
  description: 'Take back the last write, by anyone. Repeat to go further.',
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
  description: 'Link a record to a record, path, commit or URL.',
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
