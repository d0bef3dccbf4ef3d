// Pages of records with only the fields that the caller has asked for.
import type { Row } from '../api/read/list-records.ts';
import { loadKinds } from '../kinds/catalog.ts';
import type { Listing } from '../query/gather-records.ts';
import type { DocketRecord } from '../storage/record.ts';
import { DocketryError } from '../util/errors.ts';
import { didYouMean } from '../util/suggest.ts';
import { isBlank, own, toText } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { refFor } from '../views/records.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Paging, page } from './replies.ts';
import type { Reply } from './tool.ts';

/** Rows are short, so unless there is a limit, as many come as fit. */
export function pageOfRows({ records, warnings }: Listing<Row>, paging: Paging): Reply {
  const lineOf = (row: Row): string =>
    Object.entries(row)
      .map(([name, value]) => (['ref', 'title', 'group'].includes(name) ? '' : `${name}=`) + toText(value))
      .join(' | ');
  return page('records', records, { ...paging, limit: paging.limit ?? records.length }, lineOf, warnings);
}

/** A page of records from a search or an overview. `fields` may also name what those add, such as `reason`. */
export function pageOfRecords<T extends DocketRecord>(
  workspace: Workspace,
  { records, warnings }: Listing<T>,
  input: Paging & { fields?: string[] | undefined },
  lineOf: (record: T) => string,
): Reply {
  if (!input.fields) return page('records', records, input, lineOf, warnings);
  const names = input.fields.flatMap((text) => text.split(',')).map((name) => name.trim());
  const whole = records.map(({ fields, ...rest }) => ({ ...fields, ...rest }));
  if (whole.length) assertKnown(workspace, names, whole);
  const rows = records.map((record, index) => ({
    ref: refFor(workspace, record),
    ...Object.fromEntries(
      names.map((name) => [name, own(whole[index] ?? {}, name)]).filter(([, value]) => !isBlank(value)),
    ),
  }));
  return pageOfRows({ records: rows, warnings }, input);
}

function assertKnown(workspace: Workspace, names: string[], records: object[]): void {
  const present = new Set(['ref', ...records.flatMap(Object.keys)]);
  const isDeclared = (name: string): boolean =>
    loadKinds(workspace).kinds.some(({ fields }) => fields.some((field) => field.name === name));
  const unknown = names.find((name) => !present.has(name) && !isDeclared(name));
  if (unknown === undefined) return;
  const known = [...present].slice(0, 100);
  throw new DocketryError(
    'invalid-value',
    `Unknown field ${quoted(unknown)}.${didYouMean(unknown, known)} Fields: ${known.join(', ')}`,
  );
}
