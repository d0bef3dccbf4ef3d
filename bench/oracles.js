// Has Backlog.md and OpenSpec judge what docketry writes, and has docketry read what they write.
//   npm run build && node bench/oracles.js
// It installs both tools from npm into a temporary folder. After that nothing needs the network.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TOOLS = ['backlog.md@1.52.0', '@fission-ai/openspec@1.13.2'];
const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'docketry-oracles-'));
const env = {
  ...process.env,
  OPENSPEC_TELEMETRY: '0',
  DO_NOT_TRACK: '1',
  CI: '1',
  XDG_CONFIG_HOME: join(scratch, 'config'),
};

function project(name) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  const run = (program, args) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  const tool =
    (program) =>
    (...args) =>
      run(join(scratch, 'node_modules/.bin', program), args);
  run('git', ['init', '--quiet']);
  return {
    backlog: tool('backlog'),
    openspec: tool('openspec'),
    docketry: (...args) => JSON.parse(run(process.execPath, [CLI, ...args, '--root', cwd, '--json'])),
    write: (path, text) => writeFileSync(join(cwd, path), text),
    edit: (path, change) => writeFileSync(join(cwd, path), change(readFileSync(join(cwd, path), 'utf8'))),
  };
}

function check(what, actual, expected) {
  try {
    assert.deepEqual(actual, expected);
    console.log(`ok      ${what}`);
  } catch (error) {
    console.log(`FAILED  ${what}\n${error.message}`);
    process.exitCode = 1;
  }
}

function tryBacklog(name, { prefix, statuses }) {
  const { backlog, docketry, edit } = project(name);
  const [first, begun, last] = [statuses[0], statuses.at(-2), statuses.at(-1)];
  const id = (number) => `${prefix.toUpperCase()}-${number}`;
  backlog(
    'init',
    name,
    '--defaults',
    '--integration-mode',
    'none',
    '--task-prefix',
    prefix,
    '--include-remote',
    'false',
    '--check-branches',
    'false',
  );
  edit('backlog/config.yml', (text) =>
    text
      .replace(/^remote_operations:.*/m, 'remote_operations: false')
      .replace(/^statuses:.*/m, `statuses: ${JSON.stringify(statuses)}`)
      .replace(/^default_status:.*/m, `default_status: "${first}"`),
  );
  const view = (number) => JSON.parse(backlog('task', 'view', String(number), '--json')).task;
  const sorted = (rows) => rows.map((row) => row.join(' | ')).sort();
  const compareLists = (what) =>
    check(
      `${name}: ${what}`,
      sorted(
        docketry('list', 'backlog', '--all', '--where', 'folder=tasks').records.map(
          ({ id, title, fields }) => [id, title, fields.status, fields.priority, fields.parent],
        ),
      ),
      sorted(
        JSON.parse(backlog('task', 'list', '--json')).tasks.map(
          ({ id, title, status, priority, parentTaskId }) => [id, title, status, priority, parentTaskId],
        ),
      ),
    );

  backlog(
    'task',
    'create',
    "Oil the hinge: v1.2 & the 'old' one, which has a title so long that the YAML must fold it",
    '-d',
    'It squeaks.',
    '--ac',
    'It is quiet',
    '--priority',
    'high',
    '-a',
    '@mira',
  );
  backlog('task', 'create', 'Buy oil', '-p', '1', '-s', begun, '--plan', '## Shop\n\nGo there.');
  compareLists('docketry lists what Backlog.md wrote');
  const { fields } = docketry('show', id(1)).record;
  check(
    `${name}: docketry reads the marked sections`,
    [fields.description, fields.criteria, docketry('show', id(1.1)).record.fields.plan],
    ['It squeaks.', ['It is quiet'], '## Shop\n\nGo there.'],
  );

  docketry(
    'new',
    'backlog',
    'Paint: twice, #2',
    '--body',
    'In green.',
    '--criteria',
    'It is green',
    '--criteria',
    'It is dry',
    '--definition-of-done',
    'Seen',
    '--depends-on',
    '1',
    '--labels',
    'paint',
    '--due',
    '2031-03-09',
  );
  docketry('new', 'backlog', 'Wipe it', '--parent', '1', '--priority', 'low');
  docketry('set', id(2), 'plan=Sand it.', 'summary=It shines.', '--tick', 'It is dry', '--note', 'One coat');
  docketry('move', id(1.1), last);
  docketry('rename', id(1), 'Grease the hinge');
  compareLists('Backlog.md lists what docketry wrote');
  const task = view(2);
  check(
    `${name}: Backlog.md reads each part of a task`,
    [
      task.description,
      task.acceptanceCriteria.map(({ text, checked }) => [text, checked]),
      task.definitionOfDone.length,
      task.implementationPlan,
      task.implementationNotes.endsWith('One coat'),
      task.finalSummary,
      task.dependencies,
      task.labels,
      task.dueDate?.slice(0, 10),
    ],
    [
      'In green.',
      [
        ['It is green', false],
        ['It is dry', true],
      ],
      1,
      'Sand it.',
      true,
      'It shines.',
      [id(1)],
      ['paint'],
      '2031-03-09',
    ],
  );

  backlog('task', 'edit', '2', '--check-ac', '1', '-s', begun);
  backlog('task', 'create', 'Sweep', '-p', '1');
  backlog('task', 'complete', '1.1');
  docketry('new', 'backlog', 'Pave');
  docketry('move', id(3), 'archived');
  backlog('task', 'create', 'Rake');
  compareLists('both agree after taking turns');
  check(`${name}: a reused number means the newer task`, docketry('show', id(3)).record.title, view(3).title);
  docketry('init');
  check(`${name}: docketry check finds nothing`, docketry('check').findings, []);
  // It exits with an error for a duplicate id or a cycle.
  console.log(`ok      ${name}: backlog doctor says: ${backlog('doctor').trim().split('\n')[0]}`);
}

function tryOpenSpec() {
  const { openspec, docketry, write } = project('openspec');
  openspec('init', '--tools', 'none', '.');
  const compareLists = (what) =>
    check(
      `openspec: ${what}`,
      docketry('list', 'openspec', '--all', '--where', 'state!=archived')
        // OpenSpec has no state for a change of which no task is done yet.
        .records.map(
          ({ id, state, fields }) => `${id} ${state.replace('open', 'in-progress')} ${fields.progress}`,
        )
        .sort(),
      JSON.parse(openspec('list', '--json'))
        .changes.map(
          ({ name, status, completedTasks, totalTasks }) =>
            `${name} ${status} ${completedTasks}/${totalTasks}`,
        )
        .sort(),
    );

  docketry(
    'new',
    'openspec',
    'Add a bell',
    '--capability',
    'gate',
    '--body',
    'Visitors cannot be heard from the house, so they wait at the gate.',
  );
  docketry('new', 'openspec', 'Add a lamp');
  const { items } = JSON.parse(openspec('validate', '--all', '--strict', '--no-interactive', '--json'));
  check(
    'openspec: validate --strict accepts what docketry wrote',
    items.map(({ id, valid }) => [id, valid]).sort(),
    [
      ['add-a-bell', true],
      ['add-a-lamp', true],
    ],
  );

  openspec('new', 'change', 'fix-latch');
  write('openspec/changes/add-a-bell/tasks.md', '## 1. Fit\n\n- [ ] 1.1 Drill\n  - [~] 1.2 Wire\n');
  compareLists('docketry lists what OpenSpec wrote');
  docketry('set', 'add-a-bell', '--tick', '1.2');
  compareLists('OpenSpec counts a tick');
  docketry('set', 'add-a-bell', '--tick', '1.1');
  compareLists('both call it complete');
  openspec('archive', 'add-a-bell', '--yes');
  check(
    'openspec: docketry follows a change into the archive',
    docketry('show', 'add-a-bell').record.state,
    'archived',
  );
  docketry('init');
  check('openspec: docketry check finds nothing', docketry('check').findings, []);
}

try {
  execFileSync(
    'npm',
    ['install', '--prefix', scratch, '--no-audit', '--no-fund', '--ignore-scripts', ...TOOLS],
    { env, stdio: 'inherit' },
  );
  tryBacklog('backlog', { prefix: 'task', statuses: ['To Do', 'In Progress', 'Done'] });
  tryBacklog('own-settings', { prefix: 'shed', statuses: ['Ideas', 'ready', 'In QA', 'Shipped'] });
  tryOpenSpec();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
