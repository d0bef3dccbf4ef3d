// Text that docketry puts into a workspace and can refresh later. The hash of what was written
// tells a copy that is merely old from one that somebody has made their own.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { draftFor } from '../../changes/shared-draft.ts';
import { type Fetched, fetchPacks } from '../../git/fetch-packs.ts';
import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { checkViews } from '../../insights/living/check-views.ts';
import { mend, startViewFiles } from '../../insights/living/refresh-views.ts';
import type { Kind } from '../../kinds/kind.ts';
import { layeredFolder } from '../../kinds/layered-folder.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { appendBlock } from '../../syntax/markdown/sections.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { type Hasher, loadHasher } from '../../util/hash.ts';
import { lazy } from '../../util/lazy.cjs';
import { type Span, splice } from '../../util/splice.ts';
import { type Fields, isMapping } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { PINS_FILE, packStore, pinsText } from '../../workspace/git-packs.ts';
import { readSettings } from '../../workspace/settings.ts';
import { type TemplateFolder, templateFolders } from '../../workspace/template-folders.ts';
import { withTrust } from '../../workspace/trust.ts';
import { KIND_FILE, USER_KINDS, type Workspace } from '../../workspace/workspace.ts';

const HASHES_FILE = '.docketry/managed.yaml';
const AGENTS_FILE = 'AGENTS.md';
const START = '<!-- docketry:start -->';
const END = '<!-- docketry:end -->';

interface Managed {
  path: string;
  text: string;
  /** Only the part between the markers is ours. */
  isBlock?: true;
  isFromPack?: boolean;
  isExecutable?: boolean;
}

export interface ManagedFile {
  path: string;
  status: 'current' | 'outdated' | 'customized';
}

/** What everyone on a team has, which leaves out a user's own templates. */
const sharedFolders = (workspace: Workspace): TemplateFolder[] =>
  templateFolders(workspace).filter(({ origin }) => origin === 'pack' || origin === 'built-in');

/** A kind's definition and templates. Any other file, such as a picture, is still read from its pack. */
export function ejectedFiles(workspace: Workspace, kind: string): Managed[] {
  const folder = layeredFolder(workspace, kind, sharedFolders(workspace));
  if (!folder.folders.length)
    throw new DocketryError(
      'usage',
      `'${kind}' is not a built-in kind or a pack's, so there is nothing to copy`,
    );
  const files = (folder.list('') ?? []).filter((file) => file === KIND_FILE || file.endsWith('.hbs'));
  return files.map((file) => ({
    path: `${USER_KINDS}/${kind}/${file}`,
    text: folder.source(file)?.text ?? '',
    isFromPack: folder.holdersOf(file)[0]?.origin === 'pack',
    isExecutable: ((folder.bytes(file)?.mode ?? 0) & 0o111) !== 0,
  }));
}

export function agentsBlock(kinds: readonly Kind[]): Managed {
  const lines = [
    START,
    '',
    '## Records',
    '',
    'Use `docketry` to create and change the Markdown records here. It keeps their folders, numbers and front matter right.',
    '',
    ...kinds.map(({ name, description }) => `- \`${name}\`: ${description}`),
    ...(kinds.length ? [''] : []),
    '- Before you start: `docketry context <path or topic>` and `docketry next`.',
    '- Create: `docketry new <kind> "Title"`. `docketry new <kind> --help` shows its flags.',
    '- Change: `docketry set <ref> field=value` and `docketry move <ref> <state>`. `docketry undo` takes a write back.',
    '- After editing by hand: `docketry check`. Every command takes `--json`.',
    '',
    END,
  ];
  return { path: AGENTS_FILE, text: lines.join('\n'), isBlock: true };
}

function locate(text: string | undefined, { path, isBlock }: Managed): Span | undefined {
  if (text === undefined || !isBlock) return text === undefined ? undefined : { start: 0, end: text.length };
  const [starts, ends] = [START, END].map((marker) =>
    [...text.matchAll(new RegExp(`^${marker}`, 'gm'))].map(({ index }) => index),
  );
  const [start, end] = [starts?.[0], ends?.[0]];
  if (start === undefined && end === undefined) return undefined;
  if (start !== undefined && end !== undefined && start < end && starts?.length === 1)
    return { start, end: end + END.length };
  throw new DocketryError('unreadable', `${path} must hold ${START} and then ${END}, once each`);
}

function withHashes<T>(draft: Draft, use: (hashes: Fields) => T): T {
  const text = draft.read(HASHES_FILE);
  const stored = inFile(HASHES_FILE, () => parseYaml(text ?? '').value);
  const before = isMapping(stored) && isMapping(stored.files) ? stored.files : {};
  const files = { ...before };
  const result = use(files);
  if (JSON.stringify(files) === JSON.stringify(before)) return result;
  const updated = `# What docketry wrote, so that \`docketry update\` can tell your edits from its own.\n${lazy.yaml().stringify({ version: 1, files })}`;
  if (text === undefined) draft.create(HASHES_FILE, updated);
  else draft.edit(HASHES_FILE, () => updated);
  return result;
}

/** Writes what is not there yet. */
export function install(draft: Draft, hash: Hasher, wanted: readonly Managed[]): void {
  withHashes(draft, (hashes) => {
    for (const managed of wanted) {
      const { path, text, isBlock, isExecutable } = managed;
      if (locate(draft.read(path), managed)) continue;
      if (draft.exists(path)) draft.edit(path, (old) => appendBlock(old, text));
      else draft.create(path, isBlock ? `${text}\n` : text, isExecutable ? 0o755 : undefined);
      hashes[path] = hash(text);
    }
  });
}

export interface RefreshOptions extends WriteOptions {
  force?: boolean | undefined;
  /** What to refresh: `packs`, `agents`, `views`, `kinds`, or the name of a copied kind. Default: all. */
  only?: readonly string[] | undefined;
}

/**
 * Fetches the packs from git, and refreshes what `init` wrote.
 * `files` says how each was found; a customized one changes only with `force`. It also
 * brings indexes and living views up to date, and `views` names the files that this changed or made.
 */
export async function updateManagedFiles(
  workspace: Workspace,
  options: RefreshOptions = {},
): Promise<Refreshed> {
  const { only = [], dryRun, force, signal } = options;
  if (!workspace.gitPacks?.length || (only.length && !only.includes('packs')))
    return refresh(workspace, options);
  const store = dryRun ? mkdtempSync(join(tmpdir(), 'docketry-packs-')) : packStore(workspace.root);
  try {
    const fetched = await withTrust(workspace, options.askTrust, () =>
      fetchPacks(workspace, { store, force, signal }),
    );
    const { packs, gitPacks } = readSettings(workspace.root, { store, pins: fetched.pins });
    return await refresh({ ...workspace, packs, gitPacks }, options, fetched);
  } finally {
    if (dryRun) rmSync(store, { recursive: true, force: true });
  }
}

type Refreshed = WriteResult & { files: ManagedFile[]; views: string[] };

function writePins(draft: Draft): void {
  const { gitPacks = [] } = draft.workspace;
  const [before, text] = [draft.read(PINS_FILE), gitPacks.length ? pinsText(gitPacks) : undefined];
  if (text === before) return;
  if (text === undefined) draft.remove(PINS_FILE);
  else draft.write(PINS_FILE, Buffer.from(text));
}

async function refresh(workspace: Workspace, options: RefreshOptions, fetched?: Fetched): Promise<Refreshed> {
  const hash = await loadHasher();
  return commit(workspace, options, (draft) => {
    draft.news.push(...(fetched?.news ?? []));
    draft.notices.push(...(fetched?.notices ?? []));
    const offered = new Set(sharedFolders(workspace).flatMap(({ subfolders }) => subfolders));
    const copied = [...offered].filter((name) => draft.exists(`${USER_KINDS}/${name}`)).sort();
    const parts = ['agents', 'views', 'kinds', 'packs', ...copied];
    const { only = [] } = options;
    const stranger = only.find((name) => !parts.includes(name));
    if (stranger !== undefined)
      throw new DocketryError(
        'invalid-value',
        `There is no ${quoted(stranger)} to update. Choose from: ${parts.join(', ')}`,
      );
    const isWanted = (...names: string[]): boolean =>
      !only.length || names.some((name) => only.includes(name));
    if (isWanted('packs')) writePins(draft);
    const wanted = [
      ...(isWanted('agents') ? [agentsBlock(kindsInUse(workspace, draftFor(draft, AGENTS_FILE)))] : []),
      ...copied.filter((name) => isWanted('kinds', name)).flatMap((name) => ejectedFiles(workspace, name)),
    ];
    const files = withHashes(draft, (hashes) =>
      wanted.flatMap((managed): ManagedFile[] => {
        const { path, text } = managed;
        const whole = draft.read(path);
        const span = locate(whole, managed);
        // A file that overrides a pack's, and was never a copy of it, is the user's own.
        if (!span || whole === undefined || (managed.isFromPack && !hashes[path])) return [];
        const found = whole.slice(span.start, span.end);
        const status = found === text ? 'current' : hash(found) === hashes[path] ? 'outdated' : 'customized';
        if (status === 'outdated' || (status === 'customized' && options.force)) {
          draft.edit(path, (old, aim) => {
            aim(lineTargets(old, span));
            return splice(old, span, text);
          });
          hashes[path] = hash(text);
        }
        return [{ path, status }];
      }),
    );
    const started = isWanted('views') ? startViewFiles(draft) : [];
    const findings = isWanted('views') ? checkViews(draft) : [];
    for (const { path, line, message, fix } of findings)
      if (!fix) draft.notices.push(`${path}:${line}: ${message}`);
    const views = [...new Set([...started, ...mend(draft, findings).map(({ path }) => path)])];
    return { result: { files, views }, summary: 'update managed files' };
  });
}
