// Mistakes in `files`, and in what goes with it: a generator's keys, and a record that is a folder.

import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { toRegExp } from '../../syntax/search.ts';
import type { Mistake } from '../../syntax/validate.ts';
import { compile, templateFile } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { isMapping, toList, type Value } from '../../util/value.ts';
import { entryUses, templatesIn } from '../entry-templates.ts';
import { type Field, type FileEntry, fieldOf, isEdit, type Kind } from '../kind.ts';
import { BOXES_FIELD, holdsValue } from '../resolve-kind.ts';
import { hasVariants, type KindSpec } from '../schema.ts';
import { leavesWorkspace, problem } from './kind-mistakes.ts';
import { inCondition } from './rule-mistakes.ts';

const GENERATOR_KEYS = [
  'config',
  'description',
  'dir',
  'fields',
  'files',
  'format',
  'message',
  'run',
  'tool',
  'track',
];

export function generatorMistakes(spec: KindSpec): Mistake[] {
  if (spec.path !== undefined) return [];
  if (!spec.files?.length)
    return [
      {
        path: [],
        message: "path is missing. A kind needs 'path' for its records, or 'files' to be a generator",
      },
    ];
  const forRecords = "is for records, and a kind with no 'path' is a generator, which makes none";
  return [
    ...Object.keys(spec).flatMap((key) =>
      problem([key], !GENERATOR_KEYS.includes(key), `'${key}' ${forRecords}`),
    ),
    ...Object.entries(spec.fields ?? {}).flatMap(([name, field]) =>
      problem(
        ['fields', name],
        !holdsValue([name, field]) || hasVariants(field.choices),
        `A field such as '${name}' ${forRecords}`,
      ),
    ),
  ];
}

export function fileMistakes(kind: Kind): Mistake[] {
  return [
    ...kind.files.flatMap((entry) => entryMistakes(kind, entry)),
    ...folderMistakes(kind),
    ...(kind.run ?? []).flatMap((step, at) =>
      typeof step === 'string' ? [] : inCondition({ kind }, ['run', at, 'when'], step.when),
    ),
  ];
}

function entryMistakes(kind: Kind, entry: FileEntry): Mistake[] {
  const { at, path, template, when, insert, after, before, edge, keep, once, each, replace, merge, unless } =
    entry;
  const given = (...values: unknown[]): number => values.filter((value) => value !== undefined).length;
  const pathless = kind.entries ? 'template' : 'keep';
  const isOwnFile =
    !kind.isGenerator && Object.keys(entry).every((key) => ['at', 'isInDir', pathless].includes(key));
  return [
    ...problem(at, path === undefined && !isOwnFile, "An item of 'files' needs 'path'"),
    ...leavesWorkspace([...at, 'path'], path ?? ''),
    ...problem(
      at,
      (after ?? before) !== undefined && insert === undefined,
      "'after' and 'before' need 'insert'",
    ),
    ...problem(at, after !== undefined && before !== undefined, "Give 'after' or 'before', not both"),
    ...problem(
      at,
      edge && (insert === undefined || given(after, before) > 0),
      "'at' needs 'insert', and no 'after' or 'before'",
    ),
    ...problem(at, given(insert, replace, merge) > 1, "Give one of 'insert', 'replace' and 'merge'"),
    ...problem(at, given(replace, entry.with) === 1, "'replace' and 'with' need each other"),
    ...problem(at, unless && !isEdit(entry), "'unless' needs 'insert', 'replace' or 'merge'"),
    ...problem(
      at,
      keep && isEdit(entry),
      `'${merge ? 'merge' : replace ? 'replace' : 'insert'}' changes a file, so it cannot go with 'keep'`,
    ),
    ...problem(
      [...at, 'each'],
      each !== undefined && !isList(fieldOf(kind, each)),
      `'each' must name a list field, and '${each}' is not one`,
    ),
    ...problem(
      at,
      each === undefined && !fieldOf(kind, 'item') && attempt(() => entryUses(kind, entry, 'item')) === true,
      "{{item}} needs 'each'",
    ),
    ...Object.entries({ after, before, replace, unless }).flatMap(([key, search]) =>
      typeof search === 'object' ? patternMistakes([...at, key], search.pattern) : [],
    ),
    ...problem(
      at,
      once && kind.isGenerator,
      "'once' means with the first record, and a generator makes none. Use 'keep'",
    ),
    ...inCondition(
      { kind },
      [...at, 'when'],
      when?.filter(({ name }) => !each || name !== 'item'),
    ),
    ...toList(template)
      .flatMap((name) => spellings(kind, name))
      .flatMap((name) => {
        const found = attempt(() => templatesIn(kind, name));
        return found instanceof DocketryError ? [{ path: [...at, 'template'], message: found.message }] : [];
      }),
  ];
}

const isList = (field: Field | undefined): boolean => field?.type === 'list' || !!field?.many;

/** One with answers in it is checked when it is used. */
function patternMistakes(path: PropertyKey[], text: string): Mistake[] {
  const pattern = !text.includes('{{') && attempt(() => toRegExp({ text, isPattern: true }));
  return pattern instanceof DocketryError ? [{ path, message: pattern.message }] : [];
}

function folderMistakes(kind: Kind): Mistake[] {
  const hasFolder = !kind.entries && kind.places.some(({ pattern }) => pattern.depthInRecordFolder);
  const needsFolder = 'needs a path with {{slug}} or {{number}} in a folder, such as {{slug}}/README.md';
  const { boxes } = kind.folder ?? {};
  return [
    ...problem(['folder'], kind.folder && !hasFolder, `'folder' ${needsFolder}`),
    ...leavesWorkspace(['fields', BOXES_FIELD, 'file'], boxes ?? ''),
    ...problem(
      ['fields', BOXES_FIELD, 'file'],
      boxes && !isMarkdown(boxes),
      "'file' must name a Markdown file",
    ),
    ...kind.fields.flatMap(({ name, file }) => {
      const at = ['fields', name, 'file'];
      if (file === undefined) return [];
      return [
        ...problem(at, !kind.folder, `'file' is for records that are folders, and ${needsFolder}`),
        ...problem(
          at,
          !isMarkdown(file) && !/\.(ya?ml|toml)$/i.test(file),
          "'file' must name a Markdown, YAML or TOML file",
        ),
        ...leavesWorkspace(at, file),
      ];
    }),
  ];
}

/** Mistakes in the templates written inside kind.yaml, which is every string with `{{` but the paths. */
export function inlineTemplateMistakes(kind: Kind, value: Value, path: PropertyKey[] = []): Mistake[] {
  if (path[0] === 'path' || path[0] === 'paths') return [];
  if (Array.isArray(value))
    return value.flatMap((item, index) => inlineTemplateMistakes(kind, item, [...path, index]));
  if (isMapping(value)) {
    return Object.entries(value).flatMap(([key, item]) => inlineTemplateMistakes(kind, item, [...path, key]));
  }
  const compiled = typeof value === 'string' && value.includes('{{') && attempt(() => compile(kind, value));
  return compiled instanceof DocketryError ? [{ path, message: compiled.message }] : [];
}

/** Compiles every template file that the kind could use, and names those that are not there. */
export function templateFileMistakes(kind: Kind): Mistake[] {
  const named: [PropertyKey[], string | undefined][] = [
    [['template'], kind.template],
    ...[...kind.indexes, ...kind.pages].map(({ at, template }): [PropertyKey[], string | undefined] => [
      [...at, 'template'],
      template,
    ]),
  ];
  return named.flatMap(([path, name]) =>
    toList(name)
      .flatMap((one) => spellings(kind, one))
      .flatMap((file) => {
        if (!kind.source(file))
          return [{ path, message: `The template ${file} is not in the kind's folder` }];
        templateFile(kind, file);
        return [];
      }),
  );
}

/** `{{type}}.md.hbs` for each type. A name that depends on more than one choice is checked when it is used. */
function spellings(kind: Kind, name: string): string[] {
  if (!name.includes('{{')) return [name];
  const template = attempt(() => compile(kind, name));
  if (template instanceof DocketryError || template.uses.size !== 1) return [];
  const [field = ''] = template.uses;
  return (fieldOf(kind, field)?.choices ?? []).map((choice) => template.render({ [field]: choice.name }));
}
