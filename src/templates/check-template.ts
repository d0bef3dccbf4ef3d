// Handlebars renders a misspelt name as nothing, and its strict mode misses those in `{{#if}}`.
// So a template is checked before it runs, with every partial that it includes.

import { toLf } from '../syntax/text-file.ts';
import { attempt, DocketryError, inFile } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { didYouMean } from '../util/suggest.ts';
import { quoted } from '../util/words.ts';
import { FRESH_VALUES } from './fresh-values.ts';
import { helpersFor } from './helpers.ts';
import {
  type Inclusion,
  isInclusion,
  isNode,
  LITERAL_BRACES,
  nameOf,
  PARTIAL_BLOCK,
  parse,
} from './syntax-tree.ts';
import type { TemplateOwner } from './template-owner.ts';

/** What every template may use besides the kind's fields. */
const TEMPLATE_NAMES = ['today', 'workspace', 'item', ...Object.keys(FRESH_VALUES)];
const RECORD_NAMES = 'title slug number id prefix state status body link note ref was other'.split(' ');

const ASK_FOR_IT = ' To ask for it, add the field to kind.yaml or extra-fields.yaml.';

const BLOCKS = ['if', 'unless', 'each', 'with'];

export interface CheckedTemplate {
  /** The kind's names that the template or its partials use. */
  uses: Set<string>;
  /** By name, the partials that it includes, at any depth. */
  partials: Map<string, { path: string; program: hbs.AST.Program }>;
  /** Each `{{name}}`, as opposed to a helper's call. */
  plainValues: Set<hbs.AST.MustacheStatement>;
  /** The helpers that it takes from the plopfile. */
  borrowed: Set<string>;
}

interface Check extends CheckedTemplate {
  owner: TemplateOwner;
  names: string[];
  inclusions: number;
}

interface Scope {
  /** The `name=value` arguments of the partials that we are in. */
  args: string[];
  /** The names of `as |item|`, which a partial does not see. */
  blockParams: string[];
  /** Whether we are in a block over what a plopfile's helper gave, whose keys cannot be known. */
  isOpen?: boolean | undefined;
  /** The partials that we are in, the outermost first. */
  chain: string[];
  /** Present in a partial that was given a block. It notes the arguments with which that is placed. */
  placeBlock?: ((args: string[]) => void) | undefined;
}

export function checkTemplate(owner: TemplateOwner, program: hbs.AST.Program): CheckedTemplate {
  const check: Check = {
    owner,
    names: [
      ...(owner.isGenerator ? ['cwd', 'dest'] : [...RECORD_NAMES, owner.start?.name ?? 'state']),
      ...TEMPLATE_NAMES,
      ...owner.fields.map((field) => field.name),
    ],
    inclusions: 0,
    uses: new Set(),
    partials: new Map(),
    plainValues: new Set(),
    borrowed: new Set(),
  };
  checkProgram(check, program, { args: [], blockParams: [], chain: [] });
  return check;
}

const refuse = (node: hbs.AST.Node, message: string): DocketryError =>
  new DocketryError('invalid-kind', message, { line: node.loc.start.line });

const borrow = ({ owner, borrowed }: Check, name: string): boolean =>
  Boolean(owner.borrows?.(name) && borrowed.add(name));

function checkProgram(check: Check, program: hbs.AST.Program | undefined, outer: Scope): void {
  const scope = { ...outer, blockParams: [...outer.blockParams, ...(program?.blockParams ?? [])] };
  for (const node of program?.body ?? []) checkNode(check, node, scope);
}

function checkNode(check: Check, node: hbs.AST.Node, scope: Scope): void {
  if (isNode(node, 'PathExpression')) checkName(check, node, scope);
  else if (isInclusion(node)) checkInclusion(check, node, scope);
  else if (node.type.startsWith('Decorator'))
    throw refuse(node, 'Inline partials and decorators are not available. Use a file in _partials/');
  else if (isNode(node, 'BlockStatement')) {
    checkCall(check, node, scope, BLOCKS);
    if (BLOCKS.includes(nameOf(node.path)) && node.params.length !== 1)
      throw refuse(node, `#${nameOf(node.path)} takes one value`);
    const isBorrowed = (call: hbs.AST.Node): boolean =>
      (isNode(call, 'BlockStatement') || isNode(call, 'SubExpression')) &&
      (check.borrowed.has(nameOf(call.path)) || call.params.some(isBorrowed));
    const opens = !['if', 'unless'].includes(nameOf(node.path)) && isBorrowed(node);
    checkProgram(check, node.program, { ...scope, isOpen: scope.isOpen || opens });
    checkProgram(check, node.inverse, scope);
  } else if (isNode(node, 'MustacheStatement') || isNode(node, 'SubExpression')) {
    const name = nameOf(node.path);
    const isValue = [...check.names, ...scope.args, ...scope.blockParams].includes(name);
    if (node.params.length || (!isValue && borrow(check, name)))
      checkCall(check, node, scope, Object.keys(helpersFor(check.owner)));
    else {
      checkNode(check, node.path, scope);
      if (isNode(node, 'MustacheStatement') && isNode(node.path, 'PathExpression'))
        check.plainValues.add(node);
    }
  }
}

function checkName(check: Check, node: hbs.AST.PathExpression, scope: Scope): void {
  const name = node.data ? node.parts[0] === 'root' && node.parts[1] : node.parts[0];
  if (!name) return;
  const local = [...scope.args, ...scope.blockParams];
  if (!node.data && !node.depth && local.includes(name)) return;
  const known = [...check.names, ...local];
  if (scope.isOpen && !node.data && !known.includes(name)) return;
  if (!known.includes(name))
    throw refuse(node, `Unknown name '${name}'.${didYouMean(name, known) || ASK_FOR_IT} ${LITERAL_BRACES}`);
  check.uses.add(name);
}

type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

function checkCall(check: Check, node: Call, scope: Scope, helpers: string[]): void {
  const callee = nameOf(node.path);
  if (!borrow(check, callee) && !helpers.includes(callee))
    throw refuse(node, `Unknown helper '${callee}'. Helpers: ${helpers.join(', ')}. ${LITERAL_BRACES}`);
  checkArguments(check, node, scope);
}

function checkArguments(check: Check, { params, hash }: Call | Inclusion, scope: Scope): void {
  for (const value of [...params, ...(hash?.pairs ?? []).map((pair) => pair.value)])
    checkNode(check, value, scope);
}

function checkInclusion(check: Check, node: Inclusion, scope: Scope): void {
  if (isNode(node.name, 'SubExpression'))
    throw refuse(node, "A partial's name must be written out. To choose between partials, use #if");
  if (node.params.length > 1) throw refuse(node, 'A partial takes one value. Give any others as name=value');
  checkArguments(check, node, scope);

  const name = nameOf(node.name);
  const args = [...scope.args, ...(node.hash?.pairs ?? []).map((pair) => pair.key)];
  const block = isNode(node, 'PartialBlockStatement') ? node.program : undefined;
  // The block sees the arguments of the place where the partial puts it.
  const blockArgs = [...args];
  if (name !== PARTIAL_BLOCK) {
    const placeBlock = block ? (more: string[]) => blockArgs.push(...more) : scope.placeBlock;
    checkPartial(check, node, { ...scope, args, blockParams: [], chain: [...scope.chain, name], placeBlock });
  } else if (scope.placeBlock) scope.placeBlock(args);
  else if (!block)
    throw refuse(node, `There is no ${PARTIAL_BLOCK} here. Give one with {{#> name}}…{{/name}}`);
  checkProgram(check, block, { ...scope, args: [...new Set(blockArgs)] });
}

function checkPartial(check: Check, node: Inclusion, scope: Scope): void {
  const name = nameOf(node.name);
  const ring = scope.chain.slice(scope.chain.indexOf(name));
  if (ring.length > 1) throw refuse(node, `The partial '${name}' includes itself: ${ring.join(' > ')}`);
  // A few partials that each include the next one twice would otherwise run for ever.
  if (++check.inclusions > LIMITS.partialInclusions || scope.chain.length > LIMITS.partialDepth)
    throw refuse(
      node,
      `A template may include partials ${LIMITS.partialInclusions} times, and ${LIMITS.partialDepth} deep`,
    );
  const problem = attempt(() => {
    const partial = check.partials.get(name) ?? readPartial(check.owner, name);
    check.partials.set(name, partial);
    inFile(partial.path, () => checkProgram(check, partial.program, scope));
  });
  if (problem instanceof DocketryError) throw refuse(node, problem.message);
}

function readPartial(owner: TemplateOwner, name: string): { path: string; program: hbs.AST.Program } {
  const source = owner.partials?.find(name);
  if (!source) {
    const hint = didYouMean(name, owner.partials?.names() ?? []);
    throw new DocketryError(
      'invalid-kind',
      `Unknown partial ${quoted(name)}.${hint} No templates folder has ${quoted(`_partials/${name}.hbs`)}`,
    );
  }
  // A partial that is used within a line must not gain a final newline.
  const text = owner.isGenerator ? source.verbatim : toLf(source.verbatim);
  return { path: source.path, program: inFile(source.path, () => parse(text)) };
}
