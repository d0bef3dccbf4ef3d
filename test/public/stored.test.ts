import { cpSync, readdirSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { listHistory, updateManagedFiles } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));

test.each(readdirSync(FIXTURES).filter((name) => name.startsWith('format-')))(
  'the workspace stored as %s opens whole, and its history still undoes',
  async (name) => {
    const here = folder();
    cpSync(`${FIXTURES}/${name}`, here.root, { recursive: true });
    // Under its own name, git would ignore this folder.
    renameSync(here.path('.docketry/kept-state'), here.path('.docketry/state'));
    expect(here.list().map(({ kind, id, state }) => `${kind}:${id} ${state}`)).toEqual([
      'action:g647e7 next',
      'adr:0001 accepted',
      'meeting:001 held',
      'project:mend-the-gate active',
      'task:TASK-001 todo',
    ]);
    expect(here.links('adr:1')).toEqual(['project:mend-the-gate related', 'task:TASK-001 implements']);
    expect(here.check().filter(({ severity }) => severity === 'error')).toEqual([]);
    expect((await updateManagedFiles(here.open(), { dryRun: true })).files[0].status).not.toBe('customized');

    const steps = listHistory(here.open()).length;
    expect(steps).toBe(10);
    for (let step = 0; step < steps; step++) await here.undo();
    expect(here.files()).toEqual([
      '.docketry/templates/meeting/kind.yaml',
      '.docketry/templates/meeting/meeting.md.hbs',
      'docketry.yaml',
    ]);
  },
);
