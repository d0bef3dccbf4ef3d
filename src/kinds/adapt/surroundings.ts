import type { DocketryError } from '../../util/errors.ts';

/** What may be read to fit a kind to a workspace. */
export interface Surroundings {
  /** The file at the kind's `path`. */
  mainFile(): string | undefined;
  filesIn(folder: string): { path: string; text: string }[];
  /** Reports a file that was left out. */
  warn(path: string, reason: DocketryError): void;
}
