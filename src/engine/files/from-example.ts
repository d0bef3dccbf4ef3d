// Makes a generator of a real file or folder. With the same words as answers, it writes the example again.

import { isUtf8 } from 'node:buffer';
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { missing } from '../../kinds/fields/values.ts';
import { hasMark } from '../../syntax/text-file.ts';
import { type Joining, Templater } from '../../templates/from-text.ts';
import { PLOP_CASES } from '../../templates/plop-helpers.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { quoted, shorten } from '../../util/words.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { confine, isInside, realPath, workspacePath } from '../../workspace/confine.ts';
import { isFolder, readFileBytes, readFolder } from '../../workspace/disk.ts';
import { KIND_FILE } from '../../workspace/workspace.ts';

export interface Example {
  /** From `cwd`, which is from the root. */
  path: string;
  cwd: string;
  /** The first becomes the answer `name`. */
  words: string[];
  description: string;
}

export interface KindFile {
  /** From the new kind's folder. */
  path: string;
  content: string | Buffer;
  mode?: number;
}

const TEMPLATES = 'files';

/** Languages that name their files and variables in snake case, and formats that have names in kebab case. */
const SNAKE_FILES = /\.(pyi?|rs|rb|exs?|dart|lua|tf|sql)$/i;
const KEBAB_FILES = /\.(s?css|less|html?|mdx?|json|ya?ml|toml|txt)$/i;

export function generatorFrom(draft: Draft, example: Example): KindFile[] {
  const start = locate(draft, example);
  const isWhole = isFolder(confine(draft.workspace, start));
  const folder = isWhole ? start : posix.dirname(start);
  const paths = isWhole ? filesIn(draft, start) : [start];
  if (!example.words.length) throw missing('word to replace');
  const words = fieldsFor(example.words);
  const templater = new Templater(words);
  const inPaths = paths.some((path) => SNAKE_FILES.test(path)) ? 'snakeCase' : 'kebabCase';

  const target = templater.convert(folder, inPaths, true);
  const names = paths.map((path) => templater.convert(posix.relative(folder, path), inPaths, true));
  const isInPaths = templater.found.size > 0;
  const files = paths.map((path, index): KindFile => {
    const real = confine(draft.workspace, path);
    const bytes = inFile(path, () => readFileBytes(real)) ?? Buffer.alloc(0);
    const file = { path: `${TEMPLATES}/${names[index]}`, mode: (statSync(real).mode & 0o777) | 0o600 };
    if (bytes.includes(0) || !isUtf8(bytes)) {
      if (example.words.some((word) => bytes.includes(word)))
        draft.warn(`${path} is not UTF-8 text, so it is copied with nothing replaced`);
      // An empty tag keeps such a name from marking it as a template.
      return { ...file, path: file.path.replace(/\.hbs$/, '$&{{!}}'), content: bytes };
    }
    const joining: Joining = SNAKE_FILES.test(path)
      ? 'snakeCase'
      : KEBAB_FILES.test(path)
        ? 'kebabCase'
        : 'camelCase';
    // Reading a template takes off one byte-order mark.
    const content = (hasMark(bytes) ? '\ufeff' : '') + templater.convert(bytes.toString(), joining);
    return { ...file, path: `${file.path}.hbs`, content };
  });

  const [absent] = Object.entries(words).flatMap(([field, word]) => (templater.found.has(field) ? [] : word));
  if (absent !== undefined)
    throw new DocketryError('not-found', `${quoted(absent)} is not a word of ${start}, in any letter case`);
  if (!isInPaths)
    draft.warn(
      `No path in ${start} has a word to replace, so run the generator with --dest, or edit its path`,
    );
  return [
    { path: KIND_FILE, content: kindFile(example.description || `A copy of ${start}`, words, target) },
    ...files,
  ];
}

/** The example's path from the root. */
function locate(draft: Draft, { path, cwd }: Example): string {
  const root = realPath(draft.workspace.root);
  const real = realPath(isAbsolute(path) ? path : resolve(root, cwd, path));
  if (!isInside(root, real))
    throw new DocketryError(
      'outside-workspace',
      `The example ${path} is outside the workspace. Copy it in first`,
    );
  if (!existsSync(real)) throw new DocketryError('not-found', `The example ${path} does not exist`);
  const start = workspacePath({ ...draft.workspace, root }, real) || '.';
  if (start !== '.' && checkoutOf(draft).ignores(isFolder(real) ? `${start}/` : start))
    throw new DocketryError(
      'not-allowed',
      `git ignores ${start}, and a generator made of it would be tracked`,
    );
  return start;
}

/** Names what it leaves out. */
function filesIn(draft: Draft, start: string): string[] {
  const files: string[] = [];
  const leftOut = new Map<string, string[]>();
  const leave = (reason: string, path: string): void => {
    leftOut.set(reason, [...(leftOut.get(reason) ?? []), path]);
  };
  const enter = (folder: string): void => {
    const entries = inFile(folder, () => readFolder(confine(draft.workspace, folder)));
    if (!entries.length) leave('empty folders', folder);
    for (const entry of entries) {
      const path = posix.join(folder, entry.name);
      if (/^(\.git|\.docketry|node_modules)$/i.test(entry.name)) leave("tools' own folders", path);
      else if (checkoutOf(draft).ignores(entry.isDirectory() ? `${path}/` : path))
        leave('ignored by git', path);
      else if (entry.isDirectory()) enter(path);
      else if (!entry.isFile()) leave('links or special files', path);
      else if (files.push(path) > LIMITS.templateFiles)
        throw new DocketryError('limit', `An example may hold ${LIMITS.templateFiles} files`);
    }
  };
  enter(start);
  if (!files.length) throw new DocketryError('not-found', `The example ${start} has no file to copy`);
  for (const [reason, paths] of leftOut)
    draft.tell(`Left out, as ${reason}: ${shorten(paths.sort().join(', '), 500)}`);
  return files.sort();
}

/** Each word under the name of its field. */
function fieldsFor(words: readonly string[]): Record<string, string> {
  const fields: Record<string, string> = {};
  for (const [index, word] of words.entries()) {
    const camel = PLOP_CASES.camelCase?.(word) ?? '';
    if (!camel)
      throw new DocketryError('invalid-value', `The word ${quoted(word)} needs a letter or a digit`);
    const isFit = /^[a-z][a-z\d]*$/i.test(camel) && !Object.hasOwn(fields, `${camel}Name`);
    fields[index ? (isFit ? `${camel}Name` : `name${index + 1}`) : 'name'] = word;
  }
  return fields;
}

function kindFile(description: string, words: Record<string, string>, path: string): string {
  const json = JSON.stringify;
  return [
    "# Every key is explained in docketry's docs/kind-reference.md.",
    `description: ${json(description.replace(/\{(?=\{)/g, '{ '))}`,
    '',
    'fields:',
    ...Object.entries(words).map(
      ([field, word]) =>
        `  ${field}: { type: text, required: true, description: ${json(`In place of ${word.replaceAll('{', '')}`)} }`,
    ),
    '',
    `# Each file in ${TEMPLATES}/ is written below this path. Its name is a template, and so is its text if it ends in .hbs.`,
    'files:',
    `  - { path: ${json(path)}, template: ${TEMPLATES} }`,
    '',
  ].join('\n');
}
