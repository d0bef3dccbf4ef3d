import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { DocketRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Asked before anything is written, so that a missing editor leaves no record behind. */
export function findEditor(): string {
  const editor = process.env.VISUAL || process.env.EDITOR;
  if (editor) return editor;
  throw new DocketryError(
    'usage',
    '--edit needs an editor. Set VISUAL or EDITOR, for example to "code --wait"',
  );
}

/** The editor is a shell command, as it is for git. The paths reach it as variables, so the shell never parses them. */
export function openInEditor(editor: string, { root }: Workspace, records: readonly DocketRecord[]): void {
  const files = [...new Set(records.map(({ path }) => join(root, path)))];
  const names = files.map((_, index) => `DOCKETRY_FILE_${index}`);
  const words = names.map((name) => (process.platform === 'win32' ? `"%${name}%"` : `"$${name}"`));
  const env = { ...process.env, ...Object.fromEntries(names.map((name, index) => [name, files[index]])) };
  const { status } = spawnSync([editor, ...words].join(' '), { shell: true, stdio: 'inherit', env });
  if (status !== 0)
    throw new DocketryError('write-failed', `The record was created, but the editor '${editor}' failed`);
}
