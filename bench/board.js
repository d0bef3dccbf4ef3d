import { docketry, folder, prose } from './fixtures.js';
import { race, report } from './measure.js';

const card = (index) =>
  `### TASK-${String(index + 1).padStart(3, '0')} | Task ${index} ${prose(index, 2)}\n` +
  `**Priority**: Medium | **Category**: Garden\n**Created**: 2026-01-05\n**Tags**: #paint\n\n${prose(index, 12)}\n\n`;

export default function board() {
  const columns = ['📝 To Do', '🚀 In Progress', '👀 In Review', '✅ Done'].map(
    (title, column) =>
      `## ${title}\n\n${Array.from({ length: 2500 }, (_, index) => card(column * 2500 + index)).join('')}`,
  );
  const root = folder('board', {
    'kanban.md': `# Kanban Board\n\n<!-- Config: Last Task ID: 10000 -->\n\n${columns.join('')}`,
  });
  const sides = {
    'list a board of 10,000': () => docketry(root, 'list', 'task'),
    'the same with --all --json': () => docketry(root, 'list', 'task', '--all', '--json'),
    'new on a board of 10,000': (round) => docketry(root, 'new', 'task', `Fresh ${round}`),
  };
  const times = race({ ...sides, 'empty Node': () => ({ args: ['-e', ''], cwd: root }) }, 21);
  for (const name of Object.keys(sides)) report(times, name, 'empty Node', 5);
}
