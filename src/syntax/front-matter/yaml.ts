import type { Document } from 'yaml';
import { DocketryError, messageOf } from '../../util/errors.ts';
import { lazy } from '../../util/lazy.cjs';
import { LIMITS } from '../../util/limits.ts';
import { lineNumberAt } from '../../util/splice.ts';
import type { Value } from '../../util/value.ts';
import { findMergeConflict } from '../merge-conflict.ts';

export interface ParsedYaml {
  value: Value;
  document: Document.Parsed;
  /** The line of the deepest key or item of `path` that is there. */
  lineOf(path: readonly PropertyKey[]): number;
}

/** Parses YAML within the limits. `firstLine` is where the text starts in its file. */
export function parseYaml(source: string, firstLine = 1): ParsedYaml {
  const lineAt = (offset: number): number => firstLine + lineNumberAt(source, offset) - 1;
  if (source.length > LIMITS.yamlMarks && (source.match(/[\n,:[{]|- /g)?.length ?? 0) > LIMITS.yamlMarks) {
    throw new DocketryError(
      'limit',
      `The YAML has more than the limit of ${LIMITS.yamlMarks} lines, keys and items`,
      { line: firstLine },
    );
  }
  const conflict = findMergeConflict(source, firstLine);
  if (conflict) throw conflict;
  const document = parseOrOverflow(source);
  if (!document) throw tooDeep(firstLine);
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep(firstLine);
  if (error)
    throw new DocketryError('unreadable', `Invalid YAML: ${error.message}`, { line: lineAt(error.pos[0]) });
  inspect(document, lineAt);
  try {
    const value: Value = document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    return { value, document, lineOf: (path) => lineAt(offsetOf(document.contents, path) ?? 0) };
  } catch (cause) {
    const reason = messageOf(cause);
    if (reason.startsWith('Excessive alias')) throw tooManyAliases(firstLine);
    throw new DocketryError('unreadable', `Invalid YAML: ${reason}`, { line: firstLine });
  }
}

/** Undefined when the text nests so deeply that the parser runs out of stack. */
function parseOrOverflow(source: string): Document.Parsed | undefined {
  try {
    // `uniqueKeys` is off because it takes quadratic time. `inspect` finds duplicate keys in one pass.
    return lazy.yaml().parseDocument(source, {
      prettyErrors: false,
      uniqueKeys: false,
      resolveKnownTags: false,
      schema: 'core',
      logLevel: 'error',
    });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const tooDeep = (line: number): DocketryError =>
  new DocketryError('limit', `YAML nesting is deeper than the limit of ${LIMITS.yamlDepth}`, { line });

const tooManyAliases = (line: number): DocketryError =>
  new DocketryError('limit', `YAML aliases expand past the limit of ${LIMITS.yamlAliases}`, { line });

function inspect(document: Document.Parsed, lineAt: (offset: number) => number): void {
  const { isMap, isNode, isScalar, isSeq, visit } = lazy.yaml();
  let aliases = 0;
  visit(document, (_key, node, ancestors) => {
    if (!isNode(node)) return;
    const line = (): number => lineAt(node.range?.[0] ?? 0);
    if (isScalar(node)) {
      // `007` and `1.10` are codes and versions: reading them as numbers would lose digits.
      if (typeof node.value === 'number' && String(node.value) !== node.source) node.value = node.source;
    } else if (isMap(node) || isSeq(node)) {
      if (ancestors.filter(isNode).length >= LIMITS.yamlDepth) throw tooDeep(line());
      if (isMap(node)) refuseTwinKeys(node.items, lineAt);
    } else if (
      ++aliases > LIMITS.yamlAliases ||
      ancestors.some((up) => isNode(up) && up.anchor === node.source)
    ) {
      throw tooManyAliases(line());
    }
  });
}

function refuseTwinKeys(pairs: { key: unknown }[], lineAt: (offset: number) => number): void {
  const { isScalar } = lazy.yaml();
  const seen = new Set<string>();
  for (const { key } of pairs) {
    if (!isScalar(key)) continue;
    const name = String(key.value);
    if (seen.has(name)) {
      throw new DocketryError('unreadable', `Invalid YAML: the key '${name}' appears twice`, {
        line: lineAt(key.range?.[0] ?? 0),
      });
    }
    seen.add(name);
  }
}

function offsetOf(node: unknown, [step, ...rest]: readonly PropertyKey[]): number | undefined {
  const { isMap, isNode, isScalar, isSeq } = lazy.yaml();
  if (isSeq(node) && typeof step === 'number') {
    const item = node.items[step];
    return offsetOf(item, rest) ?? (isNode(item) ? item.range?.[0] : undefined);
  }
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
  return pair && (offsetOf(pair.value, rest) ?? (isNode(pair.key) ? pair.key.range?.[0] : undefined));
}

/** `bare` is for dates, which must stay unquoted although as text they would need quotes. */
export type Quote = 'single' | 'double' | 'bare';

// Text that needs quotes although `yaml` would add none: other parsers read it as a number, a time or a keyword.
const MISREAD_WHEN_PLAIN =
  /^[-+.]*\d[\d_.,:]*(e[-+]?[\d_]+)?$|^[-+]?0[box][\da-f_]+$|^[-+]?\._|^\d{4}-\d\d?-\d\d?($|[t ]+\d)|^(=|<<|:.*|null|true|false|yes|no|on|off)$|\t|^\s|\s$/i;

// Text that surely needs no quotes. For such text we can avoid loading `yaml`, which is slow to start.
const SURELY_PLAIN = /^[a-z]{2}[\w ./-]*(?::\w[\w./-]*)?$/i;

/** One value on one line, which YAML 1.1 and 1.2 readers both read back as it is. */
export function yamlScalar(value: Value, quote?: Quote, inFlow = false): string {
  if (typeof value !== 'string' || /[\n\t]/.test(value)) return JSON.stringify(value);
  if (quote === 'bare' || (!quote && !inFlow && SURELY_PLAIN.test(value) && !MISREAD_WHEN_PLAIN.test(value)))
    return value;
  const needsQuotes = MISREAD_WHEN_PLAIN.test(value) || (inFlow && /[,[\]{}:?]/.test(value));
  const style = quote ?? (needsQuotes ? 'double' : undefined);
  return lazy
    .yaml()
    .stringify(value, {
      compat: 'yaml-1.1',
      lineWidth: 0,
      blockQuote: false,
      singleQuote: style === 'single' ? true : style === 'double' ? false : null,
      defaultStringType: style === 'single' ? 'QUOTE_SINGLE' : style === 'double' ? 'QUOTE_DOUBLE' : 'PLAIN',
    })
    .slice(0, -1);
}
