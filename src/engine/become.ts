import type { Draft } from '../changes/draft.ts';
import { loadKind } from '../kinds/catalog.ts';
import { captionOf, inputsOf } from '../kinds/inputs.ts';
import type { State } from '../kinds/kind.ts';
import type { StoredRecord } from '../storage/record.ts';
import { refresh } from '../storage/refresh.ts';
import { storageOf } from '../storage/storage-of.ts';
import { isBlank, toText } from '../util/value.ts';
import { addRecord } from './add-record.ts';
import type { Answers } from './answers.ts';
import { deleteRecord } from './delete-record.ts';
import { assertMayMove } from './transitions.ts';

/** Replaces a record with one of the kind that the state names. What that kind has no field for goes into its text. */
export function become(draft: Draft, stale: StoredRecord, state: State, answers: Answers): StoredRecord {
  const record = refresh(draft, stale);
  assertMayMove(draft, record, state);
  const kind = loadKind(draft.workspace, state.becomes ?? '');
  const inputs = inputsOf(kind).map(({ name }) => name);
  const filled = record.kind.fields.filter(({ name, touch }) => !touch && !isBlank(record.fields[name]));
  const carried = filled
    .filter(({ name }) => inputs.includes(name))
    .map(({ name }) => [name, record.fields[name]]);
  const rest = filled
    .filter(({ name }) => !inputs.includes(name))
    .map((field) => `${captionOf(field)}: ${toText(record.fields[field.name])}`);
  const body = [...rest, storageOf(record.kind).freeText(record), answers.body].filter(Boolean).join('\n');
  const number = kind.number?.sharedWith?.includes(record.kind.name)
    ? /\d+$/.exec(record.id)?.[0]
    : undefined;
  const successor = addRecord(draft, kind, { ...Object.fromEntries(carried), ...answers, body }, { number });
  deleteRecord(draft, record, successor);
  return refresh(draft, successor);
}
