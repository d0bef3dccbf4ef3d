import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { type Discoveries, discover } from '../../infer/find/discover.ts';
import type { Candidate } from '../../infer/find/find-candidates.ts';
import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { builtInKindNames, loadKind, userKindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { configuredFolders } from '../../kinds/places/find-folder.ts';
import { collectionOf } from '../../storage/collection.ts';
import { yamlScalar } from '../../syntax/front-matter/yaml.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { loadHasher } from '../../util/hash.ts';
import { toSlug } from '../../util/slug.ts';
import { groupBy, own, toList } from '../../util/value.ts';
import { dirSetting, withFolders, withKinds } from '../../workspace/edit-settings.ts';
import { DEFAULT_AREAS } from '../../workspace/execution-system.ts';
import { SETTINGS_FILE, type Workspace } from '../../workspace/workspace.ts';
import { commitWithMergeDriver, type DriverSetting } from './commit-with-merge-driver.ts';
import { agentsBlock, ejectedFiles, install } from './update-managed-files.ts';

export type { Candidate };

export interface InitOptions extends WriteOptions {
  /** Add a block for coding agents to AGENTS.md. */
  agents?: boolean | undefined;
  /** Have git merge every kind's files by record: in .gitattributes, and in this clone's git settings. */
  git?: boolean | undefined;
  /** Built-in kinds to copy into the workspace, for editing. */
  eject?: readonly string[] | undefined;
}

export interface FoundKind {
  kind: string;
  dir: string;
  records: number;
}

/**
 * Lists the formats that a folder holds in docketry.yaml, and names the other folders that `adopt` could take. It only
 * ever adds, so it is safe to run again.
 */
export async function initWorkspace(
  workspace: Workspace,
  options: InitOptions = {},
): Promise<WriteResult & Partial<DriverSetting> & { found: FoundKind[]; candidates: Candidate[] }> {
  const hash = await loadHasher();
  return (options.git ? commitWithMergeDriver : commit)(workspace, options, (draft) => {
    const { eject = [] } = options;
    const ejected = eject.flatMap((name) => {
      const kind = attempt(() => loadKind(workspace, name));
      if (!(kind instanceof DocketryError)) return kind;
      // A copy to edit may be just what is needed to mend it.
      if (kind.code !== 'invalid-kind') throw kind;
      draft.warn(`The kind '${name}' does not load yet. ${kind.message}`);
      return [];
    });
    const inUse = kindsInUse(workspace);
    const { logs, candidates } = discover(draft, inUse);
    const kinds = [...new Set([...inUse, ...toList(logs?.kind), ...ejected])];
    // A personal kind is on one machine only, and a teammate's `check` would call it unknown.
    const shared = [...builtInKindNames(), ...userKindNames(workspace)];
    const listed = kinds.filter(({ name, isGenerator }) => !isGenerator && shared.includes(name));
    const found = listed.flatMap((kind) =>
      countRecords(draft, kind === logs?.kind ? withLogs(workspace, logs) : kind),
    );
    if (!draft.exists(SETTINGS_FILE)) draft.create(SETTINGS_FILE, `version: 1\n${areaLines(workspace)}`);
    listKinds(draft, listed, logs);
    install(draft, hash, [
      ...eject.flatMap((name) => ejectedFiles(workspace, name)),
      ...(options.agents ? [agentsBlock(kinds)] : []),
    ]);
    return { result: { found, candidates }, summary: 'init' };
  });
}

/** docketry.yaml wins over the JSON configuration from now on, so it must carry that file's areas. */
function areaLines({ areas }: Workspace): string {
  const lines = areas.map(({ name, kebab }) =>
    kebab === toSlug(name)
      ? yamlScalar(name)
      : `{ name: ${yamlScalar(name, undefined, true)}, kebab: ${yamlScalar(kebab, undefined, true)} }`,
  );
  return lines.join() === DEFAULT_AREAS.join()
    ? ''
    : `areas:\n${lines.map((line) => `  - ${line}\n`).join('')}`;
}

function listKinds(draft: Draft, kinds: Kind[], logs: Discoveries['logs']): void {
  const { workspace } = draft;
  const isListed = ({ name }: Kind): boolean => Object.hasOwn(workspace.kindSettings, name);
  const pairs = kinds
    .filter((kind) => !isListed(kind))
    .map((kind) => {
      const dirs = kind === logs?.kind ? logs.dirs : kind.isDirGuessed ? [kind.dir] : undefined;
      return `${kind.name}: ${dirs ? `{ dir: ${dirSetting(dirs)} }` : '{}'}`;
    });
  if (pairs.length) draft.edit(SETTINGS_FILE, (text) => withKinds(text, pairs));
  if (!logs || !isListed(logs.kind)) return;
  const known = configuredFolders(workspace, logs.kind.name);
  const added = logs.dirs.filter((dir) => !known.includes(dir));
  if (added.length) draft.edit(SETTINGS_FILE, (text) => withFolders(text, logs.kind.name, added));
}

/** One line for each of the kind's folders that has records. */
function countRecords(draft: Draft, kind: Kind): FoundKind[] {
  const byFolder = groupBy(collectionOf(draft, kind).records(), ({ file }) =>
    kind.logs.length ? (file.dir ?? kind.dir) : kind.dir,
  );
  return [...byFolder].map(([dir, { length }]) => ({ kind: kind.name, dir: dir || '.', records: length }));
}

/** The kind as it will be once docketry.yaml gives it these folders. */
function withLogs(workspace: Workspace, { kind: { name }, dirs }: NonNullable<Discoveries['logs']>): Kind {
  const settings = { ...own(workspace.kindSettings, name), dir: dirs.map((dir) => dir || '.') };
  return loadKind({ ...workspace, kindSettings: { ...workspace.kindSettings, [name]: settings } }, name);
}
