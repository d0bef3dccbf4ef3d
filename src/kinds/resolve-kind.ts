// Turns a kind.yaml that has the right shape into a Kind: defaults filled in, paths compiled.

import { DATE_PARTS } from '../templates/helpers.ts';
import { shapeOfDate } from '../util/date-format.ts';
import { kebabCase } from '../util/slug.ts';
import { own, toList } from '../util/value.ts';
import { capitalize, literal, spaced } from '../util/words.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Field, type FileEntry, formatInPath, type Kind, type Place, type State } from './kind.ts';
import { userKindNames } from './kind-names.ts';
import { olderSeverities, readImitate, readLinkSettings, translateOlderKeys } from './older-keys.ts';
import { partialsOf } from './partials.ts';
import { type DeclaredPlace, namedPlaces, withStandIns } from './places/declared-places.ts';
import { configuredFolders, findFolder, findOtherFolders, sharedFolder } from './places/find-folder.ts';
import { toLogs } from './places/logs.ts';
import { PathPattern, type Placeholder } from './places/path-pattern.ts';
import type { FieldSpec, KindSpec } from './schema.ts';
import { sortViews, viewFiles } from './views.ts';

export function resolveKind(
  workspace: Workspace,
  name: string,
  spec: KindSpec,
  ownFiles: Kind['ownFiles'],
): Kind {
  const { dir, path, paths = [], ...rest } = spec;
  const isGenerator = path === undefined;
  const older = translateOlderKeys(name, spec);
  const views = sortViews([...older.views, ...located('views', spec.views)]);
  const states = inOneShape(
    Object.entries(spec.states ?? {}).map(([stateName, state]) => ({ ...state, name: stateName })),
  );
  const fields = inOneShape(
    Object.entries(
      isGenerator
        ? withBooleanDefaults(spec)
        : withImpliedFields({ ...spec, fields: { ...spec.fields, ...older.fields } }, states),
    ).map(([key, field]) => ({
      ...toField(workspace, key, field, isGenerator || spec.entries !== undefined),
      isVariant: key === spec.variants?.field,
    })),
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
    ...namedPlaces(spec, own(workspace.kindSettings, name)).map((place) => toPlace(place)),
  ];
  const folder = findFolder(workspace, name, dir ?? shared, places);
  const guesses = toList(dir).flatMap((one) =>
    typeof one === 'string' ? one : 'ifUsed' in one ? one.ifUsed : [],
  );
  const configured = configuredFolders(workspace, name);
  return {
    ...rest,
    logs: configured.length > 1 && spec.number && !spec.entries ? toLogs(configured) : [],
    name,
    dir: folder,
    otherDirs: findOtherFolders(workspace, name, dir, places, folder),
    isUninvited:
      !!spec.optIn &&
      !Object.hasOwn(workspace.kindSettings, name) &&
      !userKindNames(workspace).includes(name),
    isDirGuessed: guesses.length > 1 && guesses.includes(folder),
    places,
    fields,
    stateField: fields.find((field) => field.type === 'state'),
    variantField: fields.find((field) => field.isVariant),
    stepField: fields.find((field) => field.steps),
    states,
    rules: [...older.rules, ...located('rules', spec.rules)],
    effects: [...older.effects, ...located('effects', spec.effects)],
    files: [...older.files, ...located('files', spec.files).map((entry) => belowFolder(entry, shared))],
    imitate: readImitate(spec),
    links: readLinkSettings(spec),
    ...views,
    ignore: [...(spec.ignore ?? []), ...viewFiles(views).map((file) => `/^${literal(file)}$/`)],
    isGenerator,
    folder: folderOption(spec, places),
    check: {
      ...spec.check,
      rules: { ...olderSeverities(spec), ...spec.check?.rules, ...own(workspace.kindSettings, name)?.rules },
    },
    source: ownFiles.source,
    ownFiles,
    partials: partialsOf(workspace),
    warnings: [],
  };
}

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
  if (typeof folder === 'object') return folder;
  const hasSiblings = files?.some(({ path }) => path) || Object.values(fields).some(({ file }) => file);
  const isImplied = hasSiblings && !entries && places.some(({ pattern }) => pattern.depthInRecordFolder);
  return (folder ?? isImplied) ? {} : undefined;
}

/** In a generator, a question that is left out is answered with no. */
function withBooleanDefaults({ fields = {} }: KindSpec): Record<string, FieldSpec> {
  const withDefault = (field: FieldSpec): FieldSpec =>
    field.type === 'boolean' && !field.required ? { default: false, ...field } : field;
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, withDefault(field)]));
}

/** Gives all the items the same keys in the same order. A loop over them is then several times quicker in V8. */
function inOneShape<Item extends object>(items: Item[]): Item[] {
  const blank = Object.fromEntries(items.flatMap(Object.keys).map((key) => [key, undefined]));
  return items.map((item) => Object.assign({}, blank, item));
}

/** Every kind has a title, somewhere to keep its state, and a date field for each stamp. */
function withImpliedFields(spec: KindSpec, states: State[]): Record<string, FieldSpec> {
  const fields: Record<string, FieldSpec> = { ...spec.fields };
  fields.title = { type: 'text', required: true, in: fields.title ? undefined : 'heading', ...fields.title };

  const statesInPaths = (spec.paths ?? []).flatMap((place) => toList(place.when?.state));
  const isStateKept =
    /\{\{\s*state\s*\}\}/.test(spec.path ?? '') ||
    spec.entries !== undefined ||
    (states.slice(1).every((state) => statesInPaths.includes(state.name) || state.boxes) &&
      states.length > 1) ||
    Object.values(fields).some((field) => field.type === 'state');
  if (states.length && !isStateKept) fields.status = { ...fields.status, type: 'state' };
  if (spec.variants) {
    const { field, of } = spec.variants;
    fields[field] = { ...fields[field], type: 'choice', choices: Object.keys(of) };
  }
  for (const { stamp } of states) if (stamp) fields[stamp] ??= { type: 'date', input: false };
  return fields;
}

function toField(
  workspace: Workspace,
  name: string,
  { choices, in: homes, ...spec }: FieldSpec,
  isEscaped: boolean,
): Field {
  return {
    ...spec,
    name,
    isEscaped,
    label: spec.label ?? spaced(name).split(' ').map(capitalize).join(' '),
    homes: toList(homes ?? (spec.computed || spec.detect ? 'none' : 'front-matter')),
    choicesVary: choices === 'areas',
    choices:
      choices === 'areas'
        ? workspace.areas.map((area) => ({ name: area.name, slug: area.kebab }))
        : choices?.map((choice) => ({ name: String(choice), slug: kebabCase(String(choice)) })),
  };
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
  return choices && !isWholeFolder ? PathPattern.oneOf(choices) : '[^/]+';
}
