import { DocketryError, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { quoted } from '../util/words.ts';

interface Nodes {
  ContentStatement: hbs.AST.ContentStatement;
  MustacheStatement: hbs.AST.MustacheStatement;
  BlockStatement: hbs.AST.BlockStatement;
  PartialStatement: hbs.AST.PartialStatement;
  PartialBlockStatement: hbs.AST.PartialBlockStatement;
  SubExpression: hbs.AST.SubExpression;
  PathExpression: hbs.AST.PathExpression;
}

export function isNode<Type extends keyof Nodes>(node: hbs.AST.Node, type: Type): node is Nodes[Type] {
  return node.type === type;
}

/** `{{> name}}` or `{{#> name}}…{{/name}}`. */
export type Inclusion = Nodes['PartialStatement'] | Nodes['PartialBlockStatement'];

export function isInclusion(node: hbs.AST.Node): node is Inclusion {
  return isNode(node, 'PartialStatement') || isNode(node, 'PartialBlockStatement');
}

/** What a partial includes to place the text between `{{#> name}}` and `{{/name}}`. */
export const PARTIAL_BLOCK = '@partial-block';

/** A helper's or a partial's name as it is written. Empty where it is worked out from a value. */
export const nameOf = (node: hbs.AST.Node): string => ('original' in node ? String(node.original) : '');

/** For a mistake that may be no template code at all, such as JSX's `style={{` or the `${{` of GitHub Actions. */
export const LITERAL_BRACES = String.raw`For a literal {{, write \{{`;

export function parse(source: string): hbs.AST.Program {
  try {
    return lazy.handlebars().parseWithoutProcessing(source);
  } catch (error) {
    const message = messageOf(error);
    const line = Number(/line (\d+)| - (\d+):\d+$/.exec(message)?.slice(1).find(Boolean) ?? 1);
    const reason = message.split('\n').at(-1) ?? '';
    // The parser lists its own tokens, which mean nothing to a template's author.
    const plain = /^Expecting .*got '(?!EOF)/.test(reason)
      ? `${quoted(message.split('\n')[1] ?? '')} cannot be read`
      : reason;
    const beside = /\{\{\{|\}\}\}/.test(source.split('\n')[line - 1] ?? '')
      ? '. For braces around a value, write { {{~name~}} }'
      : '';
    throw new DocketryError('invalid-kind', `Invalid Handlebars: ${plain}. ${LITERAL_BRACES}${beside}`, {
      line,
    });
  }
}
