// The menu of kinds as lines of text, and what typing leaves of it.

import type { Key } from 'node:readline';
import type inquirer from 'inquirer';
import type InputPrompt from 'inquirer/lib/prompts/input.js';
import type { MenuItem } from '../insights/kind-menu.ts';
import { fold } from '../util/words.ts';
import { bold, cyan, dim, forTerminal, hasColor, inOneCell, withoutControls } from './style.ts';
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

// An inquirer prompt for the menu of kinds, for plop and for the command.
//
// plop can only be given a prompt class of inquirer 9. The search plugins for it filter asynchronously,
// so a name that is pasted along with its Enter would choose from the list as it was before.

type PromptClass = (typeof inquirer.prompt.prompts)[string];

/** Its answer is an item's name. It is built on the caller's inquirer, so that no second copy is loaded. */
export function menuPrompt(host: typeof inquirer, items: readonly MenuItem[]): PromptClass {
  const Input = host.prompt.prompts.input as unknown as typeof InputPrompt;
  const paint = (text: string): string => forTerminal(text, hasColor(process.stdout));

  return class MenuPrompt extends Input {
    private typed = '';
    private shown = items;
    private selected = 0;

    protected override _run(done: (name: string) => void): void {
      const onKey = (_text: string | undefined, key: Key = {}): void => {
        // The Enter that chose an item still arrives here, after `onLine`.
        if (this.status === 'answered') return;
        this.follow(key);
        this.render();
      };
      const onLine = (): void => {
        const chosen = this.shown[this.selected];
        if (!chosen) return;
        process.stdin.off('keypress', onKey);
        this.rl.off('line', onLine).off('history', forget);
        this.status = 'answered';
        this.screen.render(this.getQuestion() + paint(cyan(chosen.name)), '');
        this.screen.done();
        done(chosen.name);
      };
      // The arrow keys move through the menu, and must not also bring back an earlier line.
      const forget = (history: string[]): void => void history.splice(0);
      process.stdin.on('keypress', onKey);
      this.rl.on('line', onLine).on('history', forget);
      this.rl.once('close', () => process.stdin.off('keypress', onKey));
      this.render();
    }

    private follow({ name, ctrl }: Key): void {
      if (this.rl.line !== this.typed) {
        this.typed = this.rl.line;
        this.shown = filterMenu(items, this.typed);
        this.selected = 0;
      }
      const step =
        name === 'down' || (ctrl && name === 'n') ? 1 : name === 'up' || (ctrl && name === 'p') ? -1 : 0;
      if (this.shown.length) this.selected = (this.selected + step + this.shown.length) % this.shown.length;
    }

    protected override render(): void {
      const { columns, rows } = process.stdout;
      const size = { width: columns || 80, height: (rows || 24) - 3 };
      const hint = dim('Type to filter, or use the arrow keys'.slice(0, size.width - 1));
      const lines = [...menuLines(this.shown, this.selected, size), hint];
      this.screen.render(this.getQuestion() + this.rl.line, paint(lines.join('\n')));
    }
  };
}
