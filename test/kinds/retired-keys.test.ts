import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { updateManagedFiles } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const KIND = '.docketry/templates/job/kind.yaml';

test.each([
  ['steps', 'steps: { field: phase, order: {} }'],
  ['removable', 'removable: false'],
  ['fields.parts.many', 'fields: { parts: { type: ref, kind: job, many: true } }'],
  ['fields.team.default.file', 'fields: { team: { type: text, default: { file: a.yml } } }'],
  ['states.done.tickAll', 'states: { open: null, done: { tickAll: true } }'],
  ['imitate.templates', 'imitate: { templates: [a.md] }'],
])('the retired key %s is named, with where to read on', (key, yaml) => {
  const here = folder({ [KIND]: `description: A job\npath: "jobs/{{slug}}.md"\n${yaml}\n` });
  expect(here.check()).toMatchObject([
    { path: KIND, line: 3, message: expect.stringMatching(`'${key}' is retired.*CHANGELOG\\.md`) },
  ]);
});

test('update refreshes an unedited copy of a built-in kind that no longer loads, and keeps an edited one', async () => {
  const here = folder();
  cpSync(new URL('../fixtures/ejected-kinds', import.meta.url), here.root, { recursive: true });
  const [action, run] = ['action', 'run'].map((name) => `.docketry/templates/${name}/kind.yaml`);
  const edited = `${here.read(run)}# Ours\n`;
  here.write({ [run]: edited });
  await expect(here.create('action', 'Saw', { context: 'home' })).rejects.toThrow('docketry update');

  const { files } = await updateManagedFiles(here.open());
  expect(files).toEqual(
    expect.arrayContaining([
      { path: action, status: 'outdated' },
      { path: run, status: 'customized' },
    ]),
  );
  expect((await here.create('action', 'Saw', { context: 'home' })).state).toBe('next');
  expect(here.read(run)).toBe(edited);
});
