import { join } from 'node:path';
import { checkout, docketry, folder, install, newProject } from './fixtures.js';
import { race, report } from './measure.js';

const TEN = Array.from({ length: 10 }, (_, index) => `part${index}`);
const eachOfTen = (entry) => Object.fromEntries(TEN.map(entry));

function tenFiles(hygen) {
  const source = (name, part) => `export const ${name} = () => '${part} of ${name}';\n`;
  const root = folder('ten-files', {
    ...eachOfTen((part) => [
      `_templates/module/new/${part}.ejs.t`,
      `---\nto: by-hygen/<%= name %>/${part}.ts\n---\n${source('<%= h.changeCase.pascal(name) %>', part)}`,
    ]),
    ...eachOfTen((part) => [`.docketry/templates/module/${part}.hbs`, source('{{pascalCase name}}', part)]),
    '.docketry/templates/module/kind.yaml': `description: A module
fields: { name: { type: text, required: true } }
files:
${TEN.map((part) => `  - { path: "by-docketry/{{name}}/${part}.ts", template: ${part}.hbs }\n`).join('')}`,
  });
  const times = race(
    {
      'a generator of ten files': (round) => docketry(root, 'new', 'module', `m${round}`),
      hygen: (round) => ({ args: [hygen, 'module', 'new', '--name', `m${round}`], cwd: root }),
    },
    21,
  );
  report(times, 'a generator of ten files', 'hygen', 0.5);
}

export default function create() {
  const hygen = join(install('hygen@6.2.11'), 'hygen/dist/bin.js');
  const hygenRoot = folder('hygen', {
    '_templates/project/new/file.ejs.t': '---\nto: out/<%= name %>.md\n---\n# <%= name %>\n',
    'write.cjs': "require('node:fs').writeFileSync(process.argv[2], '# Title\\n');",
    'plopfile.mjs':
      "export default (plop) => plop.setGenerator('project', { prompts: [{ type: 'input', name: 'name' }], actions: [{ type: 'add', path: 'plop/{{name}}.md', template: '# {{name}}' }] });",
  });
  const [byCommand, byPlop] = [folder('by-command'), folder('by-plop')];
  const plop = join(checkout, 'node_modules/plop/bin/plop.js');

  const times = race(
    {
      'new project': (round) => newProject(byCommand, `Project ${round}`),
      hygen: (round) => ({ args: [hygen, 'project', 'new', '--name', `p${round}`], cwd: hygenRoot }),
      'Node writing a file': (round) => ({ args: ['write.cjs', `${round}.md`], cwd: hygenRoot }),
      'plop project': (round) => ({
        args: [plop, 'project', `Project ${round}`, 'Career', 'standard', 'active', '--dest', byPlop],
        cwd: checkout,
      }),
      'one-line plopfile': (round) => ({ args: [plop, 'project', `p${round}`], cwd: hygenRoot }),
    },
    21,
  );
  report(times, 'new project', 'hygen', 0.9);
  report(times, 'new project', 'Node writing a file');
  report(times, 'plop project', 'one-line plopfile', 1.4);
  tenFiles(hygen);
}
