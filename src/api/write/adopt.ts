import { assertMayCarry } from '../../changes/boundaries.ts';
import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { checkKindIn } from '../../engine/files/new-kinds.ts';
import { fitKind, ignoreRules } from '../../infer/fit-kind.ts';
import type { SkippedFile } from '../../infer/folder/layout.ts';
import { readContents } from '../../infer/folder/read-folder.ts';
import { inferKind } from '../../infer/infer-kind.ts';
import { nameKind } from '../../infer/kind-name.ts';
import { kindText } from '../../infer/kind-text.ts';
import { loadKinds, presentKindNames, userKindNames } from '../../kinds/catalog.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { allKindNames, KIND_NAME } from '../../kinds/kind-names.ts';
import { ownFilesOf } from '../../kinds/own-files.ts';
import { resolveKind } from '../../kinds/resolve-kind.ts';
import { collectionOf } from '../../storage/collection.ts';
import { DocketryError } from '../../util/errors.ts';
import { compareText, quoted } from '../../util/words.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { confine, realPath, workspacePath } from '../../workspace/confine.ts';
import { isFolder, readFolder } from '../../workspace/disk.ts';
import { KIND_FILE, USER_KINDS, type Workspace } from '../../workspace/workspace.ts';

export type { SkippedFile };

export interface AdoptOptions extends WriteOptions {
  /** The kind's name. Default: one made from the folder's. */
  name?: string | undefined;
}

export interface AdoptResult extends WriteResult {
  /** The new kind's name. */
  kind: string;
  /** How many records it reads. */
  count: number;
  /** The Markdown files that it does not read as records. */
  skipped: SkippedFile[];
  inferred: {
    /** The form of a new record's path. */
    path: string;
    /** Where a title is looked for, in order. `name` is the file's name. */
    title: string[];
    fields: { name: string; type: string; required: boolean }[];
    states: { name: string; closed: boolean; count: number }[];
    /** The folder's own template, if one was used. */
    template?: string;
    /** Set if the numbers seem to come from elsewhere, such as pull requests. */
    numbersHaveGaps?: true;
  };
}

/** Writes a kind for the Markdown files in a folder, given from the root. It changes none of them. */
export function adopt(
  workspace: Workspace,
  folder: string,
  options: AdoptOptions = {},
): Promise<AdoptResult> {
  return commit(workspace, options, (draft) => {
    const dir = checkedFolder(workspace, folder);
    // The kind repeats headings and values of the files that it is made from, so ignored ones are the last resort.
    const shared = readContents(workspace, dir, (path) => !checkoutOf(draft).ignores(path));
    const contents = shared.layout.records.length ? shared : readContents(workspace, dir);
    const { layout } = contents;
    if (!layout.records.length)
      throw new DocketryError(
        'not-found',
        `${dir || '.'} has no Markdown file that looks like a record. READMEs, indexes and templates do not count`,
      );
    noteOwner(
      draft,
      layout.records.map(({ path }) => inDir({ dir }, path)),
    );
    const name = checkedName(
      workspace,
      options.name ??
        nameKind(
          [realPath(workspace.root).split(/[\\/]/).at(-1) ?? '', ...dir.split('/').filter(Boolean)],
          layout,
          allKindNames(workspace),
        ),
    );

    for (const { path } of layout.records)
      assertMayCarry(draft, inDir({ dir }, path), `${USER_KINDS}/${name}/${KIND_FILE}`);

    const inference = inferKind(name, contents, (keys) =>
      resolveKind(
        workspace,
        name,
        { description: '', path: '{{slug}}.md', ...keys },
        ownFilesOf(workspace, name),
      ),
    );
    const { spec, templates, source, hasGaps } = inference;
    const files = (): Map<string, string> =>
      new Map(Object.entries({ [KIND_FILE]: kindText(inference), ...templates }));
    const load = (): Kind => checkKindIn(workspace, name, (file) => files().get(file));
    const ignore = ignoreRules(load(), layout);
    if (ignore.length) spec.ignore = ignore;
    const trial = fitKind(workspace, load(), spec, layout);
    const kind = load();
    for (const [file, text] of files()) draft.create(`${USER_KINDS}/${name}/${file}`, text);

    const skipped = [
      ...layout.skipped.map(({ path, reason }) => ({ path: inDir(kind, path), reason })),
      ...trial.unread,
    ];
    const inferred: AdoptResult['inferred'] = {
      path: inDir(kind, spec.path ?? ''),
      title: kind.fields.flatMap((field) =>
        field.name === 'title'
          ? field.homes.map((home) =>
              home === 'none' ? 'name' : home === 'front-matter' ? (field.file ?? home) : home,
            )
          : [],
      ),
      fields: kind.fields
        .filter((field) => field.name !== 'title' && field.type !== 'state')
        .map((field) => ({
          name: field.name,
          type: field.type,
          required: field.required === true && field.default === undefined,
        })),
      states: kind.states.map((state) => ({
        name: state.name,
        closed: state.closed ?? false,
        count: trial.states.get(state.name) ?? 0,
      })),
      ...(source && { template: source }),
      ...(hasGaps && { numbersHaveGaps: true }),
    };
    return {
      result: {
        kind: name,
        count: trial.count,
        skipped: skipped.sort((a, b) => compareText(a.path, b.path)),
        inferred,
      },
      summary: `adopt ${dir || '.'} as ${name}`,
    };
  });
}

function checkedFolder(workspace: Workspace, folder: string): string {
  const dir = workspacePath(workspace, folder);
  if (/^\.\.(\/|$)|^\//.test(dir))
    throw new DocketryError(
      'outside-workspace',
      `${quoted(folder)} is outside the workspace, ${workspace.root}. Run adopt there, or give --root`,
    );
  const real = confine(workspace, dir);
  if (!folder || !isFolder(real))
    throw new DocketryError('not-found', `${quoted(folder)} is not a folder in ${workspace.root}`);
  // This refuses a folder that cannot be read, which would otherwise seem empty.
  readFolder(real);
  return dir;
}

function checkedName(workspace: Workspace, name: string): string {
  if (!KIND_NAME.test(name))
    throw new DocketryError(
      'invalid-value',
      `Invalid name ${quoted(name)}. It must be a lower-case letter, then letters, digits, _ or -`,
    );
  if (allKindNames(workspace).includes(name))
    throw new DocketryError(
      'duplicate',
      `There is already a kind '${name}'. Choose another name with --name`,
    );
  return name;
}

/** A built-in kind gives way to the new one. Two of the workspace's own would fight over the files. */
function noteOwner(draft: Draft, paths: readonly string[]): void {
  const { workspace } = draft;
  for (const kind of loadKinds(workspace, presentKindNames(workspace)).kinds) {
    const collection = collectionOf(draft, kind);
    const path = paths.find((one) => {
      const file = collection.file(one);
      const records = file && collection.read(file);
      return Array.isArray(records) && records.length > 0;
    });
    if (path === undefined) continue;
    if (userKindNames(workspace).includes(kind.name))
      throw new DocketryError(
        'duplicate',
        `${path} is already a record of the kind '${kind.name}'. Edit ${kind.ownFiles.kindFile}, or remove its folder to adopt afresh`,
      );
    draft.notices.push(
      `The built-in kind '${kind.name}' has read these files so far. The new kind takes them over`,
    );
  }
}
