// The lines above a shared file's entries, such as a board's configuration.

import { type Kind, ownFileEntry } from '../../kinds/kind.ts';
import type { Layout, Unit } from '../../syntax/units.ts';
import { toText } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { mapVersions, pickText, type Versions } from '../versions.ts';
import { mergeList } from './merge-value.ts';

/** Settles the header lines that differ for no reason that a person need weigh, by making them the same. */
export function agreeOnHeaders(kind: Kind, layouts: Versions<Layout>): void {
  const agree = (isIt: (unit: Unit) => boolean, merge: (texts: Versions<string>) => string): void => {
    const units = mapVersions(layouts, (layout) =>
      layout.units.find((one) => one.is !== 'entry' && isIt(one)),
    );
    const texts = mapVersions(units, (unit) => unit?.text ?? '');
    if (!units.ours || !units.theirs || pickText(texts) !== undefined) return;
    units.ours.text = merge(texts);
    units.theirs.text = units.ours.text;
  };
  // A label in the plural, such as `**Users**`, has a list.
  for (const { is, name } of layouts.ours.units)
    if (is === 'label' && name?.endsWith('s')) agree((unit) => unit.name === name, mergeListedWords);
  // Both sides made the file from its template, perhaps in folders of different names.
  if (!layouts.base.units.length)
    for (const line of filledLines(kind))
      agree(
        ({ text }) => line.test(text),
        ({ ours }) => ours,
      );
}

function mergeListedWords(lines: Versions<string>): string {
  const [label = ''] = /^[^:]*:(?:\*\*)?/.exec(lines.ours) ?? [];
  const both = lines.ours + lines.theirs;
  const separator = both.includes(' | ') ? ' | ' : !both.includes(',') && / #\S+ #/.test(both) ? ' ' : ', ';
  const items = mapVersions(lines, (line) =>
    line
      .slice(label.length)
      .split(separator.trim() || separator)
      .map((item) => item.trim())
      .filter(Boolean),
  );
  return `${label} ${mergeList(items).map(toText).join(separator)}\n`;
}

/** A pattern for each line of a new file that has both a placeholder and words of its own. */
function filledLines(kind: Kind): RegExp[] {
  const name = ownFileEntry(kind)?.template;
  const template = (name && kind.source(name)?.text) || '';
  return template.split('\n').flatMap((line) => {
    const parts = line.split(/\{\{.*\}\}/);
    const isFilled = parts.length > 1 && /\p{L}{3}/u.test(parts.join(''));
    return isFilled ? new RegExp(`^${parts.map(literal).join('.*')}$`, 'm') : [];
  });
}
