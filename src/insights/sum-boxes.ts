import type { StoredRecord } from '../storage/record.ts';
import type { Boxes } from './standing.ts';
import type { Survey } from './survey.ts';

export function sumBoxes(survey: Survey, records: readonly StoredRecord[]): Boxes {
  const sum = { ticked: 0, total: 0 };
  for (const record of records) {
    const boxes = survey.boxesOf(record);
    sum.ticked += boxes?.ticked ?? 0;
    sum.total += boxes?.total ?? 0;
  }
  return sum;
}
