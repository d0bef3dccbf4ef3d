import type { Kind } from '../../kinds/kind.ts';
import { kebabCase } from '../../util/slug.ts';
import type { KindFile } from '../record.ts';

/** Such as `billing/3` or `billing/ADR-003`. */
const GROUPED = /^(.+)\/(?:[a-z]+[-_ ]?)?0*(\d{1,7})$/i;

/** Ids are equal whatever their letter case, punctuation and leading zeros. */
export function idKey(kind: Kind, id: string): string {
  const grouped = (kind.number?.per || kind.logs.length > 0) && GROUPED.exec(id);
  if (grouped) {
    const [group, number = ''] = [kebabCase(grouped[1] ?? ''), grouped[2]];
    return group === kind.logs[0]?.alias ? number : `${group}/${number}`;
  }
  const dotted = kind.number?.dotted && /^(?:[a-z][a-z_-]*)?(\d{1,7}(?:\.\d{1,7})+)$/i.exec(id)?.[1];
  if (dotted) return dotted.replace(/\b0+(?=\d)/g, '');
  const key = kebabCase(id);
  return kind.number ? key.replace(/^(?:[a-z]+(?:-[a-z]+)?-?)?0*(\d{1,7})$/, '$1') : key;
}

/** A bare number that is written in one of several logs names a record of that log. */
export function idNear(kind: Kind, id: string, near: Pick<KindFile, 'group'> | undefined): string {
  const isInLog = near?.group && kind.logs.some(({ name }) => name === near.group);
  return isInLog && !GROUPED.test(id) && /^\d+$/.test(idKey(kind, id))
    ? `${near.group}/${idKey(kind, id)}`
    : id;
}
