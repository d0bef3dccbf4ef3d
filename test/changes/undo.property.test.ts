// Undoing one of several writes must give the records that the others alone would have given.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listHistory, redo, undo } from '../../src/index.ts';
import { folder, STANDARD, THOROUGH } from '../support/folder.ts';

// `isKept`: a record may not be removed, or its number would go to the next one.
const KINDS = {
  task: { states: ['in-progress', 'done', 'archived'], set: { priority: 'High' } },
  checkbox: { states: ['done', 'cancelled'], set: { section: 'Later' } },
  checklist: {
    answers: { owner: 'ana', note: 'Soon' },
    states: ['done'],
    set: { section: 'Yard' },
    isKept: true,
  },
  action: { answers: { context: 'home' }, states: ['completed'], set: { context: 'work' } },
  todotxt: { states: ['done'], set: { due: '2031-01-01' } },
  ticket: {
    answers: { prefix: 'GATE' },
    states: ['in-progress', 'done'],
    set: { priority: 'HIGH' },
    isKept: true,
  },
  project: { answers: STANDARD, states: ['incubator', 'completed'], set: { due: '2031-01-01' } },
};
const TITLES = ['Oil the gate', 'Oil the lock', 'Paint the gate', 'Paint the shed', 'Mend the lock'];

/** One write for each title, so that none depends on another. */
const writes = fc.array(
  fc.tuple(fc.constantFrom('new', 'move', 'move', 'set', 'rename', 'remove'), fc.nat(5)),
  {
    minLength: 2,
    maxLength: TITLES.length,
  },
);

async function play(kind, plan, skipped?) {
  const { answers = {}, states, set, isKept } = KINDS[kind];
  const here = folder();
  for (const [index, title] of TITLES.entries())
    if (plan[index]?.[0] !== 'new') await here.create(kind, title, answers);
  const first = (listHistory(here.open(), { limit: 1 })[0]?.step ?? 0) + 1;
  for (const [index, [verb, choice]] of plan.entries()) {
    if (index === skipped) continue;
    const [title, ref] = [TITLES[index], `${kind}:${TITLES[index]}`];
    if (verb === 'new') await here.create(kind, title, answers);
    else if (verb === 'move' || (verb === 'remove' && isKept))
      await here.move(ref, states[choice % states.length]);
    else if (verb === 'remove') await here.remove(ref);
    else if (verb === 'rename') await here.rename(ref, `${title} again`);
    else await here.set(ref, set);
  }
  return { here, first };
}

const recordsOf = (here, kind) =>
  here
    .list(kind)
    .map(({ title, state, path, fields }) => JSON.stringify([title, state, path, fields]))
    .sort();

test.each(Object.keys(KINDS))('any write to a %s comes out, and goes back in', { timeout: 600_000 }, (kind) =>
  fc.assert(
    fc.asyncProperty(writes, fc.nat(), async (plan, choice) => {
      const index = choice % (plan.length - 1);
      const { here, first } = await play(kind, plan);
      const all = recordsOf(here, kind);
      await undo(here.open(), { step: first + index });
      expect(recordsOf(here, kind)).toEqual(recordsOf((await play(kind, plan, index)).here, kind));
      await redo(here.open());
      expect(recordsOf(here, kind)).toEqual(all);
    }),
    { seed: 1, numRuns: THOROUGH ? 60 : 2 },
  ),
);
