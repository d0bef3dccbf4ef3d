// Text that docketry puts into a workspace and can refresh later. The hash of what was written
// tells a copy that is merely old from one that somebody has made their own.

import { join } from 'node:path';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { checkViews } from '../../insights/living/check-views.ts';
import { mend, startViewFiles } from '../../insights/living/refresh-views.ts';
import { builtInKindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { BUILT_IN_KINDS } from '../../package.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { appendBlock } from '../../syntax/markdown/sections.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { type Hasher, loadHasher } from '../../util/hash.ts';
import { lazy } from '../../util/lazy.cjs';
import { type Span, splice } from '../../util/splice.ts';
import { type Fields, isMapping } from '../../util/value.ts';
import { readFileText, readFolder } from '../../workspace/disk.ts';
import { USER_KINDS, type Workspace } from '../../workspace/workspace.ts';

const HASHES_FILE = '.docketry/managed.yaml';
const START = '<!-- docketry:start -->';
const END = '<!-- docketry:end -->';

interface Managed {
  path: string;
  text: string;
  /** Only the part between the markers is ours. */
  isBlock?: true;
}

export interface ManagedFile {
  path: string;
  status: 'current' | 'outdated' | 'customized';
}

export function ejectedFiles(kind: string): Managed[] {
  const folder = join(BUILT_IN_KINDS, kind);
  if (!builtInKindNames().includes(kind))
    throw new DocketryError('usage', `'${kind}' is not a built-in kind, so there is nothing to copy`);
  return readFolder(folder).map(({ name }) => ({
    path: `${USER_KINDS}/${kind}/${name}`,
    text: readFileText(join(folder, name)) ?? '',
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
  return { path: 'AGENTS.md', text: lines.join('\n'), isBlock: true };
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
      const { path, text, isBlock } = managed;
      if (locate(draft.read(path), managed)) continue;
      if (draft.exists(path)) draft.edit(path, (old) => appendBlock(old, text));
      else draft.create(path, isBlock ? `${text}\n` : text);
      hashes[path] = hash(text);
    }
  });
}

/**
 * Refreshes what `init` wrote. `files` says how each was found; a customized one changes only with `force`. It also
 * brings indexes and living views up to date, and `views` names the files that this changed or made.
 */
export async function updateManagedFiles(
  workspace: Workspace,
  options: WriteOptions & { force?: boolean | undefined } = {},
): Promise<WriteResult & { files: ManagedFile[]; views: string[] }> {
  const hash = await loadHasher();
  return commit(workspace, options, (draft) => {
    const copied = builtInKindNames().filter((name) => draft.exists(`${USER_KINDS}/${name}`));
    const files = withHashes(draft, (hashes) =>
      [agentsBlock(kindsInUse(workspace)), ...copied.flatMap(ejectedFiles)].flatMap(
        (managed): ManagedFile[] => {
          const { path, text } = managed;
          const whole = draft.read(path);
          const span = locate(whole, managed);
          if (!span || whole === undefined) return [];
          const found = whole.slice(span.start, span.end);
          const status =
            found === text ? 'current' : hash(found) === hashes[path] ? 'outdated' : 'customized';
          if (status === 'outdated' || (status === 'customized' && options.force)) {
            draft.edit(path, (old, aim) => {
              aim(lineTargets(old, span));
              return splice(old, span, text);
            });
            hashes[path] = hash(text);
          }
          return [{ path, status }];
        },
      ),
    );
    const started = startViewFiles(draft);
    const findings = checkViews(draft);
    for (const { path, line, message, fix } of findings)
      if (!fix) draft.notices.push(`${path}:${line}: ${message}`);
    const views = [...new Set([...started, ...mend(draft, findings).map(({ path }) => path)])];
    return { result: { files, views }, summary: 'update managed files' };
  });
}
