// Any checkbox in a Markdown file, with the lines that are indented below it:
//   ## Garden
//   - [ ] Oil the hinge ⏫ 📅 2031-03-09
//     - [x] Buy oil ✅ 2031-03-02

import { indent, insertAt, splice } from '../../util/splice.ts';
import { type Fields, sameValue, toText } from '../../util/value.ts';
import { type Checkbox, parseCheckbox, progressOf, readCheckboxes } from '../markdown/checkboxes.ts';
import type { Heading } from '../markdown/headings.ts';
import { isAccidental } from '../markdown/headings.ts';
import { readLines } from '../markdown/scanner/lines.ts';
import { appendBlock, headingKey } from '../markdown/sections.ts';
import type { Cut, EntryContext, EntryFormat, EntryState } from './entry-format.ts';
import {
  cutItems,
  escapeBlockId,
  headOf,
  isBoxItem,
  outdent,
  readNestedBody,
  splitBlockId,
  unescapeBlockId,
  writeItem,
} from './list-items.ts';
import { type Outline, outliner } from './outline.ts';
import { endOfContent, insertBlock, isAside } from './shared.ts';
import { shelfOf, withShelves } from './state-words.ts';
import { readSigns, SIGN_FIELDS, signStyleOf, writeSigns } from './task-signs.ts';

const outlineOf = outliner((line) => parseCheckbox(line) !== undefined);
/** Marks that people use in place of the usual ones. */
const SAME_MARK: Record<string, string> = { v: 'x', V: 'x', '~': '/' };
const TAGS = /(?<=^|\s)#([^\s\d!@#$%^&*(),.?":;{}|<>`[\]][^\s!@#$%^&*(),.?":;{}|<>`[\]]*)/g;

function stateOfBox({ mark, ticked }: Checkbox, { states }: EntryContext): EntryState | undefined {
  const usual = ticked ? 'x' : (SAME_MARK[mark] ?? mark);
  return (
    states.find((state) => state.mark === usual) ??
    (usual === 'x' ? states.find(({ closed }) => closed) : states[0])
  );
}

/** The headings that group items. An H1 does so only where it is not the file's title. */
function groupsOf({ headings }: Outline): Heading[] {
  const own = headings.filter((one) => one.title && !one.line.depth && !isAccidental(one));
  return own.filter(({ level }) => level === 1).length > 1 ? own : own.filter(({ level }) => level > 1);
}

const isShelved = (title: string): boolean => !!shelfOf(title) || /✓|\[x\]/i.test(title);

export const checkboxLines: EntryFormat = {
  isGuest: true,
  groupedBy: ['section', 'signs'],
  asMeant: (text) => outlineOf(text).text,

  cut(text) {
    if (!text.includes(']')) return [];
    const outline = outlineOf(text);
    const ahead = groupsOf(outline).reverse();
    const signs = signStyleOf(text);
    let fields: Fields = signs ? { signs } : {};
    const cuts = cutItems(outline.lines, isBoxItem, 'outline').map(({ start, end, nestedIn }) => {
      for (let next = ahead.at(-1); next && next.start < start; next = ahead.at(-1))
        fields = { ...fields, section: ahead.pop()?.title ?? '' };
      return { start, end, nestedIn, fields, idFields: {} };
    });
    return withShelves(outline, cuts);
  },

  read(block, context) {
    const box = parseCheckbox(headOf(block));
    const { title: written, fields: signs } = readSigns(splitBlockId(box?.text ?? '')[0]);
    const { id, ...fields } = signs;
    const title = unescapeBlockId(written);
    const tags = title.includes('#') ? [...title.matchAll(TAGS)].map(([, tag = '']) => tag) : [];
    if (tags.length) fields.tags = tags;
    const body = readNestedBody(block);
    const below = body.includes('[') ? readCheckboxes(readLines(outdent(block)).slice(1)) : [];
    if (below.length) fields.progress = progressOf(below);
    // Only the words make the id, so that a new date or heading does not change it.
    return {
      id: id ? toText(id) : undefined,
      title,
      fields,
      body,
      state: box && stateOfBox(box, context)?.name,
      identity: { title, fields: {} },
    };
  },

  fitTitle(entry) {
    const { title, fields } = readSigns(entry.title);
    return fields.id ? entry : { ...entry, title, fields: { ...entry.fields, ...fields } };
  },

  write(entry, context, old) {
    const [head, blockId] = splitBlockId(old ? headOf(old.block) : '- [ ] ');
    const box = parseCheckbox(head);
    const state = context.states.find(({ name }) => name === entry.state);
    const opening = box?.opening ?? '- [ ] ';
    const isMarked = !box || (old && entry.state === old.entry.state);
    const marked = isMarked
      ? opening
      : splice(opening, box.markSpan, state?.mark ?? (state?.closed ? 'x' : ' '));
    const changes = SIGN_FIELDS.filter((name) => !sameValue(entry.fields[name], old?.entry.fields[name]));
    const words = writeSigns(
      head.slice(opening.length),
      entry.title === old?.entry.title ? undefined : escapeBlockId(entry.title),
      changes.map((name) => [name, entry.fields[name]]),
      entry.fields.signs === 'brackets' ? 'brackets' : 'emoji',
    );
    // Spaces at the end of a line break it.
    const tail = old ? head.slice(head.trimEnd().length) : '';
    return writeItem(marked + words + tail + blockId, entry.body, old);
  },

  /** Below the last item of its heading. With no heading given, that is the first under which work is open. */
  insert(original, block, entry, context) {
    const section = toText(entry.fields.section);
    const outline = outlineOf(original);
    const groups = groupsOf(outline);
    const items = [...this.cut(original, context)].filter(({ nestedIn }) => nestedIn === undefined);
    const groupOf = ({ start }: Cut): Heading | undefined => groups.findLast((one) => one.start < start);
    const named =
      groups.find(({ title }) => title === section) ??
      groups.find(({ title }) => headingKey(title) === (headingKey(section) || section));
    if (section && !named) {
      const level = (items[0] && groupOf(items[0])?.level) ?? 2;
      const text = appendBlock(original, `${'#'.repeat(level)} ${section}\n`);
      return insertBlock(text, text.length, outdent(block));
    }
    const live = items.filter((item) => !item.shelf && !isShelved(toText(item.fields?.section)));
    const first =
      live.find(({ start, end }) => !parseCheckbox(headOf(original.slice(start, end)))?.ticked) ?? live[0];
    const group =
      named ??
      (first ? groupOf(first) : items.length ? groups.find(({ title }) => !isShelved(title)) : undefined);
    const inGroup = named || first ? items.filter((item) => groupOf(item) === group) : [];
    const last = inGroup.findLast(({ shelf }) => !shelf) ?? inGroup.at(-1);
    const margin = last && /^([ \t]*)([-*+]) /.exec(original.slice(last.start, last.start + 50));
    if (margin)
      return insertBlock(
        original,
        last.end,
        indent(outdent(block).replace(/^[-*+] /gm, `${margin[2]} `), margin[1] ?? ''),
      );
    if (last) return insertBlock(original, last.end, outdent(block), '\n');

    // With only finished work in the file, new work goes above it.
    const next = group
      ? outline.headings.find(({ start }) => start > group.start)
      : items.length
        ? groups[0]
        : undefined;
    const span = { start: group?.end ?? 0, end: next?.start ?? original.length };
    const settings = original.slice(span.start, span.end).search(/^\s*%% kanban:settings/m);
    if (settings !== -1) span.end = span.start + settings;
    const offset = endOfContent(original, span, (line) => isAside(line) || line === '***');
    const text = next?.start === offset ? insertAt(original, offset, '\n') : original;
    return insertBlock(text, offset, outdent(block), offset ? '\n' : '');
  },
};
