// Two people edit an outline in which many items have the same words. The result must be the outline with both
// people's edits, each made to the very item that it was made to.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Draft } from '../../src/changes/draft.ts';
import { mergeFile } from '../../src/merge/merge-file.ts';
import { mergePlain } from '../../src/merge/text/merge-lines.ts';
import { isClean, viewOf } from '../../src/merge/text/pieces.ts';
import { folder, THOROUGH } from '../support/folder.ts';
import { repository } from './branches.ts';

const RUNS = Number(process.env.TWINS_RUNS ?? (THOROUGH ? 3000 : 120));
const SEED = Number(process.env.MERGE_SEED ?? 20);
const WORDS = ['Gym', 'Test', 'Ring the bank', 'Ship'];

const itemsOf = (depth) =>
  fc
    .array(
      fc.record({
        words: fc.constantFrom(...WORDS),
        isTicked: fc.boolean(),
        children: depth ? itemsOf(depth - 1) : fc.constant([]),
      }),
      { maxLength: depth === 2 ? 4 : 3 },
    )
    // Of two twins side by side, no text can show which one was deleted.
    .map((items) => items.filter(({ words }, index) => words !== items[index - 1]?.words));
const outlines = fc.array(itemsOf(2), { minLength: 2, maxLength: 3 });
const edits = fc.array(
  fc.tuple(fc.constantFrom('tick', 'tick', 'reword', 'delete', 'add'), fc.nat(999), fc.nat(999)),
  {
    minLength: 1,
    maxLength: 4,
  },
);

/** Gives each item a number, and lists them with the numbers of the items above them. */
function numbered(sections) {
  const all = [];
  const copy = (item, path) => {
    const node = { ...item, id: all.length, path };
    all.push(node);
    node.children = item.children.map((child) => copy(child, [...path, node.id]));
    return node;
  };
  const days = sections.map((children, index) =>
    copy({ heading: ['Mon', 'Tue', 'Wed'][index], children }, []),
  );
  return { days, all };
}

/** Turns random numbers into edits that the text shows beyond doubt. */
function choose(all, steps, name) {
  const chosen = [];
  for (const [verb, a, b] of steps) {
    const fitting = all.filter((node) => (verb === 'add' ? node.path.length < 3 : !node.heading));
    const node = fitting[a % fitting.length];
    if (!node) continue;
    const list = verb === 'add' ? node : all[node.path.at(-1)];
    const at = b % (node.children.length + 1);
    const words = verb === 'add' ? WORDS[a % WORDS.length] : `${node.words} for ${name}`;
    const edit = { verb, node, list, at, words };
    const isBesideTwin =
      verb === 'add' && [at - 1, at].some((index) => node.children[index]?.words === words);
    // An item that goes from one place while its like comes in another has been moved.
    const isMove = (one, other) =>
      one.verb === 'add' && other.verb !== 'add' && other.verb !== 'tick' && isIn(other.node, one.words);
    const isInDoubt = chosen.some(
      (other) =>
        (other.list === list &&
          (other.node === node || [other.verb, verb].some((one) => ['add', 'delete'].includes(one)))) ||
        isMove(edit, other) ||
        isMove(other, edit) ||
        isLost(edit, other) ||
        isLost(other, edit),
    );
    if (!isBesideTwin && !isInDoubt) chosen.push(edit);
  }
  return chosen;
}

const isIn = (node, words) => node.words === words || node.children.some((child) => isIn(child, words));

/** Whether an edit is to something that the other deletes. */
const isLost = (edit, { verb, node }) =>
  verb === 'delete' && [edit.node.id, ...edit.node.path].includes(node.id);

const isConflict = (a, b) =>
  (a.verb === 'reword' && b.verb === 'reword' && a.node === b.node) ||
  (isLost(a, b) && !(a.verb === 'delete' && a.node === b.node));

function render(days, all) {
  const has = (verb, node) => all.find((edit) => edit.verb === verb && edit.node === node);
  const below = (node, margin) =>
    [...node.children, undefined]
      .map((child, index) => {
        const added = all.filter(({ verb, node: to, at }) => verb === 'add' && to === node && at === index);
        const lines = [...new Set(added.map(({ words }) => `${margin}- [ ] ${words}\n`))].join('');
        if (!child || has('delete', child)) return lines;
        const box = child.isTicked === !has('tick', child) ? 'x' : ' ';
        return `${lines}${margin}- [${box}] ${has('reword', child)?.words ?? child.words}\n${below(child, `${margin}  `)}`;
      })
      .join('');
  return `# Week\n\n${days.map((day) => `## ${day.heading}\n\nPlan:\n${below(day, '')}`).join('\n')}`;
}

const cases = fc.tuple(outlines, edits, edits).map(([sections, ...steps]) => {
  const { days, all } = numbered(sections);
  const ours = choose(all, steps[0], 'ana');
  // Two additions to one list have no certain order, and a deletion within another may count as a conflict.
  const isOpen = (a, b) =>
    a.verb === b.verb &&
    (a.verb === 'add' ? a.list === b.list : a.node !== b.node && (isLost(a, b) || isLost(b, a)));
  const theirs = choose(all, steps[1], 'bo').filter((edit) => !ours.some((other) => isOpen(edit, other)));
  const hasConflict = ours.some((a) => theirs.some((b) => isConflict(a, b) || isConflict(b, a)));
  const texts = { base: render(days, []), ours: render(days, ours), theirs: render(days, theirs) };
  return { texts, expected: hasConflict ? undefined : render(days, [...ours, ...theirs]) };
});

const SPEC = { 'specs/001-week/spec.md': '# Week\n' };

test.each(['TODO.md', 'TODOS.md'])(
  'both sides keep their edits to the twins in %s',
  (path) => {
    const here = folder({ ...SPEC, [path]: '- [ ] Gym\n' });
    const draft = new Draft(here.open());
    const property = fc.property(cases, ({ texts, expected }) => {
      const pieces = mergeFile(draft, path, texts) ?? mergePlain(texts);
      expect(isClean(pieces) ? viewOf(pieces) : undefined).toBe(expected);
    });
    fc.assert(property, { seed: SEED, numRuns: RUNS });
  },
  60_000 + RUNS * 100,
);

test.each([
  ['the driver', 'TODO.md'],
  ['check --fix', 'TODO.md'],
  ['the driver', 'specs/001-week/tasks.md'],
])(
  'twins are merged rightly by %s, in %s',
  async (by, path) => {
    const property = fc.asyncProperty(cases, async ({ texts, expected }) => {
      const here = repository({ ...SPEC, [path]: texts.base });
      if (by === 'the driver') await here.install();
      await here.diverge(...['ours', 'theirs'].map((side) => () => here.write({ [path]: texts[side] })));
      const { isClean: isCleanAtOnce } = here.join();
      // Without the driver, a clean merge is git's own work.
      fc.pre(by === 'the driver' || !isCleanAtOnce);
      if (!isCleanAtOnce) await here.fix();
      const text = here.read(path);
      expect(text.includes('<<<<<<<') ? undefined : text).toBe(expected);
    });
    await fc.assert(property, { seed: SEED, numRuns: Math.ceil(RUNS / 120), endOnFailure: true });
  },
  60_000 + RUNS * 500,
);
