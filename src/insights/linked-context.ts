// What `context` finds by following links, and not by matching words.

import { kindNames } from '../kinds/catalog.ts';
import { soughtTarget } from '../links/find-target.ts';
import { isAtOrIn, type OuterTarget, outerRef, outerTargetOf, writtenRef } from '../links/outer-targets.ts';
import { findRecord, kindInRef } from '../query/find-record.ts';
import { keyOf, refOf, type StoredRecord } from '../storage/record.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import type { Survey } from './survey.ts';

export interface LinkedMatch {
  reason: string;
  /** Higher for a closer link. Any link counts for more than a mention of the same path. */
  closeness: number;
}

/** The records that link to the file, folder, commit or URL that the subject names, or that its record is linked with. */
export function linkedTo(survey: Survey, subject: string): Map<StoredRecord, LinkedMatch> {
  const { draft, graph } = survey;
  const matches = new Map<StoredRecord, LinkedMatch>();
  const add = (record: StoredRecord, reason: string, closeness: number): void => {
    if (closeness > (matches.get(record)?.closeness ?? 0)) matches.set(record, { reason, closeness });
  };
  const centre = recordNamed(survey, subject);
  if (centre) {
    const ref = refOf(centre);
    for (const { type, to } of graph.from(centre)) add(to, `Linked from ${ref} (${type})`, NEAREST);
    for (const { type, from } of graph.to(centre)) add(from, `Links to ${ref} (${type})`, NEAREST);
    add(centre, 'The subject', NEAREST + 1);
    return matches;
  }
  const loose = graph.links.filter(({ from, to }) => from && !to);
  const wanted = loose.length ? soughtTarget(draft, subject) : undefined;
  for (const link of wanted ? loose : []) {
    const target = outerTargetOf(draft, link);
    if (link.from && target && wanted)
      add(link.from, `Links to ${outerRef(draft.workspace, target)}`, closenessOf(target, wanted));
  }
  return matches;
}

const NEAREST = 1000;

function closenessOf(target: OuterTarget, wanted: OuterTarget): number {
  if (wanted.sort !== 'file') return isAtOrIn(target, wanted) ? NEAREST : 0;
  const depthOf = ({ name }: OuterTarget): number => name.split('/').length;
  const whole = { ...target, suffix: '' };
  const sought = { ...wanted, suffix: '' };
  return isAtOrIn(sought, whole)
    ? depthOf(whole) + 1.25
    : isAtOrIn(whole, sought)
      ? depthOf(sought) + 0.75
      : 0;
}

/** Only a ref with its kind, or a record's path. Any other word is a topic. */
function recordNamed({ draft, records }: Survey, subject: string): StoredRecord | undefined {
  if (!kindNames(draft.workspace).includes(kindInRef(subject) ?? ''))
    return records.find(({ ownPath }) => ownPath === subject);
  const found = attempt(() => findRecord(draft, subject));
  return found instanceof DocketryError ? undefined : records.find((one) => keyOf(one) === keyOf(found));
}

/** What a record links to, so that a reader can go on from it. A record that was dropped or superseded is left out. */
export function linksOf(survey: Survey, record: StoredRecord): { type: string; ref: string }[] {
  const { draft, graph } = survey;
  const links = [
    ...graph
      .from(record)
      .flatMap(({ type, to }) => (survey.standingOf(to) === 'dropped' ? [] : { type, ref: refOf(to) })),
    ...graph
      .looseEnds(record)
      .flatMap((link) =>
        outerTargetOf(draft, link) ? { type: link.type, ref: writtenRef(draft, link) } : [],
      ),
  ];
  return [...new Map(links.map((link) => [`${link.type} ${link.ref}`, link])).values()];
}
