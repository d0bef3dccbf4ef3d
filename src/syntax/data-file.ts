// JSON, YAML and TOML files, and front matter. Other programs must still be able to read them after an edit.

import type { ParseOptions } from 'jsonc-parser';
import { attempt, DocketryError, messageOf } from '../util/errors.ts';
import { lazy } from '../util/lazy.cjs';
import { type Fields, isMapping } from '../util/value.ts';
import { readFrontMatter } from './front-matter/read-front-matter.ts';
import { isMarkdown } from './markdown/link-targets.ts';
import { findMergeConflict } from './merge-conflict.ts';

export type DataFormat = 'JSON' | 'YAML' | 'TOML';

/** Says what is wrong with a text, if anything is. */
type Validator = (text: string) => string | undefined;

export function dataFormatOf(path: string): DataFormat | undefined {
  if (/\.(?:json[c5]?|code-workspace|webmanifest)$|(?:^|\/)\.\w+rc$/i.test(path)) return 'JSON';
  if (/\.ya?ml$/i.test(path)) return 'YAML';
  return /\.toml$|(?:^|\/)Pipfile$/i.test(path) ? 'TOML' : undefined;
}

/** The strictest validator that accepts the file as it is. There is none for a file that is already invalid. */
export function validatorFor(path: string, text: string): Validator | undefined {
  if (isMarkdown(path)) return frontMatterProblem(text) ? undefined : frontMatterProblem;
  const format = dataFormatOf(path);
  const json = JSON_DIALECTS.slice(/\.json[c5]$|\b[tj]sconfig[^/]*$|\.vscode\//i.test(path) ? 1 : 0);
  const validators = { JSON: json.flatMap(jsonValidators), YAML: [yamlProblem], TOML: [tomlProblem] };
  return format && validators[format].find((one) => !one(text));
}

/** For an edit that only adds lines, and so must also leave each value as it is. */
export function insertValidatorFor(path: string, text: string): Validator | undefined {
  const problemIn = validatorFor(path, text);
  return problemIn && dataFormatOf(path) === 'YAML'
    ? (edited) => problemIn(edited) ?? yamlLoss(text, edited)
    : problemIn;
}

const JSON_DIALECTS: ParseOptions[] = [{ disallowComments: true }, {}, { allowTrailingComma: true }];

const jsonValidators = (dialect: ParseOptions): Validator[] =>
  [false, true].map((mayRepeatKeys) => (text) => jsonProblem(text, dialect, mayRepeatKeys));

function jsonProblem(text: string, dialect: ParseOptions, mayRepeatKeys: boolean): string | undefined {
  const { visit, printParseErrorCode } = lazy.jsonc();
  const objects: Set<string>[] = [];
  let problem: string | undefined;
  visit(
    text,
    {
      onObjectBegin: () => void objects.push(new Set()),
      onObjectEnd: () => void objects.pop(),
      onObjectProperty(key) {
        if (!mayRepeatKeys && objects.at(-1)?.has(key)) problem ??= `the key "${key}" is there already`;
        objects.at(-1)?.add(key);
      },
      onError(code, _offset, _length, line) {
        problem ??= `${lazy.changeCase().noCase(printParseErrorCode(code))} on line ${line + 1}`;
      },
    },
    dialect,
  );
  return problem;
}

function frontMatterProblem(text: string): string | undefined {
  const read = attempt(() => readFrontMatter(text));
  return read instanceof DocketryError ? read.message : undefined;
}

function yamlProblem(text: string): string | undefined {
  const documents = lazy.yaml().parseAllDocuments(text, { logLevel: 'silent' });
  const [error] = documents.flatMap(({ errors }) => errors);
  return error?.message.split('\n')[0]?.replace(/:$/, '');
}

/** Lines that are wrongly indented often parse, and run into a value or take it for their own. */
function yamlLoss(before: string, after: string): string | undefined {
  const [old, fresh] = [before, after].map((text) =>
    lazy
      .yaml()
      .parseAllDocuments(text, { logLevel: 'silent' })
      .map((document): unknown => document.toJS()),
  );
  return isKeptIn(old, fresh) ? undefined : 'the values around it would change';
}

function isKeptIn(old: unknown, fresh: unknown): boolean {
  if (Array.isArray(old) && Array.isArray(fresh))
    return (
      fresh.reduce((kept, item) => kept + Number(kept < old.length && isKeptIn(old[kept], item)), 0) ===
      old.length
    );
  if (isMapping(old) && isMapping(fresh))
    return Object.keys(old).every((key) => isKeptIn(old[key], fresh[key]));
  // An empty key may get a value, and a block of text more lines.
  return (
    old === null ||
    Object.is(old, fresh) ||
    (typeof old === 'string' && typeof fresh === 'string' && old.includes('\n'))
  );
}

function tomlProblem(text: string): string | undefined {
  const { parse, TomlError } = lazy.toml();
  try {
    parse(text, { integersAsBigInt: 'asNeeded' });
    return undefined;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return `${error.message.split('\n')[0]?.replace('Invalid TOML document: ', '')} on line ${error.line}`;
  }
}

export function readJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw (
      findMergeConflict(text) ??
      new DocketryError('unreadable', `Invalid JSON: ${messageOf(error).replaceAll('\n', ' ')}`)
    );
  }
  if (isMapping(value)) return value;
  throw new DocketryError('unreadable', 'Invalid JSON: expected an object');
}

/** Rewrites a JSON object with the indentation that it has. */
export function editJson(text: string, edit: (value: Fields) => Fields): string {
  return `${JSON.stringify(edit(readJson(text)), null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`;
}
