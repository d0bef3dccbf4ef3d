import { Draft } from '../../changes/draft.ts';
import { gather, type Listing } from '../../query/gather-records.ts';
import { bodyOf, type DocketRecord, toRecord } from '../../storage/record.ts';
import type { Fields } from '../../util/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface SourceRecord extends DocketRecord {
  /** The whole file, or the entry's own lines. */
  text: string;
  body: string;
  /** The fields that the text gives, without those taken from the path or the heading. */
  stated: Fields;
  /** What the placeholders of the kind's path stand for. */
  inPath: Record<string, string>;
}

/** Every record of a kind, closed ones too, with what it was read from. */
export function listSources(workspace: Workspace, kind: string): Listing<SourceRecord> {
  const { records, warnings } = gather(new Draft(workspace), kind);
  return {
    records: records.map((record) => ({
      ...toRecord(record),
      text: record.text,
      body: bodyOf(record),
      stated: Object.fromEntries(
        Object.entries(record.fields).filter(([name]) => !record.inferred?.includes(name)),
      ),
      inPath: record.file.values,
    })),
    warnings,
  };
}
