import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { editJson, readJson } from '../../syntax/data-file.ts';
import {
  type Fields,
  isBlank,
  isMapping,
  own,
  sameValue,
  toList,
  toText,
  type Value,
} from '../../util/value.ts';
import { allVersions, mapVersions, type Versions, winningSide } from '../versions.ts';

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

/**
 * Merges a JSON file key by key. In a ledger, every value is a count or a time, and the higher one stands. Undefined
 * if there is a conflict.
 */
export function mergeJson(texts: Versions<string>, isLedger: boolean): string | undefined {
  let isDisputed = false;
  const mergeObjects = (objects: Versions<Fields>): Fields =>
    Object.fromEntries(
      [...new Set(allVersions(objects).flatMap(Object.keys))].flatMap((key) => {
        const value = merge(mapVersions(objects, (object) => own(object, key)));
        return value === undefined ? [] : [[key, value]];
      }),
    );
  const merge = (values: Values): Values['base'] => {
    const side = winningSide(values, (a, b) => JSON.stringify(a) === JSON.stringify(b));
    if (side) return values[side];
    const { base, ours, theirs } = values;
    if (Array.isArray(ours ?? []) && Array.isArray(theirs ?? [])) return mergeList(values);
    if (isMapping(ours) && isMapping(theirs))
      return mergeObjects({ base: isMapping(base) ? base : {}, ours, theirs });
    isDisputed ||= !isLedger;
    return toText(theirs).localeCompare(toText(ours), 'en', { numeric: true }) > 0 ? theirs : ours;
  };
  const merged = mergeObjects(mapVersions(texts, (text) => (text ? readJson(text) : {})));
  return isDisputed ? undefined : editJson(texts.ours || '{}', () => merged);
}
