// Generated Markdown, and what a real CommonMark and GFM parser makes of it.
import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { memoize } from '../../src/util/memoize.ts';

const GFM = { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] };

/** This parser is slow, and a test asks it several things about one text. */
export const parse = memoize((text) => fromMarkdown(text, GFM));

/** Every node below this one, each with the nodes above it. */
export function* walk(node, parents = []) {
  for (const child of node.children ?? []) {
    yield { ...child, parents };
    yield* walk(child, [...parents, child]);
  }
}

const MARGINS = [
  '',
  '',
  '',
  '',
  '',
  ' ',
  '  ',
  '  ',
  '   ',
  '    ',
  '\t',
  '> ',
  '>',
  '- ',
  '- ',
  '* ',
  '1. ',
  '2) ',
  '-\t',
];
const LINES = [
  ...[
    '',
    '',
    '',
    '',
    'word',
    'two words',
    '# One',
    '## Two',
    '### Three ###',
    '## C#',
    '#none',
    '===',
    '---',
    '***',
  ],
  ...[
    '```',
    '```js',
    '````',
    '~~~',
    '~~~ a`b',
    '``` a`b',
    '<!--',
    '-->',
    '<!-- c -->',
    '<div>',
    '</div>',
    '<pre>',
    '</pre>',
  ],
  ...['<b>', '- [ ] open', '- [x] done', '| a | b |', '| - | - |', '| c \\| d | e |', 'a | b', ':- | -:'],
  ...['[ref]: ref.md', '[ref]:', '<angle d.md> "t"', '"title"', '[ref] and [x][ref]', '[^1]: note'],
  ...[
    '[a](a.md)',
    '![i](i.png "t (x)")',
    '`[c](code.md)`',
    '`open',
    '[b](',
    'b.md)',
    '[n [e] s](n(1).md#top)',
  ],
  ...[
    '\\[no](no.md)',
    '[![i](in.png)](out.md)',
    '[o [i](in.md)](out.md)',
    'x <!-- [c](c.md) --> y',
    '[s](<s p.md>)',
  ],
];

/** Lines in any order and at any indentation, which is where a scanner goes wrong. */
export const lineSoup = fc
  .array(fc.tuple(fc.array(fc.constantFrom(...MARGINS), { maxLength: 2 }), fc.constantFrom(...LINES)), {
    minLength: 1,
    maxLength: 12,
    size: 'max',
  })
  .map((lines) => lines.map(([margins, line]) => `${margins.join('')}${line}\n`).join(''));
