import fs, { renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as docketry from '../../src/index.ts';
import { ACTIONS, folder, PROJECTS, projectFile } from '../support/folder.ts';

const GATE = `${PROJECTS}/active/career/gate.md`;
const JOB = '.docketry/templates/job/kind.yaml';
const FILES = {
  [GATE]: projectFile('Gate'),
  [`${PROJECTS}/active/career/shed.md`]: projectFile('Shed'),
  [`${ACTIONS}/contexts/@phone.md`]: '- [ ] Call @phone +gate\n- [ ] Call @phone +gate\n',
  'kanban.md': '# Kanban\n\n## To Do\n\n### TASK-001 | Pour\n\n### TASK-x\n\n## Done\n',
  'docs/adr/0001-tea.md': '# Design note\n\nStatus: accepted\n',
  'docs/adr/0002-jam.md': '# Design note\n\nStatus: proposed\n',
  [JOB]: `description: A job
path: "jobs/{{slug}}/job.md"
template: job.md.hbs
fields:
  progress: { type: text, file: steps.md }
  size: { type: text, file: meta.yaml }
`,
  '.docketry/templates/job/job.md.hbs': '# {{title}}\n',
  'jobs/paint/job.md': '# Paint\n',
  'jobs/paint/steps.md': '- [ ] Sand\n',
};

/** Makes every file seem old enough to be kept. */
const makeOld = () => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 10_000 });

const seen = (workspace) => [
  docketry.listRecords(workspace, { all: true }),
  docketry.searchRecords(workspace, 'sand'),
];

const everything = (workspace) => [
  ...seen(workspace),
  docketry.listNext(workspace),
  docketry.checkRecords(workspace),
];

function watchOpenedFiles() {
  const spy = vi.spyOn(fs, 'openSync');
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  return () => spy.mock.calls.splice(0).flatMap(([path]) => (String(path).includes(PROJECTS) ? path : []));
}

const replace = (path, old, text) => (here) => here.write({ [path]: here.read(path).replace(old, text) });

const EDITS = {
  'an edit of the same size, with the time set back'(here) {
    utimesSync(here.path(GATE), 1000, 1000);
    replace(GATE, 'title: Gate', 'title: Gaze')(here);
    utimesSync(here.path(GATE), 1000, 1000);
  },
  'a new file in a new folder': (here) =>
    here.write({ [`${PROJECTS}/active/health/run.md`]: projectFile('Run') }),
  "a kind's first record": (here) =>
    here.write({ 'docs/execution_system/30k-goals/active/career/g.md': '---\ntype: goal\n---\n' }),
  'a deleted file': (here) => rmSync(here.path(GATE)),
  'a renamed folder': (here) =>
    renameSync(here.path(`${PROJECTS}/active`), here.path(`${PROJECTS}/incubator`)),
  'a file that has become a link'(here) {
    renameSync(here.path(GATE), here.path('gate.txt'));
    symlinkSync(here.path('gate.txt'), here.path(GATE));
  },
  'broken front matter': replace(GATE, 'type:', '[type:'),
  'a merge conflict': replace(GATE, 'Why.', '<<<<<<< a\nWhy.\n=======\nHow.\n>>>>>>> b'),
  'a twin action that is gone': replace(`${ACTIONS}/contexts/@phone.md`, /.*\n/, ''),
  "a board's renamed column": replace('kanban.md', 'To Do', 'Ideas'),
  'a second file with one number': (here) => here.write({ 'docs/adr/0001-milk.md': '# 1. Milk\n' }),
  'a heading that its neighbour no longer shares': replace(
    'docs/adr/0002-jam.md',
    'Design note',
    'Design mote',
  ),
  'a changed sibling': replace('jobs/paint/steps.md', '[ ]', '[x]'),
  'a new sibling': (here) => here.write({ 'jobs/paint/meta.yaml': 'size: big\n' }),
  'a new file to search': (here) => here.write({ 'jobs/paint/log.md': 'Sand, sand and sand.\n' }),
  'a changed kind': replace(JOB, 'fields:', 'states: { open: {}, shut: { closed: true } }\nfields:'),
  'changed settings': (here) =>
    here.write({ 'docketry.yaml': 'version: 1\nkinds: { adr: { dir: elsewhere } }\n' }),
};

test.each(Object.entries(EDITS))('the next call sees %s', async (_name, edit) => {
  const here = folder(FILES);
  utimesSync(here.path(GATE), 1000, 1000);
  // The clock that stamps files moves in small steps.
  await sleep(15);
  makeOld();
  const open = docketry.workspaceOpener({ root: here.root });
  const before = seen(open());
  edit(here);
  const after = seen(open());
  expect(after).toEqual(seen(here.open()));
  expect(after).not.toEqual(before);
});

test('only a changed file is read again, and what a caller does to its records is not kept', async () => {
  const here = folder(FILES);
  await sleep(15);
  makeOld();
  const open = docketry.workspaceOpener({ root: here.root });
  const expected = everything(here.open());
  for (const { fields } of everything(open())[0].records) fields.title = 'Spoilt';
  const opened = watchOpenedFiles();
  expect([everything(open()), opened()]).toEqual([expected, []]);
  replace(GATE, 'Why.', 'How.')(here);
  everything(open());
  expect(opened()).toEqual([here.path(GATE)]);
});

test('a young file is read at every call, since a coarse clock could give two edits one time', () => {
  const here = folder(FILES);
  vi.useFakeTimers({ toFake: ['Date'], now: statSync(here.path(GATE)).ctimeMs + 2000 });
  const open = docketry.workspaceOpener({ root: here.root });
  docketry.listRecords(open());
  const opened = watchOpenedFiles();
  docketry.listRecords(open());
  expect(opened()).toContain(here.path(GATE));
});

test('writes give the same files with the records in memory as without', async () => {
  const [cached, plain] = [folder(FILES), folder(FILES)];
  await sleep(15);
  makeOld();
  for (const open of [docketry.workspaceOpener({ root: cached.root }), plain.open])
    for (const write of [
      (workspace) => docketry.renameRecord(workspace, 'gate', { title: 'Door' }),
      (workspace) => docketry.moveRecord(workspace, 'shed', 'completed'),
      (workspace) => docketry.updateRecords(workspace, 'job:paint', { tick: [1] }),
      (workspace) => docketry.createRecord(workspace, 'adr', { title: 'Milk', supersedes: '1' }),
      (workspace) => docketry.moveRecord(workspace, 'task:1', 'done'),
    ]) {
      everything(open());
      await write(open());
    }
  expect(cached.snapshot()).toEqual(plain.snapshot());
});

test('memory does not grow with edits', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const job = (n, round) => ({ [`jobs/j${n}/job.md`]: `# Job ${round}\n\n${'word '.repeat(20_000)}\n` });
  const here = folder(Object.assign({}, FILES, ...Array.from({ length: 40 }, (_, n) => job(n, 0))));
  makeOld();
  const open = docketry.workspaceOpener({ root: here.root });
  const heapAfter = async (first, last) => {
    for (let round = first; round < last; round++) {
      rmSync(here.path(`jobs/j${round}`), { recursive: true });
      here.write({ ...job(round + 40, round), ...job(round + 20, round) });
      docketry.listRecords(open(), { kind: 'job', sort: 'title' });
    }
    await sleep(1);
    collect();
    return process.memoryUsage().heapUsed;
  };
  // Each round replaces 200 KB of text.
  const warm = await heapAfter(0, 10);
  expect((await heapAfter(10, 50)) - warm).toBeLessThan(2_000_000);
});
