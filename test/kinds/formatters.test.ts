// A repository that checks its formatting must not fail because of a new record.
import { check, format } from 'prettier';
import { expect, test } from 'vitest';
import { initWorkspace, listKinds } from '../../src/index.ts';
import { folder } from '../support/folder.ts';

/** Their own tools fix these layouts, such as a heading right below the front matter. */
const FIXED_BY_FORMAT =
  /^backlog\/tasks\/|10k-projects|00k-next-actions|agent-todos|^kanban\.md|^TODOS\.md|\.txt$|\.gitkeep$/;

test('new files of every kind and type pass prettier, wherever the format allows it', async () => {
  const here = folder();
  const answers = {
    category: 'garden',
    context: 'home',
    owner: 'Ann',
    note: 'n',
    source: 'x',
    prefix: 'ABC',
  };
  for (const { name, fields } of listKinds(here.open()).kinds.filter(({ generator }) => !generator)) {
    const chooser = fields.find((field) => ['type', 'style', 'layer'].includes(field.name) && field.choices);
    for (const choice of chooser?.choices ?? [undefined]) {
      const given = fields
        .filter(
          (field) =>
            field.name !== 'title' &&
            !field.automatic &&
            (field.required || (field.name in answers && name !== 'log')),
        )
        .map((field) => [field.name, field.choices?.[0] ?? answers[field.name] ?? 'Text']);
      await here.create(name, `A ${choice ?? name}`, {
        ...Object.fromEntries(given),
        ...(chooser && { [chooser.name]: choice }),
      });
    }
  }
  await initWorkspace(here.open(), { agents: true });
  const paths = here.files().filter((path) => !FIXED_BY_FORMAT.test(path));
  const passed = await Promise.all(paths.map((filepath) => check(here.read(filepath), { filepath })));
  expect(paths.filter((_path, index) => !passed[index])).toEqual([]);
  expect(paths.length).toBeGreaterThan(50);
});

test('a card keeps its paths through prettier, and reads the same', async () => {
  const here = folder();
  const { fields } = await here.create('task', 'T', {
    files: ['src/__init__.py', 'the docs'],
    subtasks: ['a'],
    tags: ['x'],
  });
  here.write({ 'kanban.md': await format(here.read('kanban.md'), { parser: 'markdown' }) });
  expect(here.show('task:1').fields).toEqual({ ...fields, files: ['src/__init__.py', 'the docs'] });
});
