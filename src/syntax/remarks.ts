// People write more after a date or a choice: `2031-03-04 (hard)`, `High <!-- agreed -->`.
import { findDate } from '../util/dates.ts';

/** A value as it is written, and the remark after it. */
export function splitRemark(written: string, type: string): [value: string, remark: string] {
  const date = type === 'date' ? findDate(written) : undefined;
  const isDateFirst = date?.start === 0 && /^(?:,? (?!\d\d?:\d)|;)/.test(written.slice(date.end));
  const at = isDateFirst
    ? date.end
    : written.search(type === 'choice' ? /(?<=\S) (?:\(.*\)|<!--.*-->)$/ : /(?<=\S) <!--.*-->$/);
  return at === -1 ? [written, ''] : [written.slice(0, at), written.slice(at)];
}

/** Formats a new value like the old one, keeping its bold or code marks and the remark after it. */
export function inMannerOf(old: string, value: string, type: string): string {
  const [written, remark] = splitRemark(old.slice(0, 2000), type);
  const [, marks = ''] = /^(\*\*|`)[^*`]+\1$/.exec(written) ?? [];
  return (value.startsWith(marks) ? value : marks + value + marks) + remark;
}
