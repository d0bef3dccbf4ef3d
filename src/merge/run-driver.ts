// What git runs to merge one file. It takes no lock and keeps no history, as the file is git's own temporary one.

import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Draft } from '../changes/draft.ts';
import { commitNamed } from '../git/commits.ts';
import { Repository } from '../git/repository.ts';
import { decode, hasMark, readText, writeText } from '../syntax/text-file.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { isInside, workspacePath } from '../workspace/confine.ts';
import { findUpward } from '../workspace/disk.ts';
import { locateWorkspace } from '../workspace/locate.ts';
import { SETTINGS_FILE } from '../workspace/workspace.ts';
import { type MergeOptions, mergeFile } from './merge-file.ts';
import { appendNotes, describeRenumbering, type Renumbering } from './renumberings.ts';
import { isClean, type MarkerStyle, withMarkers } from './text/pieces.ts';
import { allVersions, mapVersions, type Versions, winningSide } from './versions.ts';

export interface DriverRequest {
  /** The top folder of the repository, where git runs a driver. */
  top: string;
  /** The file's path from there. */
  path: string;
  /** git's copies of the three versions. The result goes in place of `ours`. */
  files: Versions<string>;
  markerSize: number;
  labels: Versions<string>;
}

export interface DriverResult {
  /** With `unknown`, nothing was written. */
  outcome: 'merged' | 'conflict' | 'unknown';
  notices: string[];
}

export function runDriver({ top, path, files, markerSize, labels }: DriverRequest): DriverResult {
  const file = resolve(top, path);
  const isRoot = (folder: string): boolean =>
    !isInside(top, folder) || existsSync(join(folder, SETTINGS_FILE));
  const nearest = findUpward(dirname(file), isRoot);
  const workspace = locateWorkspace({ root: nearest && isInside(top, nearest) ? nearest : top });
  const repository = new Repository(top);
  const conflictStyle = repository.text(['config', '--default', '', 'merge.conflictStyle']);
  const renumberings: Renumbering[] = [];
  const versions = mapVersions(files, (name) => readFileSync(resolve(top, name)));
  const merged = mergeBytes(
    new Draft(workspace),
    workspacePath(workspace, file),
    versions,
    { size: markerSize, labels, showsBase: conflictStyle?.includes('diff3') },
    { onRenumber: (renumbering) => renumberings.push(renumbering) },
  );
  if (!merged) {
    const refusal = attempt(() => mapVersions(versions, (bytes) => decode(bytes)));
    const notices = refusal instanceof DocketryError ? [`Left to git's own merge. ${refusal.message}`] : [];
    return { outcome: 'unknown', notices };
  }
  const head = renumberings.length ? commitNamed(repository, 'HEAD') : undefined;
  if (head)
    appendNotes(
      workspace,
      renumberings.map((renumbering) => ({ ...renumbering, head })),
    );
  replaceWhole(resolve(top, files.ours), merged.bytes);
  const advice = 'Run docketry check --fix to mend references to it in other files';
  return {
    outcome: merged.isClean ? 'merged' : 'conflict',
    notices: renumberings.map((renumbering) => `${describeRenumbering(renumbering)}. ${advice}`),
  };
}

/** If the driver is killed, git's own merge takes over, and must find our side whole. */
function replaceWhole(file: string, bytes: Buffer): void {
  const temporary = `${file}.docketry`;
  try {
    writeFileSync(temporary, bytes);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Like `mergeFile`, for files however they are saved. Undefined where git should merge the file itself. */
function mergeBytes(
  draft: Draft,
  path: string,
  versions: Versions<Buffer>,
  style: MarkerStyle,
  options: MergeOptions,
): { bytes: Buffer; isClean: boolean } | undefined {
  if (allVersions(versions).some(({ length }) => length > LIMITS.fileBytes)) return undefined;
  const result = attempt(() => {
    const pieces = mergeFile(
      draft,
      path,
      mapVersions(versions, (bytes) => readText(bytes)),
      options,
    );
    if (!pieces) return undefined;
    // If one side has changed the byte-order mark or the line ends, that is an edit too.
    const model = versions[winningSide(mapVersions(versions, howSaved)) ?? 'ours'];
    return { bytes: writeText(withMarkers(pieces, style), model), isClean: isClean(pieces) };
  });
  return result instanceof DocketryError ? undefined : result;
}

function howSaved(bytes: Buffer): string {
  return bytes.length ? `${hasMark(bytes)} ${/\r\n?|\n/.exec(decode(bytes))?.[0]}` : '';
}
