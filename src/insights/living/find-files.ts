import type { Draft } from '../../changes/draft.ts';
import { Repository } from '../../git/repository.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { inDir } from '../../kinds/kind.ts';
import { viewFiles } from '../../kinds/views.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { readFolder } from '../../workspace/disk.ts';

/** Folders of other people's files, and our own, whose templates hold views that are not to be filled in. */
const NOT_OURS =
  /^(\.git|\.docketry|node_modules|vendor|\.venv|\.cache|\.local|\.npm|\.cargo|\.obsidian|\.trash)$/i;

/** The Markdown files that git does not ignore, and those that a kind keeps whether it does or not. */
export function filesThatMayHaveViews(draft: Draft): string[] {
  const { workspace } = draft;
  const ofKinds = loadKinds(workspace, presentKindNames(workspace)).kinds.flatMap((kind) => [
    ...viewFiles(kind).map((file) => inDir(kind, file)),
    ...(kind.entries ? collectionOf(draft, kind).readablePaths() : []),
  ]);
  const isPlainFile = (path: string): boolean => attempt(() => typeof draft.read(path)) === 'string';
  return [
    ...markdownBelow(workspace.root),
    ...[...ofKinds, ...draft.touched].filter(isMarkdown).filter(isPlainFile),
  ];
}

function markdownBelow(root: string): string[] {
  const ignored = new Set(
    new Repository(root)
      .text(['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'])
      ?.split('\0'),
  );
  const paths: string[] = [];
  const enter = (prefix: string): void => {
    const entries = attempt(() => readFolder(`${root}/${prefix}`));
    // A folder with a .git is another repository, or another worktree of this one.
    if (entries instanceof DocketryError || (prefix && entries.some(({ name }) => name === '.git'))) return;
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isFile() && isMarkdown(path) && !ignored.has(path)) paths.push(path);
      else if (entry.isDirectory() && !NOT_OURS.test(entry.name) && !ignored.has(`${path}/`))
        enter(`${path}/`);
    }
  };
  enter('');
  return paths;
}
