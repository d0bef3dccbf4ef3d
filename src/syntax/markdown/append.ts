// Adding text below other text, so that a list or a table goes on in its own manner.

import { insertAt, type Span } from '../../util/splice.ts';
import { type Line, readLines } from './scanner/lines.ts';
import { needsGap } from './sections.ts';

const ITEM = /^( {0,3})([-*+]|\d{1,9}[.)])( +)(?=\S)/;
const isNumbered = (marker = ''): boolean => marker.length > 1;

/** `span` is whole lines, and ends with the last line of text. */
export function appendBelow(text: string, span: Span, addition: string): string {
  const lines = readLines(text.slice(0, span.end), span.start);
  const continued = asMoreItems(lines, addition) ?? asMoreRows(lines, addition);
  const isHeadingNext = /^#{1,6}\s/.test(text.slice(span.end, span.end + 7)) && !/^\s*</m.test(addition);
  const gap = !isHeadingNext && needsGap(text, span.end) ? '\n' : '';
  return insertAt(text, span.end, `${continued ?? (span.end ? `\n${addition}` : addition)}\n${gap}`);
}

function asMoreRows(lines: readonly Line[], addition: string): string | undefined {
  const last = lines.at(-1);
  const isRow = (line: string): boolean => /^\|.*\|$/.test(line) && !/^[|: -]+$/.test(line);
  return last?.block === 'table' && !last.depth && addition.split('\n').every(isRow) ? addition : undefined;
}

/** The addition with the bullets, the numbers and the spacing of the list that the lines end in. */
function asMoreItems(lines: readonly Line[], addition: string): string | undefined {
  const outer = lines.filter(({ continued, block, opens }) => !continued && opens && block !== 'blank');
  const [previous, last] = [outer.at(-2), outer.at(-1)];
  const [, margin = '', marker] = (last?.depth && ITEM.exec(last.text)) || [];
  if (!last || !marker) return undefined;
  // An indented item goes under the last one.
  if (/^\s+(?:[-*+]|\d{1,9}[.)]) /.test(addition)) return addition;
  const given = ITEM.exec(addition)?.[2];
  if (!given || isNumbered(given) !== isNumbered(marker)) return undefined;

  const above = previous?.depth ? ITEM.exec(previous.text)?.[2] : undefined;
  // Some people number every item 1.
  const step = above === marker ? 0 : 1;
  let number = Number.parseInt(marker, 10);
  let isInList = true;
  let shift = '';
  const items = readLines(`${addition}\n`).map((line) => {
    if (line.continued || !line.opens || line.block === 'blank')
      return isInList && line.text ? shift + line.text : line.text;
    const [, , own = ''] = (line.depth && ITEM.exec(line.text)) || [];
    isInList &&= own !== '' && isNumbered(own) === isNumbered(marker);
    if (!isInList) return line.text;
    number += step;
    const wanted = margin + (isNumbered(marker) ? number + marker.slice(-1) : marker);
    shift = ' '.repeat(Math.max(0, wanted.length - own.length));
    return wanted + line.text.trimStart().slice(own.length);
  });
  const isLoose = above !== undefined && lines[lines.indexOf(last) - 1]?.block === 'blank';
  return (isLoose ? '\n' : '') + items.join('\n');
}
