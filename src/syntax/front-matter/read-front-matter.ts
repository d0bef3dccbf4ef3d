import { attempt, DocketryError, type ErrorCode } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { lineNumberAt, type Span } from '../../util/splice.ts';
import { type Fields, isMapping, own, type Value } from '../../util/value.ts';
import { literal } from '../../util/words.ts';
import { readFlatYaml } from './flat-yaml.ts';
import { parseToml } from './toml.ts';
import { parseYaml } from './yaml.ts';

export interface FrontMatter {
  fields: Fields;
  /** The lines between the two `---` or `+++` lines. Undefined when the file has no front matter. */
  span: Span | undefined;
  bodyStart: number;
  isToml: boolean;
  /** Keys whose value is not YAML, as in `title: Fix: the gate`, and was taken as typed. */
  unquoted: string[];
}

const CLOSING_DASHES = /\n(?:---|\.\.\.)[ \t]*\n/g;
const CLOSING_PLUSES = /\n\+\+\+[ \t]*\n/g;
const USUAL_OPENING = { start: 4, mark: '---', isToml: false };

export function locateFrontMatter(text: string): Pick<FrontMatter, 'span' | 'bodyStart' | 'isToml'> {
  const opening = text.startsWith('---\n') ? USUAL_OPENING : unusualOpening(text);
  if (!opening) return { span: undefined, bodyStart: 0, isToml: false };
  const { start, mark, isToml } = opening;
  const closing = mark === '+++' ? CLOSING_PLUSES : CLOSING_DASHES;
  closing.lastIndex = start - 1;
  const match = closing.exec(text);
  if (!match) throw refusal(text, start, `The front matter has no closing '${mark}' line`);
  const end = match.index + 1;
  const mayBeTooLarge = (end - start) * 3 > LIMITS.frontMatterBytes;
  if (mayBeTooLarge && Buffer.byteLength(text.slice(start, end)) > LIMITS.frontMatterBytes) {
    const message = `The front matter is larger than the limit of ${LIMITS.frontMatterBytes / 1024} KiB`;
    throw refusal(text, start, message, 'limit');
  }
  return { span: { start, end }, bodyStart: closing.lastIndex, isToml };
}

/** Where the body starts. Front matter that cannot be located, as when it is never closed, counts as body. */
export function startOfBody(text: string): number {
  const located = attempt(() => locateFrontMatter(text));
  return located instanceof DocketryError ? 0 : located.bodyStart;
}

/** The first line may follow blank lines, may be TOML's `+++`, and may name a language. */
function unusualOpening(text: string): typeof USUAL_OPENING | undefined {
  const [opening, mark = '', named = ''] =
    /^\s*(---|\+\+\+|;;;|\{(?=\n\s*"))([a-z]*)[ \t]*\n/i.exec(text) ?? [];
  if (!opening) return undefined;
  const language = named.toLowerCase() || { '---': 'yaml', '+++': 'toml' }[mark] || 'json';
  if (!/^(ya?ml|toml)$/.test(language))
    throw refusal(text, opening.length, `Front matter must be YAML or TOML, not '${language}'`);
  return { start: opening.length, mark, isToml: language === 'toml' };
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
  const { span, bodyStart, isToml } = locateFrontMatter(text);
  const source = span ? text.slice(span.start, span.end) : '';
  const flat = isToml ? undefined : readFlatYaml(source);
  if (flat) return { fields: flat, span, bodyStart, isToml, unquoted: [] };

  const line = lineNumberAt(text, span?.start ?? 0);
  if (isToml) return { fields: parseToml(source, line), span, bodyStart, isToml, unquoted: [] };
  const parsed = attempt(() => parseYaml(source, line).value ?? {});
  if (parsed instanceof DocketryError) {
    const salvaged = parsed.code === 'unreadable' && readKeyByKey(source);
    if (!salvaged) throw parsed;
    return { ...salvaged, span, bodyStart, isToml };
  }
  if (!isMapping(parsed)) {
    throw new DocketryError('unreadable', "The front matter must be 'key: value' lines", { line });
  }
  return { fields: parsed, span, bodyStart, isToml, unquoted: [] };
}

/** Splits YAML at its top-level keys without parsing it. Comments above the first key are left out. */
export function splitAtKeys(source: string): (Span & { key: string | undefined })[] {
  const starts = [...source.matchAll(/^(?![\s#]|- |-$|$)/gm)].map(({ index }) => index);
  return starts.map((start, index) => ({
    start,
    end: starts[index + 1] ?? source.length,
    key: /^"?([A-Za-z][\w-]*)"?:\s/.exec(source.slice(start, start + 250))?.[1],
  }));
}

/**
 * Reads invalid YAML such as `title: Fix: the gate`, which tools that never quote write. A value that does not parse
 * is taken as typed. Undefined if that would be a guess, as when a key appears twice.
 */
function readKeyByKey(source: string): Pick<FrontMatter, 'fields' | 'unquoted'> | undefined {
  const fields: Fields = {};
  const unquoted: string[] = [];
  const parts = splitAtKeys(source);
  const hasWords = (lines: string): boolean => /^\s*[^\s#]/m.test(lines);
  if (hasWords(source.slice(0, parts[0]?.start))) return undefined;
  for (const { key, start, end } of parts) {
    if (!key || key in fields) return undefined;
    const lines = source.slice(start, end);
    const parsed = readFlatYaml(lines) ?? attempt(() => parseYaml(lines).value);
    if (parsed instanceof DocketryError || !isMapping(parsed)) {
      const lineEnd = lines.indexOf('\n');
      const value = lines.slice(lines.indexOf(':') + 1, lineEnd).trim();
      if (looksCutShort(value) || hasWords(lines.slice(lineEnd))) return undefined;
      fields[key] = value;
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

/** Like `storedKey`, where `extra.team` may also name the key `team` inside `extra`. */
export function storedPath(fields: Fields, name: string): string | undefined {
  const whole = storedKey(fields, name);
  if (whole !== undefined || !name.includes('.')) return whole;
  const [outer = '', inner = ''] = name.split('.');
  const table = fields[outer];
  const key = isMapping(table) ? storedKey(table, inner) : undefined;
  return key && `${outer}.${key}`;
}

export function valueAt(fields: Fields, path: string): Value | undefined {
  if (Object.hasOwn(fields, path)) return fields[path];
  const [outer = '', inner = ''] = path.split('.');
  const table = fields[outer];
  return isMapping(table) ? own(table, inner) : undefined;
}

/** The line of a top-level key, as a span that ends before the newline. */
export function findKeyLine(text: string, span: Span, key: string): Span | undefined {
  const pattern = new RegExp(`^["']?${literal(key)}["']?[ \\t]*[:=].*`, 'm');
  const match = pattern.exec(text.slice(span.start, span.end));
  return match
    ? { start: span.start + match.index, end: span.start + match.index + match[0].length }
    : undefined;
}

/** What follows a key on its line, as it was typed. */
export function typedValue(text: string, span: Span, key: string): string {
  const line = findKeyLine(text, span, key);
  return line
    ? text
        .slice(line.start, line.end)
        .replace(/^[^:=]*[:=]/, '')
        .trim()
    : '';
}
