import { expect, test } from 'vitest';
import { addDays } from '../../src/util/dates.ts';
import { ACTIONS, folder, PROJECTS, projectFile, SAVED_AS, TODAY } from '../support/folder.ts';
import { server } from '../support/processes.ts';

const GOALS = 'docs/execution_system/30k-goals';
const day = (offset) => addDays(TODAY, offset);
const list = (reviewed, ...lines) =>
  `---\ntitle: A list\nlast_reviewed: ${reviewed}\n---\n${lines.join('\n')}\n`;
const CALL = '- [ ] 2025-03-01 Mail kim@example.com https://example.com/a+b @phone +api-v2 due:2025-04-01';

const system = () =>
  folder({
    [`${PROJECTS}/active/career/api.md`]: projectFile('API: phase #1', { due: day(-2), mood: 'calm' }),
    [`${PROJECTS}/active/career/api-v2.md`]: SAVED_AS.CRLF(
      projectFile('Second API', { due: day(7), last_reviewed: TODAY }),
    ),
    [`${PROJECTS}/active/health/run.md`]: projectFile('Run', {
      area: 'Health',
      type: 'habit',
      last_reviewed: 'lately',
    }),
    [`${PROJECTS}/incubator/career/book.md`]: `${projectFile('Book', { last_reviewed: day(-7) })}\n  About an api.\n`,
    [`${PROJECTS}/completed/career/old.md`]: projectFile('Old', { completed: TODAY }),
    [`${PROJECTS}/descoped/career/dropped.md`]: projectFile('Dropped api', { area: undefined, type: 'epic' }),
    [`${ACTIONS}/contexts/@phone.md`]: list(
      day(-9),
      CALL,
      '- [ ] Stray @moon +nowhere',
      '- [x] Ticked @phone',
    ),
    [`${ACTIONS}/@waiting.md`]: '---\ntitle: Waiting\n---\n- [ ] 2025-03-02 Reply @waiting +api-v2\n',
    [`${GOALS}/active/health/2031/fit.md`]:
      '---\narea: Health\ntitle: Fit\ntype: goal\nstarted: 2025-01-01\n---\n',
    [`${GOALS}/incubator/sail.md`]: '---\narea: Health\ntitle: Sail\ntype: goal\n---\n',
    [`${GOALS}/active/health/notes.md`]: '---\ntitle: Notes\n---\n',
  });

function configFor(here) {
  const areas = ['Health', 'Career'].map((name) => ({ name, kebab: name.toLowerCase() }));
  return folder({ 'config.json': JSON.stringify({ execution_system_repo_path: here.root, areas }) }).path(
    'config.json',
  );
}

async function connect(here) {
  const { call, tools } = await server(['--config', configFor(here)]);
  return {
    tools,
    read: async (name, input = {}) => JSON.parse((await call(name, input)).text),
    async write(name, input) {
      const { text } = await call(name, input);
      expect(text).toMatch(/^✓ /);
      return text;
    },
    async refused(name, input) {
      const before = here.snapshot();
      const { isError, text } = await call(name, input);
      expect([isError, here.snapshot()]).toEqual([true, before]);
      return text;
    },
  };
}

const ARGUMENTS = {
  list_active_projects: '',
  list_projects:
    'folder group_by filter_area filter_has_due completed_date_preset filter_completed_start filter_completed_end',
  complete_project: 'title*',
  activate_project: 'title*',
  move_project_to_incubator: 'title*',
  descope_project: 'title*',
  update_project_due_date: 'title* due_date',
  update_project_area: 'title* new_area*',
  update_project_type: 'title* project_type*',
  update_review_dates: 'target_type filter_folder filter_area filter_names',
  search_projects: 'query* folder filter_area',
  add_action: 'text* context* project due defer action_date',
  add_to_waiting: 'text* project* due defer action_date',
  add_to_deferred: 'text* project* defer action_date',
  add_to_incubating: 'text* project action_date',
  complete_action: 'file_path* line_number* completion_date',
  list_actions: 'group_by include_states filter_project filter_context',
  search_actions: 'query* include_states filter_project filter_context',
  list_areas: '',
  list_goals: '',
  audit_projects: '',
  audit_orphan_projects: '',
  audit_orphan_actions: '',
  audit_action_files: '',
  list_projects_needing_review: 'days_threshold',
  list_actions_needing_review: 'days_threshold',
};

test('the 26 tools come with the flag or the settings file, and a read-only server has only those that read', async () => {
  const here = folder();
  const offered = async (...args) =>
    Object.fromEntries(
      (await (await server(args)).tools())
        .filter(({ name }) => name in ARGUMENTS)
        .map(({ name, inputSchema: { properties, required = [] } }) => [
          name,
          Object.keys(properties)
            .map((key) => key + (required.includes(key) ? '*' : ''))
            .join(' '),
        ]),
    );
  expect(await offered('--root', here.root, '--tools', 'execution-system')).toEqual(ARGUMENTS);
  expect(await offered('--config', configFor(here), '--tools', 'standard')).toEqual({});
  expect(Object.keys(await offered('--config', configFor(here), '--read-only')).sort()).toEqual(
    Object.keys(ARGUMENTS)
      .filter((name) => /^(list|search|audit)_/.test(name))
      .sort(),
  );
});

test('the tools that read give the shapes that their clients know', async () => {
  const here = system();
  const { read } = await connect(here);
  const titles = async (input) =>
    (await read('list_projects', input)).groups.map(
      ({ group_name, projects }) => `${group_name}: ${projects.map(({ title }) => title)}`,
    );
  expect(await titles({})).toEqual(['Career: API: phase #1,Second API', 'Health: Run']);
  expect(await titles({ group_by: 'due_date' })).toEqual([
    'Overdue: API: phase #1',
    'This Week: Second API',
    'No Due Date: Run',
  ]);
  expect(
    await titles({ folder: 'all', group_by: 'flat', filter_area: 'career', filter_has_due: false }),
  ).toEqual(['All Projects: Book,Old']);
  expect(
    await titles({ folder: 'all', completed_date_preset: 'last_week', filter_completed_start: TODAY }),
  ).toEqual([]);
  expect(
    await read('list_projects', {
      folder: 'all',
      filter_completed_start: TODAY,
      filter_completed_end: TODAY,
    }),
  ).toEqual({
    groups: [
      {
        group_name: 'Career',
        projects: [
          {
            title: 'Old',
            area: 'Career',
            type: 'standard',
            folder: 'completed',
            due: null,
            completed: TODAY,
            started: null,
            created: '2025-01-01',
            filename: 'old',
          },
        ],
      },
    ],
  });
  const { matches } = await read('search_projects', { query: 'aPi', filter_area: 'Nowhere' });
  expect(matches.map(({ filename }) => filename).sort()).toEqual(['api', 'api-v2', 'book', 'dropped']);
  expect(matches).toContainEqual({
    title: 'Book',
    area: 'Career',
    folder: 'incubator',
    filename: 'book',
    match_location: 'content',
    snippet: 'About an api.',
  });

  const mail = {
    text: 'Mail kim@example.com https://example.com/a+b',
    date: '2025-03-01',
    context: '@phone',
    project: 'api-v2',
    due: '2025-04-01',
    defer: null,
    state: 'next',
  };
  expect((await read('list_actions')).groups).toEqual([
    {
      group_name: 'Active Projects',
      projects: [
        {
          project_name: 'Second API',
          project_filename: 'api-v2',
          project_folder: 'active',
          project_area: 'Career',
          states: [
            { state: 'next', actions: [mail] },
            { state: 'waiting', actions: [expect.objectContaining({ text: 'Reply', context: '@waiting' })] },
          ],
        },
      ],
    },
  ]);
  expect(
    (await read('list_actions', { group_by: 'context' })).groups.map(({ group_name }) => group_name),
  ).toEqual(['@moon', '@phone', '@waiting']);
  expect(
    await read('list_actions', { group_by: 'flat', include_states: ['next'], filter_project: 'api-v2' }),
  ).toEqual({
    groups: [{ group_name: 'All Actions', actions: [mail] }],
  });
  expect(await read('search_actions', { query: '+API', filter_context: '@phone' })).toEqual({
    matches: [
      {
        action_text: 'Mail kim@example.com',
        state: 'next',
        context: '@phone',
        project: 'api-v2',
        file: '@phone.md',
        line: CALL,
      },
    ],
  });
  expect((await read('list_areas')).areas).toEqual([
    { name: 'Health', kebab: 'health' },
    { name: 'Career', kebab: 'career' },
  ]);
  expect(await read('list_goals')).toEqual({
    active: [
      {
        title: 'Fit',
        area: 'Health',
        filename: 'fit.md',
        file_path: 'health/2031/fit.md',
        started: '2025-01-01',
      },
    ],
    incubator: [{ title: 'Sail', area: 'Health', filename: 'sail.md', file_path: 'sail.md' }],
  });
});

test('the audits and the reviews find what is wrong, and a file that is left out is named', async () => {
  const here = system();
  const { call } = await server(['--config', configFor(here)]);
  const read = async (name, input = {}) => JSON.parse((await call(name, input)).text);
  expect((await call('list_active_projects')).text).toBe(
    `Active Projects\n\nCareer:\n- API: phase #1 (due ${day(-2)}, 2 days overdue)\n- Second API (due ${day(7)}, 7 days left)\n\nHealth:\n- Run [habit]`,
  );
  const invalid = (field, value) => [{ field, value, reason: expect.any(String) }];
  expect((await read('audit_projects')).issues).toEqual([
    {
      file: here.path(`${PROJECTS}/active/health/run.md`),
      missing_fields: [],
      invalid_fields: invalid('last_reviewed', 'lately'),
    },
    {
      file: here.path(`${PROJECTS}/descoped/career/dropped.md`),
      missing_fields: ['area'],
      invalid_fields: invalid('type', 'epic'),
    },
  ]);
  expect((await read('audit_orphan_projects')).orphan_projects).toEqual([
    { title: 'API: phase #1', folder: 'active', area: 'Career', filename: 'api' },
    { title: 'Book', folder: 'incubator', area: 'Career', filename: 'book' },
  ]);
  const stray = { action_text: 'Stray', file: '@phone.md', line: '- [ ] Stray @moon +nowhere' };
  expect(await read('audit_orphan_actions')).toEqual({
    orphan_actions: [{ ...stray, project_tag: 'nowhere' }],
    invalid_contexts: [{ ...stray, context: '@moon' }],
  });
  expect(await read('audit_action_files')).toEqual({
    issues: [{ file: '@waiting.md', missing_fields: ['last_reviewed'] }],
  });
  const due = (await read('list_projects_needing_review')).projects_needing_review;
  expect(due.map(({ filename }) => filename)).toEqual(['api', 'old', 'book', 'run']);
  expect(due[2]).toEqual({
    title: 'Book',
    folder: 'incubator',
    area: 'Career',
    filename: 'book',
    last_reviewed: day(-7),
    days_since_review: 7,
  });
  const never = { file: '@waiting.md', last_reviewed: null, days_since_review: null };
  expect(await read('list_actions_needing_review')).toEqual({
    actions_needing_review: [{ file: '@phone.md', last_reviewed: day(-9), days_since_review: 9 }, never],
  });
  expect((await read('list_actions_needing_review', { days_threshold: 10 })).actions_needing_review).toEqual([
    never,
  ]);

  here.write({
    [`${PROJECTS}/active/moon/far.md`]: projectFile('Far'),
    [`${PROJECTS}/active/career/bad.md`]: '---\n[\n---\n',
  });
  expect((await read('list_projects')).warnings.map(({ path }) => path.split('/').at(-1)).sort()).toEqual([
    'bad.md',
    'far.md',
  ]);
});

test('projects move and change by their titles', async () => {
  const here = system();
  const { write, refused } = await connect(here);
  expect(await refused('complete_project', { title: 'Second API' })).toContain('@waiting.md');
  expect(await refused('complete_project', { title: 'Old' })).toContain('already completed');
  expect(await refused('complete_project', { title: 'Book' })).toContain('in the incubator folder');
  expect(await refused('descope_project', { title: 'book' })).toContain('not found');
  expect(await refused('update_project_area', { title: 'Book', new_area: 'Moon' })).toContain(
    'Health, Career',
  );
  await refused('update_project_due_date', { title: 'Book', due_date: '2031-02-30' });

  // Its slug begins that of a project with open actions.
  await write('complete_project', { title: 'API: phase #1' });
  expect(here.read(`${PROJECTS}/completed/career/api.md`).replace(`completed: ${TODAY}\n`, '')).toBe(
    projectFile('API: phase #1', { due: day(-2), mood: 'calm' }),
  );
  await write('activate_project', { title: 'Book' });
  expect(here.show('book')).toMatchObject({ state: 'active', fields: { started: TODAY } });
  await write('move_project_to_incubator', { title: 'Book' });
  await write('descope_project', { title: 'Book' });
  expect(here.read(`${PROJECTS}/descoped/career/book.md`)).not.toContain('started');

  await write('update_project_due_date', { title: 'Old', due_date: '2031-02-03' });
  expect(here.show('old').fields.due).toBe('2031-02-03');
  for (const _again of [1, 2]) await write('update_project_due_date', { title: 'Old' });
  await write('update_project_area', { title: 'Old', new_area: 'health' });
  await write('update_project_type', { title: 'Old', project_type: 'habit' });
  expect(here.read(`${PROJECTS}/completed/health/old.md`)).toBe(
    projectFile('Old', { area: 'Health', type: 'habit', completed: TODAY }),
  );

  expect(await write('update_review_dates', { filter_names: ['Nothing'] })).toContain(' 0 files');
  expect(
    await write('update_review_dates', {
      target_type: 'all',
      filter_area: 'health',
      filter_names: ['Run', 'Second API', '@waiting'],
    }),
  ).toContain(' 2 files');
  expect(here.read(`${ACTIONS}/@waiting.md`)).toContain(`last_reviewed: ${TODAY}`);
  expect(here.show('run').fields.last_reviewed).toBe(TODAY);
});

test('actions are added to lists that may not exist yet, and completed by their line', async () => {
  const here = system();
  const { write, refused } = await connect(here);
  const firstLine = (file) => here.read(`${ACTIONS}/${file}`).match(/^- .*/m)[0];
  const dated = { project: 'api', action_date: '2025-05-05' };
  expect(
    await write('add_action', { text: 'Buy nails', context: '@shop', due: '2031-01-01', ...dated }),
  ).toContain('@shop.md');
  expect(firstLine('contexts/@shop.md')).toBe('- [ ] 2025-05-05 Buy nails @shop +api due:2031-01-01');
  await here.undo();
  expect(here.has(`${ACTIONS}/contexts/@shop.md`)).toBe(false);
  for (const state of ['waiting', 'deferred', 'incubating']) {
    await write(`add_to_${state}`, { text: `Be ${state}`, ...dated });
    expect(firstLine(`@${state}.md`)).toBe(`- [ ] 2025-05-05 Be ${state} @${state} +api`);
  }
  await write('add_action', { text: 'Dream', context: '@incubating' });
  expect(firstLine('@incubating.md')).toBe(`- [ ] ${TODAY} Dream @incubating`);
  await refused('add_action', { text: 'Lost', context: '@phone', project: 'nowhere' });
  await refused('add_action', { text: 'Late', context: '@phone', action_date: '2025-13-01' });

  const phone = { file_path: 'contexts/@phone.md' };
  for (const line_number of [2, 7, 99])
    expect(await refused('complete_action', { ...phone, line_number })).toContain('5: Mail');
  await refused('complete_action', { file_path: '../@phone.md', line_number: 5 });
  await write('complete_action', { ...phone, line_number: 5, completion_date: '2025-06-06' });
  expect(firstLine('completed.md')).toBe(CALL.replace('[ ]', '[x] 2025-06-06'));
  expect(firstLine('contexts/@phone.md')).toContain('Stray');
});
