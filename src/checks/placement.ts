// What a record says twice, in its path and in its text, must agree.

import { amendRecord } from '../engine/update-record.ts';
import { holds } from '../kinds/conditions.ts';
import { type Field, fieldOf, findChoice, stateOf } from '../kinds/kind.ts';
import type { Placeholder } from '../kinds/places/path-pattern.ts';
import { recognizeState } from '../kinds/states.ts';
import { latest } from '../storage/collection.ts';
import { isMirrorStale, locateMirror, writeMirror } from '../storage/fields.ts';
import { isDateAnId, pathPart, placesFor } from '../storage/paths.ts';
import type { StoredRecord } from '../storage/record.ts';
import { isLoose } from '../storage/record.ts';
import { readStatuses } from '../storage/status.ts';
import { identityOf, templateValues } from '../storage/template-values.ts';
import { fill } from '../templates/compile.ts';
import { isDate } from '../util/dates.ts';
import { attempt } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { lineNumberAt } from '../util/splice.ts';
import { toText } from '../util/value.ts';
import { documentOf, lineOfField, type Problem, type Rule, setting } from './rule.ts';

export const pathMismatch: Rule = {
  severity: 'error',
  prepare(draft, kind) {
    const stated = (placeholder: Placeholder): { field: Field; placeholder: Placeholder } | [] => {
      const field = fieldOf(kind, placeholder.name);
      return field && field.homes[0] !== 'none' ? { field, placeholder } : [];
    };
    const inPlace = new Map(
      kind.places.map((place) => [
        place,
        isDateAnId(kind, place) ? [] : place.pattern.placeholders.flatMap(stated),
      ]),
    );
    return (record) => {
      const problems: Problem[] = [];
      const reported: Field[] = [];
      for (const { field, placeholder } of inPlace.get(record.file.place) ?? []) {
        const actual = record.file.values[placeholder.key];
        const value = record.fields[field.name];
        if (actual && field.choices && findChoice(field, toText(value))?.slug === actual) continue;
        if (reported.includes(field) || !differsFromPath(record, field, placeholder)) continue;
        reported.push(field);
        const isCertain = kind.check?.trust === 'fields' || actual === undefined;
        problems.push({
          line: lineOfField(record, field),
          message: `The ${field.name} is '${toText(value)}', but the path ${actual === undefined ? 'has no folder for it' : `says '${actual}'`}`,
          fix: isCertain ? setting(draft, record, field, value) : undefined,
        });
      }
      return problems;
    };
  },
};

function differsFromPath(record: StoredRecord, field: Field, placeholder: Placeholder): boolean {
  const actual = record.file.values[placeholder.key];
  const value = record.fields[field.name];
  if (!value || value === actual || record.inferred?.includes(field.name)) return false;
  // An invalid value is left to the rule `invalid-field`.
  const isValid =
    field.type === 'date'
      ? isDate(toText(value))
      : (field.choices?.some(({ name }) => name === value) ?? true);
  const expected = isValid && attempt(() => pathPart(record.kind, placeholder, record));
  return (
    typeof expected === 'string' && expected !== actual && kebabCase(expected) !== kebabCase(actual ?? '')
  );
}

export const stateMismatch: Rule = {
  severity: 'warning',
  prepare: (draft, kind) => (record) => {
    const state = stateOf(kind, record.state);
    if (!state) return [];
    const fix = (): unknown => amendRecord(draft, record, { state });
    const problems: Problem[] = [];
    for (const name of state.drop ?? []) {
      const field = record.fields[name] && fieldOf(kind, name);
      if (field)
        problems.push({
          line: lineOfField(record, field),
          message: `A record that is ${state.name} should have no '${name}'`,
        });
    }
    if (
      kind.places.length > 1 &&
      !record.file.place.readOnly &&
      !isLoose(record) &&
      !placesFor(kind, record).includes(record.file.place)
    ) {
      problems.push({ message: `It is ${state.name}, but is not kept where ${state.name} records go`, fix });
    }
    const field = kind.stateField;
    if (
      !field ||
      !holds(kind, field.when, record) ||
      (record.file.place.pattern.has('state') && !state.label)
    )
      return problems;
    const document = documentOf(record);
    const other =
      document &&
      readStatuses(kind, document).find(({ status }) => (recognizeState(kind, status) ?? state) !== state);
    if (other) {
      const [source, certain] = record.file.values.state ? ['path', fix] : ['front matter', undefined];
      problems.push({
        line: lineOfField(record, field),
        message: `The status reads '${other.status}', but the ${source} says ${state.name}`,
        fix: certain,
      });
    }
    return problems;
  },
};

export const staleMirror: Rule = {
  severity: 'error',
  prepare: (draft, kind) =>
    !kind.mirrors.length
      ? undefined
      : (record) =>
          kind.mirrors.flatMap((mirror) => {
            const values = templateValues(draft.workspace, kind, identityOf(record));
            const hasBadDate = kind.fields.some(
              ({ name, type }) =>
                type === 'date' && mirror.text.includes(name) && !isDate(toText(values[name])),
            );
            const document = documentOf(record);
            if (!document || hasBadDate || !isMirrorStale(kind, document, mirror, values)) return [];
            const fix = (): void => {
              const current = latest(draft, record);
              draft.edit(current.path, (text, aim) =>
                writeMirror(
                  kind,
                  text,
                  mirror,
                  templateValues(draft.workspace, kind, identityOf(current)),
                  aim,
                ),
              );
            };
            const line = lineNumberAt(record.text, locateMirror(document, mirror)?.start ?? 0);
            const where = mirror.in === 'heading' ? 'heading' : `${mirror.label} ${mirror.in}`;
            return {
              line,
              fix,
              message: `The ${where} is out of step with the front matter, which gives '${fill(kind, mirror.text, values).trim()}'`,
            };
          }),
};
