import { type Span, splice } from '../../util/splice.ts';
import type { Line } from './scanner/lines.ts';

export interface Checkbox {
  ticked: boolean;
  /** Set by a star right after the box: `- [ ]* Text`. */
  isOptional: boolean;
  /** What stands between the brackets, and where. */
  mark: string;
  markSpan: Span;
  /** The line up to where the text starts: indentation, bullet and box. */
  opening: string;
  text: string;
}

// People leave out spaces, and many editors have marks of their own, such as [/] and [~].
// A digit is a citation, and a bracket or a colon after the box makes it a link.
const BOX =
  /^([\s>]{0,200}(?:(?:[-*+]|\d{1,9}[.)])[\s>]{0,9}){1,20}\[)(?:(\s{0,2}[xX]?\s{0,2})\](?![([:])|([^\s\d[\]\\]{1,3})\](?=\\?\*\s|\s|$))(\\?\*(?=\s))?\s{0,200}/;

/** The box that a line's text begins with. `start` is the line's offset. */
export function parseCheckbox(text: string, start = 0): Checkbox | undefined {
  const [opening, before = '', plain, mark = plain ?? '', star] = BOX.exec(text) ?? [];
  // Several letters are a word in brackets, such as [WIP].
  if (!opening || (plain === undefined && /^[ -~]{2}|\p{L}{2}/u.test(mark))) return undefined;
  return {
    ticked: /[xX✓✔✅☑]/.test(mark),
    isOptional: star !== undefined,
    mark,
    markSpan: { start: start + before.length, end: start + before.length + mark.length },
    opening,
    text: text.slice(opening.length).trim(),
  };
}

export function readCheckbox(line: Line): Checkbox | undefined {
  return line.hidden || !line.text.includes('[') ? undefined : parseCheckbox(line.text, line.start);
}

/** The boxes that count as tasks. `- [P]` is not one: lists of tasks use it to explain their tag for parallel work. */
export function readCheckboxes(lines: readonly Line[]): Checkbox[] {
  return lines.flatMap((line) => readCheckbox(line) ?? []).filter(({ mark }) => mark !== 'P');
}

export function setTicked(text: string, box: Checkbox, ticked: boolean): string {
  const isAlready = ticked ? box.ticked : !box.mark.trim();
  return isAlready ? text : splice(text, box.markSpan, ticked ? 'x' : ' ');
}

export interface Boxes {
  ticked: number;
  total: number;
}

export function countBoxes(boxes: readonly Checkbox[]): Boxes {
  return { ticked: boxes.filter(({ ticked }) => ticked).length, total: boxes.length };
}

/** Such as "3/7". */
export const describeBoxes = ({ ticked, total }: Boxes): string => `${ticked}/${total}`;

export const progressOf = (boxes: readonly Checkbox[]): string => describeBoxes(countBoxes(boxes));

/** Without the optional boxes that are open, and the open ones nested in those. */
export function requiredBoxes(boxes: readonly Checkbox[]): Checkbox[] {
  let optionalAt = Number.POSITIVE_INFINITY;
  return boxes.filter(({ opening, isOptional, ticked }) => {
    const depth = opening.length - opening.trimStart().length;
    if (depth <= optionalAt) optionalAt = isOptional ? depth : Number.POSITIVE_INFINITY;
    return ticked || depth < optionalAt;
  });
}

/** A bullet and its box, ticked or not. A mark such as `[/]` stays for as long as the item is open. */
export function withTick(opening: string, ticked: boolean): string {
  const box = parseCheckbox(opening);
  return box && box.ticked !== ticked ? setTicked(opening, box, ticked) : opening;
}
