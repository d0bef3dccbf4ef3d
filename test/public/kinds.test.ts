// The keys of kind.yaml that a release documented keep working.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { initWorkspace, listKinds } from '../../src/index.ts';
import { kindSchema } from '../../src/kinds/schema.ts';
import { folder, STANDARD } from '../support/folder.ts';
import { acceptedBy } from './kind-keys.ts';

/** Add to it at each release. A key goes only with a step in CHANGELOG.md. `!` marks a key that is required. */
const RELEASED_KEYS = JSON.parse(readFileSync(new URL('kind-keys.json', import.meta.url), 'utf8'));

test('kind.yaml takes every released key, type and choice, and requires no more of them', () => {
  const accepted = acceptedBy(z.toJSONSchema(kindSchema(), { io: 'input' }));
  const optional = (line) => line.replaceAll('!', '');
  const isAccepted = (line) => accepted.includes(line) || accepted.includes(optional(line));
  expect(RELEASED_KEYS.filter((line) => !isAccepted(line))).toEqual([]);
});

const EJECTED =
  'action action-list adr checklist critique debt doc goal idea initiative issue journal knowledge log master-plan project rdr run spec subplan task ticket todo track ui-plan ui-todo';
const ANSWERS = {
  action: { context: 'phone' },
  checklist: { owner: 'Ann', note: 'Soon' },
  doc: { layer: 'spec' },
  goal: { area: 'Health' },
  idea: { prefix: 'SHED' },
  knowledge: { type: 'adr' },
  project: STANDARD,
  ticket: { prefix: 'SHED' },
  todo: { category: 'garden' },
  track: { type: 'bug' },
};
/** These only describe files of another kind, so they are loaded but never created. */
const PARTS = ['action-list', 'master-plan'];

test('each kind that is ejected loads, and creates a record', async () => {
  const here = folder();
  await initWorkspace(here.open(), { eject: EJECTED.split(' ') });
  const names = readdirSync(here.path('.docketry/templates'));
  expect([names.length, listKinds(here.open()).warnings]).toEqual([26, []]);
  // An initiative comes first, because subplans, critiques and logs live inside one.
  for (const name of new Set(['initiative', ...names.filter((one) => !PARTS.includes(one))])) {
    const { title } = await here.create(name, `A ${name}`, ANSWERS[name]);
    expect(here.titles(name), name).toContain(title);
  }
  expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
});
