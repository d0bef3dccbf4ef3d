import { checkboxLines } from './checkbox-lines.ts';
import { checklist } from './checklist.ts';
import { dashedBlocks } from './dashed-blocks.ts';
import type { EntryFormat } from './entry-format.ts';
import { kanban } from './kanban.ts';
import { logLines } from './log-lines.ts';
import { plainTodoTxt } from './plain-todo-txt.ts';
import { todoTxt } from './todo-txt.ts';
import { trackerLines } from './tracker-lines.ts';

/** The names that `entries:` in a kind.yaml can choose. */
export const ENTRY_FORMATS: Record<string, EntryFormat> = {
  'todo-txt': todoTxt,
  kanban,
  'tracker-lines': trackerLines,
  checklist,
  'dashed-blocks': dashedBlocks,
  'log-lines': logLines,
  'checkbox-lines': checkboxLines,
  'plain-todo-txt': plainTodoTxt,
};
