// Replies stay small: an agent's context is dear, and it can always ask for the next page.

import { join } from 'node:path';
import type { FileChange, WriteResult } from '../changes/commit.ts';
import type { HeldRecord } from '../insights/survey.ts';
import { placeOf } from '../storage/record.ts';
import type { Warning } from '../util/errors.ts';
import { shorten } from '../util/words.ts';
import { diffOf } from '../views/diff.ts';
import { claimNote, refFor } from '../views/records.ts';
import { forTerminal } from '../views/style.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Reply } from './tool.ts';

const PAGE_BYTES = 18_000;
/** For a caller that gives a limit. It leaves room for the text around the items in a reply of 25 KB. */
const FULL_PAGE_BYTES = 24_000;
const SUMMARY_BYTES = 14_000;
const DEFAULT_LIMIT = 50;
const MOST_ASIDES = 10;

const warningLine = (warning: Warning): string => `warning: ${placeOf(warning)}: ${warning.message}`;

/** Warnings go before the text, where a cut cannot hide them. */
export function withWarnings(warnings: readonly Warning[], text: string): string {
  return [...within(2500, warnings.slice(-MOST_ASIDES)).map(warningLine), text].join('\n');
}

export const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value ?? null));

/** Stops early, because the status of 10,000 records runs to megabytes. */
function exceeds(bytes: number, value: unknown): boolean {
  let room = bytes;
  const json = JSON.stringify(value ?? null, (_key, part: unknown) => {
    if (typeof part === 'string') room -= part.length;
    return room < 0 ? undefined : part;
  });
  return room < 0 || Buffer.byteLength(json) > bytes;
}

/** Cuts long strings and lists, ever harder, until the value fits. */
export function within<T>(bytes: number, value: T): T {
  let result = value;
  for (let length = 2048; length >= 2 && exceeds(bytes, result); length /= 2) {
    const most = Math.max(Math.min(8, length / 2), length / 16);
    result = JSON.parse(
      JSON.stringify(value, (_key, part: unknown) => {
        if (typeof part === 'string') return shorten(part, Math.max(length, 256));
        if (Array.isArray(part)) return part.slice(0, most);
        return typeof part === 'object' && part !== null
          ? Object.fromEntries(Object.entries(part).slice(0, most + 12))
          : part;
      }),
    );
  }
  return result;
}

export interface Paging {
  limit?: number | undefined;
  offset?: number | undefined;
  /** The bytes that the tool will add to the page. */
  reserved?: number | undefined;
}

/** One page of a list under the key `name`, with a line of text for each item. */
export function page<T>(
  name: string,
  items: readonly T[],
  paging: Paging,
  lineOf: (item: T) => string,
  warnings?: readonly Warning[],
): Reply {
  const { offset = 0, limit = DEFAULT_LIMIT, reserved = 0 } = paging;
  const asides = within(2500, warnings?.slice(0, MOST_ASIDES));
  const room = Math.min(
    paging.limit ? FULL_PAGE_BYTES : PAGE_BYTES,
    FULL_PAGE_BYTES - reserved - 2 * sizeOf(asides),
  );
  const shown: T[] = [];
  const lines: string[] = [];
  let bytes = 0;
  for (const whole of items.slice(offset, offset + limit)) {
    const item = within(PAGE_BYTES / 3, whole);
    const line = shorten(lineOf(item), 600);
    bytes += sizeOf(item) + sizeOf(line) + 1;
    if (shown.length && bytes > room) break;
    shown.push(item);
    lines.push(line);
  }
  const end = offset + shown.length;
  const more = end < items.length ? { next_offset: end } : undefined;
  const text = [
    `${shown.length} of ${items.length} ${name}${more ? `; pass offset ${end} for more` : ''}`,
    ...lines,
    ...(asides ?? []).map(warningLine),
    ...((warnings?.length ?? 0) > (asides?.length ?? 0)
      ? ['More files could not be read: check_records lists them all.']
      : []),
  ];
  return {
    text: text.join('\n'),
    data: { [name]: shown, total: items.length, ...more, ...(asides && { warnings: asides }) },
  };
}

/** A result that has no pages. One that had to be cut says so. */
export function summary(data: object, text: string): Reply {
  let shown = text;
  for (let length = SUMMARY_BYTES / 2; sizeOf(shown) > SUMMARY_BYTES / 2; length = Math.floor(length * 0.8))
    shown = shorten(text, length);
  return {
    text: shown,
    data: exceeds(SUMMARY_BYTES, data) ? { ...within(SUMMARY_BYTES, data), truncated: true } : data,
  };
}

export function recordLine(workspace: Workspace, record: HeldRecord): string {
  const standing = [record.state, claimNote(record)].filter(Boolean).join(', ');
  return `${refFor(workspace, record)} ${standing && `[${standing}] `}${record.title}`;
}

export function written(result: WriteResult, headline: string, whenUnchanged = 'Nothing to change.'): Reply {
  const changes = changesOf(result);
  const lines = changes.map((change) => {
    const line = `${change.op} ${join(result.root, change.path)}`;
    return result.dryRun ? `${line}\n${change.diff}` : line;
  });
  const opening = result.dryRun ? 'Dry run: nothing was written.' : lines.length ? headline : whenUnchanged;
  const text = [
    opening,
    ...(result.news ?? []),
    ...(result.notices ?? []).map((notice) => `warning: ${notice}`),
    ...lines,
  ].join('\n');
  return summary({ ...result, changes }, text);
}

/** Some clients pass on only the structured content, so a dry run's diffs are there too. */
export function changesOf(result: WriteResult): (FileChange & { diff?: string })[] {
  return result.changes.map((change) => {
    const { op, path, from } = change;
    return {
      op,
      path,
      ...(from && { from }),
      ...(result.dryRun && { diff: forTerminal(diffOf(change), false) }),
    };
  });
}
