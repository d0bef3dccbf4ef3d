// A plan's text is often pasted from a chat or a web page, with a code fence or the wrong kind of space.

import { readFlatList } from '../../syntax/front-matter/flat-yaml.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { toLf } from '../../syntax/text-file.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { lineNumberAt } from '../../util/splice.ts';
import type { Value } from '../../util/value.ts';
import { isMapping, toList } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { parseCsvPlan } from './csv-plan.ts';

const FENCE = /^ {0,3}(`{3,}|~{3,})/;

const ODD_SPACE = '[\\u00a0\\u2007\\u202f]';
const MISPLACED_SPACE = new RegExp(
  `^[ \\t]*-?${ODD_SPACE}|(?:^[ \\t]*(?:- +)?|[{,] *)"?[\\w-]+"?:${ODD_SPACE}`,
);
/** In the JSON of what was read: a value that opens with such a space, or a key that holds one. */
const SWALLOWED_SPACE = new RegExp(`"${ODD_SPACE}|${ODD_SPACE}[^"]{0,500}":`);

/** What YAML's own messages do not name. */
const CAUSES: [RegExp, string][] = [
  [MISPLACED_SPACE, 'has a no-break space where YAML needs an ordinary space'],
  [/^ *-?\t/, 'is indented with a tab, and YAML needs spaces'],
  [FENCE, 'has a code fence. Give only the plan, with no text around the fence'],
];

/** How JSON and YAML plans open, after any comments: with a bracket, a list item, or a key and then one of those. */
const OPENS_AS_YAML = /^(?:\s*(?:#.*|---|%.*)\n)*\s*(?:[[{]|-\s|[\w"' -]+:\s*(?:#.*\s*)*(?:[[{]|-\s))/;

/**
 * JSON, YAML or CSV, which may be wrapped in a code fence. The name of its file, if it has one, may tell which. A
 * generator has no title, so its rows need another `heading`.
 */
export function parsePlan(source: string, name = '', heading = 'Title'): unknown {
  const text = withoutFence(toLf(source.replace(/^\ufeff/, '')));
  const isCsv = /\.[ct]sv$/i.test(name);
  const rows = (isCsv || !OPENS_AS_YAML.test(text.slice(0, 2000))) && parseCsvPlan(text, heading);
  if (rows) return rows;
  if (isCsv)
    throw new DocketryError(
      'invalid-value',
      `A plan needs a header row with a column named ${heading}, and commas, semicolons, tabs or bars between its cells`,
    );
  // JSON is tried first, because it reads many times quicker.
  if (/^\s*[[{]/.test(text)) {
    try {
      return JSON.parse(text);
    } catch (error) {
      // YAML also opens with a bracket, and its parser gives the line of a mistake.
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  const plan = attempt(() => readFlatList(text) ?? parseWhole(text));
  if (plan instanceof DocketryError) throw (plan.code === 'unreadable' && causeIn(text, plan)) || plan;
  const cause = isMisread(text, plan) && causeIn(text);
  if (cause) throw cause;
  return plan;
}

/** In `title: Fix gate #2` or `depends_on: #1`, YAML would drop what follows the `#` as a comment. */
function parseWhole(text: string): Value {
  const { value, document } = parseYaml(text);
  lazy.yaml().visit(document, {
    Scalar(_key, { comment = '', type, range, source }) {
      if (type !== 'PLAIN' || !(source ? /^\d/ : /^\w/).test(comment ?? '')) return;
      const message = `YAML takes ${quoted(`#${comment}`)} for a comment. A value with a # needs its quotes`;
      throw new DocketryError('invalid-value', message, { line: lineNumberAt(text, range?.[0] ?? 0) });
    },
  });
  return value;
}

/** The fence's lines are left blank, so that messages give the right line. */
function withoutFence(text: string): string {
  if (!FENCE.test(text.trimStart())) return text;
  const lines = text.split('\n');
  const first = lines.findIndex((line) => line.trim());
  const last = lines.findLastIndex((line) => line.trim());
  const isWrapped = last > first && /^\s*(`{3,}|~{3,})\s*$/.test(lines[last] ?? '');
  return isWrapped ? lines.with(first, '').with(last, '').join('\n') : text;
}

/** YAML takes these mistakes for part of a key or of some text, and raises no error. */
function isMisread(text: string, plan: unknown): boolean {
  const items = toList(isMapping(plan) ? Object.values(plan)[0] : plan);
  if (!items.every(isMapping)) return true;
  return new RegExp(`:${ODD_SPACE}`).test(text) && SWALLOWED_SPACE.test(JSON.stringify(plan));
}

/** With the parser's error, lines before it are passed over: there, a tab may be part of a body. */
function causeIn(text: string, error?: DocketryError): DocketryError | undefined {
  const lines = text.split('\n');
  for (let index = Math.max((error?.line ?? 1) - 2, 0); index < lines.length; index++) {
    const [, cause] = CAUSES.find(([pattern]) => pattern.test(lines[index] ?? '')) ?? [];
    if (!cause) continue;
    const detail = error ? ` (${error.message}, at line ${error.line})` : '';
    return new DocketryError('unreadable', `This line ${cause}${detail}`, { line: index + 1 });
  }
  return undefined;
}
