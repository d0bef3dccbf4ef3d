// Finds living views: the text between `<!-- docketry:list … -->` and `<!-- docketry:end-list -->`.

import type { Span } from '../../util/splice.ts';
import { startOfBody } from '../front-matter/read-front-matter.ts';
import { type Line, readLines } from './scanner/lines.ts';

/** The span is the whole lines between the two comments. */
export interface ViewComment extends Span {
  verb: string;
  /** What follows the verb. */
  query: string;
  /** The opening comment's first line, and where that starts. */
  line: number;
  opening: number;
  /** Just past the closing comment's line. */
  closing: number;
  /** What each line starts with, in a list or a quote. */
  margin: string;
}

export interface ViewComments {
  views: ViewComment[];
  mistakes: { line: number; message: string }[];
}

/** `docketry:start` and `docketry:end` are around the block that `init --agents` writes, which is no view. */
const MARK = /<!--\s*docketry:\s?(?!(?:start|end)\s*-->)/;
const WHOLE = /^<!--\s*docketry:\s?(end-)?([\w-]*)((?:(?!-->).)*)-->\s*$/s;

export const mayHaveViews = (text: string): boolean => text.includes('docketry:') && MARK.test(text);

/** A comment in code, in front matter or inside another comment is only text. */
export function readViews(text: string): ViewComments {
  const found: ViewComments = { views: [], mistakes: [] };
  if (!mayHaveViews(text)) return found;
  const lines = readLines(text, startOfBody(text));
  let open: Omit<ViewComment, 'end' | 'closing'> | undefined;
  const abandon = (): void => {
    if (open)
      found.mistakes.push({
        line: open.line,
        message: `This view has no <!-- docketry:end-${open.verb} --> below it`,
      });
    open = undefined;
  };
  let isVerbatim = false;
  for (const [index, line] of lines.entries()) {
    if (line.opens)
      isVerbatim = /^(fence|code)$/.test(line.block) || /^<(pre|script|style|textarea)\b/i.test(own(line));
    const isInComment = line.block === 'comment' && !line.opens;
    if (isVerbatim || isInComment || !MARK.test(line.text.replace(/(`+).*?\1|\\</g, ''))) continue;
    const comment = commentFrom(lines, index);
    const [, isEnd, verb, query = ''] = (line.hidden && WHOLE.exec(comment.map(own).join('\n'))) || [];
    const { end } = comment.at(-1) ?? line;
    if (verb === undefined) {
      found.mistakes.push({
        line: line.number,
        message: "Each of a view's two comments needs a line of its own",
      });
    } else if (!isEnd) {
      abandon();
      const margin = line.depth ? line.text.slice(0, line.content - line.start).replace(/[^\s>]/g, ' ') : '';
      open = { verb, query: query.trim(), line: line.number, opening: line.start, start: end, margin };
    } else if (open?.verb === verb) {
      found.views.push({ ...open, end: line.start, closing: end });
      open = undefined;
    } else if (open) abandon();
    else
      found.mistakes.push({
        line: line.number,
        message: `There is no <!-- docketry:${verb} … --> above this end`,
      });
  }
  abandon();
  return found;
}

const own = ({ text, content, start }: Line): string => text.slice(content - start).trimStart();

function commentFrom(lines: readonly Line[], first: number): Line[] {
  const some = lines.slice(first, first + 30);
  return some.slice(0, some.findIndex(({ text }) => text.includes('-->')) + 1);
}
