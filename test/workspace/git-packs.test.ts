import { rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeEach, expect, test, vi } from 'vitest';
import { generate, trustWorkspace, updateManagedFiles } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

function upstream() {
  const pack = folder({
    'templates/app/kind.yaml': 'description: An app\nfiles: [{ path: app, template: files }]\n',
    'templates/app/files/.gitignore': 'dist\n',
    '.gitattributes': '*.txt eol=crlf\n',
  });
  pack.git('init');
  const release = (tag, text) => {
    pack.write({ 'templates/app/files/a.txt': text });
    pack.git('add', '.');
    pack.git('commit', '-m', tag);
    pack.git('tag', '-fam', tag, tag);
    return pack.git('rev-parse', 'HEAD').trim();
  };
  const settings = (tag) => ({ 'docketry.yaml': `packs: ["${pathToFileURL(pack.root)}#${tag}"]\n` });
  return { ...pack, release, settings, first: release('v1', 'one\n') };
}

const update = (here, options = {}) => updateManagedFiles(here.open(), options);
const made = async (here) =>
  (await generate(here.open(), 'app', {}, { dryRun: true })).changes.map(({ after }) => after);

beforeEach(() => {
  vi.stubEnv('DOCKETRY_TRUST', '1');
});

test('update fetches a pack once it is trusted, and pins it', async () => {
  vi.stubEnv('DOCKETRY_TRUST', '');
  const pack = upstream();
  const here = folder(pack.settings('v1'));
  await expect(made(here)).rejects.toThrow(/has not been fetched. Run docketry update/);
  await expect(update(here)).rejects.toMatchObject({ code: 'untrusted' });
  trustWorkspace(here.open());
  expect((await update(here, { dryRun: true })).changes[0].after).toContain(pack.first);
  expect(here.has('.docketry')).toBe(false);

  await update(here);
  expect(here.files()).toEqual(['.docketry/packs.yaml', 'docketry.yaml']);
  expect(await made(here)).toEqual(['dist\n', 'one\n']);
  expect(await update(here)).toEqual({ root: here.root, changes: [], files: [], views: [] });

  pack.release('v2', 'two\n');
  here.write(pack.settings('v2'));
  await expect(update(here)).rejects.toMatchObject({ code: 'untrusted' });
  await update(here, { askTrust: async () => true });
  expect(await made(here)).toContain('two\n');

  here.write({ 'docketry.yaml': 'version: 1\n' });
  await update(here);
  expect(here.has('.docketry/packs.yaml')).toBe(false);
});

test('a fresh clone gets the pinned files although the tag has moved, and only force follows it', async () => {
  const pack = upstream();
  const [here, clone, worktree] = [folder(pack.settings('v1')), folder(), folder()];
  here.git('init');
  await update(here);
  here.git('add', '.');
  here.git('commit', '-m', 'Start');
  here.git('clone', '.', clone.root);
  here.git('worktree', 'add', worktree.root);
  const moved = pack.release('v1', 'moved\n');

  expect(await made(worktree)).toContain('one\n');
  expect(await update(clone)).toMatchObject({ changes: [], notices: [expect.stringMatching(/has moved/)] });
  expect(await made(clone)).toContain('one\n');
  await update(clone, { force: true });
  expect(clone.read('.docketry/packs.yaml')).toContain(moved);
  expect(await made(clone)).toContain('moved\n');
  await clone.undo();
  expect(await made(clone)).toContain('one\n');

  rmSync(pack.path('.git'), { recursive: true });
  expect((await update(here)).notices).toEqual([expect.stringMatching(/^The pack stays at/)]);
});

test('a mistake is named, and pins nothing', async () => {
  const pack = upstream();
  pack.git('branch', 'work');
  pack.write({ 'kind.yaml': 'description: Alone\n' });
  pack.git('mv', 'templates', 'elsewhere');
  pack.release('v0', '');
  pack.git('rm', '-r', 'templates');
  pack.git('commit', '-m', 'One kind');
  pack.git('tag', 'single');
  for (const [files, message] of [
    [pack.settings('work'), /has no tag 'work'/],
    [pack.settings(''), /docketry.yaml:1: .* needs a tag/],
    [pack.settings('single'), /is one kind/],
    [{ 'docketry.yaml': `packs: ["${pathToFileURL(pack.root)}/none#v1"]` }, /git exited with 128:\n.*none/],
  ]) {
    const here = folder(files);
    await expect(async () => update(here)).rejects.toThrow(message);
    expect(here.has('.docketry/packs.yaml')).toBe(false);
  }
});
