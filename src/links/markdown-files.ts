// Finds every Markdown file of the workspace, so that links in them can be updated.

import type { Draft } from '../changes/draft.ts';
import { loadKindsWithRecords } from '../kinds/catalog.ts';
import { inDir } from '../kinds/kind.ts';
import { viewFiles } from '../kinds/views.ts';
import { collectionOf } from '../storage/collection.ts';
import { startOfBody } from '../syntax/front-matter/read-front-matter.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import type { Line } from '../syntax/markdown/scanner/lines.ts';
import { readLines } from '../syntax/markdown/scanner/lines.ts';
import { checkoutOf } from '../workspace/checkout.ts';

const listMarkdown = (draft: Draft): { paths: Set<string>; caughtUpTo: number } => ({
  paths: new Set(findMarkdown(draft)),
  caughtUpTo: 0,
});

/** The records and their indexes, and all other Markdown that git does not ignore, as the draft has them. */
export function markdownFiles(draft: Draft): ReadonlySet<string> {
  const cache = draft.cached(listMarkdown);
  for (const path of draft.touched.slice(cache.caughtUpTo).filter(isMarkdown)) {
    if (draft.exists(path)) cache.paths.add(path);
    else cache.paths.delete(path);
  }
  cache.caughtUpTo = draft.touched.length;
  return cache.paths;
}

function findMarkdown(draft: Draft): string[] {
  const ofKinds = loadKindsWithRecords(draft.workspace).flatMap((kind) => [
    ...collectionOf(draft, kind).readablePaths(),
    ...viewFiles(kind)
      .map((file) => inDir(kind, file))
      .filter((path) => draft.exists(path)),
  ]);
  return [...ofKinds, ...checkoutOf(draft).walk(isMarkdown)];
}

/** Some sites render the Markdown inside HTML, or below a `!!! note` or a `=== "Tab"`. */
const SHOWS_MARKDOWN = /^\s*(?:[!?]{3}|===\s|<(?!!--|\/|pre|script|style|textarea))/i;

/** Below these, and in an MDX component such as `<Tabs>`, indented lines are text. After other HTML they are code. */
const INDENTS_ITS_TEXT = /^\s*(?:[!?]{3}|===\s|<(?:details|summary)\b|<[A-Z][a-z])/;

/** A file's lines, prepared for finding links. Each line of front matter is treated as a paragraph of its own. */
export function linkLines(text: string): Line[] {
  const start = startOfBody(text);
  const head = readLines(text.slice(0, start)).map(
    (line): Line => ({ ...line, block: 'paragraph', opens: true, hidden: false }),
  );
  let isShown = false;
  let isIndentedText = false;
  const body = readLines(text, start).map((line): Line => {
    if (line.block === 'blank') return line;
    if (line.block !== 'code' && line.opens) {
      isShown = SHOWS_MARKDOWN.test(line.text);
      isIndentedText = INDENTS_ITS_TEXT.test(line.text);
    }
    const isText = isShown && (line.block === 'html' || (line.block === 'code' && isIndentedText));
    if (line.block === 'html' && line.text.includes('</') && !line.text.includes('</summary>'))
      isShown = false;
    return isText ? { ...line, block: 'paragraph', hidden: false } : line;
  });
  return [...head, ...body];
}
