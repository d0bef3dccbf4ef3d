// The edits to a record's fields: a new value, items added to a list or taken from it, and a key of one's own.

import type { Draft } from '../../changes/draft.ts';
import { namesIn } from '../../kinds/conditions.ts';
import { flagOf } from '../../kinds/fields/inputs.ts';
import { holdsMany, missing, parseValue, readValue } from '../../kinds/fields/values.ts';
import type { Field } from '../../kinds/kind.ts';
import { findRecord } from '../../query/find-record.ts';
import { pointsAt } from '../../query/ref-fields.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { addInterval, readInterval } from '../../util/date-words.ts';
import { isDate } from '../../util/dates.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { isBlank, own, toList, toText, type Value } from '../../util/value.ts';
import { fold, quoted } from '../../util/words.ts';
import { acceptValue } from '../answers.ts';
import { joinText } from './append-text.ts';

/** A field of the kind, or a key of the record's own, taken to be of the type that it holds. */
export function editableField(record: StoredRecord, name: string, given: unknown, mayBeNew = false): Field {
  const { kind } = record;
  const declared =
    kind.fields.find((field) => field.name === name) ??
    kind.fields.find((field) => flagOf(field) === name.toLowerCase() || field.aliases?.includes(name));
  const isStored = (field: Field): boolean =>
    !field.homes.every((home) => home === 'none') ||
    kind.places.some(
      ({ pattern, when }) =>
        pattern.has(field.name === 'title' ? 'slug' : field.name) || namesIn(when).includes(field.name),
    );
  const isCounted = kind.effects.some(
    ({ each, count }) => !each && count && !count.file && count.field === declared?.name,
  );
  if (declared && isStored(declared) && !isCounted) return declared;
  const value = own(record.fields, name);
  // Only a document of its own has front matter, which may hold any key.
  const { hasOwnPath } = storageOf(kind);
  if (declared || (name === 'progress' && (!hasOwnPath || kind.states.some((state) => state.boxes)))) {
    throw new DocketryError('not-allowed', `The ${name} is worked out from the file, so it cannot be set`);
  }
  const canBeNew = hasOwnPath && given !== undefined && /^[A-Za-z][\w-]*$/.test(name);
  if (!hasOwnPath || (value === undefined && !(mayBeNew && canBeNew))) {
    const names = [...new Set([...kind.fields.map((field) => field.name), ...Object.keys(record.fields)])];
    const hint = canBeNew
      ? '. To add it to the front matter, pass --new-keys (new_keys over MCP)'
      : mayBeNew && !hasOwnPath
        ? '. An entry has no front matter for other keys'
        : '';
    throw new DocketryError(
      'invalid-value',
      `Unknown field ${quoted(name)}.${didYouMean(name, names)} Fields: ${names.join(', ')}${hint}`,
    );
  }
  const type = typeOf(value === undefined ? asYamlReads(given) : value, given);
  return { name, type, label: name, homes: ['front-matter'] };
}

function asYamlReads(given: unknown): unknown {
  if (given === 'true' || given === 'false') return given === 'true';
  return typeof given === 'string' && /^-?(?:0|[1-9]\d{0,14})$/.test(given) ? Number(given) : given;
}

function typeOf(value: unknown, given: unknown): Field['type'] {
  if (
    Array.isArray(value) ||
    (Array.isArray(given) && (value === null || (typeof value === 'string' && !isDate(value))))
  )
    return 'list';
  // As a number, 1.10 would lose a digit.
  if (typeof value === 'number' && !/\.\d*0$/.test(String(given))) return 'number';
  if (typeof value === 'boolean') return 'boolean';
  return /^\d{4}-\d\d-\d\d$/.test(String(value)) ? 'date' : 'text';
}

/** A text for a list has commas between its items. */
export const itemsOf = (field: Field, given: unknown): unknown =>
  holdsMany(field) && typeof given === 'string' ? readValue({ ...field, choices: undefined }, given) : given;

export interface Adjustment {
  field: Field;
  /** The value so far. */
  old: Value | undefined;
  given: unknown;
  /** 1 for `+=`, and -1 for `-=`. */
  sign: 1 | -1;
}

/** The field's value after `+=` or `-=`. */
export function adjust(draft: Draft, record: StoredRecord, change: Adjustment): Value | undefined {
  const { field, old, given, sign } = change;
  if (toList(given).every(isBlank)) throw missing(field.name);
  if (holdsMany(field)) return (sign > 0 ? withItems : withoutItems)(draft, record, change);
  const refuse = (why: string): DocketryError =>
    new DocketryError(
      'invalid-value',
      `The ${field.name} of ${refOf(record)} ${why}. Set it as ${field.name}=…`,
    );
  const [text = '', ...more] = toList(given).map(String);
  if (more.length)
    return adjust(draft, record, {
      ...change,
      given: more,
      old: adjust(draft, record, { ...change, given: text }),
    });
  if (field.type === 'number') {
    if (!isBlank(old) && typeof old !== 'number') throw refuse('is not a number');
    return parseValue(field, Number((Number(old ?? 0) + sign * Number(parseValue(field, text))).toFixed(10)));
  }
  if (field.type === 'date') {
    const interval = readInterval(text.trim().toLowerCase());
    if (!interval)
      throw new DocketryError(
        'invalid-value',
        `Invalid length of time ${quoted(text)}. Write it as 3d, 2w, 1m or 1y`,
      );
    if (!isDate(toText(old))) throw refuse('has no date to count from');
    return parseValue(field, addInterval(toText(old), { ...interval, count: interval.count * sign }));
  }
  if (field.multiline && sign > 0)
    return parseValue(field, joinText(toText(old), toText(parseValue(field, text))));
  throw refuse('holds one value, not a list');
}

const keyOf = (item: Value): string => fold(toText(item));

/** The items that are there stay as they are, even one that would not be accepted today. */
function withItems(draft: Draft, _record: StoredRecord, { field, old, given }: Adjustment): Value {
  const items = [...toList(old)];
  const isFreeText = field.type === 'list' && !field.tag && !field.word && !field.choices;
  const asked = toList(given).flatMap((one) => {
    const pieces = toList(itemsOf(field, one));
    // A sentence may well hold a comma.
    return isFreeText && pieces.some((piece) => String(piece).includes(' ')) ? [one] : pieces;
  });
  for (const item of toList(acceptValue(draft, field, asked)))
    if (!items.some((other) => keyOf(other) === keyOf(item))) items.push(item);
  return items;
}

function withoutItems(
  draft: Draft,
  record: StoredRecord,
  { field, old, given }: Adjustment,
): Value | undefined {
  let items = toList(old);
  const matching = (name: string): Value[] => {
    const parsed = attempt(() => parseValue(field, name));
    const target = field.type === 'ref' && attempt(() => findRecord(draft, refIn(field, name)));
    const keys = [name, ...(parsed instanceof DocketryError ? [] : toList(parsed))].map(keyOf);
    return items.filter(
      (item) =>
        keys.includes(keyOf(item)) ||
        (target && !(target instanceof DocketryError) && pointsAt(item, target)),
    );
  };
  const names = toList(given)
    .map(String)
    .flatMap((one) => (matching(one).length ? one : toList(itemsOf(field, one)).map(String)));
  for (const name of names) {
    const found = matching(name);
    if (!found.length) draft.notices.push(`${refOf(record)} has no ${quoted(name)} in its ${field.name}`);
    items = items.filter((item) => !found.includes(item));
  }
  // A key stays in the front matter when its last item goes.
  const staysEmpty = old !== undefined && !!record.ownPath && field.homes[0] === 'front-matter';
  return items.length || staysEmpty ? items : undefined;
}

const refIn = ({ kind }: Field, name: string): string =>
  kind && !name.includes(':') ? `${kind}:${name}` : name;
