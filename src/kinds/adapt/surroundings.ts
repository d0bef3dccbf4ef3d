import type { DocketryError } from '../../util/errors.ts';
import type { FieldSpec, KindSpec } from '../schema.ts';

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

/** The name and the keys of the first field that passes the test. */
export const findField = (
  { fields = {} }: KindSpec,
  test: (field: FieldSpec) => boolean,
): [string, FieldSpec] | [] => Object.entries(fields).find(([, field]) => test(field)) ?? [];
