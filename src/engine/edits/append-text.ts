// `--append`: text that is added, with none taken away.

import type { Kind } from '../../kinds/kind.ts';
import { fieldOfSection, fitToField } from '../../storage/section-fields.ts';
import { appendBelow } from '../../syntax/markdown/append.ts';
import { readSections, type Section } from '../../syntax/markdown/headings.ts';
import { partText, readParts, writePart } from '../../syntax/markdown/labels/labelled-parts.ts';
import { type Aim, lineTargets } from '../../syntax/markdown/proof.ts';
import { readLines } from '../../syntax/markdown/scanner/lines.ts';
import { assertNoRunaway } from '../../syntax/markdown/scanner/open-blocks.ts';
import {
  endOfProse,
  replaceSection,
  sectionLines,
  sectionTargets,
  sectionText,
} from '../../syntax/markdown/sections.ts';
import type { Place } from './find-place.ts';

/** `old` and then `addition`, for text that stands alone, such as a field's. */
export function joinText(old: string, addition: string): string {
  return old ? appendBelow(`${old}\n`, { start: 0, end: old.length + 1 }, addition).trimEnd() : addition;
}

export function appendAtPlace(kind: Kind, body: string, place: Place, addition: string, aim: Aim): string {
  if ('add' in place) return place.add(fitToField(fieldOfSection(kind, place.title), addition));
  if ('section' in place) return appendUnder(kind, body, place.section, addition, aim);
  const { part } = place;
  aim(lineTargets(body, part));
  return writePart(body, part.name, joinText(partText(body, part), addition));
}

function appendUnder(kind: Kind, body: string, whole: Section, addition: string, aim: Aim): string {
  assertNoRunaway(body, whole);
  if (whole.marked) {
    aim(sectionTargets(body, whole));
    const text = joinText(sectionText(body, whole), addition);
    return replaceSection(body, whole, fitToField(fieldOfSection(kind, whole.title), text));
  }
  // Below the last subsection, plain text would read as a part of that.
  const first = readSections(body).find(({ start }) => start > whole.start && start < whole.end);
  const end = first && !readSections(`${addition}\n`).length ? first.start : whole.end;
  const section = { ...whole, end, content: { ...whole.content, end } };
  const span = sectionLines(body, section);
  return span.start === span.end
    ? replaceSection(body, section, addition)
    : appendBelow(body, span, addition);
}

/** For an entry. Below its last labelled part, the text would read as more of that. */
export function appendAboveParts(body: string, addition: string): string {
  const offset = readParts(`${addition}\n`).length ? undefined : readParts(body)[0]?.start;
  const above = joinText(body.slice(0, offset).trimEnd(), addition);
  return offset === undefined ? `${above}\n` : `${above}\n\n${body.slice(offset)}`;
}

/** Above any footer and link definitions. Also gives the heading that the text is then under. */
export function appendAtEnd(body: string, addition: string): { text: string; title: string | undefined } {
  assertNoRunaway(body, { start: 0, end: body.length });
  const last = readSections(body).findLast(({ level }) => level > 1);
  const end = Math.max(endOfProse(readLines(body)) ?? 0, last?.marked?.outerEnd ?? 0);
  const [own] = readSections(`${addition}\n`);
  return {
    text: appendBelow(body, { start: 0, end }, addition),
    title: own?.start === 0 ? own.title : last?.title,
  };
}
