// The value that a name has for a record: a field, something that every record has, or the records that it links to.

import { isSameActor } from '../changes/actor.ts';
import { namesState } from '../kinds/fields/ranks.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { splitAtLink } from '../kinds/link-names.ts';
import { roleOf } from '../kinds/standing.ts';
import { refOf, type StoredRecord } from '../storage/record.ts';
import { progressOf } from '../syntax/markdown/checkboxes.ts';
import { dayOf, readInstant } from '../util/dates.ts';
import { isBlank, own, toList, toText, type Value } from '../util/value.ts';
import { assigneeField, assigneesOf, isAssigneeName } from './claims/assignees.ts';
import { checkboxesOf, holdersOf } from './derived-properties.ts';
import { modifiedAt } from './modified-times.ts';
import { isReady } from './own-standing.ts';
import { linkNamed, perKind, type Scope } from './scope.ts';

export type Property = (record: StoredRecord) => Value | undefined;

/** What the record itself says. */
export function fieldValue(record: StoredRecord, name: string): Value | undefined {
  if (namesState(record.kind, name)) return record.state;
  if (name === 'kind') return record.kind.name;
  return name === 'id' || name === 'title' || name === 'path' ? record[name] : own(record.fields, name);
}

/** A field of the same name comes before anything that is worked out. */
export function propertyOf(scope: Scope, name: string): Property {
  const inKind = perKind((kind): Property => {
    if (namesState(kind, name)) return ({ state }) => state;
    if (isAssigneeName(name)) return (record) => peopleNamed(scope, record, name);
    const derived = fieldOf(kind, name) ? undefined : derive(scope, kind, name);
    if (!derived) return (record) => fieldValue(record, name);
    return (record) => (Object.hasOwn(record.fields, name) ? record.fields[name] : derived(record));
  });
  return (record) => inKind(record.kind)(record);
}

/** Each kind has its own word for who is on a record. Any of them means that field, and whoever holds the record. */
function peopleNamed(scope: Scope, record: StoredRecord, name: string): Value | undefined {
  const stated = own(record.fields, name);
  const field = assigneeField(record)?.name;
  if (name !== field && (stated !== undefined || fieldOf(record.kind, name))) return stated;
  const assignees = assigneesOf(record);
  const others = holdersOf(scope, record).filter(
    (one) => !assignees.some((other) => isSameActor(one, other)),
  );
  if (others.length) return [...assignees, ...others];
  return name === field ? stated : assignees.length ? assignees : undefined;
}

/** As `propertyOf`, for people: a link is given as a ref however the file words it, and `modified` as a day. */
export function shownPropertyOf(scope: Scope, name: string): Property {
  const stated = propertyOf(scope, name);
  const linked = perKind((kind) => (!fieldOf(kind, name) && linkedProperty(scope, kind, name)) || stated);
  return (record) => {
    const ofLinks = linked(record.kind)(record);
    const value = isBlank(ofLinks) ? stated(record) : ofLinks;
    const instant = name === 'modified' ? readInstant(toText(value)) : undefined;
    return instant === undefined ? value : dayOf(instant);
  };
}

function derive(scope: Scope, kind: Kind, name: string): Property | undefined {
  if (name === 'ref') return refOf;
  if (name === 'role') return roleOf;
  if (name === 'ready') {
    const childrenOf = scope.follow(kind, { type: 'parent', direction: 'in' });
    return (record) => isReady(childrenOf(record));
  }
  if (name === 'modified') return (record) => new Date(modifiedAt(scope.draft, record)).toISOString();
  if (name !== 'progress') return linkedProperty(scope, kind, name);
  return (record) => {
    const boxes = checkboxesOf(scope.draft, record);
    return boxes.length ? progressOf(boxes) : undefined;
  };
}

/** `parent` gives the refs of the linked records, and `parent.area` their areas. */
function linkedProperty(scope: Scope, kind: Kind, name: string): Property | undefined {
  const [first, rest = 'ref'] = splitAtLink(name);
  const link = linkNamed(scope, kind, first);
  if (!link) return undefined;
  const follow = scope.follow(kind, link);
  const ofLinked = first === name ? refOf : shownPropertyOf(scope, rest);
  return (record) => [
    ...new Set([
      ...follow(record).flatMap((other) => toList(ofLinked(other))),
      ...(first === name ? scope.outerRefs(link, record) : []),
    ]),
  ];
}
