import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('..', import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'docketry-bench-'));

export function folder(name, files = {}) {
  const root = join(scratch, name);
  mkdirSync(root, { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

/** Peers are installed here and not in the project, so that they stay out of the lockfile. */
export function install(spec) {
  const root = folder('peers', { 'package.json': '{}' });
  execSync(`npm install --silent --no-save --ignore-scripts ${spec}`, { cwd: root, stdio: 'inherit' });
  return join(root, 'node_modules');
}

export const docketry = (root, ...args) => ({
  args: [join(checkout, 'dist/cli.cjs'), ...args, '--root', root],
  cwd: root,
});

export const newProject = (root, title) =>
  docketry(root, 'new', 'project', title, '--area', 'career', '--type', 'standard', '--folder', 'active');

const WORDS = 'garden budget travel kitchen review launch repair course family market letter window'.split(
  ' ',
);
const AREAS = ['Health', 'Learning', 'Career', 'Mission', 'Finance'];

export const prose = (seed, words) =>
  Array.from({ length: words }, (_, at) => WORDS[(seed * 7 + at * at + (at >> 1)) % WORDS.length]).join(' ');

const projectTitle = (index) => `Project ${index} ${prose(index, 2)}`;
export const projectSlug = (index) => projectTitle(index).toLowerCase().replaceAll(' ', '-');

/** Projects of about 1 KB, one in fifty with a next action. One in a hundred mentions "lighthouse". */
export function projects(name, count, extraFields = () => '') {
  const files = {};
  const actions = [];
  for (let index = 0; index < count; index++) {
    const area = AREAS[index % AREAS.length];
    const [title, slug] = [projectTitle(index), projectSlug(index)];
    const state = index % 4 ? 'active' : 'completed';
    files[`docs/execution_system/10k-projects/${state}/${area.toLowerCase()}/${slug}.md`] =
      `---\narea: ${area}\ntitle: ${title}\ntype: standard\ncreated: 2026-01-05\nstarted: 2026-01-05\n` +
      `last_reviewed: 2026-02-${String((index % 28) + 1).padStart(2, '0')}\n${extraFields(index)}---\n# ${title}\n\n` +
      `## 1. PURPOSE - Why This Matters\n\n${prose(index, 40)}\n\n` +
      `## 2. VISION/OUTCOME - What Success Looks Like\n\n${prose(index + 1, 40)}${index % 100 ? '' : ' lighthouse'}\n\n` +
      `## Ideas Parking Lot\n\n${prose(index + 2, 25)}\n`;
    if (index % 50 === 1) actions.push(`- [ ] 2026-01-05 Step ${index} @phone +${slug}\n`);
  }
  files['docs/execution_system/00k-next-actions/contexts/@phone.md'] =
    `---\ntitle: Phone\nlast_reviewed: 2026-02-01\n---\n${actions.join('')}`;
  return folder(name, files);
}

export function readEveryFile(root) {
  const script = `const fs = require('node:fs');
(function walk(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) walk(folder + '/' + entry.name);
    else fs.readFileSync(folder + '/' + entry.name, 'utf8');
  }
})('docs');`;
  return { args: [join(folder('scripts', { 'read.cjs': script }), 'read.cjs')], cwd: root };
}
