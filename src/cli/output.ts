import { hasFailed } from '../changes/commands.ts';
import type { WriteResult } from '../changes/commit.ts';
import { TEXTS_FOLDER } from '../engine/tracking/stored-runs.ts';
import { placeOf } from '../storage/record.ts';
import type { Warning } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import { changeLine, changeLines, displayPath } from '../views/changes.ts';
import type { Rows } from '../views/records.ts';
import { bold, dim, forTerminal, hasColor, inOneCell, yellow } from '../views/style.ts';
import { pipeJson } from './pieces.ts';
import { stderr, stdout } from './stdio.ts';

export function print(text: string): void {
  if (text) stdout.write(`${forTerminal(text, hasColor(stdout))}\n`);
}

export function printAside(text: string): void {
  stderr.write(`${forTerminal(text, hasColor(stderr))}\n`);
}

export function printJson(value: object): void {
  if (!stdout.isTTY) {
    pipeJson(value);
    return;
  }
  // JSON leaves these control characters as they are.
  const text = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
  stdout.write(`${text}\n`);
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const warning of warnings) {
    const place = warning.message.startsWith('.docketry/') ? '' : `${placeOf(warning)}: `;
    printAside(`${yellow('warning')}: ${place}${warning.message}`);
  }
}

/** In a terminal, a table that fits it. In a pipe, whole values between tabs and no header. */
export async function printRows(
  { columns, rows, groups = [] }: Rows,
  whenEmpty: string | (() => string),
): Promise<void> {
  if (!rows.length) return printAside(typeof whenEmpty === 'string' ? whenEmpty : whenEmpty());
  const cells = rows.map((row) => row.map(inOneCell));
  if (!stdout.isTTY) return print(cells.map((row) => row.join('\t')).join('\n'));
  const { alignRows } = await import('../views/table.ts');
  const [header = '', ...lines] = alignRows(columns, cells, process.stdout.columns || 80);
  const grouped = lines.map((line, index) =>
    groups[index] === groups[index - 1] ? line : `\n${bold(groups[index] ?? '')}\n${line}`,
  );
  print([dim(header), ...grouped].join('\n'));
}

/** What a writing command did, or in a dry run would do. */
export async function printWrite(
  written: WriteResult & { message?: string },
  headline: string,
  json: boolean | undefined,
  dryHeadline?: string,
): Promise<void> {
  const ok = !written.commands?.some(hasFailed);
  if (!ok) process.exitCode = 1;
  if (json) return printJson({ ok, ...written });
  // A tracked run's texts would only show its files a second time.
  const result = {
    ...written,
    changes: written.changes.filter(({ path }) => !path.startsWith(`${TEXTS_FOLDER}/`)),
  };
  for (const notice of result.notices ?? []) printAside(`${yellow('warning')}: ${notice}`);
  printKept(result);
  if (!written.changes.length) return print([...toList(result.news), 'Nothing to change.'].join('\n'));
  if (!result.dryRun)
    return print(
      [
        headline,
        ...(result.commands ? [] : toList(result.news)),
        ...changeLines(result),
        ...(result.commands ? toList(result.news) : []),
        ...(result.message ? ['', result.message] : []),
      ].join('\n'),
    );
  const { diffOf } = await import('../views/diff.ts');
  const previews = result.changes.map((change) =>
    `${changeLine(result.root, change)}\n${diffOf(change)}`.trimEnd(),
  );
  print(
    [
      ...previews,
      ...toList(dryHeadline),
      ...toList(result.news?.join('\n')),
      dim('Dry run: nothing was written.'),
    ].join('\n\n'),
  );
}

export function printKept({ root, kept = [] }: WriteResult): void {
  if (kept.length)
    print(
      [
        'Already there, and left as it is:',
        ...kept.map((path) => `  ${dim('keep  ')} ${displayPath(root, path)}`),
      ].join('\n'),
    );
}

/** A counter on standard error, for a long task in a terminal. */
export function showProgress(task: string): { update(done: number, total: number): void; clear(): void } {
  let isShown = false;
  return {
    update(done, total) {
      if (!stderr.isTTY || total < 100 || (done % 25 && done < total)) return;
      isShown = true;
      stderr.write(`\r\x1b[K${done < total ? `${task} ${done} of ${total}` : `Writing ${total} records`}…`);
    },
    clear() {
      if (isShown) stderr.write('\r\x1b[K');
    },
  };
}

/** What a reading command found: as JSON, or its warnings and then its view. */
export function printResult<T extends object>(
  result: T & { warnings?: Warning[] },
  json: boolean | undefined,
  view: (result: T) => string,
  whenEmpty = '',
): void {
  if (json) {
    printJson({ ok: true, ...result });
    return;
  }
  printWarnings(result.warnings ?? []);
  const text = view(result);
  if (text) print(text);
  else printAside(whenEmpty);
}
