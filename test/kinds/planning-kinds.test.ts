import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createFromRecord, getStatus, listNext } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

test('a release knows its children, and cannot be released until they are finished', async () => {
  const here = folder();
  await here.create('release', '1.2.0');
  await here.create('ticket', 'Gate', { prefix: 'AUTH', release: '1.2.0' });
  await here.create('ticket', 'Roof', { prefix: 'AUTH', release: '9.9' });
  await here.create('task', 'Paint');
  await here.link('task:1', 'parent', 'release:1.2.0');
  expect(here.show('release:1.2.0')).toMatchObject({
    ready: false,
    progress: { parts: { done: 0, total: 2 } },
  });
  await expect(here.move('release:1.2.0', 'released')).rejects.toThrow(/not ready.*Gate.*Paint/s);
  expect(here.check()).toEqual([]);

  await here.link('ticket:2', 'parent', 'release:1.2.0');
  await here.unlink('ticket:1', 'parent', 'release:1.2.0');
  await here.rename('release:1.2.0', '1.3.0');
  expect(here.read('to-do.txt').match(/Release: .*/g)).toEqual(['Release: None', 'Release: 1.3.0']);
  await here.move('ticket:2', 'done');
  expect(here.titles('release', { where: 'ready=true' })).toEqual([]);
  await here.move('task:1', 'done');
  expect(here.titles('release', { where: 'ready=true' })).toEqual(['1.3.0']);
  expect(listNext(here.open(), { kind: 'release' }).records).toHaveLength(1);
  expect((await here.move('release:1.3.0', 'released')).fields.released).toBeDefined();
  await here.move('task:1', 'todo');
  expect(here.check()).toMatchObject([{ rule: 'not-ready', severity: 'warning' }]);
});

test("a risk's score is its likelihood times its impact", async () => {
  const here = folder();
  const levels = ['low', 'medium', 'high'];
  await here.plan(
    levels.flatMap((likelihood) =>
      levels.map((impact) => ({ kind: 'risk', title: `${likelihood} ${impact}`, likelihood, impact })),
    ),
  );
  expect(here.list('risk').map(({ fields }) => fields.score)).toEqual([1, 2, 3, 2, 4, 6, 3, 6, 9]);
  expect(here.titles('risk', { where: 'score>4', sort: '-score' })[0]).toBe('high high');
  await here.set('risk:9', { mitigation: 'Insure it' });
  await here.set('risk:8', { likelihood: 'low' });
  expect(here.check()).toMatchObject([{ path: 'docs/risks/006-medium-high.md', rule: 'no-mitigation' }]);
});

test("a validation takes a plan's criteria, and counts their verdicts", async () => {
  const here = folder({
    'plans/shed.md':
      '# Shed\n\n## Steps\n\n- [ ] Dig\n\n## Acceptance criteria\n\n- [x] It is dry\n- [ ] It locks,\n  at night\n',
  });
  const validate = (answers = {}) => createFromRecord(here.open(), 'validation', 'plans/shed.md', answers);
  expect((await validate()).records.map(({ title }) => title)).toEqual(['It is dry', 'It locks, at night']);
  await here.move('validation:1', 'PASS', { note: 'Hosed it' });
  await here.move('validation:2', 'block', { note: 'No lock' });
  expect(here.read('docs/validations/shed.md')).toMatch(
    /## BLOCK\n\n### VAL-002 .*No lock.*## PASS\n\n### VAL-001/s,
  );
  expect(getStatus(here.open()).kinds).toMatchObject([{ states: { pass: 1, block: 1 } }]);
  await expect(validate()).rejects.toThrow('already has its validation');
  await validate({ report: 'again' });
  expect(here.titles('validation', { where: 'report=again' })).toHaveLength(2);
  expect(here.check()).toEqual([]);
});

test.each([
  ['## Requirements\n\n1. One\n   - detail\n2. Two\n\n### Non-goals\n\n- Three\n'],
  [
    '## A\n\n**Acceptance Criteria:**\n- [ ] One\n\nSteps\n\n- [ ] Dig\n\n## B\n\n**Acceptance Criteria:**\n\n- [ ] Two\n',
  ],
  ['## A\n\n### Acceptance Criteria\n\n- One\n\n## B\n\n### Acceptance Criteria\n\n* Two\n'],
  ['- [ ] One\n- No box\n- [ ] Two\n\n```\n- [ ] Code\n```\n'],
])('the criteria are found in %j', async (text) => {
  const here = folder({ 'plan.md': `# Plan\n\n${text}` });
  await createFromRecord(here.open(), 'validation', 'plan.md');
  expect(here.titles('validation')).toEqual(['One', 'Two']);
});

test("a spec's placeholders become no issues, and its criteria go to each issue", async () => {
  const here = folder();
  const { path } = await here.create('spec', 'shed');
  const text = here
    .read(path)
    .replace('## Acceptance Criteria\n\n', '### Phase 2: Roof\n\n- [ ] Tile\n\n$&- [ ] It is dry\n');
  here.write({ [path]: text });
  await createFromRecord(here.open(), 'issue', 'spec:shed');
  expect(here.titles('issue')).toEqual(['Roof']);
  expect(here.show('issue:1').body).toContain('## Acceptance Criteria\n\n- [ ] It is dry\n\n## Dependencies');
  await here.create('spec', 'blank');
  expect((await createFromRecord(here.open(), 'issue', 'spec:blank')).notices).toEqual([
    expect.stringContaining('only the placeholders'),
  ]);
});

test.each(['release', 'risk', 'validation'])("someone else's docs/%ss is left alone", (kind) => {
  const dir = `docs/${kind}s`;
  const here = folder({
    [`${dir}/001-a.md`]: '---\ntype: release\nstatus: [\n---\n# A\n',
    [`${dir}/001-b.md`]: '# Validation report: b\n\n## Results\n\n### CVE-1 | Bad\n',
    [`${dir}/002-c.md`]: '<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n',
    [`${dir}/v1.2.md`]: '# 1.2\n\n- [ ] Tag it\n',
    [`${dir}/old/notes.md`]: '# Notes\n',
  });
  symlinkSync('v1.2.md', here.path(`${dir}/004-latest.md`));
  expect([here.check(), here.list(), here.warnings()]).toEqual([[], [], []]);
  here.write({ [`${dir}/003-d.md`]: Buffer.from([0, 1, 2, 0, 0, 255]) });
  expect(here.check()).toMatchObject([{ severity: 'warning' }]);
});

test.each(['release', 'risk', 'validation'])("a user's own kind named %s keeps its meaning", async (kind) => {
  const here = folder({
    [`.docketry/templates/${kind}/kind.yaml`]: 'description: Mine\npath: "mine/{{slug}}.md"\n',
  });
  await here.create(kind, 'One');
  await here.create('ticket', 'Gate', { prefix: 'AUTH', release: 'Two' });
  expect([here.read('mine/one.md').includes('docketry'), here.check()]).toEqual([false, []]);
});

test("a tracker's type may be named by a part", async () => {
  const here = folder({ '.nimbalyst/trackers/blog.yaml': 'type: devblog-post\nidPrefix: dev\n' });
  expect((await here.create('track', 'Sync', { type: 'dev-blog' })).path).toMatch(/devblog-posts\.md$/);
  await expect(here.create('track', 'Sync', { type: 'nothing' })).rejects.toThrow('Valid types');
});

test('tracked items that are files are read beside the lists, with either form of front matter', async () => {
  const dir = 'nimbalyst-local/tracker';
  const here = folder({
    [`${dir}/leak.md`]: '---\ntrackerStatus:\n  type: bug\ntitle: Leak\nstatus: in-review\n---\nDrips.\n',
    [`${dir}/ideas/porch.md`]: '---\ntype: idea\nstatus: new\nassignee: mira\n---\n# Porch\n',
    [`${dir}/tasks.md`]: '# Tasks\n\ntype: words\n\n- Sweep #task[id:tsk_1 status:to-do]\n',
  });
  const { path } = await here.create('track-file', 'Squeak', { type: 'bug' });
  expect(here.read(path)).toContain('trackerStatus:\n  type: bug\n');
  await here.move('Leak', 'done');
  expect(here.titles().sort()).toEqual(['Leak', 'Porch', 'Squeak', 'Sweep']);
  expect(here.titles(undefined, { where: 'type=bug is=open' })).toEqual(['Squeak']);
  expect([here.has(`${dir}/leak.md`), here.check()]).toEqual([true, []]);
});
