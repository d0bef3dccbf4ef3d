import { readSections } from '../syntax/markdown/headings.ts';
import type { CheckedTemplate } from './check-template.ts';
import { isInclusion, isNode, nameOf, PARTIAL_BLOCK } from './syntax-tree.ts';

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
export function fixedHeadings(program: hbs.AST.Program, partials: CheckedTemplate['partials']): string[] {
  return readSections(fixedText(program, partials)).flatMap(({ level, title }) =>
    level === 2 && !title.includes(VALUE) ? title : [],
  );
}
