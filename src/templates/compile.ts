import { readSections } from '../syntax/markdown/headings.ts';
import { DocketryError, inFile, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { type Fields, own } from '../util/value.ts';
import { type CheckedTemplate, checkTemplate } from './check-template.ts';
import { FRESH_VALUES } from './fresh-values.ts';
import { helpersFor } from './helpers.ts';
import { loanFrom } from './loan.ts';
import { isInclusion, isNode, nameOf, PARTIAL_BLOCK, parse } from './syntax-tree.ts';
import type { TemplateOwner } from './template-owner.ts';

export type { TemplateOwner };

export interface Template {
  render(values: Fields): string;
  uses: ReadonlySet<string>;
  /** The H2s that it writes whatever the values. */
  headings(): string[];
}

const compiled = new WeakMap<TemplateOwner, Map<string, Template>>();

const waiting = new WeakSet<TemplateOwner>();

/** Whether a template of this kind cannot be rendered until the plopfile is loaded. */
export const waitsForPlopfile = (kind: TemplateOwner): boolean => waiting.has(kind);

/** Compiles a template, and refuses one that uses a name or a partial which the kind does not have. */
export function compile(kind: TemplateOwner, source: string): Template {
  const cache = compiled.get(kind) ?? new Map<string, Template>();
  compiled.set(kind, cache);
  const known = cache.get(source);
  if (known) return known;

  const program = parse(source);
  const loan = kind.lender && loanFrom(kind.lender, kind);
  const { uses, partials, plainValues, borrowed } = checkTemplate(loan?.owner ?? kind, program);
  if (loan?.isAwaited) waiting.add(kind);
  for (const node of plainValues) printAsText(node);
  const toFunction = (tree: hbs.AST.Program) => lazy.handlebars().compile(tree, { noEscape: true });
  const run = toFunction(program);
  const options = {
    helpers: {
      ...helpersFor(kind),
      ...Object.fromEntries([...borrowed].map((name) => [name, loan?.helpers[name]])),
      [AS_TEXT]: (value: unknown) => String(value ?? ''),
    },
    partials: Object.fromEntries([...partials].map(([name, partial]) => [name, toFunction(partial.program)])),
    allowProtoPropertiesByDefault: false,
    allowProtoMethodsByDefault: false,
  };
  let headings: string[] | undefined;
  const template: Template = {
    uses,
    headings() {
      headings ??= fixedHeadings(program, partials);
      return headings;
    },
    render(values) {
      if (loan?.isAwaited) {
        loan.demand();
        if (cache.get(source) === template) cache.delete(source);
        return compile(kind, source).render(values);
      }
      const fresh = Object.entries(FRESH_VALUES).flatMap(([name, make]) =>
        uses.has(name) ? [[name, make(values)]] : [],
      );
      try {
        return run({ ...Object.fromEntries(fresh), ...values }, options);
      } catch (cause) {
        throw new DocketryError('invalid-kind', `A template of '${kind.name}' failed: ${messageOf(cause)}`);
      }
    },
  };
  cache.set(source, template);
  return template;
}

/** Renders a template that is written inside kind.yaml. */
export function fill(kind: TemplateOwner, source: string, values: Fields): string {
  if (!source.includes('{{')) return source;
  // Most are bare names, which are not worth starting the compiler for.
  let isSimple = !source.includes('\\{{');
  const filled = source.replace(/\{\{(\w*)(\}\})?/g, (_all, name: string, closed?: string) => {
    const value = values[name] ?? own(FRESH_VALUES, name)?.(values);
    isSimple &&= closed !== undefined && typeof value === 'string';
    return String(value);
  });
  return isSimple ? filled : compile(kind, source).render(values);
}

export function templateFile(kind: TemplateOwner, name: string): Template {
  const source = kind.source(name);
  if (!source) throw new DocketryError('invalid-kind', `The kind '${kind.name}' has no template ${name}`);
  return inFile(source.path, () => compile(kind, kind.isGenerator ? source.verbatim : source.text));
}

const AS_TEXT = '$text';

/**
 * Turns `{{name}}` into a call, with the value as its argument. Left alone, Handlebars would take a
 * field named `log` or `pathCase` for the helper, and would add up the numbers in `{{major}}{{minor}}`.
 */
function printAsText(node: hbs.AST.MustacheStatement): void {
  const { loc } = node;
  node.params = [node.path];
  node.path = { type: 'PathExpression', data: false, depth: 0, parts: [AS_TEXT], original: AS_TEXT, loc };
}

const VALUE = '\0';

/** The text that a template writes whatever the values, with a mark for each value. */
function fixedText(program: hbs.AST.Program, partials: CheckedTemplate['partials'], block?: string): string {
  const textOf = (node: hbs.AST.Node): string => {
    // Rendering trims `value` in the tree, and leaves `original`.
    if (isNode(node, 'ContentStatement')) return String(node.original);
    if (isNode(node, 'BlockStatement')) return '\n';
    if (!isInclusion(node)) return VALUE;
    const given = isNode(node, 'PartialBlockStatement')
      ? fixedText(node.program, partials, block)
      : undefined;
    const name = nameOf(node.name);
    if (name === PARTIAL_BLOCK) return block ?? given ?? '';
    const partial = partials.get(name);
    return partial ? fixedText(partial.program, partials, given ?? block) : '';
  };
  return program.body.map(textOf).join('');
}

/** The H2s that a template writes whatever the values. */
function fixedHeadings(program: hbs.AST.Program, partials: CheckedTemplate['partials']): string[] {
  return readSections(fixedText(program, partials)).flatMap(({ level, title }) =>
    level === 2 && !title.includes(VALUE) ? title : [],
  );
}
