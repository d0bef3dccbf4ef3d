// Gathers from the disk what inference needs to know of a folder.

import { posix } from 'node:path';
import { stemOf } from '../storage/record.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { readFileText, readFolder } from '../workspace/disk.ts';
import { walkFiles } from '../workspace/walk-files.ts';
import type { FolderContents } from './infer-kind.ts';
import { findLayout, isTemplate } from './layout.ts';
import type { ReadText } from './sample.ts';

export function textReader(folder: string): ReadText {
  return (path) => {
    const text = readFileText(`${folder}/${path}`);
    if (text === undefined) throw new DocketryError('not-found', `${path} does not exist`);
    return text;
  };
}

/** It sees the files that a kind would: no hidden ones, and those that git ignores too. */
export function readContents(root: string, dir: string): FolderContents {
  const folder = `${root}/${dir}`;
  const read = textReader(folder);
  const paths = walkFiles(folder, {
    wantsFile: (name) => name[0] !== '.' && (isMarkdown(name) || /\.(?:ya?ml|toml)$/.test(name)),
    wantsFolder: (name) => name[0] !== '.' && name !== 'node_modules',
  });
  return {
    dir,
    read,
    layout: findLayout(paths.filter(isMarkdown), read),
    dataFiles: paths.filter((path) => !isMarkdown(path)),
    outerTemplates: dir ? templatesAbove(`${root}/${posix.dirname(dir)}`, read) : [],
  };
}

function templatesAbove(parent: string, read: ReadText): string[] {
  const entries = attempt(() => readFolder(parent));
  return (entries instanceof DocketryError ? [] : entries).flatMap((entry) => {
    const path = `../${entry.name}`;
    if (entry.isFile()) return isMarkdown(path) && isTemplate({ stem: stemOf(path), path }, read) ? path : [];
    if (!entry.isDirectory() || !/template/i.test(entry.name)) return [];
    return walkFiles(`${parent}/${entry.name}`, { wantsFile: isMarkdown, wantsFolder: () => false }).map(
      (name) => `${path}/${name}`,
    );
  });
}
