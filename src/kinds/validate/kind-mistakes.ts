// What a schema cannot see: names that refer to each other, and paths that leave the workspace.

import { type Condition, isEquality, itemsOf } from '../../syntax/condition.ts';
import { ENTRY_FORMATS } from '../../syntax/entries/index.ts';
import type { Mistake } from '../../syntax/validate.ts';
import { DATE_PARTS, HELPERS } from '../../templates/helpers.ts';
import { attempt, DocketryError, messageOf } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { toList } from '../../util/value.ts';
import { valueTest } from '../conditions.ts';
import { globOf } from '../fields/disk-choices.ts';
import { flagOf, inputsOf } from '../fields/inputs.ts';
import { parseValue } from '../fields/values.ts';
import { type Field, fieldOf, findChoice, type Kind } from '../kind.ts';
import { PathPattern } from '../places/path-pattern.ts';
import type { FieldSpec, KindSpec } from '../schema.ts';
import { hasVariants, ROLES } from '../schema.ts';

/** Flags that every `new` command has, and names that plop and the templates use. */
const RESERVED_NAMES = 'root config allow json dry-run help as'.split(' ');
const RESERVED_IN_RECORDS = 'version from state dest body edit from-record name kind slug number'.split(' ');

/** Whether a kind of record may not have a field of this name. */
export function isReservedFieldName(name: string): boolean {
  return [...RESERVED_NAMES, ...RESERVED_IN_RECORDS].includes(flagOf({ name })) || name in HELPERS;
}

type Path = PropertyKey[];

export const unknown = (
  path: Path,
  noun: string,
  name: string | undefined,
  known: readonly string[],
): Mistake[] =>
  name === undefined || known.includes(name)
    ? []
    : [
        {
          path,
          message: `Unknown ${noun} '${name}'.${didYouMean(name, known) || ` Expected one of: ${known.join(', ')}`}`,
        },
      ];

export const problem = (path: Path, isWrong: unknown, message: string): Mistake[] =>
  isWrong ? [{ path, message }] : [];

/** What the keys of a field cannot say together, or what only one field may say. */
export function fieldKeyMistakes({ fields = {}, config }: KindSpec): Mistake[] {
  const all = Object.values(fields);
  return Object.entries(fields).flatMap(([name, field]) => {
    const at = ['fields', name];
    const onlyOne = (test: (one: FieldSpec) => unknown, message: string): Mistake[] =>
      problem(at, test(field) && all.filter(test).length > 1, message);
    return [
      ...problem(
        at,
        field.setting && !config?.length,
        "'setting' needs 'config', which names the file that has it",
      ),
      ...problem(at, field.type === 'mirror' && field.computed === undefined, "A mirror needs 'computed'"),
      ...problem(at, field.steps && field.type !== 'choice', "'steps' is for a field of the type choice"),
      ...onlyOne(({ type }) => type === 'start', 'Only one answer can choose the first state'),
      ...onlyOne(({ steps }) => steps, "Only one field can have 'steps'"),
      ...onlyOne(
        ({ choices }) => hasVariants(choices),
        'Only one field can give its choices states of their own',
      ),
    ];
  });
}

/** Checked before the kind is resolved, since resolving compiles and follows these paths. */
export function pathMistakes(spec: KindSpec): Mistake[] {
  const folders = toList(spec.dir).map((dir) =>
    typeof dir === 'string' ? dir : 'file' in dir ? dir.file : dir.ifUsed,
  );
  const paths: [Path, string][] = [
    [['path'], spec.path ?? ''],
    ...(spec.paths ?? []).map((place, index): [Path, string] => [['paths', index], place.path]),
    ...folders.map((folder, index): [Path, string] => [['dir', index], folder]),
    ...(spec.config ?? []).map((file): [Path, string] => [['config'], file.replace(/^\//, '')]),
    ...(Array.isArray(spec.folder) ? spec.folder : []).map((file): [Path, string] => [['folder'], file]),
    ...(spec.views ?? []).flatMap((view, index) =>
      toList(view.file).map((file): [Path, string] => [['views', index, 'file'], file]),
    ),
    ...toList(spec.links?.relations).map((file): [Path, string] => [['links', 'relations'], file]),
  ];
  return paths.flatMap(([at, path]) => inPath(at, path));
}

function inPath(at: Path, path: string): Mistake[] {
  const compiled = attempt(() => new PathPattern(path, () => ''));
  if (compiled instanceof DocketryError) return [{ path: at, message: compiled.message }];
  return leavesWorkspace(at, path);
}

export function leavesWorkspace(at: Path, path: string): Mistake[] {
  const leaves = /^([/~]|[a-z]:)|\\|\0|(^|\/)\.\.(\/|$)/i.test(path);
  return problem(
    at,
    leaves,
    `'${path}' leaves the workspace: a path must be relative, with / and without ..`,
  );
}

export function kindMistakes(kind: Kind, kinds: readonly string[]): Mistake[] {
  return [
    ...otherKindsIn(kind).flatMap(([path, name]) => unknown(path, 'kind', name, kinds)),
    ...problem(
      ['number'],
      kind.number && !kind.entries && !kind.places.some(({ pattern }) => pattern.has('number')),
      "'number' needs {{number}} in the path",
    ),
    ...placeMistakes(kind),
    ...fieldMistakes(kind),
    ...stateMistakes(kind),
    ...unknown(['entries'], 'entry format', kind.entries, Object.keys(ENTRY_FORMATS)),
    ...unknown(['role'], 'role', kind.role?.includes('{{') ? undefined : kind.role, ROLES),
    ...problem(
      ['entries'],
      ENTRY_FORMATS[kind.entries ?? '']?.numbers && !(kind.id && kind.number),
      `The format ${kind.entries} needs 'id' and 'number'`,
    ),
    ...Object.values(kind.links?.phrases ?? {}).flatMap((phrase) => regexMistakes(['links'], phrase)),
    ...Object.entries(kind.from ?? {}).flatMap(([source, recipe]) =>
      (['field', 'parent', 'chain'] as const).flatMap((word) =>
        unknown(['from', source, word], 'field', recipe[word], fieldNames(kind)),
      ),
    ),
    ...unknown(['number', 'reusedAfter'], 'state', kind.number?.reusedAfter, stateNames(kind)),
    ...unknown(['number', 'per'], 'field', kind.number?.per, fieldNames(kind)),
    ...(kind.uniquePer ?? []).flatMap((name) => unknown(['uniquePer'], 'field', name, fieldNames(kind))),
    ...placeConditionMistakes(kind, ['only'], kind.only),
    ...conditionMistakes(kind, ['frontMatter'], kind.frontMatter),
    ...regexMistakes(['slug', 'pattern'], kind.slug?.pattern),
    ...regexMistakes(['signature'], kind.signature),
    ...(kind.ignore ?? []).flatMap((rule) => regexMistakes(['ignore'], /^\/(.+)\/$/.exec(rule)?.[1])),
    ...kind.mirrors.flatMap(({ at, extract }) => regexMistakes(at, extract)),
  ];
}

export const fieldNames = (kind: Kind): string[] => kind.fields.map((field) => field.name);
const stateNames = (kind: Kind): string[] => kind.states.map((state) => state.name);

function otherKindsIn(kind: Kind): [Path, string | undefined][] {
  type Named = [Path, string | undefined];
  return [
    [['partOf'], kind.partOf],
    ...kind.fields.map(({ name, kind: target }): Named => [['fields', name, 'kind'], target]),
    ...Object.keys(kind.from ?? {}).map(
      (name): Named => [['from', name], name.includes('*') ? undefined : name],
    ),
    ...(kind.number?.sharedWith ?? []).map((name): Named => [['number', 'sharedWith'], name]),
  ];
}

function placeMistakes(kind: Kind): Mistake[] {
  const names = ['slug', ...fieldNames(kind), ...(kind.states.length ? ['state'] : [])];
  return kind.places.flatMap(({ pattern, when }, index) => {
    const at = index ? ['paths', index - 1] : ['path'];
    return [
      ...pattern.placeholders.flatMap(({ name, helper }) => [
        ...(name === 'number'
          ? problem(at, !kind.number, "A path with {{number}} needs 'number: { digits: N }'")
          : unknown(at, 'name', name, names)),
        ...unknown(at, 'path helper', helper, Object.keys(DATE_PARTS)),
      ]),
      ...placeConditionMistakes(kind, at, when),
    ];
  });
}

function fieldMistakes(kind: Kind): Mistake[] {
  const flags = inputsOf(kind).map(flagOf);
  return kind.fields.flatMap((field) => {
    const at = ['fields', field.name];
    const flag = flagOf(field);
    const isFixedDefault = !String(field.default).includes('{{') && !field.choicesFrom;
    const fallback = isFixedDefault
      ? attempt(() => parseValue({ ...field, pattern: undefined }, field.default))
      : undefined;
    const isTaken = kind.isGenerator ? RESERVED_NAMES.includes(flag) : isReservedFieldName(field.name);
    return [
      ...problem(
        at,
        isTaken,
        `The field '${field.name}' has the name of a global flag or a built-in value. Rename it`,
      ),
      ...problem(
        at,
        flags.indexOf(flag) !== flags.lastIndexOf(flag),
        `Two answers would share the flag --${flag}`,
      ),
      ...problem(
        at,
        flag.startsWith('no-'),
        `The flag --${flag} would read as the opposite of --${flag.slice(3)}. Rename the field`,
      ),
      ...problem(at, field.type === 'choice' && !field.choices, `The choice '${field.name}' needs 'choices'`),
      ...(field.choices ?? []).flatMap(({ states = [] }) =>
        states.flatMap((name) => unknown(at, 'state', name, stateNames(kind))),
      ),
      ...choiceMistakes(at, field),
      ...problem(at, field.type === 'ref' && !field.kind, `The ref '${field.name}' needs 'kind'`),
      ...(fallback instanceof DocketryError ? [{ path: [...at, 'default'], message: fallback.message }] : []),
      ...[field.pattern, field.extract, ...Object.values(field.detect ?? {})].flatMap((one) =>
        regexMistakes(at, one),
      ),
      ...[field.when, field.required, field.require].flatMap((condition) =>
        conditionMistakes(kind, at, condition),
      ),
    ];
  });
}

function choiceMistakes(
  at: Path,
  { name, choices = [], choicesFrom, choicesVary, labels = {} }: Field,
): Mistake[] {
  const names = choices.map((choice) => choice.name);
  const glob = choicesFrom && globOf(choicesFrom);
  if (glob === undefined)
    return choicesVary
      ? []
      : Object.keys(labels).flatMap((one) => unknown([...at, 'labels'], name, one, names));
  return [
    ...leavesWorkspace([...at, 'choices'], glob),
    ...problem(
      [...at, 'choices'],
      !/[*{]/.test(glob),
      `'${glob}' needs a * for the names, as in src/features/*`,
    ),
    ...problem(
      [...at, 'choices'],
      glob.includes('{{'),
      'Choices are listed before any question is asked, so they cannot use an answer',
    ),
  ];
}

function stateMistakes(kind: Kind): Mistake[] {
  const atStart = ['fields', kind.start?.name ?? ''];
  return [
    ...(kind.start?.states ?? []).flatMap((name) => unknown(atStart, 'state', name, stateNames(kind))),
    ...problem(atStart, kind.start && !kind.states.length, "'start' needs 'states'"),
    ...kind.states.flatMap(({ name, to = [], drop = [], set = {}, stamp }) => [
      ...to.flatMap((target) => unknown(['states', name, 'to'], 'state', target, stateNames(kind))),
      ...[...drop, ...Object.keys(set)].flatMap((field) =>
        unknown(['states', name], 'field', field, fieldNames(kind)),
      ),
      ...problem(
        ['states', name],
        stamp && fieldOf(kind, stamp)?.type !== 'date',
        `The stamp '${stamp}' must be a date`,
      ),
    ]),
  ];
}

/** These are tested before there is a record, so they can ask only about its own fields and its state. */
function conditionMistakes(kind: Kind, at: Path, condition: Condition | boolean | undefined): Mistake[] {
  if (typeof condition !== 'object') return [];
  return condition.flatMap((clause) => {
    const { name, value } = clause;
    const field = fieldOf(kind, name);
    if (!field && name !== 'state') return unknown(at, 'field', name, ['state', ...fieldNames(kind)]);
    if (!value && isEquality(clause)) return [];
    const test = attempt(() => valueTest(kind, clause));
    if (test instanceof DocketryError) return [{ path: at, message: test.message }];
    return (isEquality(clause) ? itemsOf(clause) : []).flatMap((item) => {
      if (!field) return unknown(at, 'state', item, stateNames(kind));
      if (!field.choices || field.choicesVary || findChoice(field, item)) return [];
      return unknown(
        at,
        name,
        item,
        field.choices.map((choice) => choice.name),
      );
    });
  });
}

/** Which files are records, and what their place says of them, must not change with the day. */
const placeConditionMistakes = (kind: Kind, at: Path, condition: Condition = []): Mistake[] => [
  ...problem(
    at,
    condition.some(({ operator }) => operator !== '='),
    "This condition may only use '='",
  ),
  ...conditionMistakes(kind, at, condition),
];

function regexMistakes(path: Path, source: string | undefined): Mistake[] {
  try {
    new RegExp(source ?? '', 'u');
    return [];
  } catch (error) {
    return [{ path, message: messageOf(error) }];
  }
}
