import * as z from 'zod/mini';
import { checkRecords, type Finding, fixRecords } from '../../api/read/check-records.ts';
import { counted } from '../../util/words.ts';
import { findingLine } from '../../views/findings.ts';
import { changesOf, type Paging, page, within } from '../replies.ts';
import { defineTool, described, dryRun, optionalText, paging, type Reply, type Tool } from '../tool.ts';

function report(findings: Finding[], input: Paging, opening = '', extra: object = {}): Reply {
  const { text, data } = page('findings', findings, { ...input, reserved: opening ? 7000 : 0 }, findingLine);
  return {
    text: opening + text,
    data: { ok: findings.every(({ severity }) => severity !== 'error'), ...within(5000, extra), ...data },
  };
}

const name = 'check_records';
const description = 'Report broken files, bad fields, duplicates and dangling refs.';
const input = { kind: optionalText(), refs: z.optional(z.array(z.string())), ...paging };

export const readOnlyCheckTool: Tool = defineTool({
  name,
  description,
  effect: 'reads',
  input,
  run: (workspace, given) => report(checkRecords(workspace, given), given),
});

export const checkTool: Tool = defineTool({
  name,
  description,
  effect: 'changes',
  input: {
    ...input,
    fix: described(z.optional(z.boolean()), 'Mend what has one right answer'),
    dry_run: dryRun,
  },
  async run(workspace, given, options) {
    if (!given.fix) return report(checkRecords(workspace, given), given);
    const { findings, ...result } = await fixRecords(workspace, {
      ...options,
      kind: given.kind,
      refs: given.refs,
    });
    return report(
      findings,
      given,
      [
        ...within(2000, [
          ...(result.news ?? []),
          ...(result.notices ?? []).map((notice) => `warning: ${notice}`),
        ]),
        `${result.dryRun ? 'Would fix' : 'Fixed'} ${counted(result.fixed.length, 'finding')}. Left: `,
      ].join('\n'),
      { ...result, changes: changesOf(result) },
    );
  },
});
