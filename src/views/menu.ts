// The menu of kinds as lines of text, and what typing leaves of it.

import type { MenuItem } from '../insights/kind-menu.ts';
import { fold } from '../util/words.ts';
import { bold, cyan, dim, inOneCell, withoutControls } from './style.ts';
import { cut } from './table.ts';

/** The items that hold every typed word. A match in the name comes first, so a name and Enter chooses that item. */
export function filterMenu(items: readonly MenuItem[], typed: string): readonly MenuItem[] {
  const wanted = fold(typed.trim());
  if (!wanted) return items;
  const rank = (item: MenuItem): number => {
    const name = fold(item.name);
    return [item.name === typed.trim(), name.startsWith(wanted), name.includes(wanted), true].indexOf(true);
  };
  const matches = ({ name, description, group }: MenuItem): boolean =>
    wanted.split(/\s+/).every((word) => fold(`${name} ${description} ${group}`).includes(word));
  return items
    .filter(matches)
    .map((item) => ({ ...item, group: '' }))
    .sort((a, b) => rank(a) - rank(b));
}

/** At most `height` lines, scrolled so that the selected item shows. */
export function menuLines(
  items: readonly MenuItem[],
  selected: number,
  { width, height }: { width: number; height: number },
): string[] {
  const fit = (text: string): string => cut(inOneCell(withoutControls(text)), width - 1);
  if (!items.length) return [dim(fit('  Nothing matches. To make a kind, run: docketry new kind <name>'))];

  const lines: string[] = [];
  let current = 0;
  for (const [index, { name, description, group }] of items.entries()) {
    if (group && group !== items[index - 1]?.group) lines.push(bold(fit(group)));
    const isSelected = index === selected;
    if (isSelected) current = lines.length;
    const line = fit(`${isSelected ? '>' : ' '} ${name}${description && ` - ${description}`}`);
    const end = name.length + 2;
    lines.push(isSelected ? cyan(line) : line.slice(0, end) + dim(line.slice(end)));
  }
  if (lines.length <= height) return lines;
  const room = Math.max(1, height - 1);
  const first = Math.max(0, Math.min(current - Math.floor(room / 2), lines.length - room));
  return [...lines.slice(first, first + room), dim(fit(`  (${selected + 1} of ${items.length})`))];
}
