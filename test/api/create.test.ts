import { readdirSync } from 'node:fs';
import jsYaml from 'js-yaml';
import { describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { createRecord } from '../../src/index.ts';
import { folder, headings, PROJECTS, projectFile, STANDARD, TODAY } from '../support/folder.ts';

const PURPOSE = '1. PURPOSE - Why This Matters';
const VISION = 'VISION/OUTCOME - What Success Looks Like';

describe('a new project', () => {
  test('has its front matter in order, and its H1 right below', async () => {
    const here = folder();
    const { path } = await here.project('Test Project', { due: '2031-12-31' });
    expect(path).toBe(`${PROJECTS}/active/career/test-project.md`);
    expect(here.read(path).split('\n\n')[0]).toBe(
      `---\narea: Career\ntitle: Test Project\ntype: standard\ncreated: ${TODAY}\nstarted: ${TODAY}\nlast_reviewed: ${TODAY}\ndue: 2031-12-31\n---\n# Test Project`,
    );
    expect(here.read(path)).toMatch(/[^\n]\n$/);
  });

  test('has no started date in the incubator, and no due date unless given', async () => {
    const record = await folder().project('Later', {
      folder: 'incubator',
      area: 'personal growth systems',
      due: '',
    });
    expect(record.path).toBe(`${PROJECTS}/incubator/personal-growth-systems/later.md`);
    expect(Object.keys(record.fields)).toEqual(['area', 'title', 'type', 'created', 'last_reviewed']);
  });

  test.each([
    ['standard', [PURPOSE, `2. ${VISION}`, 'Ideas Parking Lot']],
    ['habit', [PURPOSE, `2. ${VISION}`, '3. APPROACH', 'Next Actions']],
    [
      'coordination',
      [
        PURPOSE,
        '2. PRINCIPLES - Standards & Values',
        `3. ${VISION}`,
        'Supporting Resources',
        'Ideas to Consider',
      ],
    ],
  ])('of type %s has its sections', async (type, sections) => {
    const here = folder();
    expect(headings(here.read((await here.project('P', { type })).path))).toEqual(sections);
  });

  test.each([
    ['active', 'Active'],
    ['incubator', 'Incubating'],
  ])('that is a habit in %s says %s', async (state, status) => {
    const here = folder();
    expect(here.read((await here.project('Run', { type: 'habit', folder: state })).path)).toContain(
      `\n**Status:** ${status}\n`,
    );
  });

  test.each(['health', 'Health', 'HEALTH'])('takes the area %s', async (area) => {
    expect((await folder().project('P', { area })).fields.area).toBe('Health');
  });

  test.each([
    ['Asia/Tokyo', '2025-03-09T15:30:00Z'],
    ['Etc/GMT+8', '2025-03-11T07:30:00Z'],
  ])('is dated by the clock in %s', async (zone, time) => {
    vi.stubEnv('TZ', zone);
    vi.setSystemTime(time);
    const here = folder();
    expect(here.read((await here.project('P', { due: '2025-03-10' })).path)).toContain(
      '\ncreated: 2025-03-10\n',
    );
    expect(here.titles('project', { where: ['due=today'] })).toEqual(['P']);
  });

  test("puts the body's sections into the template's", async () => {
    const here = folder();
    const text = here.read(
      (await here.project('P', { body: 'Costs $& {{x}}.\n\n## Ideas Parking Lot\n\nA pond.' })).path,
    );
    expect(text).toContain('# P\n\nCosts $& {{x}}.\n\n## 1.');
    expect(text).toMatch(/## Ideas Parking Lot\n\nA pond\.\n$/);
  });

  test('is only shown by a dry run', async () => {
    const here = folder();
    const { changes } = await createRecord(
      here.open(),
      'project',
      { title: 'P', ...STANDARD },
      { dryRun: true },
    );
    expect(readdirSync(here.root)).toEqual([]);
    expect(changes[0].after).toBe(here.read((await here.project('P')).path));
  });
});

test.each([
  ...[
    'No',
    'null',
    '007',
    '2025-01-01',
    '1e3',
    '0o7',
    '12:30',
    'y',
    'Fix: a',
    '#1 goal',
    '[x] y',
    '@home',
    'Plan # later',
  ],
  ...[
    'Say "hi": now',
    'a < b & "c"',
    '$& {{x}}',
    '--- x',
    "it's",
    'back\\slash',
    '*star',
    'long '.repeat(60).trim(),
  ],
])('the title %s comes back as typed', async (title) => {
  const here = folder();
  const [, frontMatter, body] = here.read((await here.project(title)).path).split(/^---\n/m);
  expect(parse(frontMatter, { version: '1.1' }).title).toBe(title);
  expect(parse(frontMatter, { version: '1.2' }).title).toBe(title);
  expect(jsYaml.load(frontMatter).title).toBe(title);
  expect(frontMatter.trimEnd().split('\n')).toHaveLength(6);
  expect(body.split('\n')[0]).toBe(`# ${title}`);
});

test.each([
  [{ area: 'Invalid' }, "Invalid area 'Invalid'. Valid areas: Health, Learning, Career, Mission,"],
  [{ type: 'epic' }, "Invalid type 'epic'. Valid types: standard, coordination, habit"],
  [{ folder: 'completed' }, "Invalid folder 'completed'. Valid folders: active, incubator"],
  [{ due: '2025/12/31' }, "Invalid due date format. Expected YYYY-MM-DD, got '2025/12/31'"],
  [{ due: '12-31-2025' }, "Invalid due date format. Expected YYYY-MM-DD, got '12-31-2025'"],
  [{ due: '2025-02-30' }, 'not a day in the calendar'],
  [{ due: '03/04/2025' }, 'ambiguous'],
  ...['title', 'area', 'type', 'folder'].map((name) => [
    { [name]: undefined },
    `Missing required parameter: ${name}`,
  ]),
  [{ title: '   ' }, 'Missing required parameter: title'],
  [{ title: '???' }, 'at least one letter or digit'],
  [{ title: 'a\nb' }, 'must be one line'],
  [{ title: 'a\x1b[2Jb' }, 'U+001B'],
  [{ title: 'x'.repeat(501) }, 'limit of 500 characters'],
  [{ dues: '2031-01-01' }, "Did you mean 'due'?"],
])('%j is refused, and nothing is written', async (answers, message) => {
  const here = folder();
  await expect(here.project('P', answers)).rejects.toThrow(message);
  expect(readdirSync(here.root)).toEqual([]);
});

describe('a duplicate', () => {
  test.each(['active', 'incubator', 'completed', 'descoped'])('is found in %s', async (state) => {
    const here = folder({ [`${PROJECTS}/${state}/health/test-project.md`]: 'anything' });
    await expect(here.project('Test Project')).rejects.toMatchObject({
      code: 'duplicate',
      message: `Project 'Test Project' already exists in ${state}/ as test-project.md`,
    });
  });

  test.each([
    ['health/Trip.md', 'Trip', 'trip'],
    ['health/2024/old/trip.MD', 'Trip', 'Trip!'],
    ['health/cafe\u0301.md', 'Cafe\u0301', 'Caf\u00e9'],
    ['health/q3q4-plan.md', 'Q3/Q4 plan', 'Q3/Q4 plan'],
    ['health/tom-and-jerry.md', 'Tom & Jerry', 'Tom & Jerry'],
  ])('is found at %s', async (path, old, title) => {
    const here = folder({ [`${PROJECTS}/active/${path}`]: projectFile(old) });
    const before = here.snapshot();
    await expect(here.project(title)).rejects.toMatchObject({ code: 'duplicate' });
    expect(here.snapshot()).toEqual(before);
  });

  test('is not a different title whose name is merely alike', async () => {
    const here = folder({ [`${PROJECTS}/active/career/re-sign.md`]: projectFile('Re-sign') });
    expect((await here.project('Resign')).id).toBe('resign');
  });
});

test.each([
  ['adr', {}],
  ['debt', {}],
  ['todo', { category: 'a' }],
  ['rdr', {}],
  ['knowledge', { type: 'rule' }],
  ['spec', { summary: 'S' }],
  ['journal', {}],
])(
  'a body that fills every section of a %s keeps the text above its first heading',
  async (kind, answers) => {
    const here = folder();
    const headings = here.read((await here.create(kind, 'blank', answers)).path).match(/^## .*/gm);
    const free = headings.filter((heading) => !/Status|Date|Tags/.test(heading));
    const body = ['Intro.', ...free.map((heading, index) => `${heading}\n\nPart ${index}.`)].join('\n\n');
    const text = here.read((await here.create(kind, 'full', { ...answers, body })).path);
    expect(text.match(/^(Intro|Part \d+)\.$/gm)).toEqual(body.match(/^(Intro|Part \d+)\.$/gm));
  },
);
