import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { isBlank, sameValue, toList, toText, type Value } from '../../util/value.ts';
import { type Versions, winningSide } from '../versions.ts';

export type Values = Versions<Value | undefined>;

/** Merges one field. Undefined if the two sides have given it two values. */
export function mergeValue(
  kind: Kind | undefined,
  name: string,
  values: Values,
): { value: Value | undefined } | undefined {
  const side = winningSide(values, sameValue);
  if (side) return { value: values[side] };
  const { ours, theirs } = values;
  if (Array.isArray(ours) || Array.isArray(theirs)) return { value: mergeList(values) };
  if (isBlank(ours) || isBlank(theirs)) return undefined;
  const wanted = extremeOf(kind, name);
  if (!wanted || ![ours, theirs].every((value) => /^(?:\d+|\d{4}-[\d\s:.TZ+-]+)$/.test(toText(value))))
    return undefined;
  const isHigher = toText(theirs).localeCompare(toText(ours), 'en', { numeric: true }) > 0;
  return { value: isHigher === (wanted === 'highest') ? theirs : ours };
}

/** Each side's additions and removals both count. */
export function mergeList(values: Values): Value[] {
  const keysOf = (value: Value | undefined): Set<string> => new Set(toList(value).map(keyOf));
  const [base, ours, theirs] = [keysOf(values.base), keysOf(values.ours), keysOf(values.theirs)];
  return [
    ...toList(values.ours).filter((item) => theirs.has(keyOf(item)) || !base.has(keyOf(item))),
    ...toList(values.theirs).filter((item) => !ours.has(keyOf(item)) && !base.has(keyOf(item))),
  ];
}

const keyOf = (item: Value): string => JSON.stringify(item);

const LAST_TOUCHED = /^(?:last|date)?[_ -]?(?:updated|modified|mod|reviewed)(?:[_ -]?(?:at|on|date))?$/i;

/**
 * Nobody chooses a value that a tool keeps, so two of them are no conflict. A counter and the day of the last change
 * take the higher one. The day on which a record was made, started or finished takes the first.
 */
function extremeOf(kind: Kind | undefined, name: string): 'highest' | 'lowest' | undefined {
  const field = kind && (fieldOf(kind, name) ?? kind.fields.find(({ key }) => key === name));
  const isCounter = kind?.effects.some(({ count }) => count?.field === name);
  if (field?.touch || isCounter || kind?.review?.field === name || LAST_TOUCHED.test(name)) return 'highest';
  const isStamp = kind?.states.some(({ stamp }) => stamp === name);
  return isStamp || (field?.input === false && ['date', 'time'].includes(field.type)) ? 'lowest' : undefined;
}
