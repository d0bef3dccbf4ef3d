// A record in brief. What a card shows follows from the types of its kind's fields.
import { movesFrom } from '../../api/write/move-record.ts';
import { isSameActor } from '../../changes/actor.ts';
import { addUpProgress, descendantsOf } from '../../insights/family.ts';
import { toMention } from '../../insights/overview/build-overview.ts';
import { dateIn, isOver } from '../../insights/survey.ts';
import { rankAgainst } from '../../kinds/fields/ranks.ts';
import type { Field } from '../../kinds/kind.ts';
import { assigneeField, assigneesOf } from '../../query/claims/assignees.ts';
import { toClaim } from '../../query/claims/to-claim.ts';
import { type StoredRecord, toRecord } from '../../storage/record.ts';
import { own, toList, toText } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import type { Card, ClaimView } from '../protocol/replies.ts';
import type { Snapshot } from './snapshot.ts';

/** Fields that label a record, whatever their type. */
export const LABEL_NAMES = ['priority', 'tags', 'labels'];

/** The date that a record goes by: that of its kind's first date field. */
export const ownDate = (record: StoredRecord): string | undefined =>
  dateIn(record, record.kind.fields.find(({ type }) => type === 'date')?.name);

export function toCard({ workspace, survey, holders }: Snapshot, record: StoredRecord): Card {
  const standing = survey.standingOf(record);
  const mention = toMention(record);
  const [due, boxes] = [dateIn(record, 'due'), survey.boxesOf(record)];
  const { parts } = addUpProgress(record, descendantsOf(survey.graph, record), survey);
  const isWork = survey.roleOf(record) === 'work';
  return {
    ...mention,
    moves: movesFrom(workspace, toRecord(record)),
    isBlocked: standing === 'blocked' && mention.state?.standing !== 'blocked',
    people: holders.holdOn(record)?.actors ?? assigneesOf(record),
    due: due && !isOver(standing) ? { date: due, isLate: due < survey.today } : undefined,
    date: isWork ? undefined : ownDate(record),
    boxes: boxes && { done: boxes.ticked, total: boxes.total },
    children: parts.total ? parts : undefined,
    parent: survey.parentsOf(record)[0]?.title,
    chips: chipsOf(record, isOver(standing)),
  };
}

/** Choices and labels, the urgent first. A value that is the field's default says little, and is left out. */
function chipsOf(record: StoredRecord, isFinished: boolean): Card['chips'] {
  const { kind, fields } = record;
  const people = assigneeField(record)?.name;
  const isLabel = ({ name, type, choices, tag, word, detect }: Field): boolean =>
    !detect && name !== people && type !== 'ref' && !!(choices || tag || word || LABEL_NAMES.includes(name));
  return kind.fields
    .filter(isLabel)
    .sort((a, b) => Number(a.type === 'list') - Number(b.type === 'list'))
    .flatMap(({ name, type, default: usual }) => {
      const aboveHigh = type === 'list' || isFinished ? undefined : rankAgainst(kind, name, 'high');
      return toList(own(fields, name))
        .map(toText)
        .filter((text) => text && text !== usual)
        .map((text) => ({ field: name, text: shorten(text, 40), isUrgent: (aboveHigh?.(text) ?? -1) >= 0 }));
    })
    .sort((a, b) => Number(b.isUrgent) - Number(a.isUrgent));
}

export function claimOn(
  { workspace, holders, viewer }: Snapshot,
  record: StoredRecord,
): ClaimView | undefined {
  const hold = holders.holdOn(record);
  if (!hold) return undefined;
  const { actor, since, stale } = toClaim(workspace, record, hold);
  return { actor, since, isStale: stale, isMine: hold.actors.some((one) => isSameActor(one, viewer.actor)) };
}
