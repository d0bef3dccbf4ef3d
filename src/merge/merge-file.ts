// Chooses how a file is merged, from what the kinds say about its path.

import { posix } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { LINKS_FILE } from '../links/stores/links-file.ts';
import { fileMatcher, kindsOfFile } from '../storage/match-file.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { mayHaveViews, readViews } from '../syntax/markdown/view-comments.ts';
import { findMergeConflict } from '../syntax/merge-conflict.ts';
import { splitUnits } from '../syntax/units.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { companionsOf } from './companions.ts';
import { mergeDocument, mergeRecordFile } from './records/merge-document.ts';
import { type MergeOptions, mergeEntryFile } from './records/merge-entry-file.ts';
import { mergeJson } from './records/merge-value.ts';
import { mergePlain } from './text/merge-lines.ts';
import { mergeUnits } from './text/merge-units.ts';
import { type Piece, viewOf } from './text/pieces.ts';
import { allVersions, mapVersions, pickText, type Versions } from './versions.ts';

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

// The text of a living view is generated, so it is never in conflict: `check --fix` rebuilds it.

/** A comment that stands for a view's text. Its private-use character is one that nobody types. */
const STAND_IN = /^[ \t>]*<!-- \ue000(\d+) -->\n/gm;

/** Has `merge` merge the text around the views. Each view gets both sides' rows, and ours where a row differs. */
function mergeAroundViews(
  texts: Versions<string>,
  merge: (texts: Versions<string>) => Piece[] | undefined,
): Piece[] | undefined {
  const keys: string[] = [];
  const contents: Partial<Versions<string>>[] = [];
  const emptied = mapVersions(texts, (text, name) => {
    const counts = new Map<string, number>();
    let [result, offset] = ['', 0];
    for (const { verb, query, margin, start, end } of readViews(text).views) {
      const asked = `${verb} ${query}`;
      counts.set(asked, (counts.get(asked) ?? 0) + 1);
      const key = `${counts.get(asked)} ${asked}`;
      const index = keys.includes(key) ? keys.indexOf(key) : keys.push(key) - 1;
      contents[index] = { ...contents[index], [name]: text.slice(start, end) };
      result += `${text.slice(offset, start)}${margin}<!-- \ue000${index} -->\n`;
      offset = end;
    }
    return result + text.slice(offset);
  });
  if (!keys.length) return merge(texts);

  const merged = contents.map(({ base = '', ours, theirs }) => {
    if (ours === undefined || theirs === undefined) return ours ?? theirs ?? base;
    const versions = { base, ours, theirs };
    return pickText(versions) ?? viewOf(mergeUnits(mapVersions(versions, (text) => splitUnits(text))));
  });
  const filled = (text: string): string => text.replace(STAND_IN, (line, index) => merged[index] ?? line);
  return merge(emptied)?.map((piece) =>
    typeof piece === 'string' ? filled(piece) : mapVersions(piece, filled),
  );
}
