// The text of a living view is generated, so it is never in conflict: `check --fix` rebuilds it.

import { readViews } from '../../syntax/markdown/view-comments.ts';
import { splitUnits } from '../../syntax/units.ts';
import { mergeUnits } from '../text/merge-units.ts';
import { type Piece, viewOf } from '../text/pieces.ts';
import { mapVersions, pickText, type Versions } from '../versions.ts';

/** A comment that stands for a view's text. Its private-use character is one that nobody types. */
const STAND_IN = /^[ \t>]*<!-- \ue000(\d+) -->\n/gm;

/** Has `merge` merge the text around the views. Each view gets both sides' rows, and ours where a row differs. */
export function mergeAroundViews(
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
