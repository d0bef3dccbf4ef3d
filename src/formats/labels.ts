import { type Span, trimSpan } from '../text/splice.ts';
import type { Line } from './markdown.ts';

export interface Label {
  name: string;
  value: Span;
  line: Line;
}

// `**Key:** value`, `**Key**: value` or `Key: value`, each perhaps as a bullet.
const LABEL = /^(?:[-*+] +)?(?:\*\*([^*:]{1,60})(?::\*\*|\*\*:)|(\p{L}[\p{L} ]{0,40}):(?=\s|$))/u;

export function readLabel(text: string, line: Line): Label | undefined {
  const match = line.hidden ? null : LABEL.exec(line.text);
  if (!match) return undefined;
  const start = line.start + match[0].length;
  const value = trimSpan(text, { start, end: line.start + line.text.length });
  return { name: match[1] ?? match[2] ?? '', value, line };
}

export function findLabel(text: string, lines: Line[], name: string): Label | undefined {
  for (const line of lines) {
    const label = readLabel(text, line);
    if (label?.name.toLowerCase() === name.toLowerCase()) return label;
  }
  return undefined;
}
