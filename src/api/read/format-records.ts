import { Draft } from '../../changes/draft.ts';
import { formatTable, TABLE_FORMATS, type TableFormat } from '../../insights/format-table.ts';
import { type TableQuery, tabulate } from '../../insights/record-table.ts';
import { DocketryError } from '../../util/errors.ts';
import type { Warning } from '../../util/warning.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface FormatOptions extends TableQuery {
  /** Default: `markdown`, a table. */
  format?: TableFormat | undefined;
}

/** What `listRecords` finds, as a Markdown table, a bullet list or CSV. */
export function formatRecords(
  workspace: Workspace,
  { format = 'markdown', ...query }: FormatOptions = {},
): { text: string; warnings: Warning[] } {
  if (!TABLE_FORMATS.includes(format))
    throw new DocketryError(
      'invalid-value',
      `Invalid format ${quoted(format)}. Valid formats: ${TABLE_FORMATS.join(', ')}`,
    );
  const table = tabulate(new Draft(workspace), query);
  return { text: `${formatTable(table, format)}\n`, warnings: table.warnings };
}
