// Chooses the file that people copy to start a record.

import { MarkdownDocument } from '../../syntax/markdown-document.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { commonTraits, type ReadText, traitsOf } from '../folder/sample.ts';
import { shareOf } from '../tally.ts';

export interface OwnTemplate {
  /** From the records' folder. */
  path: string;
  document: MarkdownDocument;
}

/** Of the candidates, the one most like the newest records. One from outside the folder must be like them. */
export function chooseTemplate(
  candidates: readonly string[],
  newest: readonly string[],
  read: ReadText,
): OwnTemplate | undefined {
  const readLoosely: ReadText = (path) => readable(read(path));
  const common = candidates.length ? commonTraits(read, newest) : [];
  const scored = candidates.flatMap((path) => {
    const traits = traitsOf(readLoosely, path);
    const likeness = shareOf(common, (trait) => traits.includes(trait));
    const isOutside = path.startsWith('../');
    const fits =
      traits.length > 0 && (common.length ? likeness >= (isOutside ? 0.5 : 0.25) : !path.includes('/'));
    return fits ? { path, score: likeness - (isOutside ? 0.1 : 0) - path.length / 10_000 } : [];
  });
  const path = scored.sort((a, b) => b.score - a.score)[0]?.path;
  return path === undefined ? undefined : { path, document: new MarkdownDocument(readLoosely(path)) };
}

/** The hints in a template's front matter are often no valid YAML. They are put in quotes, or else left out. */
function readable(text: string): string {
  const FRONT_MATTER = /^(---|\+\+\+)\n[\s\S]*?\n\1\n/;
  const quoted = text.replace(FRONT_MATTER, (all) =>
    all.replace(/^([\w-]+(?:: | = ))([{<[(@].*|.*\{\{.*)$/gm, (line, key: string, hint: string) =>
      hint === '[]' ? line : key + JSON.stringify(hint),
    ),
  );
  return attempt(() => new MarkdownDocument(quoted)) instanceof DocketryError
    ? text.replace(FRONT_MATTER, '')
    : quoted;
}
