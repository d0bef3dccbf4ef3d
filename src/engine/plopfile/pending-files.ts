import { statSync } from 'node:fs';
import { sameBytes } from '../../changes/change.ts';
import type { Draft } from '../../changes/draft.ts';
import { DocketryError, inFile } from '../../util/errors.ts';
import { quoted } from '../../util/words.ts';
import { confine, workspacePath } from '../../workspace/confine.ts';
import { readFileBytes } from '../../workspace/disk.ts';
import { STATE_FOLDER, type Workspace } from '../../workspace/workspace.ts';

interface PendingFile {
  before: Buffer | undefined;
  after: Buffer;
  mode: number | undefined;
}

/**
 * What a plop generator's actions have written, until a draft takes it. They cannot edit a draft themselves: a plan may
 * be made twice and holds the lock, while a plopfile's code must run once and may take its time.
 */
export class PendingFiles {
  private readonly workspace: Workspace;
  readonly files = new Map<string, PendingFile>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /** An absolute path as the workspace names it, if an action may write there. */
  pathOf(file: string): string {
    const path = workspacePath(this.workspace, file);
    confine(this.workspace, path);
    if (/\p{Cc}/u.test(path) || `${path}/`.toLowerCase().startsWith(`${STATE_FOLDER}/`))
      throw new DocketryError('invalid-value', `${quoted(path)} cannot be the path of a file`);
    return path;
  }

  read(path: string): Buffer | undefined {
    return this.files.get(path)?.after ?? this.onDisk(path);
  }

  /** `executable` holds the permission bits that a new file takes from its template. */
  write(path: string, after: Buffer, executable = 0): void {
    const earlier = this.files.get(path);
    const mode = executable ? (0o666 & ~process.umask()) | executable : earlier?.mode;
    this.files.set(path, { before: earlier ? earlier.before : this.onDisk(path), after, mode });
  }

  copyTo(draft: Draft): void {
    for (const [path, { before, after, mode }] of this.files) {
      if (!sameBytes(before, this.onDisk(path)))
        throw new DocketryError('conflict', `${path} changed while the generator ran`);
      draft.write(path, after, mode);
    }
  }

  onDisk(path: string): Buffer | undefined {
    const file = confine(this.workspace, path);
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory())
      throw new DocketryError('duplicate', `${path || '.'} is a folder`);
    return inFile(path, () => readFileBytes(file));
  }
}
