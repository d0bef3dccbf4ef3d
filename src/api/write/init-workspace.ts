import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { kindsInUse } from '../../insights/kinds-in-use.ts';
import { loadKind } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { collectionOf } from '../../storage/collection.ts';
import { parseYaml, yamlScalar } from '../../syntax/front-matter/yaml.ts';
import { loadHasher } from '../../util/hash.ts';
import { lazy } from '../../util/lazy.cjs';
import { toSlug } from '../../util/slug.ts';
import { insertAt, startOfLine } from '../../util/splice.ts';
import { DEFAULT_AREAS } from '../../workspace/execution-system.ts';
import { SETTINGS_FILE, type Workspace } from '../../workspace/workspace.ts';
import { commitWithMergeDriver, type DriverSetting } from './commit-with-merge-driver.ts';
import { agentsBlock, ejectedFiles, install } from './update-managed-files.ts';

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

/** Lists the formats that a folder holds in docketry.yaml. It only ever adds, so it is safe to run again. */
export async function initWorkspace(
  workspace: Workspace,
  options: InitOptions = {},
): Promise<WriteResult & Partial<DriverSetting> & { found: FoundKind[] }> {
  const hash = await loadHasher();
  return (options.git ? commitWithMergeDriver : commit)(workspace, options, (draft) => {
    const ejected = (options.eject ?? []).map((name) => loadKind(workspace, name));
    const kinds = [...new Set([...kindsInUse(workspace), ...ejected])];
    const found = kinds
      .map((kind) => ({
        kind: kind.name,
        dir: kind.dir || '.',
        records: collectionOf(draft, kind).records().length,
      }))
      .filter(({ records }) => records > 0);
    if (!draft.exists(SETTINGS_FILE)) draft.create(SETTINGS_FILE, `version: 1\n${areaLines(workspace)}`);
    listKinds(
      draft,
      kinds.filter(({ name }) => !Object.hasOwn(workspace.kindSettings, name)),
    );
    install(draft, hash, [
      ...ejected.flatMap(({ name }) => ejectedFiles(name)),
      ...(options.agents ? [agentsBlock(kinds)] : []),
    ]);
    return { result: { found }, summary: 'init' };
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

function listKinds(draft: Draft, kinds: Kind[]): void {
  if (!kinds.length) return;
  const pairs = kinds.map(
    ({ name, dir, isDirGuessed }) =>
      `${name}: ${isDirGuessed ? `{ dir: ${yamlScalar(dir, undefined, true)} }` : '{}'}`,
  );
  const lines = (margin: string): string => pairs.map((pair) => `${margin}${pair}\n`).join('');
  draft.edit(SETTINGS_FILE, (text) => {
    const { contents } = parseYaml(text).document;
    const { isMap, isScalar } = lazy.yaml();
    if (!isMap(contents)) return text;
    const pair = contents.items.find(({ key }) => isScalar(key) && key.value === 'kinds');
    if (!pair)
      return contents.flow
        ? insertAt(text, contents.range[0] + 1, ` kinds: { ${pairs.join(', ')} },`)
        : `${text}kinds:\n${lines('  ')}`;
    const { key, value } = pair;
    if (!isMap(value))
      return `${text.slice(0, key.range[1])}: { ${pairs.join(', ')} }${text.slice(value?.range[1]).replace(/^#/, ' #')}`;
    const [start] = value.range;
    if (value.flow) return insertAt(text, start + 1, ` ${pairs.join(', ')}${value.items.length ? ',' : ' '}`);
    return insertAt(text, startOfLine(text, start), lines(text.slice(startOfLine(text, start), start)));
  });
}
