import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';

const ADR = 'docs/adr/0001-a.md';
const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic\n`;
const clean = { 'docs/adr/0002-b.md': '# B\n' };

test.each([
  [
    'kanban.md',
    `## To Do\n\n${conflict('### TASK-001 | A', '### TASK-001 | B')}`,
    3,
    (here) => here.create('task', 'C'),
  ],
  [
    ADR,
    `# A\n\n## Status\n\n${conflict('Accepted', 'Rejected')}`,
    5,
    (here) => here.move('adr:1', 'deprecated'),
  ],
  [
    ADR,
    `---\n${conflict('status: accepted', 'status: rejected')}---\n# A\n`,
    2,
    (here) => here.rename('adr:1', 'C'),
  ],
  [ADR, `+++\n${conflict('a = 1', 'a = 2')}+++\n# A\n`, 2, (here) => here.rename('adr:1', 'C')],
  [ADR, `# A\n\n${conflict('```\nx', '```\ny')}\`\`\`\n`, 3, (here) => here.edit('adr:1', { note: 'n' })],
  [ADR, '# A\n\nx\n>>>>>>> topic\n', 4, (here) => here.edit('adr:1', { note: 'n' })],
  [
    'TODOS.md',
    `- [ ] a\n${conflict('- [ ] b', '- [ ] c')}`,
    2,
    (here) => here.move('checklist:a', 'completed'),
  ],
])('a conflict in %s is an error and a warning, and stops a write: %j', async (path, text, line, write) => {
  const here = folder({ [path]: text });
  expect(here.check()).toMatchObject([{ path, line, rule: 'merge-conflict', severity: 'error' }]);
  expect(here.warnings()).toMatchObject([{ path, line, message: expect.stringContaining('merge conflict') }]);
  await expect(write(here)).rejects.toMatchObject({ code: 'merge-conflict' });
  await here.fix();
  expect(here.snapshot()).toEqual({ [path]: text });
});

test.each([
  ['docs/adr/README.md', `| Title |\n|-|\n${conflict('| A |', '| B |')}`, (here) => here.create('adr', 'C')],
  [
    '.docketry/links.yaml',
    `version: 1\nlinks:\n${conflict('  - a', '  - b')}`,
    (here) => here.link('adr:2', 'related', 'adr:1'),
  ],
])('so is one in %s', async (path, text, write) => {
  const here = folder({ ...clean, [ADR]: '# A\n', [path]: text });
  expect(here.check()).toMatchObject([{ path, line: 3, rule: 'merge-conflict', severity: 'error' }]);
  await expect(write(here)).rejects.toMatchObject({ code: 'merge-conflict' });
});

test('markers in a code fence, and a heading underlined with =, are no conflict', async () => {
  const here = folder({ [ADR]: `A\n=======\n\nStatus: Proposed\n\n~~~\n${conflict('a', 'b')}~~~\n` });
  expect([here.check(), (await here.move('adr:1', 'accepted')).state]).toEqual([[], 'accepted']);
});

test('a file in conflict is still listed, and does not stop a write to another', async () => {
  const here = folder({ ...clean, [ADR]: `# A\n\n[b](0002-b.md)\n\n${conflict('x', 'y')}` });
  expect(here.titles('adr')).toEqual(['A', 'B']);
  expect((await here.rename('adr:2', 'C')).path).toBe('docs/adr/0002-c.md');
  expect(here.read(ADR)).toContain('0002-b.md');
});
