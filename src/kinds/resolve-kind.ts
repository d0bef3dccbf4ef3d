// Fits a parsed kind.yaml to a workspace: defaults filled in, its folder found, paths compiled.

import { posix } from 'node:path';
import { DATE_PARTS } from '../templates/helpers.ts';
import type { Partials } from '../templates/template-owner.ts';
import { shapeOfDate } from '../util/date-format.ts';
import { kebabCase } from '../util/slug.ts';
import { own, toList } from '../util/value.ts';
import { capitalize, literal, spaced } from '../util/words.ts';
import type { Area, KindSettings, Workspace } from '../workspace/workspace.ts';
import { statesIn } from './conditions.ts';
import { settingOf } from './foreign-setting.ts';
import {
  type Choice,
  type Effect,
  type Field,
  type FileEntry,
  formatInPath,
  type Kind,
  type Place,
  type Start,
  type State,
} from './kind.ts';
import { userKindNames } from './kind-names.ts';
import { layeredFolder } from './layered-folder.ts';
import { type DeclaredPlace, namedPlaces, withStandIns } from './places/declared-places.ts';
import { configuredFolders, findFolder, findOtherFolders, sharedFolder } from './places/find-folder.ts';
import { toLogs } from './places/logs.ts';
import { PathPattern, type Placeholder } from './places/path-pattern.ts';
import { type EffectSpec, type FieldSpec, hasVariants, isFromDisk, type KindSpec } from './schema.ts';
import { type Mirror, sortViews, viewFiles } from './views.ts';

export function resolveKind(
  workspace: Workspace,
  name: string,
  spec: KindSpec,
  ownFiles: Kind['ownFiles'],
): Kind {
  const settings = own(workspace.kindSettings, name);
  const { kind, shared } = compiled(spec, workspace.areas, settings);
  const folder = findFolder(workspace, name, spec.dir ?? shared, kind.places);
  const guesses = toList(spec.dir).flatMap((one) =>
    typeof one === 'string' ? one : 'ifUsed' in one ? one.ifUsed : [],
  );
  const configured = configuredFolders(workspace, name);
  return {
    logs: configured.length > 1 && spec.number && !spec.entries ? toLogs(configured) : [],
    name,
    dir: folder,
    otherDirs: findOtherFolders(workspace, name, spec.dir, kind.places, folder),
    isUninvited:
      !!spec.optIn &&
      !Object.hasOwn(workspace.kindSettings, name) &&
      !userKindNames(workspace).includes(name),
    isDirGuessed: guesses.length > 1 && guesses.includes(folder),
    source: ownFiles.source,
    ownFiles,
    partials: withOwnPartials(partialsOf(workspace), ownFiles),
    warnings: [],
    ...kind,
  };
}

const lastCompiled = new WeakMap<KindSpec, { key: string; result: ReturnType<typeof compile> }>();

/** A server opens its workspace for each call, and would compile every kind each time. */
const compiled: typeof compile = (spec, areas, settings) => {
  const key = JSON.stringify([areas, settings]);
  const last = lastCompiled.get(spec);
  if (last?.key === key) return last.result;
  const result = compile(spec, areas, settings);
  lastCompiled.set(spec, { key, result });
  return result;
};

/** All of a kind that does not depend on what is on disk, and the folder that its paths begin with. */
function compile(spec: KindSpec, areas: readonly Area[], settings: KindSettings | undefined) {
  const { dir, path, paths = [], ...rest } = spec;
  const isGenerator = path === undefined;
  const views = sortViews(located('views', spec.views));
  const states = inOneShape(
    Object.entries(spec.states ?? {}).map(([stateName, state]) => ({ ...state, name: stateName })),
  );
  const written = Object.entries(spec.fields ?? {});
  const ofType = (wanted: FieldSpec['type']): Named[] => written.filter(([, { type }]) => type === wanted);
  const values = Object.fromEntries(written.filter(holdsValue));
  const fields = inOneShape(
    Object.entries(isGenerator ? withBooleanDefaults(values) : withImpliedFields(values, spec, states)).map(
      ([key, field]) => toField(areas, spec, key, field),
    ),
  );

  const declared = withStandIns(isGenerator ? [] : [{ path }, ...paths], spec);
  const shared = dir === undefined ? sharedFolder(declared.map((place) => place.path)) : '';
  const isDate = ({ name: key }: Placeholder): boolean =>
    fields.some((field) => field.name === key && ['date', 'number'].includes(field.type));
  const toPlace = (place: DeclaredPlace, inside = place.path): Place => {
    const pattern = new PathPattern(inside, (placeholder, isWholeFolder) =>
      placeholder.name === 'number' && spec.number?.dotted
        ? DOTTED
        : shapeOf(placeholder, isWholeFolder, fields, states),
    );
    const last = pattern.placeholders.at(-1);
    const isInDatedFolder = !!last && isDate(last) && (last.helper ?? 'compact') === 'compact';
    return { ...place, pattern, isDated: pattern.inName.some(isDate), isInDatedFolder };
  };
  const places = [
    ...declared.map((place) => toPlace(place, place.path.slice(shared ? shared.length + 1 : 0))),
    ...namedPlaces(spec, settings).map((place) => toPlace(place)),
  ];
  const kind = {
    ...rest,
    places,
    fields,
    stateField: fields.find((field) => field.type === 'state'),
    start: ofType('start').map(toStart)[0],
    mirrors: ofType('mirror').map(toMirror),
    variantField: fields.find((field) => field.isVariant),
    stepField: fields.find((field) => field.steps),
    states,
    rules: located('rules', spec.rules),
    effects: located('effects', spec.effects).map((effect) => toEffect(spec, effect)),
    files: located(
      'files',
      spec.files?.map(({ at, ...entry }) => ({ ...entry, ...(at && { edge: at }) })),
    ).map((entry) => belowFolder(entry, shared)),
    ...views,
    ignore: [...(spec.ignore ?? []), ...viewFiles(views).map((file) => `/^${literal(file)}$/`)],
    isGenerator,
    folder: folderOption(spec, places),
    check: { ...spec.check, rules: { ...spec.check?.rules, ...settings?.rules } },
  } satisfies Partial<Kind>;
  return { kind, shared };
}

type Named = [name: string, field: FieldSpec];
type ValueField = FieldSpec & Pick<Field, 'type'>;
type ValueFields = Record<string, ValueField>;

/** The field whose `file` has the checkboxes of a record that is a folder. */
export const BOXES_FIELD = 'progress';

export const holdsValue = (named: Named): named is [string, ValueField] => {
  const [name, { type, file }] = named;
  return type !== 'start' && type !== 'mirror' && !(name === BOXES_FIELD && file);
};

const DOTTED = String.raw`\d{1,7}(?:\.\d{1,7}){0,9}`;

const located = <Item>(key: string, items: Item[] = []): (Item & { at: PropertyKey[] })[] =>
  items.map((item, index) => ({ ...item, at: [key, index] }));

/** A path in `files` is written as `path` is: from `dir` if there is one, else from the root. */
function belowFolder(entry: FileEntry, shared: string): FileEntry {
  if (!shared) return { ...entry, isInDir: true };
  const isBelow = entry.path?.startsWith(`${shared}/`);
  return isBelow ? { ...entry, path: entry.path?.slice(shared.length + 1), isInDir: true } : entry;
}

function folderOption({ folder, files, fields = {}, entries }: KindSpec, places: Place[]): Kind['folder'] {
  const boxes = own(fields, BOXES_FIELD)?.file;
  if (boxes || Array.isArray(folder)) return { boxes };
  const hasSiblings = files?.some(({ path }) => path) || Object.values(fields).some(({ file }) => file);
  const isImplied = hasSiblings && !entries && places.some(({ pattern }) => pattern.depthInRecordFolder);
  return (folder ?? isImplied) ? {} : undefined;
}

/** In a generator, a question that is left out is answered with no. */
function withBooleanDefaults(fields: ValueFields): ValueFields {
  const withDefault = (field: ValueField): ValueField =>
    field.type === 'boolean' && !field.required ? { default: false, ...field } : field;
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, withDefault(field)]));
}

/** Gives all the items the same keys in the same order. A loop over them is then several times quicker in V8. */
function inOneShape<Item extends object>(items: Item[]): Item[] {
  const blank = Object.fromEntries(items.flatMap(Object.keys).map((key) => [key, undefined]));
  return items.map((item) => Object.assign({}, blank, item));
}

/** Every kind has a title, somewhere to keep its state, and a date field for each stamp. */
function withImpliedFields(declared: ValueFields, spec: KindSpec, states: State[]): ValueFields {
  const fields = { ...declared };
  fields.title = { type: 'text', required: true, in: fields.title ? undefined : 'heading', ...fields.title };

  const statesInPaths = (spec.paths ?? []).flatMap(({ when }) => statesIn(when));
  const isStateKept =
    /\{\{\s*state\s*\}\}/.test(spec.path ?? '') ||
    spec.entries !== undefined ||
    (states.slice(1).every((state) => statesInPaths.includes(state.name) || state.boxes) &&
      states.length > 1) ||
    Object.values(fields).some((field) => field.type === 'state');
  if (states.length && !isStateKept) fields.status = { ...fields.status, type: 'state' };
  for (const { stamp } of states) if (stamp) fields[stamp] ??= { type: 'date', input: false };
  return fields;
}

function toField(areas: readonly Area[], spec: KindSpec, name: string, written: ValueField): Field {
  const { choices, in: homes, ...field } = written;
  return {
    ...field,
    ...(field.type === 'list' && field.kind && { type: 'ref', many: true }),
    ...(hasVariants(choices) && { type: 'choice', isVariant: true }),
    name,
    isEscaped: spec.path === undefined || spec.entries !== undefined,
    label: field.label ?? spaced(name).split(' ').map(capitalize).join(' '),
    homes: toList(homes ?? (field.computed || field.detect ? 'none' : 'front-matter')),
    choicesVary: choices === 'areas' || isFromDisk(choices),
    choicesFrom: isFromDisk(choices) ? choices : undefined,
    choices: choices && toChoices(areas, choices),
    setting: settingOf(spec, name),
  };
}

function toChoices(areas: readonly Area[], choices: NonNullable<FieldSpec['choices']>): Choice[] {
  if (choices === 'areas') return areas.map(({ name, kebab }) => ({ name, slug: kebab }));
  if (isFromDisk(choices)) return [];
  const named = (name: string): Choice => ({ name, slug: kebabCase(name) });
  if (Array.isArray(choices)) return choices.map(String).map(named);
  return Object.entries(choices).map(([name, variant]) => ({ ...named(name), ...variant }));
}

function toStart([name, field]: Named): Start {
  return {
    name,
    description: field.description,
    required: field.required === true,
    states: Array.isArray(field.choices) ? field.choices.map(String) : undefined,
    default: typeof field.default === 'string' ? field.default : undefined,
  };
}

function toMirror([name, field]: Named): Mirror {
  const [home] = toList(field.in);
  const place = home === 'heading' || home === 'section' ? home : 'label';
  const label = place === 'heading' ? undefined : (field.label ?? name);
  return { at: ['fields', name], in: place, label, extract: field.extract, text: field.computed ?? '' };
}

function toEffect(spec: KindSpec, { count, ...written }: EffectSpec & Pick<Effect, 'at'>): Effect {
  const effect: Effect = {
    ...written,
    count: count ? { field: count, ...ledgerOf(spec, count) } : undefined,
  };
  const { section, remove, move, set: { status, ...set } = {} } = effect;
  if (section !== undefined)
    return remove ? { ...effect, remove: undefined, section: undefined, dropSection: section } : effect;
  return move && status !== undefined ? { ...effect, status: String(status), set } : effect;
}

function ledgerOf(spec: KindSpec, field: string): { file: string; key: string } | undefined {
  const [setting, [file] = []] = [settingOf(spec, field), spec.config];
  if (setting?.gives !== 'count' || !file) return undefined;
  const dir = typeof spec.dir === 'string' ? spec.dir : '';
  return { key: setting.key, file: file.startsWith('/') ? file.slice(1) : posix.join(dir, file) };
}

function shapeOf(
  { name, helper }: Placeholder,
  isWholeFolder: boolean,
  fields: Field[],
  states: State[],
): string {
  const field = fields.find((candidate) => candidate.name === name);
  if (field?.folders) return PathPattern.ANY_FOLDERS;
  const part = helper && own(DATE_PARTS, helper);
  if (part) return part.shape;
  // A date is never taken for a number.
  if (name === 'number') return '(?!\\d{4}-\\d\\d-\\d\\d)\\d{1,7}';
  if (field?.type === 'number') return '\\d{1,7}';
  if (field?.type === 'date') return shapeOfDate(formatInPath(field));
  // A folder that is no known choice is still read, so that `check` can report it.
  const choices =
    name === 'state' ? states.map((state) => state.name) : field?.choices?.map(({ slug }) => slug);
  return choices?.length && !isWholeFolder ? PathPattern.oneOf(choices) : '[^/]+';
}

const EXTENSION = '.hbs';

const known = new WeakMap<Workspace, Partials>();

/** The files `_partials/<name>.hbs` of all the templates folders. Every kind shares them. */
function partialsOf(workspace: Workspace): Partials {
  const partials = known.get(workspace) ?? findPartials(workspace);
  known.set(workspace, partials);
  return partials;
}

/** Those in the kind's own `_partials` folder come first. */
const withOwnPartials = (shared: Partials, { source }: Kind['ownFiles']): Partials => ({
  ...shared,
  find: (name) => source(`_partials/${name}${EXTENSION}`) ?? shared.find(name),
});

function findPartials(workspace: Workspace): Partials {
  const { source, list } = layeredFolder(workspace, '_partials');
  return {
    find: (name) => source(name + EXTENSION),
    names: () =>
      (list('') ?? []).flatMap((file) => (file.endsWith(EXTENSION) ? file.slice(0, -EXTENSION.length) : [])),
  };
}
