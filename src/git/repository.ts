// Every call to git. Nothing here fetches or writes, and a call that fails says why.

import type { SpawnSyncReturns } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode, type Warning } from '../util/errors.ts';
import { findUpward } from '../workspace/disk.ts';
import { GIT_TIMEOUT_MS, runGit } from '../workspace/run-git.ts';

export const PARTIAL_CLONE = 'this is a partial clone, and docketry does not fetch what it lacks';
export const SHALLOW_CLONE = 'this is a shallow clone. git fetch --unshallow gets the rest of its history';

/** The git repository that holds a workspace. Outside a repository, calls give nothing and `problem` stays unset. */
export class Repository {
  readonly root: string;
  /** The path from the repository's top folder to the workspace: empty, or ending in `/`. */
  readonly prefix: string;
  readonly isShallow: boolean;
  readonly hasCommits: boolean;
  /** Why an answer was missing or incomplete. The first cause is kept. */
  problem: string | undefined;
  private isUsable: boolean;
  private readonly timeout: number;

  constructor(root: string, timeout = GIT_TIMEOUT_MS) {
    this.root = root;
    this.timeout = timeout;
    this.isUsable = findUpward(root, (folder) => existsSync(join(folder, '.git'))) !== undefined;
    const facts = this.text(['rev-parse', '--is-shallow-repository', '--show-prefix', '--revs-only', 'HEAD']);
    const [shallow, prefix = '', head] = facts?.split('\n') ?? [];
    this.isUsable = facts !== undefined;
    this.isShallow = shallow === 'true';
    this.prefix = prefix;
    this.hasCommits = Boolean(head);
  }

  bytes(args: string[], input?: string): Buffer | undefined {
    if (!this.isUsable) return undefined;
    const result = runGit(this.root, args, { input, timeout: this.timeout });
    if (result.status === 0) return result.stdout;
    // After one timeout, skip the later calls instead of waiting for each.
    if (systemCode(result.error) === 'ETIMEDOUT') this.isUsable = false;
    if (this.problem) return undefined;
    this.problem = causeOf(result, this.timeout);
    // git's message for an object that was never fetched differs between versions, so look at the settings instead.
    if (this.hasCommits && this.isPartial()) this.problem = PARTIAL_CLONE;
    return undefined;
  }

  text(args: string[], input?: string): string | undefined {
    return this.bytes(args, input)?.toString();
  }

  lines(args: string[], input?: string): string[] {
    return this.text(args, input)?.split('\n').filter(Boolean) ?? [];
  }

  /** The tracked files that differ from the last commit, by their paths in the workspace. */
  uncommitted(path = '.'): string[] {
    // `git diff` would rewrite the index, whatever GIT_OPTIONAL_LOCKS says.
    const flags = ['--porcelain', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules'];
    const entries = this.text(['status', ...flags, '--', path])?.split('\0') ?? [];
    return entries.filter(Boolean).map((entry) => entry.slice('XY '.length + this.prefix.length));
  }

  /** The warning "<consequence>: <problem>", if there was a problem. */
  warnings(consequence: string): Warning[] {
    return this.problem ? [{ path: '.git', message: `${consequence}: ${this.problem}` }] : [];
  }

  private isPartial(): boolean {
    const settings = this.lines(['config', '--list']);
    return settings.some((setting) => /^(remote\..+\.promisor=true|extensions\.partialclone=)/.test(setting));
  }
}

/** Undefined where `.git` turns out to be no repository at all, such as an empty folder. */
function causeOf({ error, stderr, status, signal }: SpawnSyncReturns<Buffer>, timeout: number) {
  if (systemCode(error) === 'ENOENT') return 'git is not installed, or not on the PATH';
  if (systemCode(error) === 'ETIMEDOUT') return `git did not answer within ${timeout / 1000} seconds`;
  const said = stderr?.toString() ?? '';
  if (said.includes('not a git repository (or any')) return undefined;
  if (said.includes('safe.directory'))
    return "git does not trust a repository that another user owns. Add it to git's safe.directory setting";
  const reason = /^(?:fatal|error): (.+)/m.exec(said)?.[1] ?? error?.message;
  return `git failed (${reason ?? signal ?? `exit status ${status}`})`;
}
