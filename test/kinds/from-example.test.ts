import { chmodSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generate } from '../../src/index.ts';
import { compile } from '../../src/templates/compile.ts';
import { Templater } from '../../src/templates/from-text.ts';
import { folder, THOROUGH } from '../support/folder.ts';

const learn = (here, example, replace, options = {}) =>
  generate(here.open(), 'kind', { name: 'part', example, replace }, options);
const run = (here, answers) => generate(here.open(), 'part', answers);
const outsideKinds = (here) =>
  Object.fromEntries(Object.entries(here.snapshot()).filter(([path]) => !path.startsWith('.docketry/')));

test('a folder becomes a generator, in every letter case and in the plural', async () => {
  const here = folder({
    'src/user-story/UserStory.tsx':
      'import {UserStory} from "./user-story";\nuseUserStory(userStories, USER_STORY, user_story); // A user story\n<p style={{ top: 0 }} />\n',
  });
  await learn(here, 'src/user-story', 'UserStory');
  await run(here, { name: 'price tag' });
  expect(here.read('src/price-tag/PriceTag.tsx')).toBe(
    'import {PriceTag} from "./price-tag";\nusePriceTag(priceTags, PRICE_TAG, price_tag); // A price tag\n<p style={{ top: 0 }} />\n',
  );
});

test.each([
  [
    'ui/card.ts',
    "import card from './card'; discard(cardList, 'card-body', card_id, Cardinal);",
    'ui/price-tag.ts',
    "import priceTag from './price-tag'; discard(priceTagList, 'price-tag-body', price_tag_id, Cardinal);",
  ],
  ['app/card.py', 'card = Card()', 'app/price_tag.py', 'price_tag = PriceTag()'],
  ['card.css', '.card, .card__top {}', 'price-tag.css', '.price-tag, .price-tag__top {}'],
])('a word of one part is joined as its place in %s asks', async (path, text, made, expected) => {
  const here = folder({ [path]: text });
  await learn(here, path, 'card');
  await run(here, { name: 'price tag' });
  expect(here.read(made)).toBe(expected);
});

test('a second word is a second question, and the example is found from the current folder', async () => {
  const here = folder({ 'src/shop/cart.ts': 'ShopCart' });
  await learn(here, 'cart.ts', ['cart', 'shop'], { cwd: 'src/shop' });
  await run(here, { name: 'till', shopName: 'cafe' });
  expect(here.read('src/cafe/till.ts')).toBe('CafeTill');
});

test('pictures and modes are kept, and what is left out is named', async () => {
  const picture = Buffer.from([0x89, 0, 0xff, 0x7b, 0x7b]);
  const here = folder({
    'card/card.png': picture,
    'card/run.sh': 'echo card',
    'card/key': 'mine',
    'card/.gitignore': '.env\n',
    'card/.env': 'SECRET=1',
  });
  here.git('init', '-q');
  chmodSync(here.path('card/run.sh'), 0o755);
  chmodSync(here.path('card/key'), 0o600);
  symlinkSync('.env', here.path('card/link'));
  mkdirSync(here.path('card/empty'));
  const { news } = await learn(here, 'card', 'card');
  expect(news.join('\n')).toMatch(/ignored by git: card\/\.env.*card\/empty.*card\/link/s);
  await run(here, { name: 'tile' });
  expect(here.files().filter((path) => path.startsWith('tile/'))).toEqual(
    ['.gitignore', 'key', 'run.sh', 'tile.png'].map((name) => `tile/${name}`),
  );
  expect(here.bytes('tile/tile.png')).toEqual(picture);
  expect(['run.sh', 'key'].map((name) => statSync(here.path(`tile/${name}`)).mode & 0o777)).toEqual([
    0o755, 0o600,
  ]);
});

test.each([
  ['nowhere', 'card', 'does not exist'],
  ['..', 'card', 'outside the workspace'],
  ['card.env', 'card', 'git ignores card.env'],
  ['card.ts', 'tile', "'tile' is not a word of card.ts"],
  ['card.ts', '--', 'needs a letter or a digit'],
  ['card.ts', undefined, 'Missing required parameter: replace'],
  [undefined, 'card', 'applies only when example'],
])('the example %s with the word %s is refused', async (example, word, message) => {
  const here = folder({ 'card.ts': 'card', 'card.env': 'card', '.gitignore': '*.env' });
  here.git('init', '-q');
  const before = here.snapshot();
  await expect(learn(here, example, word)).rejects.toThrow(message);
  expect(here.snapshot()).toEqual(before);
});

test('a blank generator runs as it is', async () => {
  const here = folder();
  await generate(here.open(), 'kind', { name: 'part', generator: true, fields: ['size:small/large'] });
  await run(here, { name: 'price tag', size: 'small' });
  expect(here.read('src/price-tag.ts')).toBe('export function priceTag() {}\n');
});

const WORDS = ['card', 'UserStory', 'XMLParser', 'café au lait', 'v2-api', 'a'];
const SPELLINGS =
  'card Card CARD cards UserStory user-story USER_STORIES XMLParser xmlParser caféAuLait v2-api a A';
const pieces = (...more) =>
  fc
    .array(fc.constantFrom(...SPELLINGS.split(' '), ...'{ {{ } }} ~ ! # - _ x'.split(' '), ...more), {
      maxLength: 12,
    })
    .map((parts) => parts.join(''));
const text = pieces(
  '\\',
  '\\\\',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '\ufeff',
  '"',
  '/',
  '{{name}}',
  '{{!',
  '{{else}}',
  '$&',
);
const word = fc.constantFrom(...WORDS);

test('any text comes back from its template', () => {
  const owner = { name: 'part', isGenerator: true, fields: [{ name: 'name' }], source: () => undefined };
  const templaters = new Map(WORDS.map((name) => [name, new Templater({ name })]));
  fc.assert(
    fc.property(word, text, (name, source) => {
      const template = templaters.get(name).convert(source, 'camelCase');
      expect(compile(owner, template).render({ name })).toBe(source);
    }),
    { seed: 22, numRuns: THOROUGH ? 20_000 : 400 },
  );
});

test('with the same word, a generator gives back its example byte for byte', async () => {
  const name = pieces('.hbs', '.ts').map((part) => `${part}f`);
  const path = fc
    .tuple(fc.option(pieces()), name, fc.constantFrom('', '.hbs'))
    .map(([inner, file, end]) => `${inner ? `${inner}d/` : ''}${file}${end}`);
  const files = fc.dictionary(path, fc.oneof(text, text, fc.uint8Array()), { maxKeys: 4 });
  await fc.assert(
    fc.asyncProperty(word, pieces(), files, async (answer, top, contents) => {
      const example = `src/${top}e`;
      const inside = Object.entries({ ...contents, word: answer }).map(([file, content]) => [
        `${example}/${file}`,
        content,
      ]);
      const here = folder(Object.fromEntries(inside));
      const before = outsideKinds(here);
      await learn(here, example, answer);
      rmSync(here.path('src'), { recursive: true });
      await run(here, { name: answer });
      expect(outsideKinds(here)).toEqual(before);
    }),
    { seed: 22, numRuns: THOROUGH ? 300 : 15 },
  );
});

test('a word that is given in the plural is found in the singular too', async () => {
  const here = folder({ 'users.ts': 'const users: User[]' });
  await learn(here, 'users.ts', 'users');
  await run(here, { name: 'categories' });
  expect(here.read('categories.ts')).toBe('const categories: Category[]');
});
