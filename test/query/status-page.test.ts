import { expect, test } from 'vitest';
import { createFromRecord, getStatus, writeReport } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const PAGE = 'project_status.html';

async function board() {
  const here = folder();
  await here.plan('title;tags;priority\nSlab;base;High\nWalls;base,wood;Low\nSign;;Low\n', { kind: 'task' });
  const parts = async (options = {}) => {
    await writeReport(here.open(), options);
    const cards = here.read(PAGE).matchAll(/data-group="(.*?)".*?of (\d+) done/gs);
    return [...cards].map(([, name, total]) => `${name} ${total}`);
  };
  return { here, parts };
}

test('the parts of the page are chosen by filter, and the page remembers them', async () => {
  const { parts } = await board();
  expect(await parts({ group: 'tags' })).toEqual(['base 2', 'wood 1', 'No Tags 1']);
  const chosen = { where: 'title!=Sign', parts: ['Soon & now: priority>=High', 'Step 2: roof: tags=roof'] };
  const expected = ['Soon &amp; now 1', 'Step 2: roof 0', 'Other 1'];
  expect([await parts(chosen), await parts()]).toEqual([expected, expected]);
  expect(await parts({ where: '' })).toEqual(['Tasks 3']);
  await expect(parts({ parts: ['tags=roof'] })).rejects.toThrow('a name, a colon and a filter');
});

test("the owner's text survives, also when it is edited in the page, but an edit elsewhere is still noticed", async () => {
  const { here, parts } = await board();
  await parts({ text: 'Walls **next** <script>x</script> $&' });
  expect(here.read(PAGE)).toContain(
    '<p>Walls <strong>next</strong> &lt;script&gt;x&lt;/script&gt; $&amp;</p>',
  );
  here.write({ [PAGE]: here.read(PAGE).replace('<strong>next', '<strong>soon') });
  await here.create('task', 'Roof');
  expect(await parts()).toEqual(['Tasks 4']);
  expect(here.read(PAGE)).toContain('Walls <strong>soon');
  here.write({ [PAGE]: here.read(PAGE).replace('>Board<', '>Cards<') });
  await expect(parts()).rejects.toThrow('has been edited');
});

test('status gives a split spec one count of boxes', async () => {
  const here = folder({
    '.good-pm/specs/SPEC_shed.md':
      '# SPEC: Shed\n\n## Goals\n\n- [ ] Dry\n\n## Implementation Plan\n\n### Base\n\n- [ ] Dig\n- [ ] Pour\n',
  });
  await createFromRecord(here.open(), 'issue', 'spec:shed');
  await here.edit('issue:1', { tick: [1] });
  const { kinds, specs } = getStatus(here.open());
  expect(specs[0].boxes.ticked).toBe(1);
  expect(kinds.find(({ kind }) => kind === 'spec').boxes).toEqual(specs[0].boxes);
});
