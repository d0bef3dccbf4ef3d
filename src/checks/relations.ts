import { holdersToShow } from '../query/claims/holders.ts';
import { finderFor } from '../query/find-record.ts';
import { targetKind } from '../query/ref-fields.ts';
import { collectionOf } from '../storage/collection.ts';
import { isClosed, isLoose, placeOf, refOf } from '../storage/record.ts';
import { storageOf } from '../storage/storage-of.ts';
import { toList, toText } from '../util/value.ts';
import { repeatedTaskIds } from './body.ts';
import { lineOfField, type Rule } from './rule.ts';

export const duplicate: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const seen = new Map<string, { place: string; title: string; isLoose: boolean }>();
    const storage = storageOf(kind);
    return (record) => {
      const keys = storage.uniqueKeys(record);
      for (const { key, what, isNumber } of keys) {
        const twin = seen.get(key);
        if (!twin) continue;
        const isCopy = twin.title === record.title;
        const advice = !isNumber
          ? ''
          : isCopy
            ? '. Delete one if they are one record, or else use rename --renumber'
            : '. Mend it with rename --renumber';
        return [
          { message: `Duplicate: ${twin.place} has the same ${what}${advice}`, isOnlyWarning: twin.isLoose },
        ];
      }
      const first = { place: placeOf(record), title: record.title, isLoose: isLoose(record) };
      for (const { key } of keys) seen.set(key, first);
      return repeatedTaskIds(draft, record);
    };
  },
};

export const danglingRef: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const fields = kind.fields
      // What a sparse checkout leaves out may well be the record that is meant.
      .filter(
        (field) => field.type === 'ref' && !collectionOf(draft, targetKind(draft, field)).leftOut().length,
      )
      .map((field) => ({ field, find: finderFor(draft, targetKind(draft, field)) }));
    if (!fields.length) return undefined;
    return (record) =>
      fields.flatMap(({ field, find }) =>
        // What a closed record refers to may be long gone.
        (isClosed(record) ? [] : toList(record.fields[field.name]).map(toText)).flatMap((id) =>
          find(id, record.file)
            ? []
            : { line: lineOfField(record, field), message: `The ${field.kind} '${id}' does not exist` },
        ),
      );
  },
};

/** Two clones can claim one record until they have seen each other's work, and their merge then has both names. */
export const claimedTwice: Rule = {
  severity: 'warning',
  prepare(draft) {
    const holders = holdersToShow(draft.workspace);
    if (!holders.claims.length) return undefined;
    return (record) => {
      const { actors = [], stored } = holders.holdOn(record) ?? {};
      if (!stored || actors.length < 2) return [];
      const advice = `All but one should give it up: claim ${refOf(record)} --drop --as NAME`;
      return [{ message: `It is claimed by ${actors.join(' and by ')}. ${advice}` }];
    };
  },
};
