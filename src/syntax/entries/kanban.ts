import { kebabCase } from '../../util/slug.ts';
import { insertAt, type Span, splice } from '../../util/splice.ts';
import { startOfBody } from '../front-matter/read-front-matter.ts';
import { findOuterCloser } from '../markdown/asides.ts';
import { blockTarget } from '../markdown/proof.ts';
import { appendBlock, definitionsInUse, needsGap } from '../markdown/sections.ts';
import type { EntryContext, EntryFormat } from './entry-format.ts';
import { lowerHeadings, readCard } from './kanban-card.ts';
import type { Mark } from './kanban-outline.ts';
import { boardAsMeant, marksOf, NOT_A_CARD } from './kanban-outline.ts';
import { writeCard } from './kanban-write.ts';
import { endOfContent, insertBlock, isAside } from './shared.ts';

const COUNTER = /^( {0,3}<!-- *Config: *Last Task ID: *)\d+(.*)/m;

const stateOfColumn = ({ title }: Mark, { states }: EntryContext): string =>
  states.find(({ label }) => label === title)?.name ?? kebabCase(title);
const isRule = (line: string): boolean => line[0] === '-' && /^-{3,}$/.test(line);
const isBetweenCards = (line: string): boolean => isRule(line) || (!/^[*_]/.test(line) && isAside(line));

/** The rule that belongs to a card, with the blank lines above it. One that ends a column or opens a footer does not. */
function ruleBelow(text: string, { start, end }: Span): string {
  const pattern = /(\n*) {0,3}-{3,} *\n(?=\s*(#*))/y;
  pattern.lastIndex = end;
  const [rule = '', gap, next] = pattern.exec(text) ?? [];
  const isAfterRule =
    endOfContent(text, { start: 0, end: start }, isRule) < endOfContent(text, { start: 0, end: start });
  const isLast = end + rule.length >= text.trimEnd().length;
  return !gap || next === '###' || (isAfterRule && (next || isLast)) ? rule : '';
}

export const kanban: EntryFormat = {
  groupedBy: ['state'],
  numbers:
    /^[ \t>]{0,20}(?:###[ \t\xa0]+[^\s\d]*|#{2,6}[ \t\xa0]*[A-Za-z]+-(?=\d+\s*\|)|[^\w\n]{1,12}TASK-|<!-- *Config: *Last Task ID: *)(\d{1,7})\b/gm,
  read: readCard,
  write: writeCard,
  between: ({ path }) => (path.state ? '\n---\n\n' : '\n'),
  fitBody: lowerHeadings,
  asMeant: boardAsMeant,

  refusal(text) {
    if (/^kanban-plugin:/m.test(text.slice(0, startOfBody(text))))
      return "It is a board of Obsidian's Kanban plugin, whose cards are checkboxes. docketry reads and writes only cards of the form '### ID | Title'";
    const cards = text.includes('###') ? [] : marksOf(text).filter(({ is }) => is === 'card');
    const hasOnlyBoxes = cards.length > 0 && cards.every(({ problem }) => problem === NOT_A_CARD);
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
      // Under Configuration, an H3 without `|` is one of that section's own headings, not a misplaced card.
      if (problem && !text.slice(mark.start, mark.end).includes('|')) continue;
      const isLoose = !text.startsWith('### ', mark.start);
      yield { start: mark.start, end, state, isLoose, problem: problem ?? mark.problem };
    }
  },

  insert(original, block, entry, context) {
    if (context.path.state) return insertInArchive(original, block);
    const text = original || context.states.flatMap(({ label }) => (label ? `## ${label}\n` : [])).join('\n');
    const title = context.states.find(({ name }) => name === entry.state)?.label ?? entry.state ?? 'Cards';
    const isOwn = (mark: Mark): boolean => mark.is === 'column' && mark.title === title;
    const board = marksOf(text).some(isOwn) ? text : appendBlock(text, `## ${title}`);
    const dividers = marksOf(board).filter(({ is }) => is !== 'card');
    const end = dividers[dividers.findIndex(isOwn) + 1]?.start ?? board.length;
    return insertBlock(board, endOfContent(board, { start: 0, end }, isAside), block.trimStart(), '\n');
  },

  trailer(text, span, { path }) {
    const rule = ruleBelow(text, span);
    // The rules between an archive's cards are its layout, which a board does not have.
    return path.state && rule.startsWith('\n') ? '' : rule;
  },

  remove(text, span, aim) {
    const end = span.end + ruleBelow(text, span).length;
    aim([blockTarget(text, { start: span.start, end })]);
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
};

/** Only an archive has rules between its cards. */
function insertInArchive(text: string, block: string): ReturnType<EntryFormat['insert']> {
  const end = endOfContent(text, { start: 0, end: text.length }, isAside);
  const hasRule = endOfContent(text, { start: 0, end }, isRule) < end;
  return insertBlock(text, end, block.trimStart(), hasRule || !text.includes('\n### ') ? '\n' : '\n---\n\n');
}
