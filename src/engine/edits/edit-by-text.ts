// Edits that find their checkbox or label by its words, in the whole body or in one section.

import type { BodyEdit } from '../../storage/storage.ts';
import type { Checkbox } from '../../syntax/markdown/checkboxes.ts';
import { readCheckboxes, setTicked } from '../../syntax/markdown/checkboxes.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { findLabel, readLabels, writeLabel } from '../../syntax/markdown/labels/labels.ts';
import type { Aim } from '../../syntax/markdown/proof.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import type { Line } from '../../syntax/markdown/scanner/lines.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { findSection, headingKey } from '../../syntax/markdown/sections.ts';
import { splice, startOfLine } from '../../util/splice.ts';
import { fold, quoted } from '../../util/words.ts';

export interface Scope {
  section?: string | undefined;
  /** Told of what is not there, such as "checkbox 'Paint'". The text then stays as it is. */
  onMissing(what: string): void;
}

function inScope(
  scope: Scope,
  edit: (body: string, lines: Line[], aim: Aim) => string | undefined,
  what: string,
): BodyEdit {
  return (body, aim) => {
    const lines = readLines(body);
    const span = scope.section
      ? findSection(readSections(body, lines), scope.section)?.content
      : { start: 0, end: body.length };
    const edited =
      span &&
      edit(
        body,
        lines.filter(({ start }) => start >= span.start && start < span.end),
        aim,
      );
    if (!span) scope.onMissing(`section ${quoted(scope.section ?? '')}`);
    else if (edited === undefined)
      scope.onMissing(scope.section ? `${what} under ${quoted(scope.section)}` : what);
    return edited ?? body;
  };
}

function setBoxes(body: string, boxes: readonly Checkbox[], ticked: boolean, aim: Aim): string {
  aim(boxes.flatMap(({ markSpan }) => lineTargets(body, markSpan)));
  return boxes.reduceRight((text, box) => setTicked(text, box, ticked), body);
}

/** A box marked `[-]` was called off, and stays so. */
export function setAllBoxes(scope: Scope, ticked: boolean): BodyEdit {
  const live = (lines: Line[]): Checkbox[] => readCheckboxes(lines).filter(({ mark }) => mark !== '-');
  return inScope(scope, (body, lines, aim) => setBoxes(body, live(lines), ticked, aim), 'checkbox');
}

/** The boxes that say just these words; failing that, those that go on after a dash, a colon or a bracket. */
function boxesSaying(lines: Line[], words: string): Checkbox[] {
  const boxes = readCheckboxes(lines).map((box) => ({ box, text: box.text.replace(/\]\([^()]*\)/g, ']') }));
  const isSame = (text: string): boolean =>
    fold(text) === fold(words) || (headingKey(words) !== '' && headingKey(text) === headingKey(words));
  const opensWith = (text: string): boolean =>
    [...text.slice(0, 1000).matchAll(/ [-–—→(]|: /g)].some(({ index }) => isSame(text.slice(0, index)));
  for (const test of [(text: string) => text === words, isSame, opensWith]) {
    const found = boxes.filter(({ text }) => test(text));
    if (found.length) return found.map(({ box }) => box);
  }
  return [];
}

/** Of several with the same words, the first that is not yet as wanted. */
export function setBoxByText(scope: Scope, words: string, ticked: boolean): BodyEdit {
  return inScope(
    scope,
    (body, lines, aim) => {
      const boxes = boxesSaying(lines, words);
      return boxes.length
        ? setBoxes(body, boxes.filter((box) => box.ticked !== ticked).slice(0, 1), ticked, aim)
        : undefined;
    },
    `checkbox ${quoted(words)}`,
  );
}

/** Only the words themselves change, so a link around them and a remark after them stay. */
export function rewordBox(scope: Scope, from: string, to: string): BodyEdit {
  return inScope(
    scope,
    (body, lines, aim) => {
      const [box] = boxesSaying(lines, from);
      const offset = box?.text.toLowerCase().indexOf(from.toLowerCase()) ?? -1;
      if (!box || offset === -1) return undefined;
      const start = startOfLine(body, box.markSpan.start) + box.opening.length + offset;
      const words = to.replace(/\s+/g, ' ');
      aim(lineTargets(body, box.markSpan));
      return splice(
        body,
        { start, end: start + from.length },
        body[start - 1] === '[' ? words.replace(/[[\]\\]/g, '\\$&') : words,
      );
    },
    `checkbox ${quoted(from)}`,
  );
}

export function setLabel(scope: Scope, name: string, value: string): BodyEdit {
  return inScope(
    scope,
    (body, lines, aim) => {
      const label = scope.section ? findLabel(readLabels(body, lines), name) : undefined;
      if (label) aim(lineTargets(body, label.whole));
      return label && writeLabel(body, label, value.replace(/\s+/g, ' '));
    },
    `label ${quoted(name)}`,
  );
}
