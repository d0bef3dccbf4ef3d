// An inquirer prompt for the menu of kinds, for plop and for the command.
//
// plop can only be given a prompt class of inquirer 9. The search plugins for it filter asynchronously,
// so a name that is pasted along with its Enter would choose from the list as it was before.

import type { Key } from 'node:readline';
import type inquirer from 'inquirer';
import type InputPrompt from 'inquirer/lib/prompts/input.js';
import type { MenuItem } from '../insights/kind-menu.ts';
import { filterMenu, menuLines } from './menu.ts';
import { cyan, dim, forTerminal, hasColor } from './style.ts';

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
