// A board: each H2 is a column, and each H3 in it a card.
import type { KindSpec, StateSpec } from '../../kinds/schema.ts';
import { kebabCase, unhyphenated } from '../../text/slug.ts';
import { insertAt, type Span, splice } from '../../text/splice.ts';
import { toList } from '../../value.ts';
import { appendBlock } from '../sections.ts';
import type { Cut, EntryContext, EntryFormat } from './format.ts';
import { eachHeading, type Heading, scanHeadings } from './headings.ts';
import { readCard } from './kanban-card.ts';
import { writeCard } from './kanban-write.ts';
import { endOfContent, insertBlock, isComment } from './shared.ts';
import { meaningOf } from './state-words.ts';

const COUNTER = /^(<!-- *Config: *Last Task ID: *)\d+/m;
const CARD = /\n###[ \xa0]{1,9}[^\s|]{1,40}[ \xa0]{0,9}\|/;

const isColumn = ({ title }: Heading): boolean => kebabCase(title) !== 'configuration';
const stateOfColumn = ({ title }: Heading, { states }: EntryContext): string =>
  states.find(({ label }) => label === title)?.name ?? kebabCase(title);
const isRule = (line: string): boolean => line[0] === '-' && /^-{3,}$/.test(line);
const isBetweenCards = (line: string): boolean => isRule(line) || isComment(line);

export const kanban: EntryFormat = {
  groupedBy: ['state'],
  numbers: /^(?:###[ \xa0]+[^\s\d]*|<!-- *Config: *Last Task ID: *)(\d{1,7})\b/gm,
  read: readCard,
  write: writeCard,

  *cut(text, context) {
    let state: string | undefined;
    let isInColumn = true;
    let card: Heading | undefined;
    const cutAt = (heading: Heading, end: number): Cut => ({
      start: heading.start,
      end: endOfContent(text, { start: heading.end, end }, isBetweenCards),
      state,
    });
    for (const heading of eachHeading(text, 3, CARD)) {
      if (card) yield cutAt(card, heading.start);
      card = heading.level === 3 && isInColumn ? heading : undefined;
      if (heading.level === 2) {
        isInColumn = isColumn(heading);
        state = context.path.state ?? stateOfColumn(heading, context);
      }
    }
    if (card) yield cutAt(card, text.length);
  },

  insert(original, block, entry, context) {
    if (context.path.state) return insertInArchive(original, block);
    const text = original || context.states.flatMap(({ label }) => (label ? `## ${label}\n` : [])).join('\n');
    const title = context.states.find(({ name }) => name === entry.state)?.label ?? entry.state ?? 'Cards';
    const headings = scanHeadings(text, 2, CARD);
    const index = headings.findIndex((heading) => heading.title === title);
    const board = index === -1 ? appendBlock(text, `## ${title}`) : text;
    const end = (index !== -1 && headings[index + 1]?.start) || board.length;
    return insertBlock(board, endOfContent(board, { start: 0, end }, isComment), block, '\n');
  },

  remove(text, { start, end }) {
    const rule = /\n*-{3,} *\n/y;
    rule.lastIndex = end;
    const span: Span = {
      start: text[start - 2] === '\n' ? start - 1 : start,
      end: rule.test(text) ? rule.lastIndex : end,
    };
    return splice(text, span, '');
  },

  noteNumber(text, number) {
    if (COUNTER.test(text)) return text.replace(COUNTER, (_all, start: string) => start + number);
    const counter = `<!-- Config: Last Task ID: ${number} -->\n`;
    const title = /^# .*\n/m.exec(text);
    return title ? insertAt(text, title.index + title[0].length, `\n${counter}`) : `${counter}\n${text}`;
  },

  adapt(spec, surroundings) {
    const text = surroundings.mainFile() ?? '';
    const setting = (name: string): string =>
      new RegExp(`^\\*\\*${name}\\*\\*:(.*)`, 'm').exec(text)?.[1] ?? '';
    return withChoices(withColumns(spec, columnsOf(text, setting('Columns'))), setting);
  },
};

/** Only an archive has rules between its cards. */
function insertInArchive(text: string, block: string): ReturnType<EntryFormat['insert']> {
  const end = endOfContent(text, { start: 0, end: text.length }, isComment);
  const hasRule = endOfContent(text, { start: 0, end }, isRule) < end;
  return insertBlock(text, end, block, hasRule || !text.includes('\n### ') ? '\n' : '\n---\n\n');
}

interface Column {
  title: string;
  id: string | undefined;
  /** Whether the configuration names it. A heading that it does not name may be prose. */
  isListed: boolean;
}

/** The board's headings, then any column that only its configuration names. */
function columnsOf(text: string, configured: string): Column[] {
  const ids = new Map(
    configured.split('|').flatMap((column) => {
      const id = /\(([\w-]+)\)$/.exec(column.trim());
      const title = column.trim().slice(0, id?.index).trim();
      return title ? [[title, id?.[1]] as const] : [];
    }),
  );
  const titles = scanHeadings(text, 2, CARD)
    .filter(isColumn)
    .map(({ title }) => title);
  const headed = new Set(titles.map(kebabCase));
  const unheaded = [...ids.keys()].filter((title) => !headed.has(kebabCase(title)));
  return [...new Set([...titles, ...unheaded])].map((title) => ({
    title,
    id: ids.get(title),
    isListed: !ids.size || ids.has(title),
  }));
}

/** A column acts as the declared state of its name, else as its words say. If none means done, the last one does. */
function withColumns(spec: KindSpec, columns: Column[]): KindSpec {
  if (!columns.length) return spec;
  const elsewhere = (spec.paths ?? []).flatMap((place) => toList(place.when?.state));
  const all = Object.entries(spec.states ?? {});
  const declared = all.filter(([name]) => !elsewhere.includes(name));
  const states = new Map<string, StateSpec>();
  for (const [index, { title, id }] of columns.entries()) {
    const spellings = [id ?? '', title].map(unhyphenated).filter(Boolean);
    const [twin, state] =
      declared.find(([name, one]) =>
        [name, one?.label ?? '', ...toList(one?.aliases)].some((word) =>
          spellings.includes(unhyphenated(word)),
        ),
      ) ?? [];
    const isLastOpen =
      index > 0 &&
      index === columns.findLastIndex((column) => column.isListed && !meaningOf(column.title)?.means) &&
      ![...states.values()].some((one) => one.closed && !one.means);
    const meaning = meaningOf(title);
    const fallback =
      isLastOpen || (meaning && !meaning.means)
        ? declared.find(([, one]) => one?.closed)?.[1]
        : { drop: declared[0]?.[1]?.drop, ...meaning };
    const own = kebabCase(id ?? title);
    const name = !id && twin && unhyphenated(twin) === unhyphenated(own) ? twin : own;
    const isFree = name && !states.has(name) && !elsewhere.includes(name);
    states.set(isFree ? name : `${name || 'column'}-${index + 1}`, {
      ...(state ?? fallback),
      to: undefined,
      label: title,
    });
  }
  return {
    ...spec,
    start: spec.start && { ...spec.start, states: [...states.keys()] },
    states: Object.fromEntries([...states, ...all.filter(([name]) => elsewhere.includes(name))]),
  };
}

function withChoices(spec: KindSpec, setting: (name: string) => string): KindSpec {
  const fields = { ...spec.fields };
  const words = (name: string): string[] =>
    setting(name)
      .split(/[,|]/)
      .filter(Boolean)
      .flatMap((word) => /[\p{L}\p{N}].*/u.exec(word.trim())?.[0] ?? []);
  const [category] = words('Categories');
  if (category && fields.category && !category.includes('{{'))
    fields.category = { ...fields.category, default: category };
  const choices = words('Priorities');
  if (choices.length && fields.priority) {
    const usual = choices.find((choice) => choice === fields.priority?.default);
    fields.priority = { ...fields.priority, choices, default: usual ?? choices[choices.length >> 1] };
  }
  return { ...spec, fields };
}
