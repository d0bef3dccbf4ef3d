import { expect, test } from 'vitest';
import { folder } from '../support/folder.ts';
import { CHECKOUT, CLI, cli, DOWN, ENTER, PLOP, plop, terminal } from '../support/processes.ts';

const workspace = () =>
  folder({
    'docketry.yaml': 'version: 1\n',
    'src/cafe/a': '',
    'src/shop/a': '',
    '.docketry/templates/part/kind.yaml': `description: Part
fields:
  name: { type: text, required: true, prompt: What is it called?, pattern: "^[A-Z]", message: Start with a capital }
  feature: { type: choice, required: true, choices: { folders: src/* }, prompt: "Where does {{name}} go?" }
  state: { type: boolean, prompt: Does it keep state? }
  store: { type: text, required: true, when: state=true }
  from: { type: text, default: "{{kebabCase name}}" }
  version: { type: text, ask: false }
files: [{ path: out, template: out.hbs }]
`,
    '.docketry/templates/part/out.hbs': '{{name}}|{{feature}}|{{state}}|{{store}}|{{from}}|{{version}}',
  });

test.each([
  ['the command', (here) => terminal([CLI, 'new', 'part'], { cwd: here.root })],
  ['plop', (here) => terminal([PLOP, '--dest', here.root, 'part'], { cwd: CHECKOUT })],
])("%s asks in the kind's own words", async (_name, start) => {
  const here = workspace();
  const session = start(here);
  await session.answer('What is it called?', `x${ENTER}`);
  await session.answer('Start with a capital', `\x7fPriceTag${ENTER}`);
  await session.answer('Where does PriceTag go?', DOWN + ENTER);
  await session.answer('Does it keep state? (y/N)', ENTER);
  await session.answer('From: (price-tag)', ENTER);
  expect((await session.exit).status).toBe(0);
  expect(here.read('out')).toBe('PriceTag|shop|false||price-tag|');
});

test('version and from are flags of a generator that has such fields, and a choice may be an index', async () => {
  const [first, second] = [workspace(), workspace()];
  await Promise.all([
    cli(first, 'new part Tag --feature 1 --state --store s --from a --version 1.2 --dest app'.split(' ')),
    plop(second, 'part Tag 1 y s -- --from a --version 1.2'.split(' ')),
  ]);
  expect([first.read('app/out'), second.read('out')]).toEqual(Array(2).fill('Tag|shop|true|s|a|1.2'));
});

test("a generator's rows can come from a spreadsheet", async () => {
  const here = folder({
    '.docketry/templates/page/kind.yaml':
      'description: Page\nfields: { name: { type: text }, area: { type: text } }\nfiles: [{ path: "{{area}}/{{name}}" }]\n',
  });
  const { stdout } = await cli(here, ['new', 'page', '--from', '-'], { input: 'Name,Area\na,x\nb,y\n' });
  expect(stdout).toBe('Created the files of 2 generator runs\n  create x/a\n  create y/b\n');
});
