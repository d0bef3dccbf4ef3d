import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Draft } from '../../src/changes/draft.ts';
import { addRecord } from '../../src/engine/add-record.ts';
import { editRecord } from '../../src/engine/edit-record.ts';
import { Operation } from '../../src/engine/operation.ts';
import { loadKind } from '../../src/kinds/catalog.ts';
import { collectionOf, latest } from '../../src/storage/collection.ts';
import { trickyLine, trickyText } from '../support/arbitraries.ts';
import { folder, THOROUGH } from '../support/folder.ts';

const word = fc.constantFrom('Mira', 'a b', 'x]y', 'say "hi"', 'a | b', 'é');

const KINDS = {
  action: {
    fixed: { context: 'phone' },
    fields: { due: fc.constant('2031-01-01') },
    states: ['incubating', 'completed'],
  },
  task: {
    fields: {
      description: trickyText,
      spec: trickyText,
      category: word,
      subtasks: fc.array(trickyLine, { minLength: 1, maxLength: 1 }),
    },
    states: ['todo', 'in-progress', 'done', 'archived'],
  },
  track: { fixed: { type: 'bug' }, fields: { owner: word }, states: ['to-do', 'in-review', 'done'] },
  checklist: {
    fixed: { owner: 'Mira', note: 'n' },
    fields: { note: trickyLine, section: word },
    states: ['ready', 'blocked', 'deferred', 'completed'],
  },
  ticket: {
    fixed: { prefix: 'SHED' },
    fields: { description: trickyText, details: trickyText, release: word },
    states: ['todo', 'in-progress', 'blocked', 'done'],
  },
  log: { fields: {}, states: [] },
  decision: { kind: 'log', fixed: { decision: true }, fields: { why: trickyLine }, states: [] },
};

test.each(Object.entries(KINDS))(
  "any adds, edits and moves of %s read back, and leave the other entries' bytes alone",
  (name, spec) => {
    const workspace = folder().open();
    const kind = loadKind(workspace, spec.kind ?? name);
    const step = fc.record(
      {
        target: fc.nat(3),
        title: trickyLine,
        note: trickyText,
        fields: fc.record(spec.fields, { requiredKeys: [] }),
        state: fc.constantFrom(undefined, ...spec.states),
        body: trickyText,
      },
      { requiredKeys: ['target', 'fields'] },
    );
    fc.assert(
      fc.property(fc.array(step, { minLength: 2, maxLength: 8 }), (steps) => {
        const draft = new Draft(workspace);
        const operation = new Operation(draft);
        const known = [];
        steps.forEach(({ target, title, note, fields, state, body }, serial) => {
          const old = known[target];
          // The number keeps two entries from being twins.
          const wanted = { ...fields, ...((title || !old) && { title: `${title ?? 'x'} n${serial}` }) };
          const written = old
            ? editRecord(operation, old, { fields: { ...wanted, ...(state && { state }) }, note })
            : addRecord(operation, kind, { ...spec.fixed, ...wanted, body });
          const record = latest(draft, written);
          expect(record.fields).toMatchObject(wanted);
          if (old && state) expect(record.state).toBe(state);
          const text = old ? note : body;
          if (text && !(old && state === 'done' && name === 'ticket')) {
            for (const line of text.split('\n')) expect(record.entry.body).toContain(line);
          }
          const others = known.filter((other) => other !== old);
          const all = collectionOf(draft, kind).records();
          expect(all.map((one) => one.text).sort()).toEqual(
            [...others, record].map((one) => one.text).sort(),
          );
          expect(collectionOf(draft, kind).omissions()).toEqual([]);
          known[old ? target : known.length] = record;
        });
      }),
      THOROUGH ? { numRuns: 5000 } : { seed: 11, numRuns: 80 },
    );
  },
);

test.each(['1. [x] a', '~~~', '<!-- open'])('a note of %j stays in its entry', async (body) => {
  const here = folder();
  await here.create('action', 'First', { context: 'phone' });
  await here.create('action', 'Second', { context: 'phone', body });
  expect([here.titles('action'), here.show('Second').body]).toEqual([['Second', 'First'], body]);
});
