import { expect, test } from 'vitest';
import { createRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const workspace = () =>
  folder({
    'index.ts': '',
    '.docketry/templates/feature/kind.yaml': `description: Feature
fields: { name: { type: text, required: true }, issue: { type: ref, kind: issue } }
files: [{ path: "src/{{name}}/issue-{{issue}}" }]
message: Now add a part
`,
    '.docketry/templates/part/kind.yaml': `description: Part
fields:
  name: { type: text, required: true }
  feature: { type: choice, choices: { folders: src/* }, required: true }
files: [{ path: "src/{{feature}}/{{name}}.ts" }, { path: index.ts, insert: "export {{name}}" }]
`,
  });

test('a plan runs generators beside its records, in one write with one undo', async () => {
  const here = workspace();
  const before = here.snapshot();
  const result = await createRecords(here.open(), [
    { kind: 'feature', name: 'shop', issue: 'first' },
    { kind: 'issue', title: 'Sell things', as: 'first' },
    { kind: 'part', name: 'cart', feature: 'shop' },
    { kind: 'part', name: 'till', feature: 'shop' },
    { kind: 'feature', name: 'help', dest: 'apps/web' },
  ]);
  expect(result).toMatchObject({
    generated: ['feature', 'part', 'part', 'feature'],
    message: 'Now add a part',
  });
  expect(here.files()).toEqual(
    expect.arrayContaining([
      `src/shop/issue-${result.records[0].id}`,
      'src/shop/till.ts',
      'apps/web/src/help/issue-',
    ]),
  );
  expect(here.read('index.ts')).toBe('export cart\nexport till\n');
  await here.undo();
  expect(here.snapshot()).toEqual(before);
});

test.each([
  [{ kind: 'feature', name: 'shop' }, '#2: src/shop/issue- already exists'],
  [{ kind: 'part', name: 'cart', feature: 'cafe' }, "#2: Invalid feature 'cafe'"],
  [{ kind: 'feature', name: 'cafe', depends_on: 'shop' }, "Unknown parameter 'depends_on'"],
  [{ kind: 'issue', title: 'Sell', depends_on: 'shop' }, 'runs a generator, and is no record'],
])('with %j, nothing is written', async (item, message) => {
  const here = workspace();
  const before = here.snapshot();
  await expect(here.plan([{ kind: 'feature', name: 'shop', as: 'shop' }, item])).rejects.toThrow(message);
  expect(here.snapshot()).toEqual(before);
});
