// A change to one of a generator's ten files, merged into 100 runs, against copier's update of one.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { docketry, folder, prose } from './fixtures.js';
import { race, report, time } from './measure.js';

const PARTS = Array.from({ length: 10 }, (_, index) => index);
const TEMPLATES = '.docketry/templates/module';

/** 40 lines, of which the first of part 0 changes in each version. */
const source = (part, version) =>
  `// Version ${part ? 0 : version}\n${Array.from({ length: 39 }, (_, line) => `export const {{name}}${line} = '${prose(part + line, 4)}';\n`).join('')}`;

const templates = (pathOf, version) =>
  Object.fromEntries(PARTS.map((part) => [pathOf(part), source(part, version)]));

function editByHand(file) {
  writeFileSync(file, `${readFileSync(file, 'utf8')}// Ours\n`);
}

function git(cwd, ...args) {
  execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], { cwd });
}

function commit(cwd) {
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '-qm', 'Change');
}

function withDocketry() {
  const publish = (version) =>
    folder(
      'tracked',
      templates((part) => `${TEMPLATES}/files/part${part}.ts.hbs`, version),
    );
  const root = publish(0);
  writeFileSync(
    join(root, TEMPLATES, 'kind.yaml'),
    'description: A module\ntrack: true\nfields: { name: { type: text, required: true } }\nfiles: [{ path: "src/{{name}}", template: files }]\n',
  );
  for (let run = 0; run < 100; run++) {
    time(docketry(root, 'new', 'module', `module${run}x`));
    editByHand(join(root, `src/module${run}x/part0.ts`));
  }
  const sizeOf = (path) =>
    readdirSync(join(root, path), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .reduce((sum, entry) => sum + readFileSync(join(entry.parentPath, entry.name)).length, 0);
  console.log(
    `100 runs wrote ${sizeOf('src') >> 10} KiB, and remember ${sizeOf('.docketry/tracked') >> 10} KiB`,
  );
  return (round) => {
    publish(round + 1);
    return docketry(root, 'regenerate');
  };
}

function withCopier() {
  const venv = folder('copier');
  execFileSync('python3', ['-m', 'venv', venv]);
  execFileSync(join(venv, 'bin/pip'), ['install', '--quiet', 'copier==9.19.1']);
  const command = join(venv, 'bin/copier');
  const template = folder('copier-template', {
    'copier.yml': 'name: { type: str }\n',
    '{{_copier_conf.answers_file}}.jinja': '{{ _copier_answers|to_nice_yaml }}',
  });
  const project = folder('copier-project');
  const publish = (version) => {
    folder(
      'copier-template',
      templates((part) => `part${part}.ts.jinja`, version),
    );
    commit(template);
    git(template, 'tag', `v1.${version}`);
  };
  for (const root of [template, project]) git(root, 'init', '-q');
  publish(0);
  time({ command, args: ['copy', '--quiet', '--data', 'name=module', template, project] });
  editByHand(join(project, 'part0.ts'));
  return (round) => {
    commit(project);
    publish(round + 1);
    return { command, args: ['update', '--quiet', '--defaults'], cwd: project };
  };
}

export default function regenerate() {
  const times = race({ 'regenerate of 100 runs': withDocketry(), "copier's update of one": withCopier() }, 7);
  report(times, 'regenerate of 100 runs', "copier's update of one");
}
