// The workspace's files as git sees them: which it ignores, which a sparse checkout leaves out, and where they end.

import { existsSync } from 'node:fs';
import { join, posix, relative, resolve, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { attempt, DocketryError } from '../util/errors.ts';
import { isInside, realPath } from './confine.ts';
import { readFileBytes, readFolder, resolveUserPath } from './disk.ts';
import { findGitFolders, type GitFolders } from './git-folders.ts';
import { gitSetting, personalGitFile, runGit } from './run-git.ts';
import { SETTINGS_FILE, type Workspace } from './workspace.ts';

/** What tools install, cache or throw away, and our own folder, whose templates hold links and views as examples. */
const TOOL_FOLDER = /^(node_modules|\.(git|docketry|venv|cache|local|npm|cargo|obsidian|trash))$/i;

/** A subfolder that holds one of these is another workspace or another repository. */
export const endsWorkspace = ({ name }: { name: string }): boolean =>
  name === SETTINGS_FILE || name === '.git';

/** One file of ignore patterns. `folder` is the one that they start from: empty, or ending in `/`. */
interface Patterns {
  folder: string;
  matcher: Ignore;
  /** A quick test that every file which a pattern matches will pass. */
  clue: RegExp;
}

/**
 * Starting git would slow every write, and git cannot say what would be ignored after one. So the patterns are matched
 * here, and git is asked only for what it tracks: when a pattern matches, or the checkout is sparse.
 */
export class Checkout {
  private readonly root: string;
  private readonly git: GitFolders | undefined;
  private readonly planned: ReadonlyMap<string, string> | undefined;
  /** By a folder's path from the top of the worktree, the patterns in force in it. Undefined if it is ignored whole. */
  private readonly patterns = new Map<string, Patterns[] | undefined>();
  private readonly realFolders = new Map<string, string>();
  private top: string | undefined;
  private index: Map<string, { isSkipped: boolean }> | undefined;
  private hasFailed = false;
  private absent: ReadonlySet<string> | undefined;

  /** `planned` gives the text of `.gitignore` files as a write would leave them. */
  constructor(root: string, planned?: ReadonlyMap<string, string>) {
    this.root = root;
    this.git = findGitFolders(root);
    this.planned = planned;
  }

  /** Whether git ignores a file, or a folder whose path ends in `/`. A file that it tracks is never ignored. */
  ignores(path: string): boolean {
    const folder = parentOf(path);
    // git knows a file behind a symbolic link by its real path.
    const real = this.realFolders.get(folder) ?? this.realFolder(folder);
    this.realFolders.set(folder, real);
    return this.isIgnored(path) || (real !== folder && this.isIgnored(real + path.slice(folder.length)));
  }

  /** The files that git tracks and that a sparse checkout leaves out. */
  get leftOut(): ReadonlySet<string> {
    this.absent ??= new Set(
      this.mayBeSparse
        ? [...this.tracked].flatMap(([path, { isSkipped }]) =>
            isSkipped && !existsSync(join(this.root, path)) ? path : [],
          )
        : [],
    );
    return this.absent;
  }

  /** Whether the checkout may be sparse, and git could not say what it leaves out. */
  get isBlind(): boolean {
    return !this.leftOut.size && this.hasFailed && this.mayBeSparse;
  }

  private get mayBeSparse(): boolean {
    return this.git !== undefined && existsSync(join(this.git.own, 'info', 'sparse-checkout'));
  }

  /** The files of `leftOut` at or below a path. */
  leftOutAt(path: string): string[] {
    const start = path && posix.join(path, '/');
    return [...this.leftOut].filter((file) => `${file}/`.startsWith(start));
  }

  /** The workspace's regular files that git does not ignore, sorted. Links are not followed. `start` ends in `/`. */
  walk(
    wantsFile: (name: string) => boolean,
    wantsFolder = (_name: string): boolean => true,
    start = '',
  ): string[] {
    const paths: string[] = [];
    let withTracked: Set<string> | undefined;
    const mayHoldFiles = (folder: string): boolean => {
      if (!this.isIgnored(folder)) return true;
      withTracked ??= new Set([...this.tracked.keys()].filter(wantsFile).flatMap(foldersOf));
      return withTracked.has(folder);
    };
    const enter = (folder: string): void => {
      const entries = attempt(() => readFolder(`${this.root}/${folder}`));
      if (entries instanceof DocketryError || (folder !== start && entries.some(endsWorkspace))) return;
      for (const entry of entries) {
        const { name } = entry;
        const path = folder + name;
        if (TOOL_FOLDER.test(name)) continue;
        if (entry.isFile() && wantsFile(name) && !this.isIgnored(path)) paths.push(path);
        if (entry.isDirectory() && wantsFolder(name) && mayHoldFiles(`${path}/`)) enter(`${path}/`);
      }
    };
    enter(start);
    return paths.sort();
  }

  private isIgnored(path: string): boolean {
    const fromTop = this.prefix + path;
    return (
      this.isExcluded(/[./]\//.test(fromTop) ? posix.normalize(fromTop) : fromTop) && !this.tracked.has(path)
    );
  }

  private realFolder(folder: string): string {
    const way = relative(realPath(this.root), realPath(resolve(this.root, folder)));
    return way && `${way.split(sep).join('/')}/`;
  }

  private get tracked(): ReadonlyMap<string, { isSkipped: boolean }> {
    if (!this.index) {
      const result = this.git && runGit(this.root, ['ls-files', '-z', '-t']);
      this.hasFailed = result !== undefined && result.status !== 0;
      const lines = result?.stdout?.toString() ?? '';
      this.index = new Map(
        lines.split('\0').flatMap((line) => (line ? [[line.slice(2), { isSkipped: line[0] === 'S' }]] : [])),
      );
    }
    return this.index;
  }

  /** The way to the root from where patterns begin. A repository that ignores all of the workspace has no say in it. */
  private get prefix(): string {
    if (this.top === undefined) {
      this.top = this.git?.prefix ? `${this.git.prefix}/` : '';
      if (!this.patternsIn(this.top) && !this.tracked.size) {
        this.top = '';
        this.patterns.clear();
        this.patterns.set('', this.read(''));
      }
    }
    return this.top;
  }

  private isExcluded(path: string): boolean {
    if (/^(\.\.?)?(\/|$)/.test(path)) return false;
    const inForce = this.patternsIn(parentOf(path));
    for (const { folder, matcher, clue } of inForce ?? []) {
      if (!path.endsWith('/') && !clue.test(path)) continue;
      const { ignored, unignored } = matcher.test(path.slice(folder.length));
      if (ignored || unignored) return ignored;
    }
    return !inForce;
  }

  /** The file that wins comes first. */
  private patternsIn(folder: string): Patterns[] | undefined {
    if (this.patterns.has(folder)) return this.patterns.get(folder);
    const outer = folder ? this.inheritedBy(folder) : this.ofRepository();
    const inForce = outer && [...this.read(folder), ...outer];
    this.patterns.set(folder, inForce);
    return inForce;
  }

  private inheritedBy(folder: string): Patterns[] | undefined {
    if (this.isExcluded(folder)) return undefined;
    // A nearer file may have taken back a folder that these ignore, and then they must not ignore all that is in it.
    return this.patternsIn(parentOf(folder))?.map((outer) => {
      const below = folder.slice(outer.folder.length);
      if (!outer.matcher.ignores(below)) return outer;
      return { ...outer, matcher: this.matcherOf(outer.matcher).add(`!/${below.replace(/[^/]+/g, '*')}`) };
    });
  }

  private ofRepository(): Patterns[] {
    if (!this.git) return [];
    const named = gitSetting(this.root, 'core', 'excludesFile');
    const top = posix.relative(`/${this.git.prefix}`, '/');
    const personal = named ? resolveUserPath(join(this.root, top), named) : personalGitFile('ignore');
    return [join(this.git.shared, 'info', 'exclude'), personal].flatMap((file) =>
      this.parse('', textOf(file)),
    );
  }

  private read(folder: string): Patterns[] {
    const path = posix.relative(`/${this.top}`, `/${folder}.gitignore`);
    return this.parse(folder, this.planned?.get(path) ?? textOf(`${this.root}/${path}`));
  }

  private parse(folder: string, text: string): Patterns[] {
    return /^[^#\n]/m.test(text) ? [{ folder, matcher: this.matcherOf(text), clue: clueOf(text) }] : [];
  }

  private matcherOf(patterns: string | Ignore): Ignore {
    const setting = this.git && gitSetting(this.root, 'core', 'ignoreCase');
    const ignoreCase = /^(true|yes|on|1)$/i.test(setting ?? '');
    return ignore({ ignoreCase, allowRelativePaths: true }).add(patterns);
  }
}

/**
 * Trying each pattern on each of thousands of files is slow. A file matches only if its path holds a pattern's longest
 * run of plain letters, and one search finds any of those. A pattern that ends in `/` matches no file.
 */
function clueOf(patterns: string): RegExp {
  const runs = patterns
    .split(/\r?\n/)
    .filter((line) => /^[^#]/.test(line) && !line.endsWith('/'))
    .map((line) => line.replace(/\[.*\]|\\./g, '*').split(/[^\w.-]+/))
    .map((words) => words.reduce((longest, word) => (word.length > longest.length ? word : longest)));
  return new RegExp(runs.map((run) => run.replaceAll('.', '\\.')).join('|'), 'i');
}

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);

/** The folders that a path is in, outermost first, each ending in `/`. */
const foldersOf = (path: string): string[] =>
  [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));

/** git reads bytes, so a comment that is not UTF-8 must not cost the patterns. */
function textOf(file: string): string {
  const text = existsSync(file) && attempt(() => readFileBytes(file)?.toString());
  return typeof text === 'string' ? text : '';
}

/** Whether the user has asked for a folder, or for something in it: with `--allow`, or as a kind's `dir` or `files`. */
export function isAskedFor({ root, allowed, kindSettings }: Workspace, folder: string): boolean {
  const named = Object.values(kindSettings).flatMap(({ dir, files }) => [dir ?? [], files ?? []].flat());
  return [...allowed, ...named].some((path) => isInside(resolve(root, folder), resolveUserPath(root, path)));
}

/** The folder with a docketry.yaml of its own that a path is in, unless the user has asked for it. */
export function nestedWorkspaceOf(workspace: Workspace, path: string): string | undefined {
  if (path.startsWith('../')) return undefined;
  return foldersOf(path).find(
    (folder) => existsSync(`${workspace.root}/${folder}${SETTINGS_FILE}`) && !isAskedFor(workspace, folder),
  );
}

export const notCheckedOut = (path: string): DocketryError =>
  new DocketryError(
    'not-allowed',
    `${path} is tracked by git, but this sparse checkout leaves it out. Bring it in with: git sparse-checkout add`,
  );

const checkouts = new WeakMap<object, Checkout>();

/** The answers are kept for as long as the owner is: a draft for one operation, or a workspace and its kinds. */
export function checkoutOf(owner: Workspace | { readonly workspace: Workspace }): Checkout {
  const checkout = checkouts.get(owner) ?? new Checkout(('root' in owner ? owner : owner.workspace).root);
  checkouts.set(owner, checkout);
  return checkout;
}
