import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Draft } from '../../changes/draft.ts';
import { checkKind } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { allKindNames } from '../../kinds/kind-names.ts';
import type { FileBytes } from '../../kinds/layered-folder.ts';
import { type OwnFiles, ownFilesOf } from '../../kinds/own-files.ts';
import type { TemplateSource } from '../../templates/template-owner.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { KIND_FILE, USER_KINDS, type Workspace } from '../../workspace/workspace.ts';

/** A generator may write a kind. That must load, and must not take the place of another. */
export function assertNewKindsLoad(draft: Draft): void {
  const { workspace } = draft;
  for (const path of new Set(draft.touched)) {
    const name = path.split('/').at(-2) ?? '';
    const folder = `${USER_KINDS}/${name}`;
    if (path !== `${folder}/${KIND_FILE}` || existsSync(join(workspace.root, path))) continue;
    if (allKindNames(workspace).includes(name))
      throw new DocketryError(
        'duplicate',
        `There is already a kind '${name}'. Choose another name, or copy a built-in kind to edit with: docketry init --eject ${name}`,
      );
    const files = [...new Set(draft.touched)].flatMap((one) =>
      one.startsWith(`${folder}/`) ? one.slice(folder.length + 1) : [],
    );
    const read = (file: string): string | undefined => {
      const text = attempt(() => draft.read(`${folder}/${file}`));
      // A picture has no template code to check.
      if (text instanceof DocketryError && file.endsWith('.hbs')) throw text;
      return text instanceof DocketryError ? '' : text;
    };
    const kind = attempt(() => checkKindIn(workspace, name, read, files));
    if (kind instanceof DocketryError)
      throw new DocketryError(
        'invalid-value',
        `The kind would not load, so nothing was written. ${kind.message}`,
      );
  }
}

/** Loads a kind of the workspace whose files are not on disk yet. */
export function checkKindIn(
  workspace: Workspace,
  name: string,
  read: (file: string) => string | undefined,
  files: readonly string[] = [],
): Kind {
  const source = (file: string): TemplateSource | undefined => {
    const text = read(file);
    return text === undefined ? undefined : { path: `${USER_KINDS}/${name}/${file}`, text, verbatim: text };
  };
  const bytes = (file: string): FileBytes | undefined => {
    const found = source(file);
    return found && { path: found.path, bytes: Buffer.from(found.text), mode: 0o644 };
  };
  const onDisk = ownFilesOf(workspace, name);
  const list: OwnFiles['list'] = (folder, depth) => {
    const start = posix.join(folder, '/').replace(/^\.?\//, '');
    const below = files.flatMap((file) => (file.startsWith(start) ? file.slice(start.length) : []));
    return below.length ? below : onDisk.list(folder, depth);
  };
  return checkKind(workspace, name, { ...onDisk, source, bytes, list });
}
