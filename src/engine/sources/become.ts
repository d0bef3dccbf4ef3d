import { assertMayCarry } from '../../changes/boundaries.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { captionOf, inputsOf } from '../../kinds/fields/inputs.ts';
import type { State } from '../../kinds/kind.ts';
import { latest } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { isBlank, toText } from '../../util/value.ts';
import { addRecord } from '../add-record.ts';
import type { Answers } from '../answers.ts';
import { deleteRecord } from '../delete-record.ts';
import { noteRemoved } from '../lost-text.ts';
import type { Operation } from '../operation.ts';
import { enforceRules } from '../rules/enforce-rules.ts';
import { applies } from '../rules/find-effects.ts';
import { previewUpdate } from '../rules/record-change.ts';

/**
 * Where entering the state has a `become` effect: replaces the record with one of that kind, and gives it.
 * What that kind has no field for goes into its text.
 */
export function become(
  operation: Operation,
  stale: StoredRecord,
  state: State,
  answers: Answers,
): StoredRecord | undefined {
  const { draft } = operation;
  const record = latest(draft, stale);
  const change = previewUpdate(record, { state });
  const name = record.kind.effects.find((effect) => effect.become && applies(draft, effect, change))?.become;
  if (!name) return undefined;
  enforceRules(draft, change);
  const kind = loadKind(draft.workspace, name);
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
  const successor = addRecord(
    operation,
    kind,
    { ...Object.fromEntries(carried), ...answers, body },
    { number },
  );
  assertMayCarry(draft, record.path, successor.path);
  noteRemoved(draft, record, successor);
  deleteRecord(operation, record, successor);
  return latest(draft, successor);
}
