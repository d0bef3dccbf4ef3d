import { cpSync, renameSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { createRecord, listHistory, redo, undo, updateRecords } from '../../src/index.ts';
import { folder, STANDARD } from '../support/folder.ts';

const project = (here, actor, title) =>
  createRecord(here.open(), 'project', { title, ...STANDARD }, { actor });
const note = (here, ref, text, options = {}) => updateRecords(here.open(), ref, { note: text }, options);

test("the actor is the one named, else the variable, else the front end's, else git's user", async () => {
  const here = folder();
  here.git('init', '-q');
  here.git('config', 'user.name', 'Gita #1');
  vi.stubEnv('GIT_AUTHOR_NAME', undefined);
  await here.project('P');
  await note(here, 'p', 'first', { defaultActor: 'client' });
  vi.stubEnv('DOCKETRY_ACTOR', 'eve');
  await note(here, 'p', 'second', { defaultActor: 'client' });
  await note(here, 'p', 'third', { actor: 'ana' });
  expect(listHistory(here.open()).map(({ actor }) => actor)).toEqual(['ana', 'eve', 'client', 'Gita #1']);
  expect(here.show('p').body.match(/(\(\w+\) )?(first|second|third)/g)).toEqual([
    'first',
    '(eve) second',
    '(ana) third',
  ]);
  await expect(note(here, 'p', 'x', { actor: 'a\n# b' })).rejects.toMatchObject({ code: 'invalid-value' });
});

test("git's user is found through an included settings file", async () => {
  const here = folder({ 'me.config': '[user]\n\tname = Ines\n' });
  here.git('init', '-q');
  here.git('config', 'include.path', '../me.config');
  vi.stubEnv('GIT_AUTHOR_NAME', undefined);
  await here.project('P');
  expect(listHistory(here.open())[0].actor).toBe('Ines');
});

test('undo takes back the last write, your own last write, or a given step', async () => {
  const here = folder();
  for (const [actor, title] of [
    ['ana', 'A'],
    ['bo', 'B'],
    ['cy', 'C'],
    ['bo', 'D'],
  ])
    await project(here, actor, title);
  expect(await undo(here.open(), { actor: 'ana', mine: true })).toMatchObject({ step: 1, actor: 'ana' });
  await expect(undo(here.open(), { actor: 'ana', mine: true })).rejects.toThrow('Nothing by ana to undo');
  await undo(here.open(), { step: 3 });
  expect(here.titles()).toEqual(['B', 'D']);
  await expect(undo(here.open(), { step: 3 })).rejects.toThrow('undone already');
  await expect(undo(here.open(), { step: 5 })).rejects.toThrow('is itself an undo');
  await expect(undo(here.open(), { step: 99 })).rejects.toMatchObject({ code: 'not-found' });
  expect(await undo(here.open(), { actor: 'ana' })).toMatchObject({ step: 4, actor: 'bo' });
});

test('undo and redo go back and forth through the same bytes', async () => {
  const here = folder();
  const states = [here.snapshot()];
  for (const write of [() => here.project('P'), () => note(here, 'p', 'n'), () => here.rename('p', 'Q')]) {
    await write();
    states.push(here.snapshot());
  }
  let at = 3;
  for (const move of [-1, -1, 1, -1, -1, 1, 1, 1, -1, 1]) {
    await (move < 0 ? undo : redo)(here.open());
    at += move;
    expect(here.snapshot()).toEqual(states[at]);
  }
  await expect(redo(here.open())).rejects.toThrow('Nothing to redo');
});

test('later work in the way refuses an undo or a redo, and is named', async () => {
  const here = folder();
  const { record } = await project(here, 'ana', 'P');
  await updateRecords(here.open(), 'p', { fields: { due: '2031-01-01' } }, { actor: 'ana' });
  await updateRecords(here.open(), 'p', { fields: { due: '2031-02-02' } }, { actor: 'bo' });
  for (const options of [{ mine: true }, { step: 2 }])
    await expect(undo(here.open(), { actor: 'ana', ...options })).rejects.toThrow(
      new RegExp(`^${record.path} .* step 3, by bo`),
    );
  await expect(undo(here.open(), { step: 1 })).rejects.toThrow('In the way is step 2');
  await here.undo();
  here.write({ [record.path]: here.read(record.path).replace('2031-01-01', '2031-03-03') });
  const before = here.snapshot();
  await expect(redo(here.open())).rejects.toThrow(record.path);
  expect(here.snapshot()).toEqual(before);
});

test('a redo does not bring back a number that has been given again', async () => {
  const here = folder({
    '.docketry/templates/memo/kind.yaml':
      'description: A memo\npath: "memos/{{number}}-{{slug}}.md"\nnumber: { digits: 2 }\ntemplate: memo.md.hbs\nfields:\n  title: { type: text, required: true }\n',
    '.docketry/templates/memo/memo.md.hbs': '# {{title}}\n',
  });
  await here.create('memo', 'Old');
  await here.undo();
  await here.create('memo', 'New');
  await expect(redo(here.open())).rejects.toThrow('memos/01-new.md has its number now');
});

test("a step from before there were actors is nobody's, and can be undone and redone", async () => {
  const here = folder();
  cpSync(new URL('../fixtures/format-1', import.meta.url), here.root, { recursive: true });
  renameSync(here.path('.docketry/kept-state'), here.path('.docketry/state'));
  const before = here.snapshot();
  await expect(undo(here.open(), { actor: 'ana', mine: true })).rejects.toMatchObject({ code: 'not-found' });
  expect(await undo(here.open(), { step: 10 })).toMatchObject({ step: 10, actor: null });
  await redo(here.open());
  expect(here.snapshot()).toEqual(before);
});
