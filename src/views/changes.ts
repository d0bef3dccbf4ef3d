import { join, relative } from 'node:path';
import type { FileChange, WriteResult } from '../changes/commit.ts';
import { isInside, realPath } from '../workspace/confine.ts';
import { dim, green, red, yellow } from './style.ts';

/**
 * A relative path for a file below the current folder, else an absolute one, so that it is clear where a write went.
 */
export function displayPath(root: string, path: string): string {
  const here = process.cwd();
  const real = join(realPath(root), path);
  return isInside(here, real) ? relative(here, real) : join(root, path);
}

const STYLES = { create: green, edit: yellow, move: yellow, delete: red };

export function changeLine(root: string, { op, path, from }: FileChange): string {
  return `${STYLES[op](op.padEnd(6))} ${from ? `${displayPath(root, from)} ${dim('→')} ` : ''}${displayPath(root, path)}`;
}

export function changeLines({ root, changes }: WriteResult): string[] {
  return changes.map((change) => `  ${changeLine(root, change)}`);
}
