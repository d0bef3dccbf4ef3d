// Rules and effects in a user's own kinds.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { moveRecord, updateRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

const kind = (name, yaml) => ({ [`.docketry/templates/${name}/kind.yaml`]: yaml });
const job = (more) =>
  kind(
    'job',
    `description: A job
path: "jobs/{{slug}}.md"
fields:
  owner: { type: text }
  tries: { type: number }
  limit: { type: number }
  parent: { type: ref, kind: job }
states: { open: {}, doing: { means: active }, done: { closed: true } }
${more}
`,
  );

test("the reference's example: no closing while a linked record is open, and closing ticks a box", async () => {
  const page = readFileSync(new URL('../../docs/kind-reference.md', import.meta.url), 'utf8');
  const [, yaml] = /```yaml\n(description: A piece of work[\s\S]*?)```/.exec(page);
  const here = folder(kind('job', yaml));
  await here.create('job', 'Shed', { body: '- [ ] Roof\n- [ ] Roof felt\n- [ ] Walls' });
  await here.create('job', 'Roof', { parent: 'shed' });

  const before = here.snapshot();
  await expect(here.move('job:shed', 'done')).rejects.toMatchObject({
    code: 'blocked',
    message: 'job:shed cannot move to done: finish its parts first\n  job:roof  Roof  (jobs/roof.md)',
  });
  expect(here.snapshot()).toEqual(before);

  await here.move('job:roof', 'done');
  expect(here.read('jobs/shed.md')).toContain('- [x] Roof\n- [ ] Roof felt\n- [ ] Walls');
  await here.undo();
  expect(here.snapshot()).toEqual(before);
  await here.move('job:roof', 'done');
  expect((await here.move('job:shed', 'done')).state).toBe('done');
});

describe('a rule', () => {
  test('is tested on the record as the change would leave it', async () => {
    const here = folder(job('rules: [{ entering: done, require: "owner!= progress=all" }]'));
    await here.create('job', 'A', { body: '- [ ] one\n- [-] called off' });
    await expect(here.move('job:a', 'done')).rejects.toThrow(
      'cannot move to done: first owner must have a value',
    );
    await expect(here.set('job:a', { state: 'done', owner: 'Ann' })).rejects.toThrow('progress must be all');
    const record = await here.edit('job:a', { fields: { state: 'done', owner: 'Ann' }, tick: [1] });
    expect(record.state).toBe('done');
  });

  test('compares with other fields, and with the old value', async () => {
    const here = folder(
      job(`rules:
  - { on: [create, update], when: "tries!= limit!=", require: tries<=this.limit, refuse: "{{tries}} is over {{limit}}" }
  - { changing: owner, when: "was.owner!= owner!=was.owner", warn: "taken from {{was.owner}}" }`),
    );
    await expect(here.create('job', 'A', { tries: 10, limit: 9 })).rejects.toThrow('10 is over 9');
    expect(here.has('jobs')).toBe(false);
    await here.create('job', 'A', { tries: 9, limit: 10, owner: 'Ann, Bo' });
    const give = async (owner) => (await updateRecords(here.open(), 'job:a', { fields: { owner } })).notices;
    expect(await give('Ann, Bo')).toBeUndefined();
    expect(await give('Ann')).toEqual(['job:a: taken from Ann, Bo']);
  });

  test('can guard a removal, and a link that no field holds', async () => {
    const here = folder(
      job(`rules:
  - { on: remove, require: is=closed }
  - { changing: depends_on, none: added.depends_on is=closed, refuse: "{{other.ref}} is over" }`),
    );
    await here.plan([{ title: 'A' }, { title: 'B' }], { kind: 'job' });
    await expect(here.remove('job:a')).rejects.toThrow('job:a cannot be removed: first it must be closed');
    await here.move('job:a', 'done');
    await expect(here.link('job:b', 'depends_on', 'job:a')).rejects.toThrow('job:a is over');
    await expect(here.plan([{ kind: 'job', title: 'C', depends_on: 'job:a' }])).rejects.toThrow(
      'job:a is over',
    );
    await here.remove('job:a');
    expect(here.titles('job')).toEqual(['B']);
  });

  test('that names no change is a finding of check, at the line of its field', async () => {
    const here = folder(job('rules: [{ name: live-parent, when: is=open, none: this.parent is=closed }]'));
    await here.create('job', 'A');
    await here.create('job', 'B', { parent: 'a' });
    await here.move('job:a', 'done');
    const line = here.read('jobs/b.md').split('\n').indexOf('parent: a') + 1;
    expect(here.check()).toMatchObject([
      {
        path: 'jobs/b.md',
        line,
        rule: 'live-parent',
        severity: 'error',
        message: 'It has 1 matching job: job:a',
      },
    ]);
    here.write({
      'docketry.yaml': 'version: 1\nkinds:\n  job:\n    rules: { live-parent: warning, live-parnt: "off" }\n',
    });
    expect(here.check()).toMatchObject([
      { path: 'docketry.yaml', line: 4, message: expect.stringContaining("Did you mean 'live-parent'?") },
      { rule: 'live-parent', severity: 'warning' },
    ]);
  });
});

describe('an effect', () => {
  test('sees what the effects before it did', async () => {
    const here = folder(
      job(`effects:
  - { changing: owner, when: owner!=, move: doing }
  - { entering: doing, count: tries, note: "Try {{tries}} by {{owner}}" }`),
    );
    expect(await here.create('job', 'A', { owner: '{{title}}' })).toMatchObject({
      state: 'doing',
      fields: { tries: 1 },
    });
    await here.move('job:a', 'open');
    await here.edit('job:a', { fields: { owner: 'Bo' }, note: 'At last' });
    expect(here.read('jobs/a.md')).toMatch(/: Try 1 by \{\{title\}\}\n.*: Try 2 by Bo\. At last\n/);
  });

  test("sets off the other record's effects in turn, and a ring of them ends", async () => {
    const here = folder(
      job(`effects:
  - { entering: done, each: job parent=this, move: done }
  - { on: update, changing: owner, each: job, set: { owner: "{{owner}}" } }`),
    );
    await here.plan(
      [
        { title: 'A', as: 'a' },
        { title: 'B', as: 'b', parent: 'a' },
        { title: 'C', parent: 'b' },
      ],
      { kind: 'job' },
    );
    const { notices, news } = await moveRecord(here.open(), 'job:a', 'done');
    expect([notices, news]).toEqual([undefined, ['job:b is now done', 'job:c is now done']]);
    await here.set('job:b', { owner: 'Ann' });
    expect(here.list('job').map(({ fields }) => fields.owner)).toEqual(['Ann', 'Ann', 'Ann']);
  });

  test("is refused as a whole by the other record's rules", async () => {
    const here = folder(
      job(`rules: [{ entering: done, require: owner!= }]
effects: [{ entering: done, each: job parent=this, move: done }]`),
    );
    await here.create('job', 'A', { owner: 'Ann' });
    await here.create('job', 'B', { parent: 'a' });
    const before = here.snapshot();
    await expect(here.move('job:a', 'done')).rejects.toThrow('job:b cannot move to done');
    expect(here.snapshot()).toEqual(before);
  });

  test('can remove the records that point at a removed one', async () => {
    const here = folder(job('effects: [{ on: remove, each: job parent=this, remove: true }]'));
    await here.plan(
      [
        { title: 'A', as: 'a' },
        { title: 'B', as: 'b', parent: 'a' },
        { title: 'C', parent: 'b' },
        { title: 'D' },
      ],
      { kind: 'job' },
    );
    await here.remove('job:a');
    expect(here.titles('job')).toEqual(['D']);
  });

  test.each([
    ['Roof', '- [ ] Roof felt\n- [ ] **roof**', '- [ ] Roof felt\n- [x] **roof**'],
    ['Roof', '* [ ] [Roof](roof.md) — before winter', '* [x] [Roof](roof.md) — before winter'],
    [
      'Roof',
      '```\n- [ ] Roof\n```\n\n- [x] Roof\n- [ ] Roof',
      '```\n- [ ] Roof\n```\n\n- [x] Roof\n- [x] Roof',
    ],
    ['all', '- [ ] all\n- [ ] Roof', '- [x] all\n- [ ] Roof'],
    ['C++', '- [ ] C#\n- [ ] C++', '- [ ] C#\n- [x] C++'],
  ])('ticks the box that says %s in %j', async (title, body, ticked) => {
    const here = folder(job('effects: [{ entering: done, each: this.parent, tick: "{{title}}" }]'));
    await here.create('job', 'Shed', { body });
    const { id } = await here.create('job', title, { parent: 'shed' });
    await here.move(`job:${id}`, 'done');
    expect(here.read('jobs/shed.md')).toContain(ticked);
  });

  test('ticks a box whose link the same move has rewritten', async () => {
    const here = folder(
      job(`paths: [{ path: "jobs/done/{{slug}}.md", when: { state: done } }]
effects: [{ entering: done, each: this.parent, tick: "{{title}}" }]`),
    );
    await here.create('job', 'Shed', { body: '- [ ] [Roof](roof.md)' });
    await here.create('job', 'Roof', { parent: 'shed' });
    await here.move('job:roof', 'done');
    expect(here.read('jobs/shed.md')).toContain('- [x] [Roof](done/roof.md)');
  });

  test('says when there is no such box, and ticks no other', async () => {
    const here = folder(job('effects: [{ entering: done, each: this.parent, tick: "{{title}}" }]'));
    await here.create('job', 'Shed', { body: '- [ ] Roof felt' });
    await here.create('job', 'Roof', { parent: 'shed' });
    const { notices, changes } = await moveRecord(here.open(), 'job:roof', 'done');
    expect(notices).toEqual(["job:shed has no checkbox 'Roof', so that was not updated"]);
    expect(changes.map(({ path }) => path)).toEqual(['jobs/roof.md']);
  });
});

test.each([
  ['rules: [{ entering: dne, require: owner!= }]', "Unknown state 'dne'. Did you mean 'done'?"],
  ['rules: [{ require: ownr=Ann }]', "Unknown job field 'ownr'. Did you mean 'owner'?"],
  ['rules: [{ require: owner }]', "Invalid filter 'owner'"],
  ['rules: [{ require: is=opn }]', "Unknown value 'opn'"],
  ['rules: [{ require: tries<this.limt }]', "Unknown field 'limt'"],
  ['rules: [{ require: tries<many }]', "Cannot compare tries with 'many'"],
  ['rules: [{ none: jbo parent=this }]', "Unknown kind 'jbo'"],
  ['rules: [{ none: action state=nxt }]', "Unknown state 'nxt'"],
  ['rules: [{ none: this.parnt }]', "Unknown link 'parnt'"],
  ['rules: [{ changing: ownr, warn: x }]', "Unknown field 'ownr'"],
  ['rules: [{ entering: done }]', 'A rule needs'],
  ['rules: [{ entering: done, warn: "{{ownr}}" }]', "Unknown name 'ownr'"],
  ['effects: [{ entering: done }]', 'An effect needs one of'],
  ['effects: [{ entering: done, remove: true }]', "'remove' needs 'each'"],
  ['effects: [{ each: this.parent, move: dne }]', "Unknown state 'dne'"],
  ['effects: [{ set: { ownr: Ann } }]', "Unknown field 'ownr'"],
  ['config: [../n.json]', 'leaves the workspace'],
  ['check: { rules: { duplicat: "off" } }', "Unknown rule 'duplicat'"],
])('%s is reported with its line', (yaml, message) => {
  expect(folder(job(yaml)).check()).toMatchObject([
    { path: '.docketry/templates/job/kind.yaml', line: 9, message: expect.stringContaining(message) },
  ]);
});

test('--where knows is, progress and heading, and a field of that name comes first', async () => {
  const here = folder(job(''));
  await here.create('job', 'Bare');
  await here.create('job', 'Half', { body: '## Steps\n\n- [x] a\n- [ ] b' });
  await here.create('job', 'Untouched', { body: '- [ ] a' });
  await here.move('job:bare', 'done');
  await here.move('job:half', 'doing');
  const where = (filter) => here.titles('job', { where: [filter], all: false });
  expect(
    ['is=closed', 'is=active', 'is!=active', 'progress=some,none', 'progress=none', 'heading=steps'].map(
      where,
    ),
  ).toEqual([['Bare'], ['Half'], ['Bare', 'Untouched'], ['Half', 'Untouched'], ['Untouched'], ['Half']]);
  expect(() => where('is=opn')).toThrow('Valid values: open, closed');
  here.write({ 'jobs/own.md': '---\nstatus: open\nprogress: none\nis: odd\n---\n# Own\n' });
  expect(['progress=none', 'is=odd'].map(where)).toEqual([['Own', 'Untouched'], ['Own']]);
});
