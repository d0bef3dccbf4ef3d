// Checkboxes under an H2 for their section and an H3 for their state:
//   - [ ] price the timber → **Mira** | needed for the quote

import { kebabCase } from '../../util/slug.ts';
import { insertAt } from '../../util/splice.ts';
import { type Fields, toText } from '../../util/value.ts';
import { fold } from '../../util/words.ts';
import { parseCheckbox, withTick } from '../markdown/checkboxes.ts';
import type { Heading } from '../markdown/headings.ts';
import { appendBlock } from '../markdown/sections.ts';
import type { EntryContext, EntryFormat, EntryState, EntryValues } from './entry-format.ts';
import {
  cutItems,
  escapeBlockId,
  headOf,
  isBoxItem,
  outdent,
  readNestedBody,
  splitBlockId,
  unescapeBlockId,
  withBullets,
  writeItem,
} from './list-items.ts';
import { dividers, outliner } from './outline.ts';
import { changedFields, endOfContent, escaper, insertBlock, isAside } from './shared.ts';
import { stateUnder, withShelves } from './state-words.ts';

const outlineOf = outliner((line) => parseCheckbox(line) !== undefined);
const ARROW = ' → **';
const marks = escaper('→ ', '\\*\\*');

/** Matches an H3 to a state by its first word only, because people shorten "Ready — Can Run in Parallel". */
function stateOfGroup(title: string, context: EntryContext): EntryState | undefined {
  const firstWord = (text: string): string | undefined => kebabCase(text).split('-')[0];
  return context.states.find(({ name, label = name }) =>
    [name, label].map(firstWord).includes(firstWord(title)),
  );
}

export const checklist: EntryFormat = {
  groupedBy: ['state', 'section'],

  asMeant: (text) => outlineOf(text).text,

  cut(text, context) {
    const outline = outlineOf(text);
    const headings = dividers(outline, 3).reverse();
    const impliedAt = stateUnder(dividers(outline, 6), context.states);
    let fields: Fields = {};
    let idFields: Fields = {};
    let group: EntryState | undefined;
    let isFirst = true;
    return withShelves(outline, cutItems(outline.lines, isBoxItem, 'overlap')).map((cut) => {
      for (let next = headings.at(-1); next && next.start < cut.start; next = headings.at(-1)) {
        if (next.level === 2) fields = { section: next.title };
        // Only a heading typed as `## Title` goes into an entry's id. Counting other forms would change existing ids.
        if (/^##\s/.test(next.line.text)) idFields = { section: next.line.text.slice(2).trim() };
        group = next.level === 3 ? stateOfGroup(next.title, context) : undefined;
        isFirst = true;
        headings.pop();
      }
      const follows = !isFirst && !cut.isLoose && group?.means === 'blocked';
      isFirst = false;
      // A heading such as Done does not close an entry. Only its tick does.
      return {
        ...cut,
        fields,
        idFields: idFields.section === fields.section ? undefined : idFields,
        follows,
        state: group?.closed ? undefined : (group?.name ?? impliedAt(cut.start)),
      };
    });
  },

  read(block, context) {
    const box = parseCheckbox(headOf(block));
    const [text, blockId] = splitBlockId(box?.text ?? '');
    return {
      ...readWords(text),
      identity: blockId ? readWords(text + blockId) : undefined,
      state: box?.ticked ? context.states.find(({ closed }) => closed)?.name : undefined,
      body: readNestedBody(block),
    };
  },

  write(entry, context, old) {
    const [head, blockId] = splitBlockId(old ? headOf(old.block) : '');
    const box = parseCheckbox(head);
    const isDone = context.states.some(({ name, closed }) => closed && name === entry.state);
    const opening = box?.opening ?? '- [ ] ';
    const { owner, note } = entry.fields;
    const isReworded =
      entry.title !== old?.entry.title ||
      changedFields(entry, context, old).some(([{ name }]) => name !== 'section');
    const tail = (owner ? `${ARROW}${toText(owner)}**` : '') + (note ? ` | ${toText(note)}` : '');
    const words = isReworded ? escapeBlockId(marks.escape(entry.title) + tail) : head.slice(opening.length);
    return writeItem(withTick(opening, isDone) + words + blockId, entry.body, old);
  },

  insert(original, block, entry, context) {
    const state = context.states.find(({ name }) => name === entry.state);
    const { text, start, end } = ensureGroup(original, toText(entry.fields.section), state, context);
    const offset = endOfContent(text, { start, end }, (line) => line === '---' || isAside(line));
    // Continue from the last number. Entries are never renumbered, so that a remark such as "needs #1" stays true.
    const last =
      state?.means === 'blocked'
        ? (text
            .slice(start, offset)
            .match(/^\d{1,9}(?=[.)] )/gm)
            ?.at(-1) ?? 0)
        : undefined;
    let number = Number(last);
    const bullet = (): string => (last === undefined ? '- ' : `${++number}. `);
    return insertBlock(text, offset, withBullets(outdent(block), bullet));
  },
};

function readWords(written: string): Pick<EntryValues, 'title' | 'fields'> {
  const text = unescapeBlockId(written.trim());
  const arrow = text.indexOf(ARROW);
  const fields: Fields = {};
  if (arrow !== -1) {
    const tail = text.slice(arrow + ' → '.length);
    const bar = tail.indexOf(' | ', tail.indexOf('**', 2));
    const owner = tail.slice(0, bar === -1 ? undefined : bar);
    fields.owner = owner.endsWith('**') ? owner.slice(2, -2) : owner.replaceAll('**', '');
    if (bar !== -1) fields.note = tail.slice(bar + ' | '.length);
  }
  return { title: marks.unescape(arrow === -1 ? text : text.slice(0, arrow).trim()), fields };
}

/** Adds the section (H2) and the state's group (H3) if they are missing. Also gives the span of the group's items. */
function ensureGroup(
  text: string,
  section: string,
  state: EntryState | undefined,
  context: EntryContext,
): { text: string; start: number; end: number } {
  const headings = dividers(outlineOf(text), 3);
  const index = headings.findIndex(
    ({ level, title }) => level === 2 && (!section || fold(title) === fold(section)),
  );
  const opening = headings[index];
  if (!opening) return ensureGroup(appendBlock(text, `## ${section || 'General'}`), section, state, context);
  const endOf = (heading: Heading, level: number): number =>
    headings.find((other) => other.start > heading.start && other.level <= level)?.start ?? text.length;
  const sectionEnd = endOf(opening, 2);
  const groups = headings.slice(index + 1).filter(({ start }) => start < sectionEnd);
  const own = state ? groups.find(({ title }) => stateOfGroup(title, context) === state) : opening;
  if (own || !state) return { text, start: (own ?? opening).end, end: endOf(own ?? opening, 3) };

  // Closed groups come first, then the others in the order of the states.
  const rank = (one: EntryState | undefined): number =>
    !one || one.closed ? -1 : context.states.indexOf(one);
  const later = groups.find(({ title }) => rank(stateOfGroup(title, context)) > rank(state));
  const offset = endOfContent(
    text,
    { start: opening.end, end: later?.start ?? sectionEnd },
    (line) => line === '---' || isAside(line),
  );
  const heading = `\n### ${state.label ?? state.name}\n`;
  return {
    text: insertAt(text, offset, heading),
    start: offset + heading.length,
    end: offset + heading.length,
  };
}
