import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const KIND = `description: A job
dir: jobs
path: '{{slug}}.md'
template: job.md.hbs
fields:
  title: { type: text, required: true }
  parent: { type: ref, kind: job }
effects:
  - { on: [create, update, remove], each: this.parent, listUnder: Parts }
`;

test('a listUnder list is kept as an index is: in its own manner, and around what was written by hand', async () => {
  const here = folder({
    '.docketry/templates/job/kind.yaml': KIND,
    '.docketry/templates/job/job.md.hbs': '---\nparent: {{json parent}}\n---\n\n# {{title}}\n',
  });
  for (const title of ['Shed', 'Barn']) await here.create('job', title);
  await here.create('job', 'Roof', { parent: 'shed' });
  const parts = (name) => here.read(`jobs/${name}.md`).split('## Parts\n')[1].trim();
  expect(parts('shed')).toBe('- [Roof](roof.md)');
  here.write({
    'jobs/shed.md': `${here.read('jobs/shed.md').replace('- [Roof](', '* [The top](./')}\nMine.\n`,
  });
  await here.create('job', 'Door', { parent: 'shed' });
  expect(parts('shed')).toBe('* [The top](./roof.md)\n* [Door](./door.md)\n\nMine.');
  await here.edit('job:door', { fields: { parent: 'barn' } });
  expect([parts('shed'), parts('barn')]).toEqual(['* [The top](./roof.md)\n\nMine.', '- [Door](door.md)']);
});
