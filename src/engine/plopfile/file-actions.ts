// plop's four actions. Each must give the very bytes that plop gives, so its oddities are kept.

import { isUtf8 } from 'node:buffer';
import { lstatSync, readFileSync, statSync } from 'node:fs';
import { join, normalize, parse, relative, resolve, sep } from 'node:path';
import type { NodePlopAPI } from 'node-plop';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import type { PendingFiles } from './pending-files.ts';
import type { PlopAnswers } from './prompts.ts';

export interface ActionConfig {
  type?: string;
  path?: string;
  template?: string;
  templateFile?: string;
  data?: PlopAnswers | (() => PlopAnswers | Promise<PlopAnswers>);
  force?: boolean;
  skipIfExists?: boolean;
  abortOnFail?: boolean;
  skip?(answers: PlopAnswers): unknown;
  transform?(text: string, answers: PlopAnswers): unknown;
  pattern?: string | RegExp;
  separator?: string;
  unique?: boolean;
  destination?: string;
  base?: string;
  templateFiles?: string | string[] | (() => string | string[]);
  globOptions?: object;
  stripExtensions?: unknown;
}

export interface ActionContext {
  plop: NodePlopAPI;
  answers: PlopAnswers;
  pending: PendingFiles;
  /** The files that `skipIfExists` left alone. */
  kept: string[];
  notices: string[];
}

type FileAction = (context: ActionContext, config: ActionConfig) => Promise<void>;

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

function render({ plop, answers }: ActionContext, { data }: ActionConfig, template: string): string {
  return plop.renderString(template, { ...data, ...answers });
}

function targetOf(context: ActionContext, config: ActionConfig): string {
  if (!config.path) throw new DocketryError('invalid-kind', 'It needs a path');
  const path = render(context, config, withSlashes(config.path));
  return context.pending.pathOf(resolve(context.plop.getDestBasePath(), path));
}

function templateFileOf(context: ActionContext, config: ActionConfig): string | undefined {
  if (!config.templateFile) return undefined;
  const folder = context.plop.getPlopfilePath();
  return render(context, config, withSlashes(resolve(folder, config.templateFile)));
}

function textOf(
  context: ActionContext,
  config: ActionConfig,
  file = templateFileOf(context, config),
): string {
  return render(context, config, file === undefined ? (config.template ?? '') : readFileSync(file, 'utf8'));
}

async function transformed({ answers }: ActionContext, config: ActionConfig, text: string): Promise<Buffer> {
  const result = config.transform ? await config.transform(text, answers) : text;
  if (typeof result !== 'string') throw new DocketryError('invalid-kind', 'Its transform must return text');
  return Buffer.from(result);
}

async function addFile(context: ActionContext, config: ActionConfig, template?: string): Promise<void> {
  const { pending, kept } = context;
  const path = targetOf(context, config);
  if (!config.force && pending.read(path)) {
    if (!config.skipIfExists) throw new DocketryError('duplicate', `${path} already exists`);
    kept.push(path);
    return;
  }
  const { isBinaryFileSync } = await import('isbinaryfile');
  const bytes =
    template !== undefined && isBinaryFileSync(template)
      ? readFileSync(template)
      : await transformed(context, config, textOf(context, config, template));
  pending.write(path, bytes, template === undefined ? 0 : statSync(template).mode & 0o111);
}

const addMany: FileAction = async (context, config) => {
  const { plop, answers } = context;
  const { destination, templateFiles, globOptions, stripExtensions = ['hbs'] } = config;
  if (!destination) throw new DocketryError('invalid-kind', 'It needs a destination');
  const base = plop.renderString(config.base ?? '', answers);
  const patterns = toList(typeof templateFiles === 'function' ? templateFiles() : templateFiles).map(
    (pattern) => plop.renderString(pattern, answers),
  );
  const cwd = resolve(plop.getPlopfilePath());
  const start = resolve(cwd, base);
  const { globSync } = await import('tinyglobby');
  // Braces in a pattern are Handlebars', and not the glob's.
  const templates = globSync(patterns, { cwd, absolute: true, braceExpansion: false, ...globOptions }).filter(
    (file) => file.startsWith(withSlashes(start)) && lstatSync(file).isFile(),
  );
  if (!templates.length) context.notices.push(`No template matches ${patterns.join(', ')}`);
  for (const template of templates) {
    const inner = relative(start, template);
    const name = base ? inner.replace(base, '') : normalize(inner).split(sep).slice(1).join(sep);
    const path = withoutExtension(join(destination, name), stripExtensions);
    await addFile(context, { ...config, path }, template);
  }
};

/** `a.ts.hbs` and `.env.hbs` lose their `.hbs`, and `Makefile.hbs` keeps it. */
function withoutExtension(path: string, extensions: unknown): string {
  const { dir, name, ext } = parse(path);
  const isListed = !Array.isArray(extensions) || extensions.some((one) => `.${one}` === ext);
  return isListed && (parse(name).ext || name.startsWith('.')) ? join(dir, name) : path;
}

/** The file that `modify` or `append` edits. plop would mangle one that is not UTF-8, and say nothing of a missed pattern. */
function open(context: ActionContext, config: ActionConfig): { path: string; text: string } {
  const path = targetOf(context, config);
  const bytes = context.pending.read(path);
  if (!bytes) throw new DocketryError('not-found', `${path} does not exist`);
  if (!isUtf8(bytes)) throw new DocketryError('unreadable', `${path} is not UTF-8 text`);
  const text = bytes.toString();
  const { pattern } = config;
  if (pattern && (typeof pattern === 'string' ? !text.includes(pattern) : text.search(pattern) === -1))
    context.notices.push(`Nothing in ${path} matches ${pattern}`);
  return { path, text };
}

const modify: FileAction = async (context, config) => {
  const { pattern } = config;
  if (!('pattern' in config) && !config.transform)
    throw new DocketryError('invalid-kind', 'It needs a pattern or a transform');
  const { path, text } = open(context, config);
  const replacement = textOf(context, config);
  const isPattern = typeof pattern === 'string' || pattern instanceof RegExp;
  const replaced = isPattern ? text.replace(pattern, replacement) : text;
  context.pending.write(path, await transformed(context, config, replaced));
};

const append: FileAction = async (context, config) => {
  const { pattern, separator = '\n', unique } = config;
  const { path, text: original } = open(context, config);
  const addition = textOf(context, config);
  let text = original;
  if (unique !== false) {
    // Earlier copies are looked for after the last match, and with the addition read as a regular expression.
    const tail = text.split(pattern as string).at(-1) ?? '';
    text = text.replace(tail, tail.replace(new RegExp(separator + addition, 'g'), ''));
  }
  const appended = pattern
    ? text.replace(pattern, `$&${separator}${addition}`)
    : `${text}${text && separator}${addition}`;
  context.pending.write(path, Buffer.from(appended));
};

export const FILE_ACTIONS: Record<string, FileAction> = {
  add: (context, config) => addFile(context, config, templateFileOf(context, config)),
  addMany,
  modify,
  append,
};
