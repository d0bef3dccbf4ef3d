import type { Draft } from '../../changes/draft.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { inDir } from '../../kinds/kind.ts';
import { viewFiles } from '../../kinds/views.ts';
import { collectionOf } from '../../storage/collection.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { attempt } from '../../util/errors.ts';
import { checkoutOf } from '../../workspace/checkout.ts';

/** The Markdown files that git does not ignore, and those that a kind keeps whether it does or not. */
export function filesThatMayHaveViews(draft: Draft): string[] {
  const { workspace } = draft;
  const ofKinds = loadKinds(workspace, presentKindNames(workspace)).kinds.flatMap((kind) => [
    ...viewFiles(kind).map((file) => inDir(kind, file)),
    ...(kind.entries ? collectionOf(draft, kind).readablePaths() : []),
  ]);
  const isPlainFile = (path: string): boolean => attempt(() => typeof draft.read(path)) === 'string';
  return [
    ...checkoutOf(draft).walk(isMarkdown),
    ...[...ofKinds, ...draft.touched].filter(isMarkdown).filter(isPlainFile),
  ];
}
