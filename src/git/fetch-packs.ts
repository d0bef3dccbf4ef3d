// Brings a workspace's packs from git onto this machine, each at the commit that it is pinned to.

import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DocketryError } from '../util/errors.ts';
import { quoted } from '../util/words.ts';
import { isFolder } from '../workspace/disk.ts';
import { gitEnvironment } from '../workspace/run-git.ts';
import { runProgram } from '../workspace/run-program.ts';
import { assertTrusted } from '../workspace/trust.ts';
import type { GitPack, Workspace } from '../workspace/workspace.ts';

export interface FetchOptions {
  /** The folder that gets a folder for each commit. */
  store: string;
  /** Follow a tag that has moved. */
  force?: boolean | undefined;
  signal?: AbortSignal | undefined;
}

export interface Fetched {
  /** By the pack's name, its commit. */
  pins: Map<string, string>;
  news: string[];
  notices: string[];
}

export async function fetchPacks(workspace: Workspace, options: FetchOptions): Promise<Fetched> {
  const fetched: Fetched = { pins: new Map(), news: [], notices: [] };
  for (const pack of workspace.gitPacks ?? []) {
    const { name, tag, commit: pin } = pack;
    assertTrusted(workspace, `This would fetch the pack ${name}`);
    const tagged = await commitOfTag(pack, options).catch((error: unknown) => {
      // The pin is enough to go on with, as when offline or after the tag was deleted.
      if (!pin || !(error instanceof DocketryError)) throw error;
      fetched.notices.push(`The pack stays at ${short(pin)}. ${error.message}`);
      return undefined;
    });
    const commit = (options.force ? tagged : undefined) ?? pin ?? tagged ?? '';
    if (tagged && tagged !== commit)
      fetched.notices.push(
        `The tag of ${name} has moved to ${short(tagged)}, and the pack stays at ${short(commit)}. ` +
          'To follow it, run docketry update --only packs --force',
      );
    if (commit !== pin)
      fetched.news.push(`${name} is pinned to ${short(commit)}${pin ? `, in place of ${short(pin)}` : ''}`);
    else if (!pack.isFetched) fetched.news.push(`${name} is fetched, at ${short(commit)}`);
    if (!isFolder(join(options.store, commit)))
      await download(pack, commit, commit === tagged ? `refs/tags/${tag}` : commit, options);
    fetched.pins.set(name, commit);
  }
  return fetched;
}

const short = (commit: string): string => commit.slice(0, 12);

async function commitOfTag(pack: GitPack, options: FetchOptions): Promise<string> {
  const ref = `refs/tags/${pack.tag}`;
  const listed = await git(pack, ['ls-remote', '--', pack.url, ref, `${ref}^{}`], options);
  const ids = new Map(listed.split('\n').map((line) => [line.slice(41), line.slice(0, 40)]));
  // An annotated tag is an object of its own, and is listed again with its commit.
  const commit = ids.get(`${ref}^{}`) ?? ids.get(ref);
  if (commit && /^[\da-f]{40}$/.test(commit)) return commit;
  throw new DocketryError('not-found', `${pack.url} has no tag ${quoted(pack.tag)}`);
}

async function download(pack: GitPack, commit: string, source: string, options: FetchOptions): Promise<void> {
  mkdirSync(options.store, { recursive: true });
  const scratch = mkdtempSync(join(options.store, 'fetching-'));
  const [repository, files] = [join(scratch, 'git'), join(scratch, 'files')];
  const inRepository = (...args: string[]) => git(pack, ['--git-dir', repository, ...args], options);
  try {
    await git(pack, ['init', '--quiet', '--bare', '--template=', repository], options);
    await inRepository('fetch', '--quiet', '--depth=1', '--no-auto-gc', '--', pack.url, source);
    for (const folder of [files, join(repository, 'info')]) mkdirSync(folder);
    // Everyone gets the same bytes, whatever their settings, and the pack can start no filter.
    writeFileSync(join(repository, 'info', 'attributes'), '* -text -filter -ident -working-tree-encoding\n');
    await inRepository('--work-tree', files, 'read-tree', '--reset', '-u', commit);
    // It appears whole or not at all. Another process may have been first.
    if (!isFolder(join(options.store, commit))) renameSync(files, join(options.store, commit));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function git({ name }: GitPack, args: string[], { signal }: FetchOptions): Promise<string> {
  const { failure, isTimedOut, stdout, output } = await runProgram(['git', ...args], {
    cwd: dirname(process.execPath),
    env: { ...gitEnvironment(), GIT_ALLOW_PROTOCOL: 'https:http:ssh:git:file' },
    input: '',
    signal,
  });
  signal?.throwIfAborted();
  if (!failure) return stdout.toString();
  throw new DocketryError(
    isTimedOut ? 'timed-out' : 'command-failed',
    `Fetching ${name}, git ${failure}${output && `:\n${output}`}`,
  );
}
