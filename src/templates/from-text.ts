// Turns plain text into a template: each spelling of a word becomes the helper that spells an answer so.

import { groupBy } from '../util/value.ts';
import { literal } from '../util/words.ts';
import { compile } from './compile.ts';

/** Each is a chain of helpers, the outermost first. Where two spell a word alike, the earlier is taken. */
const CASES = [
  'pascalCase',
  'camelCase',
  'kebabCase',
  'snakeCase',
  'constantCase',
  'dotCase',
  'pathCase',
  'sentenceCase',
  'lowerCase sentenceCase',
  'titleCase sentenceCase',
  'upperCase sentenceCase',
  'upperCase kebabCase',
  'lowerCase pascalCase',
  'upperCase pascalCase',
  'upperFirst kebabCase',
  'upperFirst snakeCase',
  '',
];

interface Spelling {
  text: string;
  field: string;
  helpers: string;
  expression: string;
}

/** Where a word of one part, such as `button`, gives no sign of how one of several parts is joined. */
export type Joining = 'camelCase' | 'kebabCase' | 'snakeCase';

export class Templater {
  /** The fields whose words have been found. */
  readonly found = new Set<string>();
  private readonly spellings: Map<string, Spelling[]>;
  private readonly search: RegExp;

  /** `words` gives the word that each field takes the place of. */
  constructor(words: Record<string, string>) {
    const fields = Object.keys(words);
    const owner = {
      name: 'example',
      isGenerator: true,
      fields: fields.map((name) => ({ name })),
      source: () => undefined,
    };
    const spell = (field: string, helpers: string, inner: string[]): Spelling => {
      const chain = [...helpers.split(' ').filter(Boolean), ...inner];
      const expression = chain.reduceRight(
        (value, helper) => `${helper} ${/ /.test(value) ? `(${value})` : value}`,
        field,
      );
      return { field, helpers, expression, text: compile(owner, `{{${expression}}}`).render(words) };
    };
    const all = [[], ['plural'], ['singular']].flatMap((inner) =>
      fields.flatMap((field) => CASES.map((helpers) => spell(field, helpers, inner))),
    );
    this.spellings = groupBy(
      all.filter(({ text }) => text),
      ({ text }) => text,
    );
    const texts = [...this.spellings.keys()].sort((a, b) => b.length - a.length);
    this.search = new RegExp(texts.map(asWholeWord).join('|'), 'gu');
  }

  /** A template that gives `text` again when each field is its word. A path cannot have the backslash that escapes braces. */
  convert(text: string, joining: Joining, isPath = false): string {
    let template = '';
    let end = 0;
    for (const { 0: word, index } of text.matchAll(this.search)) {
      const [before, after] = [
        text.slice(Math.max(0, index - 2), index),
        text.slice(index + word.length, index + word.length + 2),
      ];
      const options = this.spellings.get(word) ?? [];
      const wanted = joiningAt(before, after, joining, isPath);
      const spelling = options.find(({ helpers }) => helpers === wanted) ?? options[0];
      if (!spelling) continue;
      this.found.add(spelling.field);
      // A brace or a backslash that touched the tag would be read as part of it. `~` takes the space out again.
      const open = /[{\\]$/.test(before) ? ' {{~' : '{{';
      const close = after.startsWith('}') ? '~}} ' : '}}';
      template += escapeBraces(text.slice(end, index), isPath) + open + spelling.expression + close;
      end = index + word.length;
    }
    return template + escapeBraces(text.slice(end), isPath);
  }
}

/** So `card` is found in `cardList` and `Card` in `useCard`, but neither in `discard` or `Cardinal`. */
function asWholeWord(text: string): string {
  const start = /^\p{Lu}\p{Ll}/u.test(text) ? '' : /^\p{Lu}/u.test(text) ? '(?<!\\p{Lu})' : '(?<!\\p{L})';
  const end = /\p{Lu}$/u.test(text) ? '(?!\\p{L})' : '(?![\\p{Ll}\\p{M}])';
  return `${start}${literal(text)}${end}`;
}

function joiningAt(before: string, after: string, usual: Joining, isPath: boolean): Joining {
  if (/^\p{Lu}/u.test(after)) return 'camelCase';
  // `button__label` is BEM's, and is kebab case.
  if (/\w-$/.test(before) || /^(-[\w-]|__)/.test(after)) return 'kebabCase';
  if (before.endsWith('_') || after.startsWith('_')) return 'snakeCase';
  // An import must spell the name as the file's path does.
  const isName = isPath || before.endsWith('/') || (/["']$/.test(before) && /^["'/ ]/.test(after));
  return isName && usual !== 'snakeCase' ? 'kebabCase' : usual;
}

/** A tag that writes nothing, and takes out the space before it. */
const APART = ' {{~!}}';

function escapeBraces(text: string, isPath: boolean): string {
  if (isPath) return text.replace(/\{(?=\{)/g, `{${APART}`);
  return text.replace(/(\\?)\{\{/g, (_all, backslash: string) => `${backslash && backslash + APART}\\{{`);
}
