// What a kind's records show that its kind.yaml does not say: the one that a new record takes after, the sections
// that most have, and the states that are in use.

import { mayCarry } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { inDir, type Kind, type State, type Subject, stateOf } from '../kinds/kind.ts';
import { parseState, UNKNOWN_STATE } from '../kinds/states.ts';
import type { Section } from '../syntax/markdown/headings.ts';
import { headingKey, sectionText } from '../syntax/markdown/sections.ts';
import { type Heading, sharedHeadings } from '../syntax/markdown/shared-headings.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { findMergeConflict } from '../syntax/merge-conflict.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { labelWords } from '../util/languages.ts';
import { unhyphenated } from '../util/slug.ts';
import { spaced } from '../util/words.ts';
import { type Collection, collectionOf } from './collection.ts';
import { withBodyInFirstSection } from './file/own-template.ts';
import type { StoredRecord } from './record.ts';

const examples = new WeakMap<Collection, StoredRecord[]>();

/** The records that a new one may take after, oldest first. A whole batch uses the same ones. */
export function examplesOf(draft: Draft, kind: Kind): StoredRecord[] {
  const collection = collectionOf(draft, kind);
  if (!examples.get(collection)?.length) {
    // The new record has no name yet, so any name in its folder stands for it.
    const target = inDir(kind, '0.md');
    const records = collection
      .records()
      .filter(({ path }) => mayCarry(draft, path, target))
      .filter(({ text, file }) => !findMergeConflict(text) && !(file.dir && kind.logs.length));
    examples.set(collection, records);
  }
  return examples.get(collection) ?? [];
}

/** The model: the newest record that has a status, else the newest of all. */
export function modelRecord(draft: Draft, kind: Kind): StoredRecord | undefined {
  const records = examplesOf(draft, kind);
  return records.findLast((record) => record.status) ?? records.at(-1);
}

/** Fewer records than this show no habit. */
const LEAST = 3;

const NEWEST = 10;

const sectionsOf = (text: string): Section[] =>
  new MarkdownDocument(text).sections.filter(({ level }) => level === 2);

/** Kept, because every record of a batch asks about the same ones. */
const known = new WeakMap<readonly StoredRecord[], Heading[]>();

function usualHeadings(records: readonly StoredRecord[]): Heading[] {
  const usual =
    known.get(records) ?? sharedHeadings(records.slice(-NEWEST).map(({ text }) => sectionsOf(text)));
  known.set(records, usual);
  return usual;
}

/**
 * `blank` is a new record without a body. Gives it with the log's usual sections and `body` in them, or undefined if
 * it has them all already. A section that holds a field, such as Status, is left for that field to place.
 */
export function withLogSections(
  kind: Kind,
  records: readonly StoredRecord[],
  blank: string,
  body: string,
): string | undefined {
  if (records.length < LEAST) return undefined;
  const labels = kind.fields.flatMap((field) => labelWords(field.label));
  const isProse = ({ title }: { title: string }): boolean => !labels.includes(headingKey(title));
  const usual = usualHeadings(records);
  const own = sectionsOf(blank);
  const [first] = own;
  const ownKeys = own.map(({ title }) => headingKey(title));
  const prose = usual.filter(isProse);
  if (!first || prose.length < 2 || prose.every(({ title }) => ownKeys.includes(headingKey(title))))
    return undefined;

  const sections = usual.flatMap(({ title }) => {
    // "Context" takes the hint of "Context and Problem Statement".
    const twin = own.find((one) => `${headingKey(one.title)} `.startsWith(`${headingKey(title)} `));
    if (!twin && !isProse({ title })) return [];
    return `## ${title}\n\n${twin ? sectionText(blank, twin) : ''}`.trimEnd();
  });
  return withBodyInFirstSection(kind, `${blank.slice(0, first.start)}${sections.join('\n\n')}\n`, body);
}

/** A state that the kind declares, or else one that its records are in. */
export function parseStateInUse(draft: Draft, kind: Kind, given: string, moving?: Subject): State {
  const state = attempt(() => parseState(kind, given, moving));
  if (!(state instanceof DocketryError)) return state;
  if (!kind.stateField || kind.places.some(({ pattern }) => pattern.has('state'))) throw state;
  const own = collectionOf(draft, kind)
    .records()
    .filter((record) => record.state && record.state !== UNKNOWN_STATE && !stateOf(kind, record.state));
  const peer = own.findLast((record) => unhyphenated(record.state ?? '') === unhyphenated(given));
  if (peer?.state) {
    const count = peer.state.split('-').length;
    const words = new RegExp(`[\\p{L}\\p{N}\\p{M}]+(?:[ _-][\\p{L}\\p{N}\\p{M}]+){${count - 1}}`, 'u').exec(
      peer.status ?? '',
    );
    return { name: peer.state, label: words?.[0] ?? spaced(peer.state) };
  }
  const names = [...new Set(own.map((record) => record.state))].slice(0, 10);
  throw names.length
    ? new DocketryError(state.code, `${state.message}. Also in use: ${names.join(', ')}`)
    : state;
}
