import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { yamlStyleOf } from '../../storage/value-places.ts';
import { setFrontMatter } from '../../syntax/front-matter/edit-front-matter.ts';
import { locateFrontMatter, readFrontMatter } from '../../syntax/front-matter/read-front-matter.ts';
import { type Layout, levelOf, type Unit } from '../../syntax/units.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { own, sameValue } from '../../util/value.ts';
import { mergeUnits } from '../text/merge-units.ts';
import { linesOf, type Piece, viewOf } from '../text/pieces.ts';
import { allVersions, mapVersions, pickText, SIDES, type Versions, winningSide } from '../versions.ts';
import { mergeValue } from './merge-value.ts';

/** Merges the front matter of three whole files key by key, and gives the bodies that are left to merge. */
export function mergeFrontMatter(
  kind: Kind | undefined,
  texts: Versions<string>,
): { pieces: Piece[]; bodies: Versions<string> } {
  const bodies = mapVersions(texts, (text) => text.slice(locateFrontMatter(text).bodyStart));
  const heads = mapVersions(texts, (text, name) => text.slice(0, text.length - bodies[name].length));
  const picked = pickText(heads);
  if (picked !== undefined) return { pieces: [picked], bodies };
  if (!heads.ours || !heads.theirs) return { pieces: [heads], bodies };
  const pieces = mergeUnits(mapVersions(withMergedValues(kind, heads), splitKeys));
  // Throws if the result is no longer YAML or TOML, as when it has lost an anchor.
  for (const side of SIDES) readFrontMatter(viewOf(pieces, side));
  return { pieces, bodies };
}

/** Writes the result for each key that both sides changed into all three versions, so that their lines agree on it. */
function withMergedValues(kind: Kind | undefined, heads: Versions<string>): Versions<string> {
  const fields = mapVersions(heads, (head) => readFrontMatter(head).fields);
  let current = heads;
  for (const key of new Set(allVersions(fields).flatMap(Object.keys))) {
    const values = mapVersions(fields, (all) => own(all, key));
    const merged = !winningSide(values, sameValue) && mergeValue(kind, key, values);
    if (!merged) continue;
    const style = yamlStyleOf(kind && fieldOf(kind, key));
    const side = SIDES.find((one) => sameValue(values[one], merged.value));
    const written = side
      ? current[side]
      : attempt(() => setFrontMatter(current.ours, key, merged.value, style));
    if (written instanceof DocketryError) continue;
    const lines = splitKeys(written).units.find(({ name }) => name === key)?.text;
    const replace = (head: string): string => {
      const { units, end } = splitKeys(head);
      return units.map(({ gap, name, text }) => gap + ((name === key && lines) || text)).join('') + end;
    };
    current = mapVersions(current, replace);
  }
  return current;
}

/** One unit for each top-level key with the lines of its value, each comment, and each of the two fences. */
function splitKeys(head: string): Layout {
  const lines = linesOf(head);
  const first = lines.findIndex((line) => line.trim());
  const units: Unit[] = [];
  let [gap, table] = ['', ''];
  for (const [index, text] of lines.entries()) {
    const last = units.at(-1);
    const name = /^["']?([^\s#"'[-][^:="']*?)["']?\s*[:=]/.exec(text)?.[1];
    const level = levelOf('');
    if (!text.trim()) {
      gap += text;
      continue;
    }
    if (index === first || index === lines.length - 1)
      units.push({ is: 'heading', text, gap, level: 1, id: index === first ? 'opening' : 'closing' });
    else if (/^\[.*\]\s*$/.test(text)) {
      table = text;
      units.push({ is: 'heading', text, gap, level: 2 });
    } else if (name && !table) units.push({ is: 'label', text, gap, level, name, id: `key ${name}` });
    else if (name) units.push({ is: 'label', text, gap, level, name: table + name });
    else if (last?.is === 'label' && !(text[0] === '#' && !/^[\s-]/.test(lines[index + 1] ?? '')))
      last.text += gap + text;
    else units.push({ is: 'item', text, gap, level });
    gap = '';
  }
  return { units, end: gap };
}
