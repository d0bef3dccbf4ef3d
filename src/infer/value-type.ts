// A field's type, and the manner in which its values are written.

import { splitItems } from '../kinds/fields/values.ts';
import type { FieldSpec } from '../kinds/schema.ts';
import { MONTHS } from '../util/date-format.ts';
import { findDate, isAmbiguousDate, readDate } from '../util/dates.ts';
import { groupBy, isBlank, isMapping, toList, toText } from '../util/value.ts';
import { fold } from '../util/words.ts';
import type { Statement } from './folder/sample.ts';
import { commonest, oneOf, shareOf } from './tally.ts';

export const namesPeople =
  oneOf(`(?:co)?author owner decider reviewer approver sponsor champion editor maintainer attendee
  participant contributor responder assignee lead facilitator chair scribe .*manager .*commander .*by`);
const isUsuallyChoice = oneOf('.*type kind category severity priority level impact risk tier stage track');
const isOpenEnded = oneOf(
  '.*version .*milestone .*url .*link .*image description summary .*id name e?mail location where',
);
const MOST_CHOICES = 8;

/** Undefined for values that no type can hold, such as a list of maps. */
export function inferType(topic: string, stated: readonly Statement[]): FieldSpec | undefined {
  if (stated.some(({ value }) => toList(value).some((item) => isMapping(item) || Array.isArray(item))))
    return undefined;
  const filled = stated.filter(({ value }) => !isBlank(value));
  const lately = filled.slice(-20);
  const texts = filled.map(({ value }) => toText(value));
  const quoteMark = commonest(
    lately.map(({ home, typed }) => (home === 'label' ? '' : (/^[\s[-]*(["'])/.exec(typed)?.[1] ?? ''))),
    0.7,
  );
  const quote = quoteMark === '"' ? 'double' : quoteMark === "'" ? 'single' : undefined;

  if (stated.some(({ value }) => Array.isArray(value)) || hasCommas(topic, filled))
    return { type: 'list', list: listStyle(lately), quote };
  if (
    shareOf(texts, (text) => /^(?:true|false|yes|no)$/i.test(text)) === 1 &&
    filled.some(({ value }) => typeof value === 'boolean')
  )
    return { type: 'boolean' };
  if (shareOf(texts, isDateText) >= 0.8) return { type: 'date', format: dateFormat(texts), quote };
  if (shareOf(filled, ({ value }) => typeof value === 'number') >= 0.95) return { type: 'number' };
  const choices = choicesOf(topic, texts);
  return choices ? { type: 'choice', choices, quote } : { type: 'text', quote };
}

const isDateText = (text: string): boolean =>
  !!readDate(text) || (isAmbiguousDate(text) && /\d{4}/.test(text)) || findDate(text)?.start === 0;

function hasCommas(topic: string, filled: readonly Statement[]): boolean {
  const lists = filled.map(({ value }) => splitItems(toText(value))).filter(({ length }) => length > 1);
  const isPlural = shareOf(filled, ({ written }) => /[^su]s$|\(s\)/i.test(written)) >= 0.3;
  const isItem = (item: string): boolean =>
    item.replace(/[(<[].*/, '').split(' ').length <= 5 &&
    !/^\d{4}$|\.$/.test(item.replace(/^\d+$/, (digits) => (isPlural ? '' : digits)));
  return (isPlural || namesPeople(topic)) && shareOf(lists, (items) => items.every(isItem)) >= 0.7;
}

function listStyle(lately: readonly Statement[]): FieldSpec['list'] {
  const style = commonest(
    lately
      .filter(({ home }) => home === 'front-matter')
      .map(({ value, typed }) => {
        if (!Array.isArray(value)) return 'commas';
        return typed.startsWith('[') ? 'inline' : typed.startsWith('-') ? 'flush' : 'indented';
      }),
  );
  return style;
}

/** Few short values that repeat. Many that occur once are a sign that the next record will bring another. */
function choicesOf(topic: string, texts: readonly string[]): string[] | undefined {
  if (
    namesPeople(topic) ||
    isOpenEnded(topic) ||
    !texts.every((text) => /^[^[\]()<>*`:\n]{1,30}$/.test(text))
  )
    return undefined;
  const groups = [...groupBy(texts, fold).values()].sort((a, b) => b.length - a.length);
  const once = groups.filter(({ length }) => length === 1).length;
  const repeats = isUsuallyChoice(topic)
    ? groups.length < texts.length
    : texts.length >= 3 * groups.length && once <= 0.1 * texts.length;
  const isFiller =
    groups.some(([text = '']) => /^(?:n\/a|tbd|none|-)$/i.test(text)) && !isUsuallyChoice(topic);
  return repeats && !isFiller && groups.length > 1 && groups.length <= MOST_CHOICES
    ? groups.map((group) => commonest(group) ?? '')
    : undefined;
}

/** Undefined for `YYYY-MM-DD`. */
function dateFormat(texts: readonly string[]): string | undefined {
  const isMonthFirst = texts.some((text) => /^\d\d?[-/.](?:1[3-9]|[23]\d)[-/.]\d{4}/.test(text));
  const isDayFirst = texts.some((text) =>
    /^(?:(?:1[3-9]|[23]\d)[-/]\d\d?[-/]|\d\d?\.\d\d?\.)\d{4}/.test(text),
  );
  const isPadded = texts.some((text) => /(?:^|[a-z] )0\d\b/.test(text));
  const isShort = texts.some((text) =>
    MONTHS.some((month) => month !== 'May' && new RegExp(`\\b${month.slice(0, 3)}\\b`).test(text)),
  );
  const formatOf = (text: string): string => {
    const [, ofDay = text, ofTime = ''] = /^(.+?)((?:T| +)\d\d?:\d\d.*)$/.exec(text) ?? [];
    const clock = ofTime
      .replace(/\d\d?:\d\d(:\d\d)?/, (_all, seconds) => (seconds ? 'HH:mm:ss' : 'HH:mm'))
      .replace(/\.\d+/, '.000')
      .replace(/[-+]\d\d(:?)\d\d$/, '+hh$1mm');
    const rest = /^[T ]+HH:mm(?::ss)?(?:\.000)? ?(?:Z|\+hh:?mm)?$/.test(clock) ? clock : '';
    const [, mark] = /^\d{4}([-/.])\d\d?\1\d\d?$/.exec(ofDay) ?? [];
    if (mark) return ['YYYY', 'MM', 'DD'].join(mark) + rest;
    const [, otherMark] = /^\d\d?([-/.])\d\d?\1\d{4}$/.exec(ofDay) ?? [];
    // Where no date shows which comes first, the day or the month, a new one is written so that it cannot be misread.
    if (otherMark && isMonthFirst !== isDayFirst)
      return (isDayFirst ? ['DD', 'MM', 'YYYY'] : ['MM', 'DD', 'YYYY']).join(otherMark) + rest;
    const inWords = ofDay
      .replace(/\d{4}/, 'YYYY')
      .replace(/\d\d?(st|nd|rd|th)?/, (_all, ordinal) => (ordinal ? 'Do' : isPadded ? 'DD' : 'D'))
      .replace(
        new RegExp(MONTHS.map((month) => `${month}|${month.slice(0, 3)}`).join('|')),
        isShort ? 'MMM' : 'MMMM',
      );
    return /^(?:[-,. ]|YYYY|M{3,4}|Do|DD?)+$/.test(inWords) && inWords.includes('MMM')
      ? inWords + rest
      : 'YYYY-MM-DD';
  };
  const format = commonest(texts.slice(-20).map(formatOf).reverse());
  return format === 'YYYY-MM-DD' ? undefined : format;
}
