import { attempt, DocketryError } from '../errors.ts';
import { setFrontMatter } from '../formats/front-matter-edit.ts';
import { type Field, holds, isRequired, stateOf } from '../kinds/kind.ts';
import { UNKNOWN_STATE } from '../kinds/states.ts';
import { parseValue } from '../kinds/values.ts';
import { lackingItems } from '../operations/answers.ts';
import { updateRecord } from '../operations/update.ts';
import { isClosed } from '../records/record.ts';
import { refresh } from '../records/refs.ts';
import { isBlank, toList, type Value } from '../value.ts';
import { lineOfField, type Rule } from './rule.ts';

export const unquotedValue: Rule = {
  severity: 'error',
  prepare: (draft) => (subject) => {
    const { unquoted = [], fields = {} } = subject.document?.frontMatter ?? {};
    return unquoted.map((name) => ({
      line: lineOfField(subject, { name, label: name, homes: ['front-matter'] }),
      message: `The front matter is not valid YAML: the value of '${name}' needs quotes`,
      fix: () =>
        draft.edit(refresh(draft, subject.record).path, (text) =>
          setFrontMatter(text, name, fields[name], { quote: 'double' }),
        ),
    }));
  },
};

function problemWith(field: Field, value: Value | undefined): string | undefined {
  // On the command line `today` is a date, and in a file it is not.
  if (field.type === 'date' && /^today$/i.test(String(value)))
    return `Invalid ${field.name} 'today'. Expected YYYY-MM-DD`;
  if (field.type === 'ref') return undefined;
  const result = attempt(() =>
    parseValue(
      { ...field, multiline: field.multiline || (field.name !== 'title' && field.type === 'text') },
      value,
    ),
  );
  return result instanceof DocketryError ? result.message : undefined;
}

export const missingField: Rule = {
  severity: 'error',
  prepare:
    (draft, kind) =>
    ({ record }) =>
      kind.fields.flatMap((field) => {
        const { name } = field;
        const value = record.fields[name];
        const isInferred =
          record.inferred?.includes(name) &&
          holds(kind.frontMatter, record) &&
          !field.homes.includes('heading');
        if (
          !(isBlank(value) || isInferred) ||
          field.type === 'state' ||
          field.homes[0] === 'none' ||
          !isRequired(field, record)
        )
          return [];
        if (record.entry && isClosed(record)) return [];
        const isCertain = isInferred && !problemWith(field, value);
        return {
          message: `Missing field '${name}'`,
          fix: isCertain
            ? () => updateRecord(draft, record, { fields: { [name]: value }, isUpkeep: true })
            : undefined,
        };
      }),
};

export const invalidField: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    // Dates and choices repeat from record to record, so a value that passed once is not parsed again.
    const fields = kind.fields
      .filter((field) => field.type !== 'state')
      .map((field) => ({ field, passed: new Set<Value | undefined>() }));
    return (subject) =>
      fields.flatMap(({ field, passed }) => {
        const { record } = subject;
        const value = record.fields[field.name];
        const message =
          passed.has(value) || !holds(field.when, record) ? undefined : problemWith(field, value);
        if (message) return { message, line: lineOfField(subject, field) };
        if (holds(field.when, record)) passed.add(value);
        return lackingItems(field, record).map((oneOf) => ({
          message: `The ${field.name} must include ${oneOf.join(' or ')}`,
          line: lineOfField(subject, field),
          fix:
            oneOf.length === 1
              ? () =>
                  updateRecord(draft, record, {
                    fields: { [field.name]: [...toList(value), ...oneOf] },
                    isUpkeep: true,
                  })
              : undefined,
        }));
      });
  },
};

export const unknownState: Rule = {
  severity: 'warning',
  prepare: (_draft, kind) => (subject) => {
    const { state } = subject.record;
    if (state === null || stateOf(kind, state) || subject.record.entry) return [];
    const known = kind.states.map(({ name }) => name).join(', ');
    const message =
      state === UNKNOWN_STATE
        ? `No state is given. States: ${known}`
        : `Unknown state '${state}'. States: ${known}`;
    return [{ message, line: kind.stateField && lineOfField(subject, kind.stateField) }];
  },
};
