import type { Partials } from '../templates/template-owner.ts';
import type { WordStyle } from '../util/slug.ts';
import { kebabCase } from '../util/slug.ts';
import { type Fields, own, toList, toText, type Value } from '../util/value.ts';
import { capitalize, fold, plural, spaced } from '../util/words.ts';
import type { OlderKey } from './older-keys.ts';
import type { OwnFiles } from './own-files.ts';
import type { Log } from './places/logs.ts';
import type { PathPattern } from './places/path-pattern.ts';
import type {
  Condition,
  EffectSpec,
  FieldLocation,
  FieldSpec,
  FileSpec,
  KindSpec,
  RuleSpec,
  StateSpec,
} from './schema.ts';
import { LINK_TYPES } from './schema.ts';
import type { KindViews } from './views.ts';

export interface Choice {
  name: string;
  /** How the choice is spelled in a path. */
  slug: string;
}

export interface Field extends Omit<FieldSpec, 'choices' | 'in' | 'label' | OlderKey<'field'>> {
  name: string;
  /** The `**Label:**` or the section heading under which the body keeps it. */
  label: string;
  /** Where a file may keep it, in the order that we look. */
  homes: FieldLocation[];
  choices?: Choice[] | undefined;
  /** Whether the choices come from the workspace's settings. */
  choicesVary?: boolean;
  /** Whether its text is escaped when it is written, as an entry's is. */
  isEscaped?: boolean;
  /** Whether it chooses the kind's variant. People name those by a part of the name. */
  isVariant?: boolean;
}

export interface State extends Omit<StateSpec, OlderKey<'state'>> {
  name: string;
}

/** Where in kind.yaml something was written, for messages. */
interface Located {
  at: PropertyKey[];
  /** Set where a mistake in it has never stopped a kind from loading. */
  isUnchecked?: boolean;
}

export type KindRule = RuleSpec & Located;
export type Effect = EffectSpec & Located;

/** An item of `files`. One with no `path` is about the file that holds the record. */
export interface FileEntry extends FileSpec, Located {
  /** Whether `path` starts at the kind's folder, and so moves with it. Otherwise it starts at the root. */
  isInDir?: boolean;
  /** Only from the older key `newFile`: front matter to put above the template's text. */
  frontMatter?: Record<string, string> | undefined;
}

/** One of the paths at which a kind's files live. */
export interface Place {
  pattern: PathPattern;
  when?: Condition | undefined;
  readOnly?: boolean | undefined;
  /** For a stand-in for a folder's main file: the name of that. */
  standsInFor?: string | undefined;
  /** Whether a date or a count is part of the file's name. */
  isDated: boolean;
  /** Whether a whole date names the folder that holds the file. */
  isInDatedFolder?: boolean;
  /** How the words of a name are joined, where that is not the kind's own way. */
  wordStyle?: WordStyle | undefined;
}

/** A kind.yaml that has been checked and fitted to one workspace. */
export interface Kind
  extends Omit<
      KindSpec,
      | 'dir'
      | 'path'
      | 'paths'
      | 'fields'
      | 'states'
      | 'rules'
      | 'effects'
      | 'files'
      | 'folder'
      | 'views'
      | 'imitate'
      | OlderKey<'kind'>
    >,
    KindViews {
  name: string;
  rules: KindRule[];
  /** Set for a log that other tools write too. Giving the field `unless` chooses a layout, which then wins. */
  imitate: (string[] & { templates: string[]; unless?: string | undefined }) | undefined;
  effects: Effect[];
  files: FileEntry[];
  /** A generator has no `path`, and so no places: it makes files, and no record. */
  isGenerator: boolean;
  /** Set if a record is its whole folder. `boxes` is the file there that has its checkboxes. */
  folder: { boxes?: string | undefined } | undefined;
  /** The folder that the places are relative to; empty for the root. */
  dir: string;
  /** Further folders that are read as `dir` is, such as a log for each package. */
  otherDirs: string[];
  /** Each of its folders, where docketry.yaml lists several. Otherwise empty. */
  logs: Log[];
  /** Whether the folder is one of several that the kind tries in turn. */
  isDirGuessed: boolean;
  /** An `optIn` kind that the workspace has not asked for. It must get in nobody's way. */
  isUninvited: boolean;
  places: Place[];
  fields: Field[];
  /** The field of type `state`, when the state is written in the file. */
  stateField: Field | undefined;
  /** The choice whose values each have states of their own. */
  variantField: Field | undefined;
  /** The choice whose values `move` takes as it does states, such as a run's phase. */
  stepField: Field | undefined;
  states: State[];
  /** Files that should have shaped the kind, and could not be read. */
  warnings: { path: string; line?: number; message: string }[];
  /** One of the kind's own files, such as a template. */
  source: OwnFiles['source'];
  ownFiles: OwnFiles;
  partials: Partials;
}

export function fieldOf(kind: Kind, name: string): Field | undefined {
  for (const field of kind.fields) if (field.name === name) return field;
  return undefined;
}

export function stateOf(kind: Kind, name: string | null | undefined): State | undefined {
  for (const state of kind.states) if (state.name === name) return state;
  return undefined;
}

export function variantOf(
  { variants }: Kind,
  fields: Fields,
): NonNullable<Kind['variants']>['of'][string] | undefined {
  return variants && own(variants.of, toText(fields[variants.field]));
}

/** The states that a record with these fields can be in. It starts in the first. */
export function statesFor(kind: Kind, fields: Fields): State[] {
  return variantOf(kind, fields)?.states.flatMap((name) => stateOf(kind, name) ?? []) ?? kind.states;
}

export function findChoice(field: Field, text: string): Choice | undefined {
  const choices = field.choices ?? [];
  for (const choice of choices) if (choice.name === text || choice.slug === text) return choice;
  return findSimilarChoice(choices, text);
}

function findSimilarChoice(choices: Choice[], text: string): Choice | undefined {
  // People dress a choice up, as in `🟠 High` or `**High**`.
  const bare = text.replace(/[*`\u2190-\u2bff\u{1f000}-\u{1faff}]|\ufe0f|\u200d/gu, '');
  const [folded, slug] = [fold(text.trim()), kebabCase(bare)];
  return (
    choices.find((choice) => fold(choice.name) === folded) ??
    choices.find((choice) => fold(choice.slug) === (/^[\w\s-]+$/.test(bare) ? slug : folded))
  );
}

/** What a condition is tested against. */
export interface Subject {
  state: string | null;
  fields: Fields;
}

/** True when every named field, or `state`, has one of the listed values. No condition always holds. */
export function holds(condition: Condition | boolean | undefined, subject: Subject): boolean {
  if (typeof condition !== 'object') return condition ?? true;
  for (const name in condition) {
    const actual = name === 'state' ? subject.state : own(subject.fields, name);
    if (actual !== condition[name] && !overlaps(actual, condition[name])) return false;
  }
  return true;
}

function overlaps(actual: Value | undefined, wanted: Value | undefined): boolean {
  if (typeof actual === 'string' && typeof wanted === 'string')
    return actual !== '' && fold(actual) === fold(wanted);
  const texts = toList(actual).map((one) => fold(toText(one)));
  return toList(wanted).some((one) => texts.includes(fold(toText(one))));
}

/** Such as "type is habit and state is active or incubator". */
export function describeCondition(condition: Condition | undefined, verb = 'is'): string {
  return Object.entries(condition ?? {})
    .map(([name, wanted]) => `${name} ${verb} ${toList(wanted).join(' or ')}`)
    .join(' and ');
}

export function isRequired(field: Field, subject: Subject): boolean {
  return holds(field.required ?? false, subject) && holds(field.when, subject);
}

/** A date's `format` is for the file's text. It is for the path only where the text does not keep the date. */
export function formatInPath({ format, homes }: Field): string {
  return (homes[0] === 'none' && format) || 'YYYY-MM-DD';
}

export function inDir(kind: Pick<Kind, 'dir'>, path: string): string {
  return kind.dir ? `${kind.dir}/${path}` : path;
}

/** A file of `config` is in the kind's folder, or with `/` at the root. */
export const configPath = (kind: Kind, name: string): string =>
  name.startsWith('/') ? name.slice(1) : inDir(kind, name);

export const configPaths = (kind: Kind): string[] =>
  (kind.config?.files ?? []).map((name) => configPath(kind, name));

/** What `files` says of the file that holds the record. */
export function ownFileEntry(kind: Kind): FileEntry | undefined {
  return kind.files.find(({ path }) => path === undefined);
}

/** The heading for several records of a kind. */
export function headingFor(kind: Kind): string {
  return kind.plural ?? capitalize(spaced(plural(kind.name)));
}

/** Whether a name is one of the kind's ref fields, or a link type that no other field has taken. */
export function isLinkName(kind: Kind, name: string): boolean {
  const field = fieldOf(kind, name);
  return field ? field.type === 'ref' : LINK_TYPES.some((type) => type === name);
}
