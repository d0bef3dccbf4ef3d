import { tickableBoxes } from '../../engine/edits/assert-as-expected.ts';
import { editableField } from '../../engine/edits/field-edit.ts';
import { toBlocked } from '../../insights/blocked.ts';
import { stepsOf, toMention } from '../../insights/overview/build-overview.ts';
import { holds } from '../../kinds/conditions.ts';
import { namesState } from '../../kinds/fields/ranks.ts';
import { type Field, fieldOf } from '../../kinds/kind.ts';
import { LINK_NAMES } from '../../kinds/link-names.ts';
import { LINK_TYPES } from '../../kinds/schema.ts';
import { linkTypeIn, linkTypeOf } from '../../links/link.ts';
import { writtenRef } from '../../links/outer-targets.ts';
import { placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { isBlank, isMapping, own, toList } from '../../util/value.ts';
import { capitalize, spaced } from '../../util/words.ts';
import type { RecordView } from '../protocol/replies.ts';
import type { Reads } from '../protocol/requests.ts';
import { isInText, partsOf, siblingPart, siblingsOf } from './body.ts';
import { claimOn, toCard } from './cards.ts';
import { toFieldView, toTyped } from './fields.ts';
import type { Snapshot } from './snapshot.ts';
import { withNames } from './wording.ts';

const MOST_LINKS = 200;

export function recordPage(snapshot: Snapshot, { ref, file: asked }: Reads['record']): RecordView {
  const { survey } = snapshot;
  const { whole, surveyed } = snapshot.find(ref);
  const siblings = siblingsOf(snapshot, whole);
  const file = siblings.find((name) => name === asked);
  const claim = claimOn(snapshot, surveyed);
  const children = survey.graph.to(surveyed, 'parent').slice(0, MOST_LINKS);
  return {
    ...toCard(snapshot, surveyed),
    place: placeOf(whole),
    fields: fieldsOf(snapshot, whole),
    siblings,
    file,
    parts: file ? [siblingPart(snapshot, whole, file)] : partsOf(snapshot, whole),
    boxTexts: tickableBoxes(whole).map(({ text }) => text),
    steps: stepsOf(whole),
    links: linksOf(snapshot, surveyed).slice(0, MOST_LINKS),
    linkTypes: [...LINK_TYPES],
    childRecords: children.map(({ from }) => toCard(snapshot, from)),
    obstacle:
      survey.standingOf(surveyed) === 'blocked'
        ? withNames(snapshot, toBlocked(survey, surveyed).reason)
        : undefined,
    claim,
    canClaim: !claim && survey.isOpenWork(surveyed) && !surveyed.entry?.shelf,
  };
}

/** The kind's fields, and then any other keys that the file has. What has a place of its own on the page is left out. */
function fieldsOf(snapshot: Snapshot, record: StoredRecord): RecordView['fields'] {
  const { kind } = record;
  const names = new Set([...kind.fields.map(({ name }) => name), ...Object.keys(record.fields)]);
  return [...names].flatMap((name) => {
    const value = own(record.fields, name) ?? null;
    const declared = fieldOf(kind, name);
    const isElsewhere = declared
      ? (declared.type === 'ref' && LINK_NAMES.has(linkTypeOf(declared))) ||
        declared.detect ||
        isInText(record, declared)
      : name === 'progress' || linkTypeIn(kind, name);
    const isUnasked =
      declared && isBlank(value) && (declared.input === false || !holds(record.kind, declared.when, record));
    if (name === 'title' || namesState(kind, name) || isElsewhere || isUnasked) return [];
    const editable = attempt(() => editableField(record, name, value));
    const isRefused = editable instanceof DocketryError;
    const field: Field = isRefused ? (declared ?? { name, type: 'text', label: name, homes: [] }) : editable;
    const text = toTyped(value);
    const view = toFieldView(snapshot, kind.name, field);
    return {
      ...view,
      value,
      text,
      isEditable: !isRefused && !field.computed && !toList(value).some(isMapping),
    };
  });
}

function linksOf({ survey: { graph, draft } }: Snapshot, record: StoredRecord): RecordView['links'] {
  const words = (name: string): string => capitalize(spaced(name));
  const inverseOf = (type: string): string | undefined =>
    [...LINK_NAMES].find(([, link]) => link.type === type && link.direction !== 'out')?.[0];
  const outgoing = (type: string, ref: string, to: StoredRecord | undefined) => ({
    label: words(type),
    type,
    isOwn: LINK_NAMES.has(type),
    ref,
    record: to && toMention(to),
  });
  return [
    ...graph.from(record).map(({ type, to }) => outgoing(type, refOf(to), to)),
    ...graph.looseEnds(record).map((link) => outgoing(link.type, writtenRef(draft, link), undefined)),
    ...graph
      .to(record)
      .filter(({ type }) => type !== 'parent')
      .map(({ type, from }) => ({
        label: words(inverseOf(type) ?? `${type} of`),
        type,
        isOwn: false,
        ref: refOf(from),
        record: toMention(from),
      })),
  ];
}
