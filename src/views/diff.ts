import { structuredPatch } from 'diff';
import type { FileChange } from '../changes/commit.ts';
import { toLf } from '../syntax/text-file.ts';
import { cyan, green, red } from './style.ts';

/** A new file as it would be, and any other change as a unified diff. */
export function diffOf({ op, before = '', after = '', binary }: FileChange): string {
  if (binary) return op === 'move' ? '' : '(not text)';
  if (op === 'create') return toLf(after).trimEnd();
  const { hunks } = structuredPatch('', '', toLf(before), toLf(after), '', '', { context: 2 });
  return hunks
    .flatMap((hunk) => [
      cyan(`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`),
      ...hunk.lines.map((line) => (line[0] === '+' ? green(line) : line[0] === '-' ? red(line) : line)),
    ])
    .join('\n');
}
