// A board: each H2 is a column, and each H3 in it a card.

import type { KindSpec, StateSpec } from '../../kinds/schema.ts';
import { kebabCase, unhyphenated } from '../../util/slug.ts';
import { insertAt, splice } from '../../util/splice.ts';
import { toList } from '../../util/value.ts';
import { startOfBody } from '../front-matter/read-front-matter.ts';
import { findOuterCloser } from '../markdown/asides.ts';
import { appendBlock, definitionsInUse, needsGap } from '../markdown/sections.ts';
import type { EntryContext, EntryFormat } from './entry-format.ts';
import { lowerHeadings, readCard } from './kanban-card.ts';
import type { Mark } from './kanban-outline.ts';
import { boardAsMeant, CARD_FORM, marksOf } from './kanban-outline.ts';
import { writeCard } from './kanban-write.ts';
import { endOfContent, insertBlock, isAside } from './shared.ts';
import { meaningOf } from './state-words.ts';

const COUNTER = /^( {0,3}<!-- *Config: *Last Task ID: *)\d+(.*)/m;

const stateOfColumn = ({ title }: Mark, { states }: EntryContext): string =>
  states.find(({ label }) => label === title)?.name ?? kebabCase(title);
const isRule = (line: string): boolean => line[0] === '-' && /^-{3,}$/.test(line);
const isBetweenCards = (line: string): boolean => isRule(line) || (!/^[*_]/.test(line) && isAside(line));

export const kanban: EntryFormat = {
  groupedBy: ['state'],
  numbers:
    /^[ \t>]{0,20}(?:###[ \t\xa0]+[^\s\d]*|#{2,6}[ \t\xa0]*[A-Za-z]+-(?=\d+\s*\|)|[^\w\n]{1,12}TASK-|<!-- *Config: *Last Task ID: *)(\d{1,7})\b/gm,
  read: readCard,
  write: writeCard,
  fitBody: lowerHeadings,
  asMeant: boardAsMeant,

  refusal(text) {
    if (/^kanban-plugin:/m.test(text.slice(0, startOfBody(text))))
      return "It is a board of Obsidian's Kanban plugin, whose cards are checkboxes. docketry reads and writes only cards of the form '### ID | Title'";
    // The quick test spares a plan from scanning the board for each card.
    const cards = text.includes('###') ? [] : marksOf(text).filter(({ is }) => is === 'card');
    const hasOnlyBoxes = cards.length > 0 && cards.every(({ problem }) => problem && problem !== CARD_FORM);
    return hasOnlyBoxes
      ? "Its cards are checkboxes or list items. docketry reads and writes only cards of the form '### ID | Title'"
      : undefined;
  },

  *cut(text, context) {
    let state: string | undefined;
    let problem: string | undefined;
    const marks = marksOf(text);
    const hasHtml = text.includes('</');
    for (const [index, mark] of marks.entries()) {
      if (mark.is === 'column')
        [state, problem] = [context.path.state ?? stateOfColumn(mark, context), undefined];
      if (mark.is === 'configuration') problem = 'This card is under Configuration. Move it to a column';
      if (mark.is !== 'card') continue;
      const next = marks[index + 1]?.start ?? text.length;
      const closer = hasHtml ? findOuterCloser(text.slice(mark.end, next)) : undefined;
      const end = endOfContent(
        text,
        { start: mark.end, end: closer === undefined ? next : mark.end + closer },
        isBetweenCards,
      );
      // The configuration may have headings of its own.
      if (problem && !text.slice(mark.start, mark.end).includes('|')) continue;
      const isLoose = !text.startsWith('### ', mark.start);
      yield { start: mark.start, end, state, isLoose, problem: problem ?? mark.problem };
    }
  },

  insert(original, block, entry, context) {
    if (context.path.state) return insertInArchive(original, block);
    const text = original || context.states.flatMap(({ label }) => (label ? `## ${label}\n` : [])).join('\n');
    const title = context.states.find(({ name }) => name === entry.state)?.label ?? entry.state ?? 'Cards';
    const hasColumn = dividersOf(text).some((mark) => mark.is === 'column' && mark.title === title);
    const board = hasColumn ? text : appendBlock(text, `## ${title}`);
    const marks = dividersOf(board);
    const end = marks[marks.findIndex((mark) => mark.is === 'column' && mark.title === title) + 1]?.start;
    const offset = endOfContent(board, { start: 0, end: end ?? board.length }, isAside);
    const inserted = insertBlock(board, offset, block.trimStart(), '\n');
    const added = inserted.text.length - board.length;
    const shifted = marks.map((mark) =>
      mark.start < offset ? mark : { ...mark, start: mark.start + added },
    );
    lastBoard = { text: inserted.text, dividers: shifted };
    return inserted;
  },

  remove(text, span) {
    // A rule between two cards goes with the first. One above a footer stays.
    const rule = /\n*-{3,} *\n(?=\s*(?:#|$))/y;
    rule.lastIndex = span.end;
    const end = rule.test(text) ? rule.lastIndex : span.end;
    const isSpaced = text[span.start - 2] === '\n' && (end === text.length || text[end] === '\n');
    const start = span.start - Number(isSpaced);
    const kept = definitionsInUse(text, span, '');
    return splice(text, { start, end }, kept && `\n${kept}`);
  },

  noteNumber(text, number, aim) {
    const [line, opening] = COUNTER.exec(text) ?? [];
    if (line && opening) {
      aim([{ line }]);
      return text.replace(COUNTER, (_line, _opening, rest: string) => opening + number + rest);
    }
    const counter = `<!-- Config: Last Task ID: ${number} -->`;
    const [first] = marksOf(text);
    const offset = first?.is === 'other' ? first.end : startOfBody(text);
    return insertAt(text, offset, `${offset ? '\n' : ''}${counter}\n${needsGap(text, offset) ? '\n' : ''}`);
  },

  adapt(spec, surroundings) {
    const text = surroundings.mainFile() ?? '';
    const setting = (name: string): string =>
      new RegExp(`^\\*\\*${name}(?:\\*\\* ?:|:\\*\\*)(.*)`, 'm').exec(text)?.[1] ?? '';
    return withChoices(withColumns(spec, columnsOf(text, setting('Columns'))), setting);
  },
};

/** Where the columns were after the last card went in, so that a plan does not scan the board for each card. */
let lastBoard: { text: string; dividers: Mark[] } | undefined;

function dividersOf(text: string): Mark[] {
  return lastBoard?.text === text ? lastBoard.dividers : marksOf(text).filter(({ is }) => is !== 'card');
}

/** Only an archive has rules between its cards. */
function insertInArchive(text: string, block: string): ReturnType<EntryFormat['insert']> {
  const end = endOfContent(text, { start: 0, end: text.length }, isAside);
  const hasRule = endOfContent(text, { start: 0, end }, isRule) < end;
  return insertBlock(text, end, block.trimStart(), hasRule || !text.includes('\n### ') ? '\n' : '\n---\n\n');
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
  const titles = marksOf(text)
    .filter(({ is }) => is === 'column')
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
    // People count a column's cards in its heading, and say when they were done.
    const bare = title.replace(/ *[([]\d+(?:\/\d+)?[)\]]$/, '');
    const spellings = [id ?? '', bare, /^\W*(done|completed)\b/i.exec(bare)?.[1] ?? '']
      .map(unhyphenated)
      .filter(Boolean);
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
    const own = kebabCase(id ?? bare);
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
