// Works out which unit of one version of a text is which unit of another. Words alone cannot tell, since twins share
// them and an edit changes them. So the two outlines are compared from the top down: a unit is looked for under its own
// heading or parent first, and between its own neighbours. Merges, links and claims all go by this.

import { commonItems, isRewording, likeness } from '../util/likeness.ts';
import { groupBy } from '../util/value.ts';
import { parseCheckbox } from './markdown/checkboxes.ts';
import { parentsOf, type Unit } from './units.ts';

export interface MatchOptions {
  /** Whether a line is never edited, but only there or not. */
  isSet?: boolean | undefined;
}

/** Each map leads from an old unit to a new one. */
export interface Matches<T extends Unit = Unit> {
  pairs: Map<T, T>;
  /** An entry that has gone, and one with other words that alone stands in its place. */
  guesses: Map<T, T>;
}

interface Node {
  unit: Unit;
  /** Only units of one sort can be edits of each other. */
  sort: string;
  words: string;
  /** The same for twins, and for a unit that has only been ticked or given other values. */
  key: string;
  children: Node[];
  /** The same unit in the other version. With `none` it has none, and none is looked for. */
  match?: Node | 'none';
}

/** The units of each version that lie between two pairs of neighbours. */
type Gap = [olds: Node[], news: Node[]];

/** How many pairs are worth weighing in one gap. */
const MOST_PAIRS = 10_000;

export function matchUnits<T extends Unit>(
  olds: readonly T[],
  news: readonly T[],
  options: MatchOptions = {},
): Matches<T> {
  // The matcher gives back the very units that it was given.
  return new Matcher(olds, news, options).run() as Matches<T>;
}

class Matcher {
  private readonly olds: Outline;
  private readonly news: Outline;
  private readonly isSet: boolean;
  /** The children of each pair that has any. */
  private readonly families: Gap[] = [];
  private readonly guesses = new Map<Unit, Unit>();

  constructor(olds: readonly Unit[], news: readonly Unit[], { isSet = false }: MatchOptions) {
    this.olds = outlineOf(olds);
    this.news = outlineOf(news);
    this.isSet = isSet;
    this.families.push([this.olds.top, this.news.top]);
  }

  run(): Matches {
    let done = 0;
    const descend = (): void => {
      for (; done < this.families.length; done++) this.matchSiblings(this.families[done] ?? [[], []]);
    };
    descend();
    for (const old of this.olds.nodes.values()) {
      const moved = !old.match && this.onlyNamesake(old);
      if (moved && !moved.match) this.pair(old, moved);
      descend();
    }
    for (const family of this.isSet ? [] : this.families) {
      for (const gap of gapsIn(family)) this.matchByPlaceAlone(gap);
      descend();
    }
    const pairs = new Map<Unit, Unit>();
    for (const { unit, match } of this.olds.nodes.values())
      if (typeof match === 'object') pairs.set(unit, match.unit);
    return { pairs, guesses: this.guesses };
  }

  private pair(old: Node, fresh: Node): void {
    old.match = fresh;
    fresh.match = old;
    if (old.children.length && fresh.children.length) this.families.push([old.children, fresh.children]);
  }

  /** The new unit with this one's key, if neither version has two. */
  private onlyNamesake({ key }: Node): Node | undefined {
    const news = this.news.byKey.get(key);
    return this.olds.byKey.get(key)?.length === 1 && news?.length === 1 ? news[0] : undefined;
  }

  private matchSiblings(family: Gap): void {
    this.pairUnique(family, ({ key }) => key);
    // Twins may differ in more than their words, as by a date.
    this.pairUnique(family, ({ key, unit }) => key + withoutBox(unit.text.split('\n', 1)[0] ?? ''));
    for (const gap of gapsIn(family)) this.align(gap);
    // Twins that have changed places.
    this.pairInOrder(family, ({ key, unit }) => key + unit.text);
  }

  private pairUnique(family: Gap, keyOf: (node: Node) => string): void {
    if (!family.every((nodes) => nodes.some(isFree))) return;
    const [olds, news] = family.map((nodes) => groupBy(nodes, keyOf));
    for (const [key, [old, ...twins]] of olds ?? []) {
      const [fresh, ...others] = news?.get(key) ?? [];
      if (old && fresh && isFree(old) && isFree(fresh) && !twins.length && !others.length)
        this.pair(old, fresh);
    }
  }

  private pairInOrder([olds, news]: Gap, keyOf: (node: Node) => string): void {
    const waiting = groupBy(news.filter(isFree).reverse(), keyOf);
    for (const old of waiting.size ? olds.filter(isFree) : []) {
      const fresh = waiting.get(keyOf(old))?.pop();
      if (fresh) this.pair(old, fresh);
    }
  }

  private align([olds, news]: Gap): void {
    if (olds.length * news.length > MOST_PAIRS) {
      for (const [i, j] of commonItems(olds.map(wholeText), news.map(wholeText)))
        if (olds[i] && news[j]) this.pair(olds[i], news[j]);
      for (const gap of gapsIn([olds, news]))
        if (gap[0].length * gap[1].length <= MOST_PAIRS) this.align(gap);
      return;
    }
    for (const [old, fresh] of bestAlignment(olds, news, (a, b) => this.score(a, b))) {
      // It was reworded and its words were used again, or it moved and something like it came. Nothing tells which.
      if (old.key !== fresh.key && this.onlyNamesake(old)) old.match = 'none';
      else this.pair(old, fresh);
    }
  }

  /** How much speaks for `fresh` being `old`. The same words always outweigh similar ones. */
  private score(old: Node, fresh: Node): number {
    const [before, after] = [wholeText(old), wholeText(fresh)];
    if (old.key === fresh.key) return before === after ? 5 : 4 + 0.9 * likeness(before, after);
    if (this.isSet || old.sort !== fresh.sort || old.unit.id || fresh.unit.id || this.onlyNamesake(fresh))
      return 0;
    if (old.unit.is === 'row') return firstCell(old) === firstCell(fresh) ? 2 : 0;
    const shared = likeness(old.words, fresh.words);
    if (old.unit.entry ? isRewording(old.words, fresh.words) : shared >= 0.5) return 2 + shared;
    const below = likeness(textBelow(old), textBelow(fresh));
    return below >= 0.5 && !this.onlyNamesake(old) ? below + shared : 0;
  }

  /** What stands in another's place is taken for an edit of it, so that two such edits are a conflict. */
  private matchByPlaceAlone(gap: Gap): void {
    const among = (isWanted: (unit: Unit) => boolean): Gap => [
      gap[0].filter(({ unit }) => isWanted(unit)),
      gap[1].filter(({ unit }) => isWanted(unit)),
    ];
    this.pairInOrder(
      among(({ is }) => is !== 'entry' && is !== 'row'),
      ({ sort }) => sort,
    );
    const [[old, ...olds], [fresh, ...news]] = among(({ entry }) => entry !== undefined);
    if (old && old.sort === fresh?.sort && !olds.length && !news.length)
      this.guesses.set(old.unit, fresh.unit);
  }
}

interface Outline {
  top: Node[];
  nodes: Map<Unit, Node>;
  byKey: Map<string, Node[]>;
}

function outlineOf(units: readonly Unit[]): Outline {
  const top: Node[] = [];
  const nodes = new Map<Unit, Node>();
  for (const [unit, parent] of parentsOf(units)) {
    const node: Node = { unit, sort: sortOf(unit), words: wordsOf(unit), key: keyOf(unit), children: [] };
    nodes.set(unit, node);
    ((parent && nodes.get(parent)?.children) ?? top).push(node);
  }
  return { top, nodes, byKey: groupBy([...nodes.values()], ({ key }) => key) };
}

function sortOf({ is, level, entry }: Unit): string {
  if (is === 'entry') return `entry ${entry?.birth}`;
  return is === 'heading' ? `heading ${level}` : is === 'row' ? 'row' : 'text';
}

/** A task's own label, such as `T004` or `2.1`. It is no part of the words, as tasks are often numbered afresh. */
const LABEL = /^(?:[-*+] +)?[*_`[]*(?:T\d+[a-z]?|\d+(?:\.\d+)+\.?|\d+[.)])[*_`\]:]* +(?=\S)/;

const withoutBox = (line: string): string => line.slice(parseCheckbox(line)?.opening.length ?? 0).trim();

export function wordsOf({ is, text, entry }: Pick<Unit, 'is' | 'text' | 'entry'>): string {
  return entry || is === 'item' ? (entry?.title ?? withoutBox(text)).replace(LABEL, '') : text.trim();
}

/** Twins have one key. */
export const keyOf = (unit: Unit): string =>
  unit.id ?? `${sortOf(unit)}\n${(!unit.entry && unit.name) || wordsOf(unit)}`;

const isFree = ({ match }: Node): boolean => !match;
const firstCell = ({ words }: Node): string | undefined => /[^\s|][^|]*/.exec(words)?.[0].trim();
const wholeText = ({ unit, children }: Node): string => unit.text + children.map(wholeText).join('');

/** Its children, and for an entry the lines below its first. */
function textBelow(node: Node): string {
  const { is, text } = node.unit;
  return wholeText(node).slice(is === 'entry' ? text.indexOf('\n') : text.length);
}

/** What is not matched yet, divided at the pairs that have kept their order. */
function gapsIn([olds, news]: Gap): Gap[] {
  if (!olds.some(isFree) || !news.some(isFree)) return [];
  const anchors = commonItems<unknown>(
    olds,
    news.map(({ match }) => match),
  );
  let [i, j] = [0, 0];
  return [...anchors, [olds.length, news.length] as const].flatMap(([nextI, nextJ]): Gap[] => {
    const gap: Gap = [olds.slice(i, nextI).filter(isFree), news.slice(j, nextJ).filter(isFree)];
    [i, j] = [nextI + 1, nextJ + 1];
    return gap[0].length && gap[1].length ? [gap] : [];
  });
}

/** The pairs, in order, whose scores add up to the most. Of equal choices, it takes the first. */
function bestAlignment<T>(
  olds: readonly T[],
  news: readonly T[],
  score: (old: T, fresh: T) => number,
): [T, T][] {
  interface Path {
    total: number;
    pair?: [T, T];
    rest?: Path;
  }
  const none: Path = { total: 0 };
  let below: Path[] = [];
  for (const old of olds.toReversed()) {
    const row: Path[] = [];
    for (const [j, fresh] of [...news.entries()].reverse()) {
      const [points, rest = none] = [score(old, fresh), below[j + 1]];
      const paired: Path = points ? { total: points + rest.total, pair: [old, fresh], rest } : none;
      row[j] = [row[j + 1] ?? none, below[j] ?? none].reduce((a, b) => (b.total > a.total ? b : a), paired);
    }
    below = row;
  }
  const pairs: [T, T][] = [];
  for (let path = below[0]; path?.pair; path = path.rest) pairs.push(path.pair);
  return pairs;
}
