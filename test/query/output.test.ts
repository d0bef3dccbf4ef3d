import { parse } from 'csv-parse/sync';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { formatRecords } from '../../src/index.ts';
import { folder } from '../support/folder.ts';
import { cli } from '../support/processes.ts';

const JOB = {
  '.docketry/templates/job/job.md.hbs': '# {{title}}\n',
  '.docketry/templates/job/kind.yaml': `description: A job
path: jobs/{{number}}.md
number: { digits: 1 }
fields:
  title: { type: text, required: true }
  due_date: { type: date }
  cost: { type: number }
  tags: { type: list }
  note: { type: text, multiline: true }
states: { todo: {}, done: { closed: true } }
`,
};

const TITLES = [
  '=SUM(A1)',
  '+1 for this',
  '- no bullet',
  '@home',
  "'=kept",
  'a | b \\| c',
  'say "hi", twice; more',
  '<b>*x*</b> `y` [z](z) snake_case _em_ ~~s~~ &amp;',
  '1. first',
];

async function awkward() {
  const here = folder(JOB);
  await here.plan(
    TITLES.map((title) => ({ kind: 'job', title, cost: -5, note: 'one\ntwo', tags: ['a', 'b'] })),
  );
  return { here, format: (options) => formatRecords(here.open(), { kind: 'job', ...options }).text };
}

test('in CSV no text is a formula, a number stays one, and the file comes back as a plan', async () => {
  const { here, format } = await awkward();
  const text = format({ format: 'csv', columns: 'ref,title,state,cost,tags,note,path' });
  const rows = parse(text, { columns: true });
  expect(rows.map(({ title }) => title)).toEqual(
    TITLES.map((title, index) => (index < 5 ? `'${title}` : title)),
  );
  expect(rows[0]).toMatchObject({ ref: 'job:1', cost: '-5', tags: 'a, b', note: 'one\ntwo' });
  const copy = folder(JOB);
  await copy.plan(text);
  expect(copy.list('job')).toEqual(here.list('job'));
});

test('links in a list come back as links between the new records', async () => {
  const here = folder();
  await here.create('task', 'A');
  await here.create('task', 'B', { depends_on: '1' });
  await here.plan(formatRecords(here.open(), { kind: 'task', format: 'csv' }).text, { kind: 'task' });
  expect(here.links('task:4')).toEqual(['depends_on task:TASK-003']);
});

test.each([
  ['markdown', /<td>(.*)<\/td>/g],
  ['bullets', /<li>(.*)<\/li>/g],
])('as %s every title shows as typed', async (name, cell) => {
  const markdown = new MarkdownIt({ html: true });
  const html = markdown.render((await awkward()).format({ format: name, columns: ['title'] }));
  expect([...html.matchAll(cell)].map((match) => match[1])).toEqual(TITLES.map(markdown.utils.escapeHtml));
});

test('the command groups, counts and heads its columns', async () => {
  const here = folder(JOB);
  await here.plan('kind,as,title,parent\njob,shed,Shed,\njob,,Roof,shed\n');
  const args = ['list', 'job', '--columns', 'title:Job,parent', '--group', 'state'];
  const [table, piped] = await Promise.all([cli(here, [...args, '--format', 'markdown']), cli(here, args)]);
  expect(table.stdout).toBe(
    '## todo (2)\n\n| Job | Parent |\n| --- | --- |\n| Shed |  |\n| Roof | job:1 |\n',
  );
  expect(piped.stdout).toBe('todo\tShed\t\ntodo\tRoof\tjob:1\n');
  expect(() => formatRecords(here.open(), { columns: 'titel' })).toThrow("Did you mean 'title'?");
});

describe('a plan in CSV', () => {
  const plan = (text) => folder(JOB).plan(text, { kind: 'job' });

  test.each([
    'title,due_date,tags\n"Gate, left",2031-03-26,"a, b"\n',
    '\ufeffTitle;Due date;Tags\r\nGate, left;26.03.2031;"a;b"\r\n;;\r\n',
    'sep=;\nTITLE;Due Date;Tags;;\nGate, left;2031-03-26;a,b;;',
    'Plan: spring\t\t\n\t\t\nTitle\tDue-date\tTags\tCost\n\nGate, left\t26 March 2031\t"a\nb"\t\n',
    ',Jobs for spring,,\n,Title ,Due date,Tags\n, "Gate, left", 2031/3/26 ,"a,b"\n',
    'Title\tCost\tDue date\tTags\nGate, left\t\t2031-03-26\ta,b\n',
  ])('is read from %j', async (text) => {
    expect(await plan(text)).toMatchObject([
      { title: 'Gate, left', fields: { due_date: '2031-03-26', tags: ['a', 'b'] } },
    ]);
  });

  test('takes a number as any country writes it, unless that is ambiguous', async () => {
    const records = await plan('title;cost\na;3,25\nb;1.250,5\nc;1,250.5\n');
    expect(records.map(({ fields }) => fields.cost)).toEqual([3.25, 1250.5, 1250.5]);
    await expect(plan('title;cost\na;1,250\n')).rejects.toThrow("Invalid cost '1,250'");
  });

  test('with one column needs no quotes', async () => {
    expect((await plan('Title\nGate, left\n3" nails\n')).map(({ title }) => title)).toEqual([
      'Gate, left',
      '3" nails',
    ]);
  });

  test.each([
    ['title,cost\nGate, left,5\n', "'5' is in column 3, which has no heading"],
    ['title,cost\nA,1\n"Gate,5\n', 'never closed'],
    ['title,Cost,cost\nA,1,2\n', "Two columns are headed 'cost'"],
    ['title,cost\n', 'no rows'],
    ['Jobs\ntitle,due date\nA,03/04/2031\n', /#1 \(line 3\) 'A': .*ambiguous/],
    ['title,colour\nA,red\n', "Unknown parameter 'colour'"],
  ])('%j is refused', (text, message) => expect(plan(text)).rejects.toThrow(message));
});
