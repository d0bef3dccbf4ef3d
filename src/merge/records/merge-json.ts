import { editJson, readJson } from '../../syntax/json-file.ts';
import { type Fields, isMapping, own, toText } from '../../util/value.ts';
import { allVersions, mapVersions, type Versions, winningSide } from '../versions.ts';
import { mergeList, type Values } from './merge-value.ts';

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
