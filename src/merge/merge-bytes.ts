import type { Draft } from '../changes/draft.ts';
import { decode, hasMark } from '../syntax/encoding.ts';
import { readText, writeText } from '../syntax/text-file.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { type MergeOptions, mergeFile } from './merge-file.ts';
import { isClean, type MarkerStyle, withMarkers } from './text/pieces.ts';
import { allVersions, mapVersions, type Versions, winningSide } from './versions.ts';

/** Like `mergeFile`, for files however they are saved. Undefined where git should merge the file itself. */
export function mergeBytes(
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
