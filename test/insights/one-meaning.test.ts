import { expect, test } from 'vitest';
import * as docketry from '../../src/index.ts';
import { kindNames, loadKinds } from '../../src/kinds/catalog.ts';
import { boardView, stackedBoard } from '../../src/views/board.ts';
import { contextView, statusView } from '../../src/views/overview.ts';
import { recordView } from '../../src/views/records.ts';
import { toCard } from '../../src/web/pages/cards.ts';
import { Snapshot } from '../../src/web/pages/snapshot.ts';
import { ALL, folder, STANDARD } from '../support/folder.ts';

const claim = (here, actor, ref?, options = {}) =>
  docketry.claimRecord(here.open(), ref, { actor, ...options });
const offered = (here) => docketry.listNext(here.open(), { limit: 99 }).records.map(({ title }) => title);
const where = (here, filter) => here.titles(undefined, { where: filter });

/** What a kind needs besides a title. */
const ANSWERS = {
  action: { context: 'phone' },
  checklist: { owner: 'TBD', note: 'Soon' },
  doc: { layer: 'plan' },
  goal: { area: 'Career' },
  idea: { prefix: 'SHED' },
  knowledge: { type: 'plan' },
  project: STANDARD,
  ticket: { prefix: 'SHED' },
  todo: { category: 'shed' },
  track: { type: 'plan' },
  'track-file': { type: 'task' },
};

/** Asks every view about the one record of a kind, and holds their answers to each other. */
async function expectAgreement(here, kind) {
  const workspace = here.open();
  const [{ title, state, path, line, claimedBy, fields }] = here.list(kind);
  const ref = `${kind}:${path}${line ? `:${line}` : ''}`;
  const has = (records) => records.some((one) => one.kind === kind);
  const is = (filter) => has(here.list(undefined, { where: [filter, `kind=${kind}`] }));
  const snapshot = new Snapshot(workspace, {
    actor: 'bo',
    isReadOnly: true,
    pictureAddress: () => undefined,
  });
  const stored = snapshot.survey.records.find((one) => one.kind.name === kind);
  const [card, standing] = [toCard(snapshot, stored), snapshot.survey.standingOf(stored)];
  const [shown, status] = [here.show(ref), docketry.getStatus(workspace)];
  const [onBoard] = docketry.getBoard(workspace, { kind }).columns.flatMap(({ records }) => records);
  const holder = docketry.listClaims(workspace).claims.find((one) => one.title === title)?.actor;
  const role = snapshot.survey.roleOf(stored);
  const succeeds = (promise) => promise.then(Boolean, () => false);
  const isClosed = standing === 'done' || standing === 'dropped';
  const isFree = role === 'work' && ['open', 'active'].includes(standing);

  expect(
    {
      states: [shown.state, onBoard.state, card.state.name],
      standing: card.state.standing,
      closed: [
        is('is=closed'),
        !has(here.list(kind, { all: false })),
        !status.kinds.find((one) => one.kind === kind).open,
      ],
      done: is('is=done'),
      dropped: is('is=dropped'),
      parked: is('is=parked'),
      blocked: [is('is=blocked'), has(status.blocked)],
      over: await succeeds(docketry.waitFor(workspace, ref, { timeout: 0 })),
      announced: has(docketry.getChangelog(workspace, { where: `kind=${kind}` }).finished),
      offered: has(docketry.listNext(workspace, { actor: 'bo' }).records),
      claimable: await succeeds(claim(here, 'bo', undefined, { kind, dryRun: true })),
      holders: [claimedBy, shown.claimedBy, onBoard.claimedBy].map((names) => names?.join()),
      claimed: is('is=claimed'),
      figures: [shown.fields.progress, onBoard.fields.progress],
    },
    `${kind} ${state}`,
  ).toEqual({
    states: [state, state, state],
    standing,
    closed: [isClosed, isClosed, isClosed],
    done: standing === 'done',
    dropped: standing === 'dropped',
    parked: standing === 'parked',
    blocked: [standing === 'blocked', standing === 'blocked' && role === 'work'],
    over: isClosed || standing === 'settled',
    announced: role !== 'note' && ['done', 'settled'].includes(standing),
    offered: isFree && !holder,
    claimable: isFree && !holder && standing === 'open' && !card.people.length,
    holders: [holder, holder, holder],
    claimed: holder !== undefined,
    figures: [fields.progress, fields.progress],
  });
  if (fields.progress && card.boxes) expect(`${card.boxes.done}/${card.boxes.total}`).toBe(fields.progress);
  if (holder) expect([is(`assignee=${holder}`), card.people]).toEqual([true, [holder]]);
  if (holder && standing !== 'blocked') expect(has(status.active)).toBe(true);
  if (standing === 'done' && role === 'work' && state !== 'archived') expect(is('state=done')).toBe(true);
  return { ref, state, holder };
}

const anywhere = docketry.openWorkspace({ root: import.meta.dirname });
const WITH_STATES = loadKinds(anywhere, kindNames(anywhere))
  .kinds.filter(({ states }) => states.length)
  .map((kind) => [kind.name, kind.states]);

test.each(ALL ? WITH_STATES : WITH_STATES.filter((_, index) => index % 4 === 0))(
  'every view says the same of a %s, whatever its state',
  async (kind, states) => {
    const here = folder();
    // As a server does, so that the kinds are not loaded for each question.
    here.open = docketry.workspaceOpener({ root: here.root });
    await here.create(kind, 'Mend the gate', ANSWERS[kind]);
    if (kind === 'speckit')
      here.write({ 'specs/001-mend-the-gate/tasks.md': '- [ ] T001 Oil\n- [ ] T002 Hang\n' });
    const { ref, state: first } = await expectAgreement(here, kind);
    await claim(here, 'ana', ref);
    const claimed = await expectAgreement(here, kind);
    expect(claimed.holder).toBe('ana');
    await docketry.dropClaim(here.open(), claimed.ref, { actor: 'ana' });

    const total = Number(here.list(kind)[0].fields.progress?.split('/')[1]);
    const ticks = { some: [1], all: Array.from({ length: total }, (_, index) => index + 1) };
    // One state of each meaning is enough.
    const byMeaning = new Map(states.toReversed().map((one) => [`${one.closed} ${one.means}`, one]));
    for (const { name, boxes } of byMeaning.values()) {
      if (name === first || (boxes && !ticks[boxes])) continue;
      const [{ path, line }] = here.list(kind);
      const now = `${kind}:${path}${line ? `:${line}` : ''}`;
      const change = boxes ? here.edit(now, { tick: ticks[boxes] }) : here.move(now, name, { note: 'Why' });
      // A kind's own rules may bar the way.
      if ((await change.catch(() => undefined)) && here.list(kind).length) await expectAgreement(here, kind);
      if (here.list(kind)[0]?.state !== first) await here.undo();
    }
  },
);

test('one word finds who is on a record, and what is done, in every kind', async () => {
  const here = folder();
  await here.plan([
    { kind: 'backlog', title: 'A', assignee: '@Ana' },
    { kind: 'task', title: 'B', assigned: 'ana' },
    { kind: 'track', title: 'C', type: 'task', owner: 'ANA' },
    { kind: 'issue', title: 'D' },
    { kind: 'track', title: 'E', type: 'plan', owner: 'anabel', state: 'completed' },
  ]);
  await claim(here, 'ana', 'issue:1');
  for (const name of ['assignee', 'assigned', 'owner'])
    expect(where(here, `${name}=ana`).sort()).toEqual(['A', 'B', 'C', 'D']);
  expect(where(here, 'assignee!=ana')).toEqual(['E']);
  await here.edit('issue:1', { tick: [1] });
  await here.move('task:1', 'done');
  expect(where(here, 'state=done').sort()).toEqual(['B', 'D', 'E']);
  expect(where(here, 'state!=done').sort()).toEqual(['A', 'C']);
  expect(here.titles('issue', { where: 'state=done' })).toEqual(['D']);
});

test('a claim that moves nothing is still guarded, and still shown', async () => {
  const here = folder({
    'docketry.yaml': 'version: 1\nkinds:\n  issue: { rules: { open-dependencies: error } }\n',
  });
  await here.create('issue', 'Frame');
  await here.create('issue', 'Roof', { depends_on: '1' });
  await expect(claim(here, 'ana', 'issue:2')).rejects.toMatchObject({ code: 'blocked' });
  expect(docketry.listClaims(here.open()).claims).toEqual([]);
  here.write({ 'docketry.yaml': 'version: 1\n' });
  expect((await claim(here, 'bo', 'issue:2')).notices.join()).toContain('still open');

  await claim(here, 'ana', 'issue:1');
  const board = docketry.getBoard(here.open(), { kind: 'issue' });
  for (const text of [
    boardView(board, 100),
    stackedBoard(board),
    statusView(docketry.getStatus(here.open())),
    contextView(docketry.getContext(here.open()).records),
    recordView(here.open(), here.show('issue:1')),
  ])
    expect(text).toMatch(/claimed by[^a-z]+ana/);
});

test('a card that two clones have claimed is named with both, until one gives it up', async () => {
  const here = folder();
  await here.create('task', 'Hang the door');
  await claim(here, 'ana', 'task:1');
  here.write({ 'kanban.md': here.read('kanban.md').replace(/(Assigned\*\*: @ana)/, '$1, @bo') });
  expect(docketry.listClaims(here.open()).claims).toMatchObject([{ actor: 'ana, bo' }]);
  expect(here.check()).toMatchObject([
    { rule: 'claimed-twice', message: expect.stringContaining('ana and by bo') },
  ]);
  await docketry.dropClaim(here.open(), 'task:1', { actor: 'bo' });
  expect([here.check(), here.show('task:1').claimedBy]).toEqual([[], ['ana']]);
});

const ITEM = '- [ ] Sail → **TBD** | soon\n';
const SHELVES = [
  ['## Blocked\n\n', 'blocked'],
  ['## 🚧 Waiting on others (3)\n\n### Boats\n\n', 'blocked'],
  ['## Boats\n\n**Blocked:**\n\n', 'blocked'],
  ['## Boats\n\n- [x] Row → **TBD** | soon\nOn hold:\n', 'parked'],
  ['## Someday/Maybe\n\n', 'parked'],
  ['# Later\n\n', 'parked'],
  ['## Recently completed\n\n', 'parked'],
  ["## Won't do\n\n", 'parked'],
];

test.each(['TODO.md', 'TODOS.md'])('a heading or a label in %s sets its items aside', async (path) => {
  for (const [above, standing] of SHELVES) {
    const here = folder({ [path]: above + ITEM });
    expect([offered(here), where(here, `is=${standing}`).length], above).toEqual([[], 1]);
    await expect(claim(here, 'ana')).rejects.toMatchObject({ code: 'nothing-ready' });
    const ref = `${path}:${above.split('\n').length}`;
    await expect(claim(here, 'ana', ref)).rejects.toThrow('cannot be claimed');
    await claim(here, 'ana', ref, { force: true });
  }
  for (const above of [
    '## Waiting room\n',
    '## Done when\n',
    '## Blocked\n\n## Boats\n',
    '## Later\n\n### Ready\n',
    '# Future work\n',
  ])
    expect(offered(folder({ [path]: above + ITEM })), above).toHaveLength(1);
});

test('so does a label of its own, or the item around it, and a new item goes on no shelf', async () => {
  const here = folder({
    'TODO.md': `## Someday\n\n- [ ] Sail\n\n## Shed\n\n- [ ] Sweep\n  **Blocked:** no\n- [ ] **Blocked:** Paint
- [ ] Roof\n  - **Blocked by:** the weather\n- [-] Pave\n  - [ ] Level\n- Later:\n  - [ ] Wire\n- [ ] Oil\n\n**Blocked**\n\n- [ ] Glaze\n`,
  });
  await here.create('checkbox', 'Rake');
  expect(offered(here)).toEqual(['Sweep', 'Oil', 'Rake']);
});

test('a state that the kind does not declare means what the word does', () => {
  const statuses = [
    'Replaced by ADR-9',
    'Withdrawn',
    'Declined',
    'Retired',
    'No longer valid',
    'Draft',
    'Implemented',
  ];
  const here = folder({
    ...Object.fromEntries(
      statuses.map((status, index) => [
        `docs/adr/000${index + 1}-tea.md`,
        `# ${index + 1}. Tea ${index + 1}\n\n## Status\n\n${status}\n`,
      ]),
    ),
    'nimbalyst-local/tracker/items/leak.md': '---\ntype: bug\ntitle: Leak\nstatus: wont-fix\n---\n',
    'nimbalyst-local/tracker/items/squeak.md': '---\ntype: bug\ntitle: Squeak\nstatus: approved\n---\n',
  });
  const context = (subject?) => docketry.getContext(here.open(), subject).records.map(({ title }) => title);
  expect(here.titles('adr', { all: false })).toEqual(['Tea 6', 'Tea 7']);
  expect([context(), context('tea').sort(), offered(here)]).toEqual([
    ['Tea 7'],
    ['Tea 6', 'Tea 7'],
    ['Squeak'],
  ]);
});

test('a split spec has the state and the figure of its issues, in every view', async () => {
  const here = folder();
  await here.create('spec', 'Shed');
  await here.edit('spec:shed', { section: 'Goals', append: '- [ ] Stay dry' });
  expect(here.show('spec:shed').fields.progress).toBe('0/1');
  await here.create('task', 'Move in');
  await here.link('task:1', 'depends_on', 'spec:shed');
  for (const title of ['Frame', 'Roof']) await here.create('issue', title, { spec: 'shed' });
  const answers = () => {
    const [spec] = docketry.getStatus(here.open()).specs;
    const found = docketry.searchRecords(here.open(), 'shed', { kind: 'spec' }).records;
    const all = [...here.list('spec'), here.show('spec:shed'), ...found, spec];
    return [
      ...new Set([
        ...all.map(({ state, fields }) => `${state} ${fields.progress}`),
        `${spec.state} ${spec.boxes.ticked}/${spec.boxes.total}`,
      ]),
    ];
  };
  expect(answers()).toEqual(['open 0/2']);
  await here.edit('issue:1', { tick: [1] });
  expect([answers(), where(here, 'is=blocked')]).toEqual([['in-progress 1/2'], ['Move in']]);
  await here.edit('issue:2', { tick: [1] });
  expect([answers(), where(here, 'is=blocked'), offered(here)]).toEqual([['complete 2/2'], [], ['Move in']]);
  expect((await docketry.waitFor(here.open(), 'spec:shed', { timeout: 0 })).record.state).toBe('complete');
});
