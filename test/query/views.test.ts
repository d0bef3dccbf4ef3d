import { rmSync } from 'node:fs';
import * as prettier from 'prettier';
import { describe, expect, test, vi } from 'vitest';
import { saveBrief, updateManagedFiles } from '../../src/index.ts';
import { folder, SAVED_AS } from '../support/folder.ts';

const adr = (title, status) => `# ${title}\n\n## Status\n\n${status}\n`;
const LOG = {
  'docs/adr/0001-oak.md': adr('Use oak | ash', 'Accepted'),
  'docs/adr/0002-tin.md': adr('Use tin', 'Proposed'),
};
const view = (query, inside = '') =>
  `<!-- docketry:${query} -->\n${inside}<!-- docketry:end-${query.split(/\s/)[0]} -->\n`;
const findings = (here, kind?) => here.check(kind).map(({ rule, path, line }) => `${path}:${line} ${rule}`);
const ACCEPTED = 'list adr --where state=accepted --columns title,state';
const TABLE =
  '\n| Title | State |\n| --- | --- |\n| [Use oak \\| ash](docs/adr/0001-oak.md) | accepted |\n\n';

describe('a living view', () => {
  test.each(Object.entries(SAVED_AS))(
    'is rewritten between its comments in a file with %s',
    async (_name, save) => {
      const page = (inside) =>
        save(`---\na: 1\n---\nBefore — this.  \n${view(ACCEPTED, inside)}After\n\n\n* this\n`);
      const here = folder({ ...LOG, 'NOTES.md': page('Old\n```\ncode\n```\n') });
      expect(here.check()).toMatchObject([
        { path: 'NOTES.md', line: 5, rule: 'stale-view', severity: 'warning', fixable: true },
      ]);
      expect((await here.fix()).findings).toEqual([]);
      expect(here.bytes('NOTES.md')).toEqual(page(TABLE));
    },
  );

  test('is left alone by other writes, refreshed by update, and not made stale by a formatter', async () => {
    const here = folder({
      ...LOG,
      '.notes/a b.md': `# A\n\n## B\n\n${view('list adr --group state --columns "title,id:No."')}`,
    });
    await updateManagedFiles(here.open());
    const first = here.read('.notes/a b.md');
    expect(first).toContain(
      '### accepted (1)\n\n| Title | No. |\n| --- | --- |\n| [Use oak \\| ash](../docs/adr/0001-oak.md) | 0001 |',
    );
    here.write({ '.notes/a b.md': await prettier.format(first, { parser: 'markdown' }) });
    expect(here.check()).toEqual([]);
    const formatted = here.read('.notes/a b.md');
    await here.move('adr:2', 'accepted');
    expect(here.read('.notes/a b.md')).toBe(formatted);
    expect([findings(here, 'adr'), findings(here, 'task')]).toEqual([['.notes/a b.md:5 stale-view'], []]);
    expect((await updateManagedFiles(here.open())).views).toEqual(['.notes/a b.md']);
    expect(here.read('.notes/a b.md')).toContain('### accepted (2)');
    expect(here.check()).toEqual([]);
  });

  test.each([
    [
      'list adr --where ‘title~use tin’ --format bullets --columns id,title',
      '- [Use tin](docs/adr/0002-tin.md) (0002)',
    ],
    ['list adr\n  state=rejected', '_None._'],
    ['list adr state=rejected --empty "Nothing yet."', 'Nothing yet.'],
    ['list adr --last 1 --columns id --format bullets', '- [0002](docs/adr/0002-tin.md)'],
    ['count adr', '2'],
    ['count adr --group state', '| State | Count |\n| --- | --- |\n| proposed | 1 |\n| accepted | 1 |'],
    ['quote docs/adr/0002-tin.md --section status', 'Proposed'],
    ['next task', '1. [Sand](kanban.md): Nothing blocks it'],
  ])('%j', async (query, text) => {
    const here = folder({ ...LOG, 'a.md': view(query) });
    await here.create('task', 'Sand');
    await here.fix();
    expect(here.read('a.md')).toBe(view(query, `\n${text}\n\n`));
  });

  test('keeps the margin of a list or a quote, and works in a record and beside others', async () => {
    const inList = '- Count:\n\n  <!-- docketry:count adr -->\n  <!-- docketry:end-count -->\n';
    const inQuote = '> <!-- docketry:count adr -->\n> <!-- docketry:end-count -->\n';
    const here = folder({
      ...LOG,
      'docs/adr/0003-sum.md': `${adr('Sum', 'Accepted')}\n## All\n\n${inList}\n${inQuote}`,
    });
    expect((await here.fix()).fixed).toHaveLength(2);
    expect(here.read('docs/adr/0003-sum.md')).toContain(
      `${inList.replace('-->\n', '-->\n\n  3\n\n')}\n${inQuote.replace('-->\n', '-->\n>\n> 3\n>\n')}`,
    );
  });

  test('is only text in code, in a comment, and where git ignores it', async () => {
    const one = view(ACCEPTED);
    const here = folder({
      ...LOG,
      'a.md': `\`\`\`md\n${one}\`\`\`\n\n${one.replace(/^</gm, '    <')}\n<pre>\n${one}</pre>\n\nWrite \`<!-- docketry:list -->\`.\n\n<!-- Try\n<!-- docketry:list adr -->\n`,
      'AGENTS.md': '<!-- docketry:start -->\nx\n<!-- docketry:end -->\n',
      '.gitignore': 'out\nmine.md\n',
      'out/b.md': one,
      'mine.md': one,
      'node_modules/c/README.md': one,
    });
    here.git('init');
    expect(here.check()).toEqual([]);
  });

  test.each([
    [view('remove adr:1'), "Unknown view 'remove'"],
    [view('list adr --root ..'), 'Unknown flag --root'],
    [view('list adr ; touch x'), "Unexpected word ';'"],
    [view('list $(whoami)'), 'Unknown kind'],
    [view('list adr --where stat=x'), "Unknown field 'stat'"],
    [view('list adr --where "a'), 'never closed'],
    [view('list adr --format csv'), 'markdown or bullets'],
    [view('quote adr:1 --file ../../secret.json --key token'), 'cannot quote it'],
    [`<!-- docketry:${ACCEPTED} -->\nMine\n`, 'has no <!-- docketry:end-list -->'],
    ['Mine\n<!-- docketry:end-list -->\n', 'There is no <!-- docketry:list'],
    ['We have <!-- docketry:count adr -->1<!-- docketry:end-count -->.\n', 'a line of its own'],
    [`<<<<<<< a\n1\n=======\n2\n>>>>>>> b\n\n${view('count adr')}`, 'merge conflict'],
  ])('%j is reported, and nothing is written', async (text, message) => {
    const here = folder({ ...LOG, 'a.md': text, 'secret.json': '{ "token": "x" }' });
    const { findings: left, changes } = await here.fix();
    expect([left, changes]).toMatchObject([
      [{ rule: 'broken-view', message: expect.stringContaining(message) }],
      [],
    ]);
  });

  test("whose end is missing does not take the next view's, nor the text before it", async () => {
    const opening = '<!-- docketry:count adr -->\nMine\n';
    const here = folder({ ...LOG, 'a.md': opening + view('count adr') });
    await here.fix();
    expect(here.read('a.md')).toBe(opening + view('count adr', '\n2\n\n'));
  });

  test('may not change the record that it is in', async () => {
    const here = folder({
      ...LOG,
      'docs/adr/0003-sum.md': `${adr('Sum', 'Accepted')}\n## Steps\n\n- [x] Add\n`,
    });
    const { path } = await here.create('issue', 'Add up');
    here.write({ [path]: `${here.read(path)}\n## More\n\n${view('quote adr:3 --section Steps')}` });
    expect((await here.fix()).findings).toMatchObject([
      { rule: 'broken-view', message: expect.stringContaining("this file's records") },
    ]);
  });
});

describe('an index', () => {
  const three = {
    ...LOG,
    'docs/adr/0001-oak.md': adr('Oak', 'Accepted'),
    'docs/adr/0002-tin.md': adr('Tin', 'Proposed'),
  };
  const around = (entries) => `# Log\n\nRead [the guide](../guide.md).\n\n${entries}\nKeep this.\n`;

  test.each([
    [
      '* [1. Oak](0001-oak.md)\n* [2. Tin](0002-tin.md)\n',
      '* [1. Oak](0001-oak.md)\n* [2. Zinc](0002-zinc.md)\n* [3. Lead](0003-lead.md)\n',
    ],
    [
      '- [ADR-001](./0001-oak.md) - Oak (accepted)\n- [ADR-002](./0002-tin.md) - Tin (proposed)\n',
      '- [ADR-001](./0001-oak.md) - Oak (accepted)\n- [ADR-002](./0002-zinc.md) - Zinc (rejected)\n- [ADR-003](./0003-lead.md) - Lead (proposed)\n',
    ],
    [
      '1. **ADR 1**: [Oak](0001-oak.md)\n2. **ADR 2**: [Tin](0002-tin.md): it is cheap\n   - and light\n',
      '1. **ADR 1**: [Oak](0001-oak.md)\n2. **ADR 2**: [Zinc](0002-zinc.md): it is cheap\n   - and light\n3. **ADR 3**: [Lead](0003-lead.md)\n',
    ],
    [
      '- [Tin](0002-tin.md)\n- [Oak](0001-oak.md)\n',
      '- [Lead](0003-lead.md)\n- [Zinc](0002-zinc.md)\n- [Oak](0001-oak.md)\n',
    ],
    [
      '| ADR # | Decision | Status | Who |\n|-|-|-|-|\n| [1](0001-oak.md) | Oak | Accepted | Kim |\n| [2](0002-tin.md) | Tin | Proposed | Ada |\n',
      '| ADR # | Decision | Status | Who |\n|-|-|-|-|\n| [1](0001-oak.md) | Oak | Accepted | Kim |\n| [2](0002-zinc.md) | Zinc | Rejected | Ada |\n| [3](0003-lead.md) | Lead | Proposed |  |\n',
    ],
  ])('in the manner of %j follows commands, and edits by hand', async (before, after) => {
    const files = { ...three, 'docs/adr/README.md': around(before) };
    const [byCommand, byHand] = [folder(files), folder(files)];
    expect(byHand.check()).toEqual([]);
    await byCommand.rename('adr:2', 'Zinc');
    await byCommand.move('adr:2', 'rejected');
    await byCommand.create('adr', 'Lead', { state: 'proposed' });
    expect(byCommand.read('docs/adr/README.md')).toBe(around(after));

    rmSync(byHand.path('docs/adr/0002-tin.md'));
    byHand.write({
      'docs/adr/0002-zinc.md': adr('Zinc', 'Rejected'),
      'docs/adr/0003-lead.md': adr('Lead', 'Proposed'),
    });
    expect(byHand.check().map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([
      'stale-view warning',
      'stale-view warning',
    ]);
    expect((await byHand.fix()).findings).toEqual([]);
    expect(byHand.read('docs/adr/README.md')).toBe(around(after));
  });

  test('loses the entry of a deleted file, unless that says more, and gains a missing one in its place', async () => {
    const here = folder({
      ...three,
      'docs/adr/README.md':
        '- [Tin](0002-tin.md)\n- [Gone](0004-gone.md)\n- [Lost](0005-lost.md), as Kim wished\n',
    });
    expect((await here.fix()).findings).toMatchObject([
      { message: expect.stringContaining('0005-lost.md'), fixable: false },
    ]);
    expect(here.read('docs/adr/README.md')).toBe(
      '- [Oak](0001-oak.md)\n- [Tin](0002-tin.md)\n- [Lost](0005-lost.md), as Kim wished\n',
    );
  });

  test('is not a few links among prose, nor stale for having titles of its own', () => {
    const more = { ...three, 'docs/adr/0003-lead.md': adr('Lead', 'Accepted') };
    expect(
      folder({ ...more, 'docs/adr/README.md': 'Start with:\n\n- [This](0001-oak.md)\n' }).check(),
    ).toEqual([]);
    const own = '- [Wood](0001-oak.md)\n- [Roof](0002-tin.md)\n- [Pipes](0003-lead.md)\n';
    expect(folder({ ...more, 'docs/adr/README.md': own }).check()).toEqual([]);
  });

  test("gives a new entry no other's sign, and does not take an unlinked row for a record that another row links to", async () => {
    const signed = folder({
      ...three,
      'docs/adr/README.md': '1. ✅ [Oak](0001-oak.md)\n1. 🤔 [Tin](0002-tin.md)\n',
    });
    await signed.create('adr', 'Lead');
    expect(signed.read('docs/adr/README.md')).toMatch(
      /🤔 \[Tin\]\(0002-tin.md\)\n1\. \[Lead\]\(0003-lead.md\)\n$/,
    );
    const planned = folder({ 'docs/adr/README.md': '| ID | Title |\n|-|-|\n| 1 | Some day |\n' });
    await planned.create('adr', 'Lead');
    expect(planned.check()).toEqual([]);
  });

  test('is made for an existing log by update, but not demanded by check', async () => {
    const here = folder(three);
    expect((await here.fix()).changes).toEqual([]);
    expect((await updateManagedFiles(here.open())).views).toEqual(['docs/adr/README.md']);
    expect(here.read('docs/adr/README.md')).toContain(
      '| 0001 | [Oak](0001-oak.md) | Accepted |  |\n| 0002 | [Tin](0002-tin.md) | Proposed |  |\n',
    );
  });

  test('takes in an issue that was made by hand', async () => {
    const here = folder();
    await here.create('issue', 'First');
    here.write({
      '.good-pm/issues/002-second.md': here.read('.good-pm/issues/001-first.md').replace('First', 'Second'),
    });
    await here.fix();
    expect(here.read('.good-pm/INDEX.md')).toContain(
      '- [First](issues/001-first.md)\n- [Second](issues/002-second.md)\n\n## Getting',
    );
    expect(here.titles('issue', { where: 'spec=' })).toEqual(['First', 'Second']);
  });
});

const jobKind = (more) =>
  folder({
    '.docketry/templates/job/kind.yaml': `description: A job\npath: jobs/{{slug}}.md\ntemplate: job.md.hbs\nfields: { seen: { type: time } }\nstates: { todo: {}, done: { closed: true } }\n${more}`,
    '.docketry/templates/job/job.md.hbs': '# {{title}}\n\n**Job:** {{title}}\n\n## Aim\n\nDry.\n',
    '.docketry/templates/job/open.hbs': '# Jobs\n\n## Open\n',
  });

describe("a kind's views", () => {
  test('may index only the records that pass a filter', async () => {
    const here = jobKind('views: [{ file: README.md, template: open.hbs, section: Open, where: is=open }]');
    await here.plan('kind,title\njob,Dig\njob,Sow\n');
    await here.move('job:dig', 'done');
    expect(here.read('jobs/README.md')).toBe('# Jobs\n\n## Open\n\n- [Sow](sow.md)\n');
    await here.move('job:dig', 'todo');
    expect([here.read('jobs/README.md').endsWith('(sow.md)\n- [Dig](dig.md)\n'), here.check()]).toEqual([
      true,
      [],
    ]);
  });

  test.each([
    ['{ file: a.md }', "needs 'template'"],
    ['{ template: open.hbs }', "needs 'name' or 'file'"],
    ['{ name: review, where: title=a }', 'the date of the last review'],
    ['{ name: stale, where: seen<-1h, file: a.md }', "takes no 'file'"],
    ['{ name: stale, where: sen<-1h }', "Did you mean 'seen'?"],
    ['{ file: ../a.md, section: A }', 'leaves the workspace'],
  ])('%s is refused', (item, message) => {
    expect(() => jobKind(`views: [${item}]`).list('job')).toThrow(message);
  });
});

test('the brief names a blocked subplan, is saved with a copy for each day, and keeps added text', async () => {
  const CURRENT = 'briefs/investor-brief-current.md';
  vi.setSystemTime(new Date(2031, 2, 4, 12));
  const here = folder();
  await here.create('initiative', 'Shed', { intent: 'A place for tools.' });
  await here.create('subplan', 'Roof', { blockers: 'No permit' });
  expect((await saveBrief(here.open())).archived).toBe('briefs/archive/investor-brief-2031-03-04.md');
  expect(here.read(CURRENT)).toContain('- [Roof](../plans/subplans/roof.md) (No permit)');
  here.write({ [CURRENT]: `${here.read(CURRENT)}\n## Thanks\n\nTo Kim.\n` });

  vi.setSystemTime(new Date(2031, 2, 5, 12));
  await here.set('subplan:roof', { blockers: 'None' });
  await saveBrief(here.open());
  const [first, second] = ['04', '05'].map((day) =>
    here.read(`briefs/archive/investor-brief-2031-03-${day}.md`),
  );
  expect(first).toContain('## What is in the way\n\n- Roof (No permit)\n');
  expect(second).toMatch(/^# Shed\n[^<]*A place for tools\.[^<]*## Thanks\n\nTo Kim\.\n$/);
  expect([second.includes('permit'), here.read(CURRENT).includes('permit'), here.check()]).toEqual([
    false,
    false,
    [],
  ]);

  here.write({ [CURRENT]: 'By hand\n' });
  await expect(saveBrief(here.open())).rejects.toThrow('has no views');
});
