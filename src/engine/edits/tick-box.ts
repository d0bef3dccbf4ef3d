// `--tick` and `--untick`: finding the one checkbox that a user means.

import type { BodyEdit } from '../../storage/storage.ts';
import { type Checkbox, readCheckboxes, setTicked } from '../../syntax/markdown/checkboxes.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { findSection, headingKey } from '../../syntax/markdown/sections.ts';
import { DocketryError } from '../../util/errors.ts';
import { startOfLine } from '../../util/splice.ts';
import { counted, fold, quoted, shorten } from '../../util/words.ts';

/**
 * A whole number counts boxes from 1, unless another box has it as its label. `@2` always counts. Anything else is a
 * task's own id, such as `T004`, `1.2` or `2.`, or its words.
 */
export type BoxName = number | string;

export interface TouchedBox {
  /** Counted from 1 among all the record's boxes. */
  number: number;
  text: string;
  ticked: boolean;
}

/** With `section`, only the boxes under that heading count. */
export function tickBox(
  name: BoxName,
  ticked: boolean,
  section: string | undefined,
  onTouch: (box: TouchedBox) => void,
): BodyEdit {
  return (body, aim) => {
    const lines = readLines(body);
    const all = readCheckboxes(lines);
    const scope =
      section === undefined
        ? { start: 0, end: body.length }
        : findSection(readSections(body, lines), section);
    if (!scope) throw new DocketryError('not-found', `No section matches ${quoted(section ?? '')}`);
    const boxes = all.filter(({ markSpan }) => markSpan.start >= scope.start && markSpan.start < scope.end);
    const wanted = String(name).trim();
    const [box, ...others] = boxesNamed(body, boxes, wanted);
    if (!box) {
      const shown = /^@?\d+$/.test(wanted) ? wanted : quoted(wanted);
      const owner = section === undefined ? 'record' : 'section';
      throw new DocketryError(
        'not-found',
        `There is no checkbox ${shown}: the ${owner} has ${counted(boxes.length, 'checkbox')}`,
      );
    }
    if (others.length) throw ambiguous(wanted, [box, ...others], boxes);
    aim(lineTargets(body, box.markSpan));
    onTouch({ number: all.indexOf(box) + 1, text: box.text, ticked });
    return setTicked(body, box, ticked);
  };
}

/** Without the marks around an id, as in `**T004**:`, `[T004]` or `3.`. */
const bareId = (word: string): string => fold(word).replace(/^[*_`~[(]+|[*_`~\]).:,]+$/g, '');

/** The number that a reader sees on a task: `- [ ] 2. Text`, `- [ ] Task 2: Text`, or `2. [ ] Text`. */
function labelOf(body: string, { text, markSpan: { start } }: Checkbox): string | undefined {
  const marker = body.slice(startOfLine(body, start), start);
  return (/^[*_[(]*(?:Task |Step )?(\d+)[*_]*[.:)\]][*_:]*\s/i.exec(text) ?? /^(\d+)[.)]/.exec(marker))?.[1];
}

function boxesNamed(body: string, boxes: readonly Checkbox[], name: string): Checkbox[] {
  const [, at, digits, dot] = /^(@?)(\d+)(\.?)$/.exec(name) ?? [];
  if (digits) {
    const labelled = at ? [] : boxes.filter((box) => labelOf(body, box) === digits);
    const nth = dot ? undefined : boxes[Number(digits) - 1];
    if (nth && labelled.includes(nth)) return [nth];
    if (nth || labelled.length) return boxes.filter((box) => box === nth || labelled.includes(box));
    if (!dot) return [];
  }
  const [id, words] = [bareId(name), headingKey(name)];
  const isId = /^\S*\d\S*$/.test(id);
  // An id that no task has must not find a task that merely mentions it.
  const isProse = words !== '' && !/^#?[a-z]{0,4}-?[\d.]+[a-z]?$/.test(id);
  const idOf = ({ text }: Checkbox): string =>
    bareId(text.split(/\s+/, 3).find((word) => /\d/.test(word)) ?? '');
  const tests: ((box: Checkbox) => boolean)[] = [
    ({ text }) => text === name,
    ({ text }) => isId && bareId(text.split(/\s/, 1)[0] ?? '') === id,
    // A tag may come first, as in `[P] T004`.
    (box) => isId && /^(?:\[|\W*Task\b)/i.test(box.text) && idOf(box) === id,
    ({ text }) => isProse && headingKey(text) === words,
    ({ text }) => isProse && ` ${headingKey(text)} `.includes(` ${words} `),
    // Some languages put no spaces between words.
    ({ text }) => /\p{Lo}/u.test(name) && text.includes(name),
  ];
  return tests.map((test) => boxes.filter(test)).find((found) => found.length) ?? [];
}

function ambiguous(name: string, found: readonly Checkbox[], all: readonly Checkbox[]): DocketryError {
  const lines = found.slice(0, 20).map((box) => `\n  @${all.indexOf(box) + 1}  ${shorten(box.text, 80)}`);
  return new DocketryError(
    'ambiguous',
    `${quoted(name)} matches ${found.length} checkboxes. Name one by its position:${lines.join('')}`,
  );
}
