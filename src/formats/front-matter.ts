import { attempt, DocketryError, type ErrorCode } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { lineNumberAt, type Span } from '../text/splice.ts';
import { type Fields, isMapping } from '../value.ts';
import { readFlatYaml } from './flat-yaml.ts';
import { parseYaml } from './yaml.ts';

export interface FrontMatter {
  fields: Fields;
  /** The YAML between the two `---` lines. Undefined when the file has no front matter. */
  span: Span | undefined;
  bodyStart: number;
  /** Keys whose value is not YAML, as in `title: Fix: the gate`, and was taken as typed. */
  unquoted: string[];
}

const CLOSING = /\n(?:---|\.\.\.)[ \t]*\n/g;

export function locateFrontMatter(text: string): Pick<FrontMatter, 'span' | 'bodyStart'> {
  const start = text.startsWith('---\n') ? 4 : unusualStart(text);
  if (!start) return { span: undefined, bodyStart: 0 };
  CLOSING.lastIndex = start - 1;
  const match = CLOSING.exec(text);
  if (!match) throw refusal(text, start, "The front matter has no closing '---' line");
  const end = match.index + 1;
  const mayBeTooLarge = (end - start) * 3 > LIMITS.frontMatterBytes;
  if (mayBeTooLarge && Buffer.byteLength(text.slice(start, end)) > LIMITS.frontMatterBytes) {
    const message = `The front matter is larger than the limit of ${LIMITS.frontMatterBytes / 1024} KiB`;
    throw refusal(text, start, message, 'limit');
  }
  return { span: { start, end }, bodyStart: CLOSING.lastIndex };
}

/** The first `---` may follow blank lines, and may name a language. */
function unusualStart(text: string): number | undefined {
  const [opening, language] = /^\s*---([a-z]*)[ \t]*\n/i.exec(text) ?? [];
  if (opening && language && !/^ya?ml$/i.test(language))
    throw refusal(text, opening.length, `Front matter must be YAML, not '${language}'`);
  return opening?.length;
}

function refusal(
  text: string,
  start: number,
  message: string,
  code: ErrorCode = 'unreadable',
): DocketryError {
  return new DocketryError(code, message, { line: lineNumberAt(text, start) - 1 });
}

export function readFrontMatter(text: string): FrontMatter {
  const { span, bodyStart } = locateFrontMatter(text);
  const source = span ? text.slice(span.start, span.end) : '';
  const flat = readFlatYaml(source);
  if (flat) return { fields: flat, span, bodyStart, unquoted: [] };

  const line = lineNumberAt(text, span?.start ?? 0);
  const parsed = attempt(() => parseYaml(source, line).value ?? {});
  if (parsed instanceof DocketryError) {
    const salvaged = parsed.code === 'unreadable' && readLineByLine(source);
    if (!salvaged) throw parsed;
    return { ...salvaged, span, bodyStart };
  }
  if (!isMapping(parsed)) {
    throw new DocketryError('unreadable', "The front matter must be 'key: value' lines", { line });
  }
  return { fields: parsed, span, bodyStart, unquoted: [] };
}

/** Tools that never quote write invalid YAML. Flat lines with no key twice still have one meaning. */
function readLineByLine(source: string): Pick<FrontMatter, 'fields' | 'unquoted'> | undefined {
  const fields: Fields = {};
  const unquoted: string[] = [];
  for (const line of source.split('\n')) {
    if (!line.trim() || line.startsWith('#')) continue;
    const [, key, rest = ''] = /^([A-Za-z][\w-]*):(?=\s|$)(.*)$/s.exec(line) ?? [];
    if (!key || key in fields) return undefined;
    const parsed = readFlatYaml(line) ?? attempt(() => parseYaml(line).value);
    if (parsed instanceof DocketryError || !isMapping(parsed)) {
      if (looksCutShort(rest.trim())) return undefined;
      fields[key] = rest.trim();
      unquoted.push(key);
    } else {
      fields[key] = parsed[key] ?? null;
    }
  }
  return unquoted.length ? { fields, unquoted } : undefined;
}

/** An open bracket or quote is a damaged list or string, and taking it for text would be a guess. */
function looksCutShort(value: string): boolean {
  const closer = { '[': ']', '{': '}', '"': '"', "'": "'" }[value.charAt(0)];
  return closer !== undefined && !value.includes(closer, 1);
}

/** The key under which `name` is stored: people also write `Area:`. */
export function storedKey(fields: Fields, name: string): string | undefined {
  if (Object.hasOwn(fields, name)) return name;
  for (const key in fields) {
    // Length and first letter rule out nearly every key without making a string.
    const isAlike = key.length === name.length && (key.charCodeAt(0) | 32) === (name.charCodeAt(0) | 32);
    if (isAlike && key.toLowerCase() === name.toLowerCase()) return key;
  }
  return undefined;
}

/** The line of a top-level key, as a span that ends before the newline. */
export function findKeyLine(text: string, span: Span, key: string): Span | undefined {
  const start = text.indexOf(`\n${key}:`, span.start - 1) + 1;
  return start && start < span.end ? { start, end: text.indexOf('\n', start) } : undefined;
}
