import { holds, isRequired, lackingItems } from '../kinds/conditions.ts';
import { parseDate, parseValue } from '../kinds/fields/values.ts';
import { type Field, stateOf } from '../kinds/kind.ts';
import { UNKNOWN_STATE } from '../kinds/states.ts';
import { latest } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import { isClosed } from '../storage/record.ts';
import { titleCutAtHash } from '../storage/title.ts';
import { requoteLine } from '../syntax/front-matter/edit-front-matter.ts';
import { storedKey } from '../syntax/front-matter/read-front-matter.ts';
import { readDate } from '../util/dates.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { isBlank, toList, toText, type Value } from '../util/value.ts';
import type { Problem } from './rule.ts';
import { documentOf, lineOfField, type Rule, setting } from './rule.ts';

export const unquotedValue: Rule = {
  severity: 'error',
  prepare: (draft) => (record) => {
    if (!record.isMisquoted) return [];
    const document = documentOf(record);
    if (!document) return [];
    const { unquoted, fields } = document.frontMatter;
    const requote = (name: string, value: string, message: string): Problem => ({
      line: lineOfField(record, { name, label: name, homes: ['front-matter'] }),
      message,
      fix: () => draft.edit(latest(draft, record).path, (text) => requoteLine(text, name, value)),
    });
    const problems = unquoted.map((name) =>
      requote(
        name,
        toText(fields[name]),
        `The front matter is not valid YAML: the value of '${name}' needs quotes`,
      ),
    );
    const [key = 'title', title] = [storedKey(fields, 'title'), titleCutAtHash(document, record.file)];
    if (title && !unquoted.includes(key))
      problems.push({
        ...requote(key, title, "The title needs quotes: YAML takes its '#' for the start of a comment"),
        isOnlyWarning: true,
      });
    return problems;
  },
};

const PLAIN = /^[ -~]{1,200}$/;

function problemWith(field: Field, value: Value | undefined): string | undefined {
  // On the command line `tomorrow` is a date, and in a file it is not.
  if (field.type === 'date' && typeof value === 'string' && value && !readDate(value))
    return (
      attempt(() => void parseDate(field.name, value, '(?!)'))?.message ??
      `Invalid ${field.name} '${value}'. Expected YYYY-MM-DD`
    );
  // Most titles are short and plain, and need no closer look.
  const isPlain =
    field.type === 'text' &&
    !field.pattern &&
    !field.maxLength &&
    typeof value === 'string' &&
    PLAIN.test(value);
  if (isPlain || field.type === 'ref') return undefined;
  // A file may hold several lines in a text field, even if the field's prompt accepts only one.
  const isProse = field.type === 'text' && field.name !== 'title';
  const result = attempt(() => parseValue(isProse ? { ...field, multiline: true } : field, value));
  return result instanceof DocketryError ? result.message : undefined;
}

export const missingField: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const needed = kind.fields.filter(
      (field) => field.required && field.type !== 'state' && field.homes[0] !== 'none',
    );
    const isInferred = (record: StoredRecord, field: Field): boolean =>
      !!record.inferred?.includes(field.name) &&
      holds(kind, kind.frontMatter, record) &&
      !field.homes.includes('heading');
    return (record) => {
      const problems: Problem[] = [];
      for (const field of needed) {
        const value = record.fields[field.name];
        const isStated = !isBlank(value) && !(record.inferred && isInferred(record, field));
        if (isStated || !isRequired(kind, field, record) || (!record.ownPath && isClosed(record))) continue;
        const isCertain = isInferred(record, field) && !problemWith(field, value);
        problems.push({
          message: `Missing field '${field.name}'`,
          fix: isCertain ? setting(draft, record, field, value) : undefined,
        });
      }
      return problems;
    };
  },
};

export const invalidField: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    // Dates and choices repeat from record to record, so a value that passed once is not parsed again.
    const fields = kind.fields
      .filter((field) => field.type !== 'state')
      .map((field) => ({ field, passed: new Set<Value | undefined>() }));
    return (record) => {
      const problems: Problem[] = [];
      for (const { field, passed } of fields) {
        const value = record.fields[field.name];
        if (
          ((value === undefined || passed.has(value)) && !field.includes) ||
          !holds(kind, field.when, record)
        )
          continue;
        const message = problemWith(field, value);
        if (message) problems.push({ message, line: lineOfField(record, field) });
        else if (field.name !== 'title') passed.add(value);
        for (const oneOf of field.includes ? lackingItems(kind, field, record) : []) {
          problems.push({
            message: `The ${field.name} must include ${oneOf.join(' or ')}`,
            line: lineOfField(record, field),
            fix: oneOf.length === 1 ? setting(draft, record, field, [...toList(value), ...oneOf]) : undefined,
          });
        }
      }
      return problems;
    };
  },
};

export const unknownState: Rule = {
  severity: 'warning',
  prepare: (_draft, kind) => (record) => {
    const { state } = record;
    if (state === null || stateOf(kind, state) || !record.ownPath) return [];
    const known = kind.states.map(({ name }) => name).join(', ');
    const message =
      state === UNKNOWN_STATE
        ? `No state is given. States: ${known}`
        : `Unknown state '${state}'. States: ${known}`;
    return [{ message, line: kind.stateField && lineOfField(record, kind.stateField) }];
  },
};
