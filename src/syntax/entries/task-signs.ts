// The values at the end of a checkbox line, as Obsidian's Tasks plugin writes them:
//   Oil the hinge ⏫ 🔁 every month 📅 2031-03-09        Oil the hinge [priority:: high] [due:: 2031-03-09]

import { type Fields, toList, toText, type Value } from '../../util/value.ts';

const DATE = String.raw`\d{4}-\d\d-\d\d`;
const ID = String.raw`[\w-]+`;

/** In the plugin's order: the field, its signs, the shape of its value, and its key in the bracketed style. */
const SIGNS: [name: string, signs: string[], shape: string, key: string][] = [
  ['id', ['🆔'], ID, 'id'],
  ['depends_on', ['⛔'], `${ID}(?: *, *${ID})*`, 'dependsOn'],
  ['priority', [], '', 'priority'],
  ['recurrence', ['🔁'], '[a-zA-Z\\d][a-zA-Z\\d, \\xa0!]*', 'repeat'],
  ['on_completion', ['🏁'], '[a-zA-Z]+', 'onCompletion'],
  ['created', ['➕'], DATE, 'created'],
  ['defer', ['🛫'], DATE, 'start'],
  ['scheduled', ['⏳', '⌛'], DATE, 'scheduled'],
  ['due', ['📅', '📆', '🗓'], DATE, 'due'],
  ['cancelled', ['❌'], DATE, 'cancelled'],
  ['completed', ['✅'], DATE, 'completion'],
];
const PRIORITIES = new Map([
  ['🔺', 'highest'],
  ['⏫', 'high'],
  ['🔼', 'medium'],
  ['🔽', 'low'],
  ['⏬', 'lowest'],
]);

export const SIGN_FIELDS = SIGNS.map(([name]) => name);

export type SignStyle = 'emoji' | 'brackets';

/** A piece of the line's end, with the space before it. One with no `name` is a tag. */
interface Piece {
  text: string;
  name?: string | undefined;
  value?: string | undefined;
}

const PATTERNS = SIGNS.flatMap(([name, signs, shape, key]) =>
  [
    signs.length
      ? `(?:${signs.join('|')})\\ufe0f?\\s*(${shape})`
      : `(${[...PRIORITIES.keys()].join('|')})\\ufe0f?`,
    `[[(]${key}::\\s*(${shape || [...PRIORITIES.values()].join('|')}) *[\\])],?`,
    // As todo.txt writes it.
    ...(name === 'recurrence' ? [String.raw`(?<=\s)rec:(\+?\d*[dbwmy])`] : []),
  ].map((source) => ({ name, pattern: new RegExp(`${source}$`) })),
);
const TAG = /(?<=\s)#[^\s!@#$%^&*(),.?":{}|<>]+$/;
const MAY_HAVE_SIGNS = /[^ -~]|::| rec:/;

/** As the plugin does, it reads from the end, and stops at the first plain word. */
function split(line: string): { words: string; pieces: Piece[] } {
  const pieces: Piece[] = [];
  let words = line.trimEnd();
  while (pieces.length < 30 && MAY_HAVE_SIGNS.test(words)) {
    const end = words.slice(-300);
    const sign = PATTERNS.find(
      ({ name, pattern }) => pattern.test(end) && !pieces.some((one) => one.name === name),
    );
    const [text, value] = (sign?.pattern ?? TAG).exec(end) ?? [];
    const rest = text && words.slice(0, -text.length).trimEnd();
    if (!rest) break;
    pieces.unshift({
      text: words.slice(rest.length),
      name: sign?.name,
      value: PRIORITIES.get(value ?? '') ?? value?.trim(),
    });
    words = rest;
  }
  while (pieces[0] && !pieces[0].name) words += pieces.shift()?.text;
  return { words, pieces };
}

/** Tags belong to the title, wherever they stand. */
export function readSigns(line: string): { title: string; fields: Fields } {
  const { words, pieces } = split(line);
  const fields: Fields = {};
  let title = words;
  for (const { text, name, value = '' } of pieces) {
    if (name) fields[name] = name === 'depends_on' ? value.split(/ *, */) : value;
    else title += text;
  }
  return { title: title.trim(), fields };
}

/** The line with a new title, if one is given, and with these values set or removed. The rest stays as typed. */
export function writeSigns(
  line: string,
  title: string | undefined,
  changes: [name: string, value: Value | undefined][],
  fallback: SignStyle,
): string {
  const old = split(line);
  let pieces = old.pieces.filter(({ name }) => name || title === undefined);
  const model = pieces.find(({ name }) => name);
  const isBracketed = model ? model.text.includes('::') : fallback === 'brackets';
  for (const [name, value] of changes) {
    const order = SIGN_FIELDS.indexOf(name);
    const [, [sign] = [], , key] = SIGNS[order] ?? [];
    if (!key) continue;
    const text = toList(value).map(toText).join(',');
    const emoji = sign ? `${sign} ${text}` : [...PRIORITIES].find(([, level]) => level === text)?.[0];
    const added = text ? [{ name, text: isBracketed ? `  [${key}:: ${text}]` : ` ${emoji}` }] : [];
    const own = pieces.findIndex((piece) => piece.name === name);
    const later = pieces.findIndex((piece) => SIGN_FIELDS.indexOf(piece.name ?? '') > order);
    pieces =
      own === -1
        ? pieces.toSpliced(later === -1 ? pieces.length : later, 0, ...added)
        : pieces.toSpliced(own, 1, ...added);
  }
  return (title ?? old.words) + pieces.map(({ text }) => text).join('');
}

const IN_EMOJI = new RegExp(
  `(?:➕|🛫|⏳|📅|✅)\\ufe0f?[ \\xa0]*${DATE}|🔁 every|(?:${[...PRIORITIES.keys()].join('|')})$`,
  'm',
);
const IN_BRACKETS = new RegExp(`\\[(?:due|created|scheduled|start|completion):: *${DATE}\\]`);

/** How a file's tasks write their values, if any of them does. */
export function signStyleOf(text: string): SignStyle | undefined {
  return IN_EMOJI.test(text) ? 'emoji' : IN_BRACKETS.test(text) ? 'brackets' : undefined;
}
