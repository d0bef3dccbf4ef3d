/** A stretch of a text: `start` is included, `end` is not. */
export interface Span {
  start: number;
  end: number;
}

export function splice(text: string, span: Span, replacement: string): string {
  return text.slice(0, span.start) + replacement + text.slice(span.end);
}

export function insertAt(text: string, offset: number, addition: string): string {
  return splice(text, { start: offset, end: offset }, addition);
}

export function lineNumberAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset just past the line that holds `offset`. */
export function endOfLine(text: string, offset: number): number {
  return text.indexOf('\n', offset) + 1 || text.length;
}

/** The span without the white space at its ends. */
export function trimSpan(text: string, span: Span): Span {
  const rest = text.slice(span.start, span.end).trimStart();
  const start = span.end - rest.length;
  return { start, end: start + rest.trimEnd().length };
}

/** The text without blank lines at either end; the first line keeps its indentation. */
export function trimBlankLines(text: string): string {
  return text.slice(startOfLine(text, text.length - text.trimStart().length)).trimEnd();
}

export function indent(text: string, prefix: string): string {
  return text
    .split('\n')
    .map((line) => (line ? prefix + line : line))
    .join('\n');
}
