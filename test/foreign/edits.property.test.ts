// Each writing command edits generated Markdown. A parser that docketry does not use then confirms
// that every block outside the target is as it was. The command must also have done its work, and only once.
// A refusal must leave the files alone.
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { ACTIONS, folder, THOROUGH } from '../support/folder.ts';
import { lineSoup, parse, walk } from '../support/markdown.ts';

const markdownIt = new MarkdownIt({ html: true });
const LINK = 'docs/specs/old.md';
/** It gives `check --fix` something to do. */
const EMPTY_INDEX = '| ID | Title |\n| - | - |\n';
const BLOCKS = [
  'Words § and *more*.',
  '- one §\n  - two §\n\n    three §\n- [ ] box §',
  '1. ```js\n   ## code §\n   ```\n2. after §',
  '> quote §\n> ## quoted §\n> - [ ] box §\nlazy §',
  '> ```\n> open §',
  '~~~\n## code §\n```\n### TASK-099 | code §\n~~~',
  '````md\n```\n## code §\n````',
  `    ## indented §\n    a[i](/${LINK})`,
  '<div>\n<b>html §</b>\n</div>',
  '<!--\n## comment §\n-->',
  '#### Small §',
  '| a § | b |\n| - | - |\n| c \\| d § | e |',
  '[d§]: https://example.com/§\n  "title §"',
  `See [link §](/${LINK} "t (x)") and \`[code §](/${LINK})\`.`,
  '- item §\n\n  ## nested §',
  '***',
];
const filler = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...BLOCKS), weight: 12 }, lineSoup), { maxLength: 3 })
  .map((blocks) => blocks.map((block) => `${block.trimEnd()}\n\n`).join(''));

/** Makes each block unlike every other, so that one cannot stand in for another. */
function numbered(text) {
  let count = 0;
  return text.replaceAll('§', () => String(++count));
}

const h2 = (title, isUnderlined) => (isUnderlined ? `${title}\n-----\n\n` : `## ${title}\n\n`);
const FILES = {
  adr: (parts, setext) => [
    'docs/adr/0001-a.md',
    `# A\n\n${['Status', 'Context', "Author's Notes", 'Decision']
      .map(
        (title, at) =>
          h2(title, setext[at]) + (at ? (at === 1 ? 'Swap me.\n\n' : '') + parts[at] : 'Proposed\n\n'),
      )
      .join('')}`,
  ],
  task: (parts, setext) => [
    'kanban.md',
    `# Kanban Board\n\n${h2('To Do', setext[0])}### TASK-001 | A\n\n${parts[0]}### TASK-002 | B\n\n${parts[1]}${h2('Done', setext[0])}### TASK-003 | C\n\n${parts[2]}`,
  ],
  action: (parts) => [
    `${ACTIONS}/contexts/@home.md`,
    `${parts[0]}- [ ] A\n  under A\n\n## More\n\n${parts[1]}`,
  ],
  checklist: (parts) => ['TODOS.md', `## Garden\n\n${parts[0]}- [ ] A\n  under A\n\n## House\n\n${parts[1]}`],
};

const textOf = (node) => node.value ?? node.alt ?? node.children?.map(textOf).join('') ?? '';
const set = (ref, edit) => (workspace) => docketry.updateRecords(workspace, ref, edit);
const move = (ref, state) => (workspace) => docketry.moveRecord(workspace, ref, state);
const remove = (ref) => (workspace) => docketry.removeRecord(workspace, ref);
const rename = (ref) => (workspace) => docketry.renameRecord(workspace, ref, { title: 'New' });
const create = (kind, answers) => (workspace) =>
  docketry.createRecord(workspace, kind, { title: 'New', ...answers });

const countIn = (files, pattern) =>
  Object.entries(files)
    .map(([path, text]) => `${path}\n${text}`)
    .join('\n')
    .match(new RegExp(pattern, 'gm'))?.length ?? 0;

/** The files, with their names, have this many more matches of each pattern than they had. */
const gains =
  (count, ...patterns) =>
  ({ before, after }) =>
    patterns.map((pattern) => [`${pattern}`, countIn(after, pattern) - countIn(before, pattern), count]);
const adds = (...patterns) => gains(1, ...patterns);
const drops = (...patterns) => gains(-1, ...patterns);
/** Each of these records is there once, in this state. */
const leaves =
  (kind, state, ...titles) =>
  ({ here }) =>
    titles.map((title) => [
      title,
      here.list(kind).flatMap((record) => (record.title === title ? record.state : [])),
      [state],
    ]);
const ticksFirst = ({ before, after }) => {
  const ticks = countIn(after, /\[x\] /) - countIn(before, /\[x\] /);
  return [['ticks', ticks || Math.min(1, countIn(before, /\[x\] /)), 1]];
};

/** A command, what shows its work, the headings and items that it may take whole, and the blocks that it may reword. */
const COMMANDS = [
  [
    'adr',
    set('adr:1', { section: 'Context', body: 'New.\n\n- list' }),
    adds(/^New\.\n\n- list$/),
    ['Context'],
  ],
  ['adr', set('adr:1', { section: 'Decision', body: '<div>\nNew\n</div>' }), adds(/^New$/), ['Decision']],
  ['adr', set('adr:1', { section: 'Context', append: '- new\n- items' }), adds(/ new$/, / items$/)],
  ['adr', set('adr:1', { section: "Author's Notes", append: '| new | row |' }), adds(/new +\| row/)],
  ['adr', set('adr:1', { append: 'New.' }), adds(/New\./)],
  [
    'adr',
    set('adr:1', { replace: 'Swap me.', with: 'New\n\n- item' }),
    adds(/^New$/, /^- item$/),
    [],
    /^Swap me\.$/,
  ],
  ['adr', set('adr:1', { replace: 'Swap me.\n\n', with: '' }), drops(/Swap me/), [], /^Swap me\.$/],
  [
    'adr',
    set('adr:1', { body: 'New.\n\n## Other\n\nNew.' }),
    gains(2, /^New\.$/),
    [],
    /^(?!(A|Status|Proposed)$)/,
  ],
  ['adr', set('adr:1', { add: { refs: 'a.md' }, newKeys: true }), adds(/^refs:\W+a\.md/)],
  ['adr', set('adr:1', { note: 'New' }), adds(/: New$/)],
  ['adr', set('adr:1', { tick: ['@1'] }), ticksFirst],
  ['adr', set('adr:1', { fields: { date: '2031-01-01' } }), adds(/2031-01-01/)],
  ['adr', move('adr:1', 'accepted'), adds(/^Accepted$/), ["Author's Notes"], /^Proposed$/],
  ['adr', rename('adr:1'), adds(/^# New$/), [], /^A$/],
  ['adr', create('adr', { supersedes: ['1'] }), adds(/^# .*New$/, /^Superseded by/), [], /^Proposed$/],
  ['adr', rename('doc:old'), adds(/^docs\/specs\/new\.md\n# New$/)],
  ['adr', remove('doc:old'), drops(/^# Old$/)],
  ['adr', (workspace) => docketry.linkRecords(workspace, 'adr:1', 'related', 'doc:old'), adds(/related/)],
  ['adr', (workspace) => docketry.fixRecords(workspace), adds(/\(0001-a\.md\)/)],
  ['task', create('task', { body: '## Checks\n- [ ] one' }), adds(/\| New$/, /# Checks$/)],
  ['task', remove('task:1'), drops(/TASK-001 \| A/), ['TASK-001 | A']],
  ['task', remove('task:3'), drops(/TASK-003 \| C/), ['TASK-003 | C']],
  ['task', move('task:2', 'done'), leaves('task', 'done', 'B'), ['TASK-002 | B']],
  ['task', move('task:1', 'archived'), leaves('task', 'archived', 'A'), ['TASK-001 | A']],
  ['task', set('task:1', { fields: { priority: 'Low' }, note: 'New' }), adds(/: Low$/, /: New$/)],
  ['task', set('task:2', { append: '- new', add: { tags: 'new' } }), adds(/ new$/, /#new/)],
  [
    'task',
    (workspace) => docketry.moveRecords(workspace, ['task:1', 'task:2'], 'done'),
    leaves('task', 'done', 'A', 'B'),
    ['TASK-001 | A', 'TASK-002 | B'],
  ],
  ['task', rename('task:2'), adds(/TASK-002 \| New$/), [], /^TASK-002 \| B$/],
  ['action', create('action', { context: 'home' }), adds(/ New @home/)],
  ['action', move('action:A', 'completed'), leaves('action', 'completed', 'A'), ['A\nunder A']],
  [
    'action',
    set('action:A', { fields: { due: '2031-01-01' }, note: 'New' }),
    adds(/due:2031/, /: New$/),
    [],
    /^A\nunder A$/,
  ],
  ['action', set('action:A', { replace: 'under', with: 'below' }), adds(/below A/), [], /^A\nunder A$/],
  ['checklist', create('checklist', { owner: 'Ann', note: 'n', section: 'Garden' }), adds(/\] New /)],
  ['checklist', move('checklist:A', 'deferred'), leaves('checklist', 'deferred', 'A'), ['A\nunder A']],
];

/** The lines that a file has more often than it had. Only those with a number, or of the outline, are one of a kind. */
function repeatedLines(before, after) {
  const linesOf = (text) => text.split('\n').map((line) => line.trim());
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const count = (lines, line) => lines.filter((one) => one === line).length;
  return old.filter(
    (line) => (/[a-z] ?\d/.test(line) || outlineOf(line).length) && count(fresh, line) > count(old, line),
  );
}

const LEAVES = ['paragraph', 'heading', 'code', 'html', 'tableRow', 'definition'];

/** A definition or a footnote serves the whole document, and reads the same inside a list as outside it. */
function containersOf({ type: own, parents }) {
  if (own === 'definition') return [];
  const types = parents.map(({ type }) => type);
  return types.slice(Math.max(0, types.indexOf('footnoteDefinition')));
}

/** Each leaf block with the blocks around it, less those in a target. */
function blocksOf(text, targets = [], reworded = /(?!)/) {
  const tree = parse(text);
  const spans = [...walk(tree)].flatMap((node) => {
    const { start, end } = node.position;
    if (node.type === 'listItem')
      return targets.includes(textOf(node.children[0] ?? {})) ? [[start.offset, end.offset]] : [];
    if (node.type !== 'heading' || !targets.includes(textOf(node))) return [];
    const next = tree.children.find(
      (one) => one.position.start.offset > start.offset && one.depth <= node.depth,
    );
    return [[start.offset, next?.position.start.offset ?? text.length]];
  });
  return [...walk(tree)]
    .filter(({ type, parents }) => LEAVES.includes(type) && !parents.some((up) => LEAVES.includes(up.type)))
    .filter(
      ({ position: { start } }) => !spans.some(([from, to]) => start.offset >= from && start.offset < to),
    )
    .filter((node) => !reworded.test(textOf(node)))
    .map(
      (node) =>
        `${containersOf(node)} ${node.type} ${
          node.url ??
          textOf(node)
            .replace(/\[[ x]\] /g, '')
            .trimEnd()
        }`,
    );
}

function lostBlocks(before, after, targets, reworded) {
  const kept = blocksOf(after);
  return blocksOf(before, targets, reworded).filter(
    (block) => !kept.splice(0, kept.indexOf(block) + 1).length,
  );
}

const OUTLINE = /^(?:#+ |- \[ \] )?(TASK-00\d \| \w|To Do|Done|More|Garden|House|A)$/gm;
const outlineOf = (text) => [...text.matchAll(OUTLINE)].map((match) => match[1]);

/** In a shared file, docketry reads past a block that is left open and a rule that underlines text. The parser does not. */
function swallowsOutline(text) {
  return [...walk(parse(`${text}A\n`))].some((node) =>
    node.type === 'heading'
      ? node.position.end.line > node.position.start.line && !outlineOf(textOf(node)).length
      : (node.type === 'code' && outlineOf(node.value).length) ||
        (node.type === 'html' &&
          (outlineOf(node.value).length ||
            /^ *<(?:(?!!--)|!--(?=.*<!--)).*\n[\W\d]*(#|- \[)/s.test(node.value))),
  );
}

/**
 * Two stray fences may pair up, as may `<pre>` with `</pre>` and `<!--` with `-->`.
 * What lies between them is then not Markdown to any reader, and goes with its target.
 */
function fencedInTarget(text, targets) {
  const outside = outlineOf(
    blocksOf(text, targets)
      .join('\n')
      .replace(/^\S* code /gm, ''),
  );
  const isClosedFence = ({ type, position: { start, end } }) =>
    type === 'code' && /^(```|~~~).*\n *\1[`~]* *$/s.test(text.slice(start.offset, end.offset));
  const isClosedHtml = ({ type, value }) => type === 'html' && /^\s*(<pre>.*<\/pre>|<!--.*-->)/s.test(value);
  return [...walk(parse(text))]
    .filter((node) => isClosedFence(node) || isClosedHtml(node))
    .flatMap((node) => outlineOf(node.value))
    .filter((title) => !outside.includes(title));
}

function lostOutline(before, after, targets = [], reworded = /(?!)/) {
  const fenced = fencedInTarget(before, targets);
  const isTarget = (title) =>
    fenced.includes(title) ||
    [title, `${title}\nunder A`].some((one) => targets.includes(one) || reworded.test(one));
  return outlineOf(before).filter((title) => !isTarget(title) && !outlineOf(after).includes(title));
}

/** On a few odd texts, such as a stray `</pre>` below an empty list item, the parsers differ, and neither can judge the other. */
const parsersAgree = (text) =>
  markdownIt.parse(text, {}).filter(({ type }) => type === 'heading_open').length ===
  [...walk(parse(text))].filter(({ type }) => type === 'heading').length;

test('each command does its work once, and changes no text outside its target', {
  timeout: 3_000_000,
}, async () => {
  const counts = { written: 0, refused: 0 };
  const here = folder();
  const numRuns = THOROUGH ? 20_000 : 200;
  const four = (arbitrary) => fc.array(arbitrary, { minLength: 4, maxLength: 4 });
  const archive = COMMANDS.findLastIndex(([, , , targets]) => targets?.[0] === 'TASK-001 | A');
  const examples = [
    ['```js', '```'],
    ['<pre>', '</pre>'],
    ['<!--', '-->'],
  ].map(([open, close]) => [archive, [`${open}\n\n`, `${close}\n\n`, '', ''], [false, false, false, false]]);
  await fc.assert(
    fc.asyncProperty(
      fc.nat(COMMANDS.length - 1),
      four(filler),
      four(fc.boolean()),
      async (choice, parts, setext) => {
        const [kind, command, work, targets, reworded] = COMMANDS[choice];
        const [path, template] = FILES[kind](parts, setext);
        const text = numbered(template);
        fc.pre(parsersAgree(text));
        here.clear();
        here.write({ [path]: text, [LINK]: '# Old\n', 'docs/adr/README.md': EMPTY_INDEX });
        const before = here.snapshot();
        const result = await command(here.open()).catch((error) => error);
        if (result instanceof Error) {
          expect([result.name, here.snapshot()], result.stack).toEqual(['DocketryError', before]);
          counts.refused++;
          return;
        }
        counts.written++;
        const after = here.read(result.changes.find(({ from }) => from === path)?.path ?? path);
        const lost =
          kind !== 'adr' && swallowsOutline(text)
            ? lostOutline(text, after, targets, reworded)
            : lostBlocks(text, after, targets, reworded);
        const story = `${text}\n=== became ===\n${after}`;
        expect({ lost, repeated: repeatedLines(text, after) }, story).toEqual({ lost: [], repeated: [] });
        for (const [what, found, wanted] of work({ here, before, after: here.snapshot() }))
          expect(found, `${what} in\n${story}`).toEqual(wanted);
        if (result.changes.length) await here.undo();
        expect(here.snapshot()).toEqual(before);
      },
    ),
    THOROUGH ? { numRuns, examples } : { seed: 3, numRuns, examples },
  );
  if (THOROUGH) console.log(counts);
  expect(counts.written).toBeGreaterThan(numRuns * 0.8);
});
