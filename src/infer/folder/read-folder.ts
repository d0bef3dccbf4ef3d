// Gathers from the disk what inference needs to know of a folder.

import { posix } from 'node:path';
import { inDir } from '../../kinds/kind.ts';
import { ownFilesOf } from '../../kinds/own-files.ts';
import { resolveKind } from '../../kinds/resolve-kind.ts';
import { stemOf } from '../../storage/record.ts';
import { scan } from '../../storage/scan.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { readFileText, readFolder } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { FolderContents } from '../infer-kind.ts';
import { findLayout, isTemplate } from './layout.ts';
import type { ReadText } from './sample.ts';

export function textReader(folder: string): ReadText {
  return (path) => {
    const text = readFileText(`${folder}/${path}`);
    if (text === undefined) throw new DocketryError('not-found', `${path} does not exist`);
    return text;
  };
}

/** It sees the files that a kind would: no hidden ones, and none of another workspace. */
export function readContents(
  workspace: Workspace,
  dir: string,
  isWanted = (_path: string): boolean => true,
): FolderContents {
  const read = textReader(`${workspace.root}/${dir}`);
  const everything = resolveKind(
    workspace,
    '',
    { description: '', dir: dir || '.', path: '**/{{slug}}' },
    ownFilesOf(workspace, 'adopted'),
  );
  const { paths: found, unreadable, warnings } = scan(workspace, everything);
  const inFolder = (path: string): string => path.slice(inDir({ dir }, '').length);
  const paths = found
    .filter((path) => !unreadable.has(path) && isWanted(path))
    .map(inFolder)
    .sort();
  const layout = findLayout(paths.filter(isMarkdown), read);
  for (const [path, reason] of unreadable)
    if (isMarkdown(path)) layout.skipped.push({ path: inFolder(path), reason });
  for (const { path, message } of warnings) layout.skipped.push({ path: inFolder(path), reason: message });
  return {
    dir,
    read,
    layout,
    dataFiles: paths.filter((path) => /\.(?:ya?ml|toml)$/.test(path)),
    outerTemplates: dir ? templatesAbove(`${workspace.root}/${posix.dirname(dir)}`, read) : [],
  };
}

function templatesAbove(parent: string, read: ReadText): string[] {
  const entries = attempt(() => readFolder(parent));
  return (entries instanceof DocketryError ? [] : entries).flatMap((entry) => {
    const path = `../${entry.name}`;
    if (entry.isFile()) return isMarkdown(path) && isTemplate({ stem: stemOf(path), path }, read) ? path : [];
    if (!entry.isDirectory() || !/template/i.test(entry.name)) return [];
    const inside = attempt(() => readFolder(`${parent}/${entry.name}`));
    return (inside instanceof DocketryError ? [] : inside)
      .flatMap((file) => (file.isFile() && isMarkdown(file.name) ? `${path}/${file.name}` : []))
      .sort();
  });
}
