import type { DocketryError } from '../../util/errors.ts';

/** What may be read to fit a kind to a workspace. */
export interface Surroundings {
  /** The file at the kind's `path`. */
  mainFile(): string | undefined;
  /** The first of these files that is there. A name starts at the kind's folder, or with `/` at the root. */
  firstFile(names: readonly string[]): { path: string; text: string } | undefined;
  filesIn(folder: string): { path: string; text: string }[];
  /** Reports a file that was left out. */
  warn(path: string, reason: DocketryError): void;
}
