import { expect, test } from 'vitest';
import { initWorkspace } from '../../src/index.ts';
import { loadKind } from '../../src/kinds/catalog.ts';
import { inputsOf } from '../../src/kinds/fields/inputs.ts';
import { folder } from '../support/folder.ts';

const KIND = '.docketry/templates/project';
const TEMPLATE = { [`${KIND}/research.md.hbs`]: '# {{title}}\n\n{{question}}\n' };
const withExtra = (text) => folder({ ...TEMPLATE, [`${KIND}/extra-fields.yaml`]: text });
const QUESTION = 'question: { type: text, required: true, when: { type: research } }\n';

test('a type asks one more question, and the other types do not', async () => {
  const here = withExtra(QUESTION);
  await expect(here.project('Timber', { type: 'research' })).rejects.toThrow(
    'Missing required parameter: question',
  );
  const { path } = await here.project('Timber', { type: 'research', question: 'Which lasts?' });
  expect(here.read(path)).toMatch(/^question: Which lasts\?$.*^Which lasts\?$/ms);
  expect((await here.project('Gate')).fields).not.toHaveProperty('question');
});

test("the kind's own answers keep their positions, and its fields their other keys", () => {
  const inputs = inputsOf(
    loadKind(withExtra(`${QUESTION}area: { prompt: Which area? }\n`).open(), 'project'),
  );
  expect(inputs.map(({ name }) => name)).toEqual(['title', 'area', 'type', 'folder', 'due', 'question']);
  expect(inputs[1]).toMatchObject({ prompt: 'Which area?', required: true, type: 'choice' });
});

test.each([
  [`${QUESTION}size:\n  type: text\n  requierd: true\n`, 'extra-fields.yaml:4: '],
  [
    `${QUESTION}size: { type: text, when: { type: resaerch } }\n`,
    "extra-fields.yaml:2: Unknown type 'resaerch'",
  ],
  ['- question\n', 'extra-fields.yaml: Expected fields by name'],
  [
    '',
    "research.md.hbs:3: Unknown name 'question'. To ask for it, add the field to kind.yaml or extra-fields.yaml",
  ],
])('the mistake in %j is placed', (text, message) => {
  expect(() => loadKind(withExtra(text).open(), 'project')).toThrow(message);
});

test('a kind can be ejected while a template is wrong', async () => {
  const here = folder(TEMPLATE);
  const { notices } = await initWorkspace(here.open(), { eject: ['project'] });
  expect(notices.join()).toContain("Unknown name 'question'");
  expect(here.has(`${KIND}/kind.yaml`)).toBe(true);
  expect(here.read(`${KIND}/research.md.hbs`)).toBe(TEMPLATE[`${KIND}/research.md.hbs`]);
});
