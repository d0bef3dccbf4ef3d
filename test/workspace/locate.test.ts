import { describe, expect, test, vi } from 'vitest';
import { createRecord, openWorkspace } from '../../src/index.ts';
import { folder, PROJECTS } from '../support/folder.ts';
import { cli, json, PROJECT_FLAGS } from '../support/processes.ts';

const DEFAULT_CONFIG = '.config/execution-system-mcp/config.json';
const areas = [{ name: 'Career', kebab: 'work' }];
const config = (root, more = {}) => JSON.stringify({ execution_system_repo_path: root, areas, ...more });

describe('the JSON configuration', () => {
  test("gives the folder and each area's own folder name", async () => {
    const repository = folder();
    vi.stubEnv(
      'EXECUTION_SYSTEM_MCP_CONFIG',
      folder({ 'c.json': `\ufeff${config(repository.root)}` }).path('c.json'),
    );
    await createRecord(openWorkspace(), 'project', {
      title: 'P',
      area: 'CAREER',
      type: 'habit',
      folder: 'active',
    });
    expect(repository.files()).toEqual([`${PROJECTS}/active/work/p.md`]);
  });

  test.each([
    [undefined, /^Configuration file not found at \/.*c\.json$/],
    ['{ nope', /^Invalid configuration: /],
    [JSON.stringify({ areas }), /^Invalid configuration: execution_system_repo_path is missing/],
    [config('.', { areas: undefined }), /^Invalid configuration: areas is missing/],
    [config('.', { areas: [] }), /^Configuration error: areas must be non-empty and unique$/],
    [
      config('.', { areas: [...areas, { name: 'career', kebab: 'x' }] }),
      /^Configuration error: areas must be non-empty and unique$/,
    ],
    [
      config('.', { areas: [...areas, { name: 'X', kebab: 'work' }] }),
      /^Configuration error: areas must be non-empty and unique$/,
    ],
    [config('.', { areas: [{ name: 'X', kebab: '../x' }] }), /one folder name/],
    [config('/no/such/folder'), /^execution system repository not found at \/no\/such\/folder$/],
  ])('%s is refused', (text, message) => {
    const here = folder(text === undefined ? {} : { 'c.json': text });
    expect(() => openWorkspace({ config: here.path('c.json') })).toThrow(message);
  });
});

describe('the workspace', () => {
  test('is the nearest docketry.yaml, else the git root', () => {
    const here = folder({
      '.git/HEAD': '',
      'a/docketry.yaml': 'version: 1\nareas: [Home, { name: Side Projects, kebab: side }]\n',
      'a/b/x': '',
      'c/x': '',
    });
    expect(openWorkspace({ cwd: here.path('a/b') })).toMatchObject({
      root: here.path('a'),
      areas: [
        { name: 'Home', kebab: 'home' },
        { name: 'Side Projects', kebab: 'side' },
      ],
    });
    expect(openWorkspace({ cwd: here.path('c') }).root).toBe(here.root);
  });

  test("ends at a worktree's root, but not at a submodule's or a nested repository's", () => {
    const [here, library] = [folder({ 'src/x': '' }), folder({ x: '' })];
    for (const { git } of [here, library]) {
      git('init');
      git('add', '.');
      git('commit', '-m', 'one');
    }
    here.git('worktree', 'add', 'trees/a');
    here.git('init', 'nested');
    here.git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.root, 'worktrees/library');
    here.write({ 'docketry.yaml': 'version: 1\n', 'moved/.git': 'gitdir: /gone/.git/worktrees/moved\n' });
    const rootFrom = (path) => openWorkspace({ cwd: here.path(path) }).root;
    expect(['trees/a/src', 'moved', 'nested', 'worktrees/library'].map(rootFrom)).toEqual([
      here.path('trees/a'),
      here.path('moved'),
      here.root,
      here.root,
    ]);
  });

  test('may give its version in quotes', () => {
    expect(folder({ 'docketry.yaml': 'version: "1"\nareas: [Home]\n' }).open().areas).toHaveLength(1);
  });

  test('is a personal system only for its own kinds, and a write there says where', async () => {
    const [personal, team] = [folder(), folder()];
    const env = { HOME: folder({ [DEFAULT_CONFIG]: config(personal.root) }).root };
    expect((await cli(team, ['new', 'project', 'Mine', ...PROJECT_FLAGS], { env })).stdout).toContain(
      personal.path(PROJECTS),
    );
    expect((await json(team, ['history'], { env })).root).toBe(personal.root);
    expect((await json(team, ['new', 'adr', 'Ours'], { env })).root).toBe(team.root);
    expect((await json(team, ['undo'], { env })).root).toBe(team.root);
    expect(personal.titles()).toEqual(['Mine']);
  });

  test.each([
    ['version: 2\n', 'needs a newer docketry'],
    ['version: 1\naraes: [A]\n', "docketry.yaml:2: Unknown key 'araes'. Did you mean 'areas'?"],
  ])('with the settings %j is refused', (text, message) => {
    expect(() => folder({ 'docketry.yaml': text }).open()).toThrow(message);
  });
});
