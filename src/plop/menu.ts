// plop has no setting for its menu of generators. It asks inquirer for a `list` named "generator",
// so that one question is given our prompt, and every other list is left as it was.

import { stripVTControlCharacters } from 'node:util';
import type { NodePlopAPI } from 'plop';
import { inquirerOf } from '../engine/plopfile/prompts.ts';
import type { MenuItem } from '../insights/kind-menu.ts';
import { menuPrompt } from '../views/menu.ts';
import { withoutControls } from '../views/style.ts';
import { generatorArgument, isPlopCommand } from './command-line.ts';
import { aside, isHostsGenerator, ownsPlop } from './sharing.ts';

interface ListQuestion {
  name?: string;
  choices?: unknown;
}

export const isMenu = (question: ListQuestion): boolean =>
  generatorArgument() === undefined && generatorsIn(question) !== undefined;

/** `kinds` is called only if the menu is shown, because it reads the workspace. */
export function replaceMenu(plop: NodePlopAPI, kinds: () => MenuItem[]): void {
  const inquirer = inquirerOf(plop);
  const List = inquirer.prompt.prompts.list;
  const isInTerminal = process.stdin.isTTY && process.stdout.isTTY;
  if (!List || !isInTerminal || !isPlopCommand() || generatorArgument() !== undefined) return;
  let isFirst = true;
  const construct: ProxyHandler<typeof List>['construct'] = (target, args, newTarget) => {
    const generators = isFirst && generatorsIn(args[0]);
    isFirst = false;
    if (!generators) return Reflect.construct(target, args, newTarget);
    return Reflect.construct(menuPrompt(inquirer, merge(plop, kinds(), generators)), args);
  };
  plop.setPrompt('list', new Proxy(List, { construct }));
}

/** What plop's menu offers, or undefined for any other question. Each choice reads "name - description". */
function generatorsIn({ name, choices }: ListQuestion): MenuItem[] | undefined {
  if (name !== 'generator' || !Array.isArray(choices)) return undefined;
  const items = choices.flatMap((choice: { name?: unknown; value?: unknown } | undefined) => {
    const [text, value] = [stripVTControlCharacters(String(choice?.name)), choice?.value];
    if (typeof value !== 'string' || !`${text} - `.startsWith(`${value} - `)) return [];
    return { name: value, description: text.slice(`${value} - `.length), group: 'From the plopfile' };
  });
  return items.length === choices.length ? items : undefined;
}

/** The plopfile's own generators are in use here, so they come right after the first item. */
function merge(plop: NodePlopAPI, kinds: MenuItem[], generators: MenuItem[]): MenuItem[] {
  const ours = kinds.flatMap((kind) => {
    const named = (name: string): MenuItem | undefined => generators.find((one) => one.name === name);
    const generator = named(aside(kind.name)) ?? named(kind.name);
    if (!generator || isHostsGenerator(plop, generator.name)) return [];
    // plop shows no description for a generator that came through `load`.
    const isOurs = generator.description
      ? generator.description === withoutControls(kind.description)
      : ownsPlop(plop);
    return isOurs ? { ...kind, name: generator.name } : [];
  });
  const theirs = generators.filter(({ name }) => !ours.some((kind) => kind.name === name));
  return [...ours.filter(({ group }) => !group), ...theirs, ...ours.filter(({ group }) => group)];
}
