import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { claimRecord, dropClaim, listClaims, listNext, moveRecord, redo, waitFor } from '../../src/index.ts';
import { folder, SAVED_AS, TODAY } from '../support/folder.ts';
import { cli, json, server } from '../support/processes.ts';

const claim = (here, actor, ref?, options = {}) => claimRecord(here.open(), ref, { actor, ...options });
const drop = (here, actor, ref?, options = {}) => dropClaim(here.open(), ref, { actor, ...options });
const offered = (here, actor?) => listNext(here.open(), { actor }).records.map(({ title }) => title);
const holders = (here) => listClaims(here.open()).claims.map(({ title, actor }) => `${title}: ${actor}`);
const refusal = (code, text) => ({ code, message: expect.stringContaining(text) });

async function board(...titles) {
  const here = folder();
  await here.plan(
    titles.map((one) => ({ kind: 'task', ...(typeof one === 'string' ? { title: one } : one) })),
  );
  return here;
}

function withWorktree(here) {
  if (!here.has('.git')) {
    here.git('init', '-q');
    here.git('add', '-A');
    here.git('commit', '-qm', 'Start');
  }
  const other = folder();
  here.git('worktree', 'add', '-q', '--detach', other.root);
  return other;
}

function hoursLater(hours) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + hours * 3_600_000 });
}

test('a claim starts the best ready record and assigns it, in one step of history', async () => {
  const here = await board(
    'Plain',
    { title: 'High', priority: 'High', as: 'high' },
    { title: 'Blocked', priority: 'Critical', depends_on: 'high' },
    { title: 'Promised', priority: 'Critical', assigned: 'cy' },
  );
  const before = here.snapshot();
  expect((await claim(here, 'ana', undefined, { dryRun: true })).record.title).toBe('High');
  expect(here.snapshot()).toEqual(before);

  const { record } = await claim(here, 'ana');
  expect(record).toMatchObject({
    title: 'High',
    state: 'in-progress',
    fields: { assigned: ['ana'], started: TODAY },
  });
  expect(holders(here)).toEqual(['High: ana']);
  expect(offered(here, 'ana')).toContain('High');
  expect(offered(here, 'bo')).toEqual(['Promised', 'Plain']);
  expect(offered(here)).not.toContain('High');

  await here.undo();
  expect([here.snapshot(), holders(here)]).toEqual([before, []]);
});

test('a second claim is refused, even under the same name, and an empty queue says why', async () => {
  const here = await board({ title: 'A', as: 'a' }, { title: 'B', depends_on: 'a' });
  await claim(here, 'ana', 'task:1');
  for (const name of ['bo', 'ana'])
    await expect(claim(here, name, 'task:1')).rejects.toMatchObject(refusal('claimed', 'claimed by ana'));
  await expect(claim(here, 'bo')).rejects.toMatchObject(refusal('nothing-ready', '1 claimed'));
  await here.move('task:1', 'done');
  await expect(claim(here, 'bo', 'task:1')).rejects.toMatchObject(refusal('not-allowed', 'is done'));
  expect((await claim(here, 'bo')).record.title).toBe('B');
});

test('a record that is assigned and not started can be claimed by name, and its assignee stays', async () => {
  const here = await board({ title: 'A', assigned: 'cy' });
  expect(await claim(here, 'ana', 'task:1')).toMatchObject({
    record: { fields: { assigned: ['cy', 'ana'] } },
    notices: ['task:TASK-001 is also assigned to cy'],
  });
  expect((await drop(here, 'ana')).record).toMatchObject({ state: 'todo', fields: { assigned: ['cy'] } });
});

test('a refused claim leaves nothing behind', async () => {
  const here = folder();
  await expect(claim(here, 'ana')).rejects.toMatchObject({ code: 'nothing-ready' });
  await expect(drop(here, 'ana')).rejects.toMatchObject({ code: 'not-found' });
  expect(readdirSync(here.root)).toEqual([]);
});

test.each(['CRLF', 'CRLF and a BOM'])('dropping a claim puts back a board saved as %s', async (habit) => {
  const here = await board('A');
  here.write({ 'kanban.md': SAVED_AS[habit](here.read('kanban.md')) });
  const before = here.snapshot();
  await claim(here, 'Ana María');
  await expect(drop(here, 'bo', 'task:1')).rejects.toMatchObject(refusal('claimed', 'Ana María'));
  await drop(here, 'ana maría');
  expect([here.snapshot(), holders(here)]).toEqual([before, []]);
});

test('a record with no started state or assignee can be claimed, and its file stays as it is', async () => {
  const here = folder();
  await here.create('action', 'Call the bank', { context: 'phone' });
  expect((await claim(here, 'ana')).changes).toEqual([]);
  await here.set('action:Call the bank', { due: '2031-01-01' });
  expect(holders(here)).toEqual(['Call the bank: ana']);
  await expect(claim(here, 'bo')).rejects.toMatchObject({ code: 'nothing-ready' });
  await drop(here, 'ana');
  expect(holders(here)).toEqual([]);
});

test('a claim goes stale while its holder is silent, and is taken over only on request', async () => {
  const here = await board('A');
  await claim(here, 'ana');
  const takeOver = () => claim(here, 'bo', 'task:1', { takeOver: true });
  hoursLater(3);
  await expect(takeOver()).rejects.toMatchObject(refusal('claimed', 'goes stale after 4 hours'));
  await moveRecord(here.open(), 'task:1', 'in-review', { actor: 'ana' });
  hoursLater(3);
  await expect(takeOver()).rejects.toMatchObject({ code: 'claimed' });
  hoursLater(2);
  await expect(claim(here, 'bo', 'task:1')).rejects.toMatchObject(refusal('claimed', '--take-over'));
  const { record, notices } = await takeOver();
  expect([record.fields.assigned, notices]).toEqual([
    ['bo'],
    [expect.stringContaining('claimed by ana 8 hours ago')],
  ]);
  expect((await drop(here, 'bo')).record).toMatchObject({ state: 'todo' });
  expect(here.show('task:1').fields.assigned ?? []).toEqual([]);
});

test("moving another's record is allowed with a warning, and moving it back frees it", async () => {
  const here = await board('A');
  await claim(here, 'ana');
  const { notices } = await moveRecord(here.open(), 'task:1', 'todo', { actor: 'bo' });
  expect([notices, holders(here)]).toEqual([[expect.stringContaining('claimed by ana')], []]);
});

test('a started and assigned record stays claimed when the stored claim is damaged', async () => {
  const here = await board('A');
  await claim(here, 'ana');
  const claims = here.path('.docketry/state/claims');
  for (const name of readdirSync(claims)) if (name.endsWith('.json')) writeFileSync(`${claims}/${name}`, '{');
  expect(listClaims(here.open()).claims).toMatchObject([{ actor: 'ana', since: null, stale: false }]);
});

test('a claim holds in the other worktrees until it is merged or its worktree is gone', async () => {
  const here = await board('A', 'B');
  const other = withWorktree(here);
  await claim(other, 'agent', 'task:1');
  expect(here.git('status', '--porcelain')).toBe('');
  expect(offered(here, 'agent')).toEqual(['B']);
  await expect(claim(here, 'agent', 'task:1')).rejects.toMatchObject(refusal('claimed', other.root));

  await other.move('task:1', 'done');
  expect(listClaims(here.open()).claims).toMatchObject([
    { worktree: other.root, finished: true, stale: false },
  ]);
  expect(await waitFor(here.open(), 'task:1')).toMatchObject({
    record: { state: 'done' },
    worktree: other.root,
  });

  rmSync(other.root, { recursive: true });
  expect((await claim(here, 'bo', 'task:1', { takeOver: true })).record.state).toBe('in-progress');
  expect(holders(here)).toEqual(['A: bo']);
});

test('two worktrees that gave one number to different records each claim their own', async () => {
  const here = await board('A');
  const other = withWorktree(here);
  for (const [place, title] of [
    [here, 'Ours'],
    [other, 'Theirs'],
  ]) {
    place.write({ 'kanban.md': place.read('kanban.md').replace('TASK-001 | A', `TASK-002 | ${title}`) });
    await claim(place, title.toLowerCase(), 'task:2');
  }
  expect([holders(here), holders(other)]).toEqual([['Ours: ours'], ['Theirs: theirs']]);
  expect(listClaims(here.open()).claims[0].since).not.toBeNull();
});

test('of twelve processes in three worktrees, eight get one task each', async () => {
  const here = await board(...'ABCDEFGH');
  const places = [here, withWorktree(here), withWorktree(here)];
  const results = await Promise.all(
    Array.from({ length: 12 }, (_, n) => json(places[n % 3], ['claim', '--as', 'agent'])),
  );
  expect(results.map(({ record, error }) => record?.title ?? error.code).sort()).toEqual([
    ...'ABCDEFGH',
    ...Array(4).fill('nothing-ready'),
  ]);
  expect(places.flatMap((place) => place.titles('task', { where: ['state=in-progress'] }))).toHaveLength(8);
});

test('a wait ends when the record is finished or work is ready, or else at its time limit', async () => {
  const here = await board({ title: 'A', as: 'a' }, { title: 'B', depends_on: 'a' });
  await claim(here, 'ana');
  await expect(waitFor(here.open(), 'task:1', { timeout: 0.05 })).rejects.toMatchObject(
    refusal('timed-out', 'still in-progress'),
  );
  await expect(claim(here, 'bo', 'task:2', { wait: 0 })).rejects.toMatchObject(
    refusal('nothing-ready', 'blocked'),
  );
  await expect(waitFor(here.open(), undefined, { timeout: 'soon' })).rejects.toMatchObject({
    code: 'invalid-value',
  });

  const [finished, claimed] = [waitFor(here.open(), 'task:1'), claim(here, 'bo', undefined, { wait: '1m' })];
  await here.move('task:1', 'done');
  expect([(await finished).record.state, (await claimed).record.title]).toEqual(['done', 'B']);

  const stop = new AbortController();
  const waiting = waitFor(here.open(), 'task:2', { signal: stop.signal });
  stop.abort(new Error('Stopped'));
  await expect(waiting).rejects.toThrow('Stopped');
});

test('starting or finishing a record before its dependencies warns, or is refused if the workspace says so', async () => {
  const here = await board({ title: 'A', as: 'a' }, { title: 'B', depends_on: 'a' });
  const move = async (state) => (await moveRecord(here.open(), 'task:2', state)).notices;
  const warning = [expect.stringMatching(/TASK-002 depends on a record that is still open:\s+task:TASK-001/)];
  expect((await claim(here, 'ana', 'task:2')).notices).toEqual(warning);
  await drop(here, 'ana');
  expect([
    await move('in-progress'),
    await move('in-review'),
    await move('done'),
    await move('todo'),
  ]).toEqual([warning, undefined, warning, undefined]);
  here.write({ 'docketry.yaml': 'version: 1\nkinds:\n  task: { rules: { open-dependencies: error } }\n' });
  await expect(move('done')).rejects.toMatchObject({ code: 'blocked' });
  await here.move('task:1', 'done');
  expect(await move('done')).toBeUndefined();
});

test("the command and the server see each other's claims", async () => {
  const here = await board('A', 'B', 'C');
  const { call } = await server(['--root', here.root]);
  expect((await cli(here, ['claim', 'task:1'], { env: { DOCKETRY_ACTOR: 'ana' } })).stdout).toContain(
    'Claimed task:TASK-001 for ana: A',
  );
  expect(await call('claim_record', { ref: 'task:1' })).toMatchObject({
    isError: true,
    error: { code: 'claimed' },
  });
  expect((await call('claim_record', { ref: 'task:2' })).claim).toMatchObject({ actor: 'test' });
  expect((await call('claim_record', { as: 'bo' })).claim).toMatchObject({ title: 'C', actor: 'bo' });
  expect((await call('get_overview', { view: 'next' })).records).toMatchObject([{ title: 'B' }]);
  expect((await call('wait_for', { timeout: 0 })).error.code).toBe('nothing-ready');

  expect((await call('undo', { mine: true, as: 'bo' })).text).toContain('(by bo)');
  expect((await call('claim_record', { drop: true })).record).toMatchObject({ title: 'B', state: 'todo' });
  expect((await call('get_overview', { view: 'claims' })).claims).toMatchObject([
    { title: 'A', actor: 'ana' },
  ]);
  expect((await cli(here, ['claim', '--list'])).stdout).toMatch(
    /^task:TASK-001 {2}A {2}claimed by ana .*\n$/,
  );
});

test('undoing a drop makes the claim hold again in the other worktrees', async () => {
  const here = await board('A');
  const other = withWorktree(here);
  await claim(here, 'ana', 'task:1');
  await drop(here, 'ana');
  expect(holders(other)).toEqual([]);
  await here.undo();
  await expect(claim(other, 'bo', 'task:1')).rejects.toMatchObject(refusal('claimed', 'ana'));
});

test('neither undo nor redo brings back a claim that another worktree has taken', async () => {
  const here = await board('A', 'B');
  const other = withWorktree(here);
  await claim(here, 'ana', 'task:1');
  await here.undo();
  await claim(other, 'bo', 'task:1');
  await expect(redo(here.open())).rejects.toMatchObject(refusal('claimed', 'claimed by bo'));

  await claim(here, 'ana', 'task:2');
  await drop(here, 'ana');
  await claim(other, 'bo', 'task:2');
  await expect(here.undo()).rejects.toMatchObject(refusal('claimed', 'claimed by bo'));
});
