// Chooses how a file is merged, from what the kinds say about its path.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { LINKS_FILE } from '../links/stores/links-file.ts';
import { fileMatcher, kindsOfFile } from '../storage/match-file.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { mayHaveViews } from '../syntax/markdown/view-comments.ts';
import { findMergeConflict } from '../syntax/merge-conflict.ts';
import { splitUnits } from '../syntax/units.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { companionsOf } from './companions.ts';
import { mergeDocument, mergeRecordFile } from './records/merge-document.ts';
import { type MergeOptions, mergeEntryFile } from './records/merge-entry-file.ts';
import { mergeJson } from './records/merge-json.ts';
import { mergeAroundViews } from './records/merge-views.ts';
import { mergePlain } from './text/merge-plain.ts';
import { mergeUnits } from './text/merge-units.ts';
import type { Piece } from './text/pieces.ts';
import { allVersions, mapVersions, type Versions } from './versions.ts';

export type { MergeOptions };

/** Merges a file by record and by field. Undefined if it is no kind's and has no view, or is not understood. */
export function mergeFile(
  draft: Draft,
  path: string,
  texts: Versions<string>,
  rules: MergeOptions = {},
): Piece[] | undefined {
  if (allVersions(texts).some((text) => findMergeConflict(text))) return undefined;
  const hasViews = isMarkdown(path) && allVersions(texts).some(mayHaveViews);
  const pieces = attempt(() =>
    hasViews
      ? mergeAroundViews(texts, (rest) => mergeByKind(draft, path, rest, rules) ?? mergePlain(rest))
      : mergeByKind(draft, path, texts, rules),
  );
  return pieces instanceof DocketryError ? undefined : pieces;
}

function mergeByKind(
  draft: Draft,
  path: string,
  texts: Versions<string>,
  rules: MergeOptions,
): Piece[] | undefined {
  if (path === LINKS_FILE)
    return mergeUnits(
      mapVersions(texts, (text) => splitUnits(text)),
      { ...rules, isSet: true },
    );
  const owners = kindsOfFile(draft, path);
  for (const { kind, file } of owners.filter((owner) => owner.kind.entries)) {
    const pieces = mergeEntryFile(draft, kind, file, texts, rules);
    if (pieces) return pieces;
  }
  const owner = owners.find(({ kind }) => !kind.entries);
  if (owner && isMarkdown(path)) return mergeRecordFile(draft, owner.kind, owner.file, texts, rules);
  for (const kind of loadKinds(draft.workspace).kinds) {
    const { documents, ledgers, linkLists } = companionsOf(kind);
    if (isMarkdown(path) && (documents.includes(path) || isInRecordFolder(kind, path)))
      return mergeDocument(undefined, texts, rules);
    if (![...ledgers, ...linkLists].includes(path)) continue;
    const json = mergeJson(texts, ledgers.includes(path));
    return json === undefined ? undefined : [json];
  }
  return undefined;
}

/** Whether the path is beside or below the main file of a record that has a folder to itself. */
function isInRecordFolder(kind: Kind, path: string): boolean {
  const names = kind.places.flatMap(({ pattern }) =>
    !pattern.inName.length && (pattern.has('slug') || pattern.has('number'))
      ? posix.basename(pattern.source)
      : [],
  );
  const match = names.length ? fileMatcher(kind) : undefined;
  for (let folder = posix.dirname(path); match && folder !== '.'; folder = posix.dirname(folder))
    if (names.some((name) => match(`${folder}/${name}`))) return true;
  return false;
}
