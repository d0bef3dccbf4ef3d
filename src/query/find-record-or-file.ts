import type { Draft } from '../changes/draft.ts';
import { type LooseFile, readLooseFile } from '../storage/loose-file.ts';
import type { StoredRecord } from '../storage/record.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { findRecord } from './find-record.ts';

/** The record that a ref names, or else the Markdown file at that path. */
export function findRecordOrFile(draft: Draft, ref: string): StoredRecord | LooseFile {
  const path = ref.replace(/^file:/, '');
  const record = attempt(() => findRecord(draft, ref));
  if (!(record instanceof DocketryError)) return record;
  if (record.code !== 'not-found') throw record;
  const found = path === ref ? undefined : attempt(() => findRecord(draft, path));
  const result = found && !(found instanceof DocketryError) ? found : readLooseFile(draft, path);
  if (!result) throw record;
  return result;
}
