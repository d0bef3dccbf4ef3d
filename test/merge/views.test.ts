import { expect, test } from 'vitest';
import { repository } from './branches.ts';

const view = (query) => `<!-- docketry:list ${query} -->\n<!-- docketry:end-list -->\n`;

test.each([
  ['the driver', true],
  ['git', false],
])('views and an index that both sides changed are merged by %s, and rebuilt', async (_by, hasDriver) => {
  const here = repository({
    'README.md': `# Gate\n\nOak.\n\n${view('adr')}\n${view('task --format markdown')}\nThe end.\n`,
  });
  await here.create('adr', 'Use oak');
  await here.create('task', 'Paint');
  if (hasDriver) await here.install();
  await here.fix();
  const side = (word, old, edit) => async () => {
    await here.create('adr', `Use ${word}`);
    await here.create('task', `Buy ${word}`);
    await edit();
    here.write({ 'README.md': here.read('README.md').replace(old, `${old} And ${word}.`) });
    await here.fix();
  };
  await here.diverge(
    side('nails', 'Oak.', () => here.move('task:1', 'done')),
    side('glue', 'The end.', () => here.rename('task:1', 'Paint it')),
  );
  expect(here.join().isClean).toBe(hasDriver);
  if (hasDriver) expect(here.read('README.md')).toMatch(/Use nails.*Use glue.*Buy nails.*Buy glue/s);

  const { findings, notices } = await here.fix();
  expect([findings, notices.filter((notice) => !notice.includes('Both sides used'))]).toEqual([[], []]);
  expect(here.read('README.md')).toMatch(
    /Oak. And nails.*0002-use-nails.*0003-use-glue.*TASK-002[^\n]*Buy nails.*TASK-003[^\n]*Buy glue.*The end. And glue/s,
  );
  expect(here.read('docs/adr/README.md')).toMatch(/\| 0002 \| \[Use nails.*\n\| 0003 \| \[Use glue.*\n$/);
});

test('the text around a view is merged as git would, and its conflict stays', async () => {
  const page = (line) => () => here.write({ 'README.md': `- Oak\n${line}\n${view('task')}` });
  const here = repository();
  page('')();
  await here.install();
  await here.diverge(page('- Nails\n'), page('- Glue\n'));
  here.join();
  await here.fix();
  expect(here.read('README.md')).toMatch(
    /^- Oak\n<{7} .*\n- Nails\n={7}\n- Glue\n>{7} .*\n\n<!-- docketry:list task -->\n<!--/,
  );
});
