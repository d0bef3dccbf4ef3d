import { expect, test } from 'vitest';
import { SAVED_AS, TODAY } from '../support/folder.ts';
import { adopted } from './support.ts';

const three = (text) =>
  Object.fromEntries(
    [
      ['001-tea.md', 'Tea', 'Draft', 'Mira', 1],
      ['002-jam.md', 'Jam', 'Accepted', 'Tom', 2],
      ['003-milk.md', 'Milk', 'Withdrawn', 'Ada', 3],
    ].map(([name, ...values]) => [name, `${text(...values)}\n## Why\n\nText.\n`]),
  );

const STYLES = {
  YAML: (title, status, author, n) =>
    `---\nrfc: ${n}\ntitle: ${title}\nauthor: ${author}\nstatus: ${status}\n---\n`,
  'a numbered title in YAML': (title, status, author, n) =>
    `---\ntitle: "RFC-00${n}: ${title}"\nauthor: "${author}"\nstate: "${status}"\n---\n`,
  TOML: (title, status, author) =>
    `+++\ntitle = "${title}"\n\n[extra]\nauthor = "${author}"\nstage = "${status}"\n+++\n`,
  bullets: (title, status, author, n) =>
    `# RFC ${n}: ${title}\n\n* Author: ${author}\n* Status: **${status}**\n`,
  'bullets above the heading': (title, status, author) =>
    `- Author: ${author}\n- Status: ${status}\n\n# ${title}\n`,
  'bold labels': (title, status, author) =>
    `# Proposal: ${title}\n\n**Author:** ${author}\n\n**Status:** ${status}\n`,
  'one line': (title, status, author) => `# ${title}\n\n**Author**: ${author} | **Status**: ${status}\n`,
  'a title in a label': (title, status, author) => `Title: ${title}\nAuthor: ${author}\nStatus: ${status}\n`,
  'a table': (title, status, author) =>
    `# ${title}\n\n| Field | Value |\n| --- | --- |\n| Author | ${author} |\n| Status | ${status} |\n`,
  'a table of columns': (title, status, author) =>
    `# ${title}\n\n| Author | Status |\n| --- | --- |\n| ${author} | ${status} |\n`,
  'an HTML table': (title, status, author) =>
    `# ${title}\n\n<table>\n<tr><th>Author</th><td>${author}</td></tr>\n<tr><th>Status</th><td>${status}</td></tr>\n</table>\n`,
  'a preamble': (title, status, author, n) =>
    `\`\`\`\n  RFC: ${n}\n  Title: ${title}\n  Author: ${author}\n  Status: ${status}\n\`\`\`\n`,
  'a preamble in HTML': (title, status, author) =>
    `## Preamble\n\n<pre>\nTitle: ${title}\nAuthor: ${author}\nStatus: ${status}\n</pre>\n`,
  'a badge': (title, status, author) =>
    `# ${title}\n\n![](https://example.com/badge/status-${status}-blue)\n\nAuthor: ${author}\n`,
  'a section': (title, status, author) => `# ${title}\n\nAuthor: ${author}\n\n## Status\n\n${status}\n`,
  'a section of metadata': (title, status, author) =>
    `# ${title}\n\n## Metadata\n\n- Author: ${author}\n- Status: ${status}\n`,
};

test.each(Object.entries(STYLES))(
  'fields in %s are read, and a new record is written alike',
  async (_style, text) => {
    const here = await adopted('rfcs', three(text));
    expect(here.rows()).toEqual(['001 | Tea | draft', '002 | Jam | accepted', '003 | Milk | withdrawn']);
    expect(here.titles('rfc', { all: false, where: ['author=Tom'] })).toEqual(['Jam']);
    expect(here.titles('rfc', { all: false })).toEqual(['Tea', 'Jam']);
    await expect(here.add('Oil')).rejects.toThrow('author');
    const { text: made, path } = await here.add('Oil', { author: 'Bo' });
    expect(made).toBe(`${text('Oil', 'Draft', 'Bo', 4)}\n## Why\n`);
    await here.move('rfc:4', 'accepted');
    expect(here.read(path)).toBe(made.replace('Draft', 'Accepted'));
    const renamed = await here.rename('rfc:4', 'Soap');
    expect(here.read(renamed.path)).toBe(made.replace('Draft', 'Accepted').replace('Oil', 'Soap'));
    expect(here.problems()).toEqual([]);
  },
);

test.each(Object.entries(SAVED_AS))('files saved as %s give the same kind', async (_habit, save) => {
  const files = three(STYLES.bullets);
  const saved = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));
  expect((await adopted('rfcs', saved)).yaml()).toBe((await adopted('rfcs', files)).yaml());
});

test('Author and Authors are one list with commas, and a status loses its bold and its detail', async () => {
  const here = await adopted('proposals', {
    '0001-tea.md': '<h1>Tea</h1>\n\n* Author: Mira\n* Status: **Implemented (v2.1)**\n',
    '0002-jam.md': '# Jam\n\n* Authors: Tom, Ada\n* Status: ✅ Accepted with changes\n',
    '0003-milk.md': '# Milk\n\n* Authors: Ada, Bo\n* Status: In review [until May]\n',
  });
  expect(here.rows()).toEqual([
    '0001 | Tea | implemented',
    '0002 | Jam | accepted',
    '0003 | Milk | in-review',
  ]);
  expect(here.show('proposal:1').fields.authors).toEqual(['Mira']);
  await here.set('proposal:1', { authors: ['Mira', 'Bo'] });
  expect(here.read('proposals/0001-tea.md')).toContain('* Author: Mira, Bo\n');
});

test('a heading that most files share is a section, and the name is the title', async () => {
  const text = (n) =>
    `- Start Date: 2021-03-0${n}\n- PR: [#${n}](https://example.com/pull/${n})\n\n# In short\n\nText.\n\n# Why\n`;
  const here = await adopted('text', {
    '0001-green-tea.md': text(1),
    '0002-jam.md': text(2),
    '../0000-template.md':
      '- Start Date: (YYYY-MM-DD)\n- PR: (leave empty)\n\n# In short\n\nSay {{it}} once.\n\n# Why\n',
  });
  expect(here.rows()).toEqual(['0001 | Green tea', '0002 | Jam']);
  expect(here.result.inferred.template).toBe('0000-template.md');
  expect((await here.add('Oil')).text).toBe(
    `- Start Date: ${TODAY}\n- PR: [#3](https://example.com/pull/3)\n\n# In short\n\nSay {{it}} once.\n\n# Why\n`,
  );
});

test("a template's hints give states, and none of its placeholders is left", async () => {
  const here = await adopted('rfcs', {
    ...three(
      (title, _status, author, n) =>
        `---\nstatus: final\nauthor: ${author}\ndate: 2021-03-0${n}\n---\n\n# RFC-00${n}: ${title}\n`,
    ),
    'TEMPLATE.md':
      '---\nstatus: {idea | final | rejected}\nauthor: <you>\ndate: YYYY-MM-DD\n---\n\n# RFC-NNN: [Title]\n\n## Why\n\nWhy {title}?\n',
  });
  expect(here.result.inferred.states.map(({ name, closed }) => `${name} ${closed}`)).toEqual([
    'idea false',
    'final true',
    'rejected true',
  ]);
  expect((await here.add('Oil', { author: 'Bo' })).text).toBe(
    `---\nstatus: idea\nauthor: Bo\ndate: ${TODAY}\n---\n\n# RFC-004: Oil\n\n## Why\n\nWhy Oil?\n`,
  );
});

test('a post is a draft by its flag, keeps its address, and may share its title', async () => {
  const post = (more) =>
    `+++\ntitle = 'News'\ndate = 2021-03-02\n${more}\n[taxonomies]\ntags = ['a', 'b']\n+++\n\n# Not the title\n`;
  const here = await adopted('content/blog', {
    'tea.md': post('draft = true\n'),
    'jam/index.md': post(''),
    'milk.md': post('draft = false\n'),
    '_index.md': '+++\n+++\n',
  });
  expect(here.rows().sort()).toEqual([
    'jam | News | published',
    'milk | News | published',
    'tea | News | draft',
  ]);
  expect((await here.add("Mira's oil", { tags: ['c'] })).text).toContain(
    `+++\ntitle = "Mira's oil"\ndate = ${TODAY}\ndraft = true\n\n[taxonomies]\ntags = ['c']\n+++\n`,
  );
  await here.move('post:tea', 'published');
  expect((await here.rename('post:tea', 'Green tea')).path).toBe('content/blog/tea.md');
  expect(here.read('content/blog/tea.md')).toBe(post('draft = false\n').replace('News', 'Green tea'));
  expect((await here.rename('post:tea', undefined, { slug: 'chai' })).path).toBe('content/blog/chai.md');
  expect(here.problems()).toEqual([]);
});

test("a skill's folder and name change together, and its links go to the side file", async () => {
  const skill = (name) => `---\nname: ${name}\ndescription: Use for ${name}.\n---\n\n# Make ${name}\n`;
  const here = await adopted('.claude/skills', {
    'tea/SKILL.md': skill('tea'),
    'tea/notes.md': '# More\n',
    'images/SKILL.md': skill('images'),
  });
  expect([here.result.count, here.skipped]).toEqual([2, []]);
  await here.link('skill:tea', 'depends_on', 'skill:images');
  expect(here.read('.claude/skills/tea/SKILL.md')).toBe(skill('tea'));
  await here.rename('skill:tea', 'Brew tea');
  expect(here.read('.claude/skills/brew-tea/SKILL.md')).toMatch(/^---\nname: brew-tea\n[^#]*# Brew tea\n$/);
  expect(here.has('.claude/skills/brew-tea/notes.md')).toBe(true);
  expect(here.links('skill:brew-tea')).toEqual(['depends_on skill:images']);
});

test('fields in a side file are read and written there', async () => {
  const files = ['Tea', 'Jam', 'Milk'].flatMap((title, index) => [
    [`${index + 1}0-${title.toLowerCase()}/README.md`, `# ${title}\n`],
    [
      `${index + 1}0-${title.toLowerCase()}/meta.yaml`,
      `title: ${title}\nnumber: ${index + 1}0\nstatus: ${index ? 'implemented' : 'provisional'}\n`,
    ],
  ]);
  const here = await adopted('geps', Object.fromEntries(files));
  expect(here.rows()[1]).toBe('20 | Jam | implemented');
  await here.add('Oil: why');
  expect(here.read('geps/31-oil-why/meta.yaml')).toBe('title: "Oil: why"\nnumber: 31\nstatus: provisional\n');
});

test('types and choices come from the values, and keys with special names stay data', async () => {
  const files = [1, 2, 3, 4, 5, 6].map((n) => [
    `outage-${'abcdef'[n - 1]}.md`,
    `---\ntitle: Outage\nseverity: SEV${(n % 2) + 1}\nminutes: ${n * 7}\npaged: ${n > 2}\nstarted: 1${n} March 2021\nversion: v${n}\nrelated: [JIRA-${n}]\n---\n`,
  ]);
  const here = await adopted('incidents', Object.fromEntries(files));
  expect(here.result.inferred.fields.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'severity choice',
    'minutes number',
    'paged boolean',
    'started date',
    'incident-version text',
    'related-text list',
  ]);
  expect(here.problems()).toEqual([]);
  await here.set('incident:outage-a', { started: '2021-04-05' });
  expect(here.read('incidents/outage-a.md')).toContain('started: 5 April 2021\n');
});

test('statuses in another language keep their words', async () => {
  const here = await adopted(
    'rfcs',
    three(
      (title, _status, _author, n) => `# ${title}\n\n- Statut : ${['Proposé', 'Accepté', '検討中'][n - 1]}\n`,
    ),
  );
  expect(here.rows().slice(0, 2)).toEqual(['001 | Tea | proposed', '002 | Jam | accepted']);
  expect((await here.add('Oil')).text).toContain('- Statut : Proposé\n');
  expect(here.problems()).toEqual([]);
});

test('minutes that share a heading are titled by their dates', async () => {
  const text = '# Weekly sync\n\n## Present\n\n## Notes\n';
  const here = await adopted('minutes', { '2021-03-02.md': text, '2021-03-09.md': text });
  expect(here.titles(here.kind)).toEqual(['2021-03-02', '2021-03-09']);
  expect((await here.add('Planning')).text).toBe('# Planning\n\n## Present\n\n## Notes\n');
});

test('a single record, or notes with nothing but text, are enough', async () => {
  const one = await adopted('rfcs', { '001-tea.md': '# Tea\n\nStatus: Accepted\n\n## Why\n\nText.\n' });
  expect((await one.add('Oil')).text).toBe('# Oil\n\nStatus: Proposed\n\n## Why\n');
  const notes = await adopted('notes', { 'Green tea.md': 'Text.\n', 'Black tea.md': '' });
  expect(await notes.add('Oil the gate', { body: 'Soon.' })).toMatchObject({
    name: 'Oil the gate.md',
    title: 'Oil the gate',
    text: 'Soon.\n',
  });
});

test('a heading may repeat a yearly number', async () => {
  const here = await adopted('postmortems', {
    'PM2020-001 - Tea.md': '# PM2020-001 - Cold tea\n',
    'PM2021-001 - Jam.md': '# PM2021-001 - Jam\n',
  });
  expect(here.show('postmortem:2020/1').title).toBe('Cold tea');
  expect((await here.add('Oil')).text).toBe(`# PM${TODAY.slice(0, 4)}-001 - Oil\n`);
});

test('a status that few records have is still written, where it is read', async () => {
  const here = await adopted('plans', {
    'tea.md': '# Tea\n\n## Status\n\nDone\n',
    'jam.md': '# Jam\n',
    'milk.md': '# Milk\n',
  });
  expect(await here.add('Oil')).toMatchObject({ state: 'open', text: '# Oil\n\n## Status\n\nOpen\n' });
  expect((await here.move('plan:jam', 'done')).state).toBe('done');
});
