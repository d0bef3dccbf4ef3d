// People invent their own states, columns and headings, so what one such as "On hold" means is inferred from its name.

import { kebabCase, unhyphenated } from '../../util/slug.ts';
import type { Heading } from '../markdown/headings.ts';
import type { Cut, EntryState, Shelf } from './entry-format.ts';
import { dividers, type Outline } from './outline.ts';

export interface Meaning {
  closed?: boolean;
  means?: 'active' | 'blocked' | 'parked' | 'settled' | 'dropped';
}

/** The usual names of states, in the order of a record's life. */
export const STATE_WORDS: [string, Meaning][] = [
  [
    'draft predraft drafts idea ideation new proposed proposal provisional open todo to-do backlog planned pending submitted exploring reported triage investigating ongoing unpublished',
    {},
  ],
  [
    'wip in-progress work-in-progress doing started implementing identified monitoring review in-review under-review active-review awaiting-review discussion in-discussion under-discussion last-call mitigated',
    { means: 'active' },
  ],
  ['blocked waiting stuck', { means: 'blocked' }],
  [
    'accepted approved adopted agreed decided ratified active current implementable living published publish stable committed merged',
    { means: 'settled' },
  ],
  [
    'deferred postponed stagnant on-hold hold paused dormant parked shelved inactive stalled suspended tabled someday some-day icebox',
    { means: 'parked' },
  ],
  [
    'implemented done final finalized finished complete completed resolved fixed closed released recommended shipped delivered deployed',
    { closed: true },
  ],
  [
    'rejected declined denied refused withdrawn abandoned cancelled canceled dropped discarded scrapped wontfix wont-fix won-t-fix wont-do won-t-do not-doing not-planned not-accepted not-adopted not-approved duplicate invalid void expired superseded superceded replaced moved overruled overturned reversed revoked rescinded retracted repealed deprecated obsolete obsoleted outdated no-longer discontinued retired sunset removed reverted archived archive',
    { closed: true, means: 'dropped' },
  ],
];

const MEANINGS = new Map(
  STATE_WORDS.flatMap(([names, meaning]) => names.split(' ').map((name) => [unhyphenated(name), meaning])),
);

/** The longest run of a name's first words that is in a table, and the words after it. */
function lookUp<Found>(
  table: Map<string, Found>,
  name: string,
): { found: Found; rest: string[] } | undefined {
  const words = kebabCase(name.slice(0, 200)).split('-');
  for (let count = Math.min(words.length, 3); count > 0; count--) {
    const found = table.get(words.slice(0, count).join(''));
    if (found) return { found, rest: words.slice(count) };
  }
  return undefined;
}

/** What a state such as `withdrawn` or `replaced-entirely` usually means. */
export const usualMeaning = (name: string): Meaning | undefined => lookUp(MEANINGS, name)?.found;

export const isArchive = (name: string): boolean => /^\W*archive/i.test(name);

/** The same for a board's column, as far as its name says more than its position does. */
export function meaningOf(name: string): Meaning | undefined {
  if (/^(deployed|released|published)$/.test(unhyphenated(name))) return { closed: true };
  const meaning = isArchive(name) ? undefined : usualMeaning(name);
  return ['blocked', 'parked', 'dropped'].includes(meaning?.means ?? '') ? meaning : undefined;
}

/** Over a list, more words say when its items are for. */
const HEADINGS = new Map<string, Meaning>([
  ...MEANINGS,
  ...['later', 'maybe', 'future', 'eventually', 'notnow', 'wishlist', 'parkinglot', 'backburner'].map(
    (word): [string, Meaning] => [word, { means: 'parked' }],
  ),
  ...['blocker', 'blockers', 'awaiting'].map((word): [string, Meaning] => [word, { means: 'blocked' }]),
]);

/** What may follow the word. After any other, it names a topic, as in "Waiting room" or "Done when". */
const FILLER =
  /^(?:\d.*|on|for|by|in|until|till|since|to|and|or|as|at|this|last|today|yesterday|recently|upstream|externally|(?:item|task|todo|thing|idea|plan|issue|project|goal|action|feature|bug)s?|work|stuff|list|chain)$/;

function meaningOfHeading(title: string): Meaning | undefined {
  const [opening = ''] = title
    .slice(0, 200)
    .replace(/^(?:[^\p{L}:]|:\w+:)*(?:(?:recently|currently|already|still|for|tasks|items) )?/iu, '')
    .split(/[:(,/&—–]| - /);
  const { found, rest = [] } = lookUp(HEADINGS, opening) ?? {};
  const [next] = rest;
  return next === undefined || FILLER.test(next) || HEADINGS.has(next) ? found : undefined;
}

/** The open state that a heading such as "Waiting on others" or "On hold" stands for. */
export function stateOfHeading(title: string, states: readonly EntryState[]): EntryState | undefined {
  const [first] = kebabCase(title).split('-');
  const means = meaningOfHeading(title)?.means;
  const open = states.filter(({ closed, means: its }) => !closed && its);
  return open.find(({ name }) => name === first) ?? open.find((state) => state.means === means);
}

type Divider = Pick<Heading, 'start' | 'level' | 'title'>;

/** Gives what the nearest heading above an offset says, or else one around that. The offsets must come in order. */
function under<Said>(
  headings: readonly Divider[],
  read: (title: string) => Said | undefined,
): (offset: number) => Said | undefined {
  const ahead = headings.toReversed();
  const byLevel: (Said | undefined)[] = [];
  return (offset) => {
    for (let next = ahead.at(-1); next && next.start < offset; next = ahead.at(-1)) {
      byLevel.length = next.level;
      byLevel.push(read(next.title));
      ahead.pop();
    }
    return byLevel.findLast((said) => said !== undefined);
  };
}

/** Gives the state that the headings above an offset stand for. The offsets must come in order. */
export const stateUnder = (
  headings: readonly Heading[],
  states: readonly EntryState[],
): ((offset: number) => string | undefined) =>
  under(headings, (title) => stateOfHeading(title, states)?.name);

/**
 * Null for a heading such as "Ready", which takes its items off any shelf around it. One such as "Done" only parks
 * them: an entry is closed by its own tick.
 */
export function shelfOf(title: string): Shelf | null | undefined {
  if (/^\W*ready\b/i.test(title)) return null;
  const { closed, means } = meaningOfHeading(title) ?? {};
  if (means === 'blocked') return { title, means };
  return closed || means === 'parked' ? { title, means: 'parked' } : undefined;
}

/** A line that does a heading's job: `**Blocked**` or `Blocked:`. */
const CAPTION = /^(?:(\*\*|__)([^*_]{1,80})\1:?|(\p{L}[^:]{0,80}):)\s*$/u;
const BULLET_CAPTION = /^[-*+] +(?:(\*\*|__)([^*_]{1,80})\1:?|(\p{L}[^:]{0,80}):?)\s*$/u;

/** The captions, as headings below the deepest level. */
function captionsOf({ lines }: Outline): Divider[] {
  const captions: Divider[] = [];
  lines.forEach(({ text, start, hidden }, index) => {
    if (hidden) return;
    const isBullet = /^[-*+] /.test(text);
    const [, , bold, plain] = (isBullet ? BULLET_CAPTION : CAPTION).exec(text) ?? [];
    const title = (bold ?? plain)?.replace(/:$/, '');
    // A bullet at the margin is over the lines that are indented below it, so the next one ends it.
    if (title && (!isBullet || /^\s/.test(lines[index + 1]?.text ?? '')))
      captions.push({ start, level: isBullet ? 8 : 7, title });
    else if (isBullet && captions.at(-1)?.level === 8 && captions.at(-1)?.title)
      captions.push({ start: start - 1, level: 8, title: '' });
  });
  return captions;
}

/** Says of each entry whether a heading, a caption, a label of its own or the entry around it sets it aside. */
export function withShelves(outline: Outline, cuts: Cut[]): Cut[] {
  const tops = outline.headings.filter(({ level, line }) => level === 1 && !line.depth);
  // A file's title, such as "Future work", is its topic, unless it is only a word such as "Someday".
  const titles = tops.filter(({ title }) => tops.length > 1 || !/\p{L} +\p{L}/u.test(title));
  const all = [...titles, ...dividers(outline, 6), ...captionsOf(outline)].sort((a, b) => a.start - b.start);
  const above = under(all, shelfOf);
  const shelves = new Map<number | undefined, Shelf>();
  for (const cut of cuts) {
    const own = labelIn(outline.text.slice(cut.start, cut.end));
    cut.shelf = own ?? shelves.get(cut.nestedIn) ?? above(cut.start) ?? undefined;
    if (cut.shelf) shelves.set(cut.start, cut.shelf);
  }
  return cuts;
}

/** Such as `**Blocked:** no timber`, on the entry's line or below it, before any nested entry. */
function labelIn(block: string): Shelf | undefined {
  if (!block.includes(':')) return undefined;
  const [own = ''] = block.split(/\n\s*(?:[-*+]|\d+[.)]) +\[/, 1);
  for (const [, bold, plain, value = ''] of own.matchAll(OWN_LABEL)) {
    const shelf = meaningOfHeading(bold ?? plain ?? '')?.closed ? undefined : shelfOf(bold ?? plain ?? '');
    if (shelf && !/^\W*(?:no|none|nothing|false|n\/a)\W*$/i.test(value)) return shelf;
  }
  return undefined;
}

const OWN_LABEL =
  /(?:\*\*([^*:\n]{1,30})(?::\*\*|\*\*:)|^[^[\n]{1,40}\[.\] (\p{L}[\p{L} ]{0,30}):)(.{0,40})/gu;
