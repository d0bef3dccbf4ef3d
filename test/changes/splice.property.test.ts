// An edit updates what was parsed. That must give the records that parsing the file again would.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Draft } from '../../src/changes/draft.ts';
import { editRecord } from '../../src/engine/edit-record.ts';
import { Operation } from '../../src/engine/operation.ts';
import { loadKind } from '../../src/kinds/catalog.ts';
import { collectionOf } from '../../src/storage/collection.ts';
import { folder } from '../support/folder.ts';

const ANSWERS = {
  task: {},
  action: { context: 'phone' },
  checkbox: {},
  checklist: { owner: 'ana', note: 'soon' },
  ticket: { prefix: 'GATE' },
  log: {},
  track: { type: 'bug' },
};
const EDITS = [{ note: 'Seen' }, { fields: { title: 'Quite a long new title' } }, { append: 'One\n\nTwo' }];

test.each(Object.keys(ANSWERS))('%s', async (name) => {
  const here = folder({ 'TODO.md': '## A\n\n- [ ] Parent\n  - [ ] Child\n- [ ] Plain\n' });
  for (const title of ['Oil', 'Sand', 'Wax']) await here.create(name, title, ANSWERS[name]);
  const workspace = here.open();
  const steps = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(...EDITS)), { minLength: 1, maxLength: 3 });
  const property = fc.property(steps, (edits) => {
    const operation = new Operation(new Draft(workspace));
    const collection = collectionOf(operation.draft, loadKind(workspace, name));
    const read = () =>
      collection
        .records()
        .map(({ id, line, text, state, fields, under, entry: { start, end, nestedIn } }) => ({
          id,
          line,
          text,
          state,
          fields,
          under,
          start,
          end,
          nestedIn,
        }));
    for (const [index, edit] of edits) editRecord(operation, collection.records()[index], edit);
    const spliced = read();
    collection.confirm();
    expect(spliced).toEqual(read());
  });
  fc.assert(property, { seed: 7, numRuns: 12 });
});
