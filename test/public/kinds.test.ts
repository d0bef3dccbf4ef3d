// A kind.yaml that worked with a release keeps working.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { listKinds } from '../../src/index.ts';
import { kindSchema } from '../../src/kinds/schema.ts';
import { folder, STANDARD } from '../support/folder.ts';
import { acceptedBy } from './kind-keys.ts';

/** Add to it at each release, and take nothing away. `!` marks a key that is required. */
const RELEASED_KEYS = JSON.parse(readFileSync(new URL('kind-keys.json', import.meta.url), 'utf8'));
/** What `init --eject` wrote for every kind of 0.1.0. It is never regenerated. */
const EJECTED = fileURLToPath(new URL('../fixtures/ejected-kinds', import.meta.url));

test('kind.yaml takes every released key, type and choice, and requires no more of them', () => {
  const accepted = acceptedBy(z.toJSONSchema(kindSchema(), { io: 'input' }));
  const optional = (line) => line.replaceAll('!', '');
  const isAccepted = (line) => accepted.includes(line) || accepted.includes(optional(line));
  expect(RELEASED_KEYS.filter((line) => !isAccepted(line))).toEqual([]);
});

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

test('each kind that was ejected from a release still loads, and creates a record', async () => {
  const here = folder();
  cpSync(EJECTED, here.root, { recursive: true });
  const names = readdirSync(here.path('.docketry/templates'));
  expect([names.length, listKinds(here.open()).warnings]).toEqual([26, []]);
  // An initiative comes first, because subplans, critiques and logs live inside one.
  for (const name of new Set(['initiative', ...names.filter((one) => !PARTS.includes(one))])) {
    const { title } = await here.create(name, `A ${name}`, ANSWERS[name]);
    expect(here.titles(name), name).toContain(title);
  }
  expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
});
