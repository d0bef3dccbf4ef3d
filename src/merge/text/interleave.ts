import type { Side } from '../versions.ts';
import type { KnownUnit } from './identify-units.ts';
import { narrowConflict, type Piece, viewOf } from './pieces.ts';

export interface Placed {
  unit: KnownUnit;
  pieces: Piece[];
  /** Whether the other side has added it too. */
  isShared?: boolean;
}

export interface InterleaveRules {
  isNewestFirst?: boolean | undefined;
  /** Set if the base is unknown. Two lines in one place may then be two wordings of one line. */
  isBaseGuessed?: boolean | undefined;
}

/** Puts in one order what the two sides have put in the same place, below the unit `above`. */
export function interleave(
  slot: Record<Side, Placed[]>,
  above: KnownUnit | undefined,
  rules: InterleaveRules,
): Placed[] {
  // Reversed, so that the next of each is the last.
  const [ours, theirs] = [slot.ours.toReversed(), slot.theirs.toReversed()];
  const result: Placed[] = [];
  const written = new Set<string>();
  const take = (list: Placed[]): void => {
    const next = list.pop();
    if (!next || (next.isShared && written.has(next.unit.id))) return;
    written.add(next.unit.id);
    result.push(next);
  };
  while (ours.length || theirs.length) {
    const [a, b] = [ours.at(-1), theirs.at(-1)];
    if (!a || !b) take(a ? ours : theirs);
    else if (b.isShared && written.has(b.unit.id)) take(theirs);
    else if (a.isShared || b.isShared) take(a.isShared && !b.isShared ? theirs : ours);
    else if (isOneValue(a.unit, b.unit, result.at(-1)?.unit ?? above, rules)) {
      const texts = { base: '', ours: takeText(ours), theirs: takeText(theirs) };
      result.push({ unit: a.unit, pieces: narrowConflict(texts) });
    } else take(comesFirst(b.unit, a.unit, rules) ? theirs : ours);
  }
  return result;
}

const isText = ({ is }: KnownUnit): boolean => is === 'prose' || is === 'item';

/** A dated note, or a line that is a link, is one of several whatever the base held. */
const ONE_OF_MANY = /^\s*[-*+] (?:(?:\w+ )?\d{4}-\d\d-\d\d|\{|\[[^\]]+\]\()/;

/** Text right below a heading or a label is its value, and two values are a conflict. Further down, both are kept. */
function isOneValue(
  a: KnownUnit,
  b: KnownUnit,
  above: KnownUnit | undefined,
  { isBaseGuessed }: InterleaveRules,
): boolean {
  if (isBaseGuessed && a.is === 'heading' && b.is === 'heading') return true;
  if (!isText(a) || !isText(b)) return false;
  if (isBaseGuessed) return !ONE_OF_MANY.test(a.text) || !ONE_OF_MANY.test(b.text);
  return (a.is === 'prose' || b.is === 'prose') && !(above && (isText(above) || above.is === 'entry'));
}

/** Takes the next unit and the text that follows it. */
function takeText(list: Placed[]): string {
  let text = '';
  for (let next = list.at(-1); next; next = list.at(-1)) {
    if (text && (next.isShared || !isText(next.unit))) break;
    text += (text && next.unit.gap) + (viewOf(next.pieces) || viewOf(next.pieces, 'theirs'));
    list.pop();
  }
  return text;
}

/** The time, date or number that a line begins with. */
const orderOf = ({ text }: KnownUnit): string | undefined =>
  /^[\s|#*+[-]{1,12}(?:[A-Za-z]+-)?(\d[\d:-]*(?: \d\d:\d\d)?)/.exec(text)?.[1];

/** The deeper unit goes first, or it would end up under the other. A log stays in the order of its times. */
function comesFirst(unit: KnownUnit, other: KnownUnit, { isNewestFirst }: InterleaveRules): boolean {
  if (unit.level !== other.level) return unit.level > other.level;
  const [own, others] = [orderOf(unit), orderOf(other)];
  if (!own || !others || unit.is !== other.is) return unit.is === 'entry' && other.is !== 'entry';
  const order = own.localeCompare(others, 'en', { numeric: true });
  return isNewestFirst ? order > 0 : order < 0;
}
