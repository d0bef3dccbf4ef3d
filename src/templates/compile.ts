import { readSections } from '../syntax/markdown/headings.ts';
import { DocketryError, inFile, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { didYouMean } from '../util/suggest.ts';
import type { Fields } from '../util/value.ts';
import { own } from '../util/value.ts';
import { FRESH_VALUES } from './fresh-values.ts';
import { HELPERS } from './helpers.ts';

/** What every template may use besides the kind's fields. */
const TEMPLATE_NAMES = [
  ...'title slug number id prefix state status body today workspace link note ref was other'.split(' '),
  ...Object.keys(FRESH_VALUES),
];

const BLOCKS = ['if', 'unless', 'each', 'with'];
const BUILT_IN_HELPERS = [...BLOCKS, 'log', 'lookup', 'helperMissing', 'blockHelperMissing'];

/** What a template needs to know of the kind that it belongs to. */
export interface TemplateOwner {
  name: string;
  fields: readonly { name: string }[];
  start?: { name?: string | undefined } | undefined;
  source(name: string): { path: string; text: string } | undefined;
}

export interface Template {
  render(values: Fields): string;
  uses: ReadonlySet<string>;
  /** The H2s that it writes whatever the values. */
  headings(): string[];
}

const compiled = new WeakMap<TemplateOwner, Map<string, Template>>();

/** Compiles a template, and refuses one that uses a name which the kind does not have. */
export function compile(kind: TemplateOwner, source: string): Template {
  const cache = compiled.get(kind) ?? new Map<string, Template>();
  compiled.set(kind, cache);
  const known = cache.get(source);
  if (known) return known;

  const program = parse(source);
  const uses = new Set<string>();
  const names = [...TEMPLATE_NAMES, ...kind.fields.map((field) => field.name), kind.start?.name ?? 'state'];
  checkNames(program, names, uses);
  const run = lazy.handlebars().compile(program, { noEscape: true });
  const fixedText = program.body
    .map((node) =>
      isNode(node, 'ContentStatement') ? node.value : isNode(node, 'BlockStatement') ? '\n' : '\0',
    )
    .join('');
  let headings: string[] | undefined;
  const template: Template = {
    uses,
    headings() {
      headings ??= readSections(fixedText).flatMap(({ level, title }) =>
        level === 2 && !title.includes('\0') ? title : [],
      );
      return headings;
    },
    render(values) {
      const fresh = Object.entries(FRESH_VALUES).flatMap(([name, make]) =>
        uses.has(name) ? [[name, make()]] : [],
      );
      try {
        return run(
          { ...Object.fromEntries(fresh), ...values },
          {
            helpers: HELPERS,
            allowProtoPropertiesByDefault: false,
            allowProtoMethodsByDefault: false,
          },
        );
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
  let isSimple = true;
  const filled = source.replace(/\{\{(\w*)(\}\})?/g, (_all, name: string, closed?: string) => {
    const value = values[name] ?? own(FRESH_VALUES, name)?.();
    isSimple &&= closed !== undefined && typeof value === 'string';
    return String(value);
  });
  return isSimple ? filled : compile(kind, source).render(values);
}

export function templateFile(kind: TemplateOwner, name: string): Template {
  const source = kind.source(name);
  if (!source) throw new DocketryError('invalid-kind', `The kind '${kind.name}' has no template ${name}`);
  return inFile(source.path, () => compile(kind, source.text));
}

interface Nodes {
  ContentStatement: hbs.AST.ContentStatement;
  MustacheStatement: hbs.AST.MustacheStatement;
  BlockStatement: hbs.AST.BlockStatement;
  SubExpression: hbs.AST.SubExpression;
  PathExpression: hbs.AST.PathExpression;
}

function isNode<Type extends keyof Nodes>(node: hbs.AST.Node, type: Type): node is Nodes[Type] {
  return node.type === type;
}

function parse(source: string): hbs.AST.Program {
  try {
    return lazy.handlebars().parseWithoutProcessing(source);
  } catch (error) {
    const message = messageOf(error);
    const line = Number(/line (\d+)| - (\d+):\d+$/.exec(message)?.slice(1).find(Boolean) ?? 1);
    throw new DocketryError('invalid-kind', `Invalid Handlebars: ${message.split('\n').at(-1)}`, { line });
  }
}

/** Handlebars renders a misspelt name as nothing, and its strict mode misses those in `{{#if}}`. */
function checkNames(program: hbs.AST.Program | undefined, names: string[], uses: Set<string>): void {
  const refuse = (node: hbs.AST.Node, message: string): DocketryError =>
    new DocketryError('invalid-kind', message, { line: node.loc.start.line });
  const known = [...names, ...(program?.blockParams ?? [])];

  const visit = (node: hbs.AST.Node): void => {
    if (isNode(node, 'PathExpression')) {
      const name =
        node.data && node.parts[0] === 'root' ? node.parts[1] : node.data ? undefined : node.parts[0];
      if (name && !known.includes(name))
        throw refuse(node, `Unknown name '${name}'.${didYouMean(name, known)}`);
      if (name) uses.add(name);
      // Handlebars takes a bare `log` for its own helper. `this.log` is the field.
      if (BUILT_IN_HELPERS.includes(node.original)) node.original = `this.${node.original}`;
    } else if (
      isNode(node, 'MustacheStatement') ||
      isNode(node, 'BlockStatement') ||
      isNode(node, 'SubExpression')
    ) {
      const isBlock = isNode(node, 'BlockStatement');
      const helpers = isBlock ? BLOCKS : Object.keys(HELPERS);
      const callee = 'original' in node.path ? String(node.path.original) : '';
      if (!node.params.length && !isBlock) visit(node.path);
      else if (!helpers.includes(callee))
        throw refuse(node, `Unknown helper '${callee}'. Helpers: ${helpers.join(', ')}`);
      if (isBlock && node.params.length !== 1) throw refuse(node, `#${callee} takes one value`);
      node.params.forEach(visit);
      if (isBlock) for (const inner of [node.program, node.inverse]) checkNames(inner, known, uses);
    } else if (/Partial|Decorator/.test(node.type)) {
      throw refuse(node, 'Partials and decorators are not available');
    }
  };
  program?.body.forEach(visit);
}
