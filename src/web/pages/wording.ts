// History and reasons name records by ref. On a page there is room for their titles, and a link.

import { toMention } from '../../insights/overview/build-overview.ts';
import { own } from '../../util/value.ts';
import { capitalize } from '../../util/words.ts';
import type { Phrase } from '../protocol/replies.ts';
import type { Snapshot } from './snapshot.ts';

/** History puts an entry's title after its ref. */
const REF = /(?<!\S)([a-z][\w-]*:[^\s,:]+)(?: "(.*?)"(?=$|[,:]| to | and | from ))?/g;

const PAST_TENSE: Record<string, string> = {
  new: 'Created',
  set: 'Edited',
  move: 'Moved',
  rename: 'Renamed',
  remove: 'Removed',
  link: 'Linked',
  unlink: 'Unlinked',
  claim: 'Claimed',
  drop: 'Dropped',
  adopt: 'Adopted',
  fix: 'Fixed',
  update: 'Updated',
  redo: 'Redid',
  undo: 'Undid',
  init: 'Set up the workspace',
};

/** A line of history as a sentence. The record `subject`, whose own history it is, is called "this". */
export function describeWrite(snapshot: Snapshot, summary: string, subject?: string): Phrase[] {
  const text = summary.replace(/^\w+/, (verb) => own(PAST_TENSE, verb) ?? capitalize(verb));
  const phrases: Phrase[] = [];
  const words = (start: number, end?: number): Phrase => ({
    text: text
      .slice(start, end)
      .replace(/^ (\w+)_on $/, ' $1 on ')
      .replace(/^: #+ /, ': '),
  });
  let from = 0;
  for (const { 0: all, 1: ref = '', 2: title, index } of text.matchAll(REF)) {
    const record = snapshot.withRef(ref);
    const named = record ? { text: record.title, ref } : { text: title ? `“${title}”` : ref };
    phrases.push(words(from, index), ref === subject ? { text: 'this' } : named);
    from = index + all.length;
  }
  return [...phrases, words(from)];
}

/** A reason with each ref as its record's code, or its title where the code would say little. */
export function withNames(snapshot: Snapshot, reason: string): string {
  return reason.replace(REF, (all, ref) => {
    const record = snapshot.withRef(ref);
    const code = record ? toMention(record).code : all;
    return /\D/.test(code) ? code : `“${record?.title}”`;
  });
}
