import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tolerate } from '../util/errors.ts';
import { runGit } from '../workspace/run-git.ts';

/**
 * git's own three-way merge of these texts, with markers of this size that show the base too. Undefined where git
 * cannot be run.
 */
export function gitMergeFile(ours: string, base: string, theirs: string, size: number): string | undefined {
  const folder = tolerate(['EACCES', 'EROFS', 'ENOENT'], () =>
    mkdtempSync(join(tmpdir(), 'docketry-merge-')),
  );
  if (!folder) return undefined;
  try {
    const files = [ours, base, theirs].map((text, index) => {
      const file = join(folder, String(index));
      writeFileSync(file, text);
      return file;
    });
    const { status, stdout } = runGit(folder, [
      'merge-file',
      '--stdout',
      '--diff3',
      `--marker-size=${size}`,
      ...files,
    ]);
    // The status is the number of conflicts. A failure prints nothing.
    return status === 0 || (status && status < 128 && stdout.length) ? stdout.toString() : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
