// A kind as the engine runs on it: the keys of its kind.yaml, fitted to one workspace.

import { type Condition, itemsOf } from '../syntax/condition.ts';
import type { Partials } from '../templates/template-owner.ts';
import type { WordStyle } from '../util/slug.ts';
import { kebabCase } from '../util/slug.ts';
import { type Fields, toText } from '../util/value.ts';
import { capitalize, fold, plural, spaced } from '../util/words.ts';
import type { OwnFiles } from './own-files.ts';
import type { PathPattern } from './places/path-pattern.ts';
import type {
  DiskChoices,
  EffectSpec,
  FieldLocation,
  FieldSpec,
  FileSpec,
  KindSpec,
  RuleSpec,
  StateSpec,
} from './schema.ts';
import { LINK_TYPES } from './schema.ts';
import type { KindViews, Mirror } from './views.ts';

export interface Choice {
  name: string;
  /** How the choice is spelled in a path. */
  slug: string;
  /** Only for a choice of the kind's `variantField`. */
  states?: string[];
  prefix?: string | undefined;
}

/** What a field takes from another tool's `config` file, and the key there that has it. */
export interface Setting {
  gives: 'states' | 'first-state' | 'choices' | 'id-prefix' | 'count' | 'default';
  key: string;
}

/** A field that holds a value. Those of the types `start` and `mirror` are the kind's `start` and `mirrors`. */
export interface Field extends Omit<FieldSpec, 'type' | 'choices' | 'in' | 'label' | 'setting'> {
  name: string;
  /** A `list` with a `kind` is a `ref` that holds `many`. */
  type: Exclude<FieldSpec['type'], 'start' | 'mirror'>;
  many?: boolean;
  /** The `**Label:**` or the section heading under which the body keeps it. */
  label: string;
  /** Where a file may keep it, in the order that we look. */
  homes: FieldLocation[];
  choices?: Choice[] | undefined;
  /** Whether the choices come from the workspace's settings or its files. */
  choicesVary?: boolean;
  choicesFrom?: DiskChoices | undefined;
  setting?: Setting | undefined;
  /** Whether its text is escaped when it is written, as an entry's is. */
  isEscaped?: boolean;
  /** Whether it chooses the kind's variant. People name those by a part of the name. */
  isVariant?: boolean;
}

/** The answer that chooses a new record's state. */
export interface Start {
  name: string;
  description: string | undefined;
  required: boolean;
  /** The states on offer, if not all are. */
  states: string[] | undefined;
  /** A template for the one to take when none is given. */
  default: string | undefined;
}

export interface State extends StateSpec {
  name: string;
}

/** Where in kind.yaml something was written, for messages. */
interface Located {
  at: PropertyKey[];
}

export type KindRule = RuleSpec & Located;

/** An item of `effects`. Where two of its keys together mean one action, that action has a name here. */
export interface Effect extends Omit<EffectSpec, 'count'>, Located {
  /** The field to add one to. With a `setting`, the count is kept under that `key` of a JSON `file`. */
  count?: { field: string; file?: string; key?: string } | undefined;
  /** `move` with `set.status`: how the file words the new state. */
  status?: string | undefined;
  /** `remove` with `section`: the section to take out. The record stays. */
  dropSection?: string | undefined;
}

/** An item of `files`. One with no `path` is about the file that holds the record. */
export interface FileEntry extends Omit<FileSpec, 'at'>, Located {
  /** What kind.yaml calls `at`. */
  edge?: FileSpec['at'];
  /** Whether `path` starts at the kind's folder, and so moves with it. Otherwise it starts at the root. */
  isInDir?: boolean;
}

/** Whether the item changes a file, which its `template` then only starts. */
export const isEdit = ({ insert, replace, merge }: FileEntry): boolean =>
  (insert ?? replace ?? merge) !== undefined;

/** One of several folders of a numbered kind, each with numbers of its own. */
export interface Log {
  dir: string;
  /** What stands before the number in a ref. The first log has none, so its refs outlast the adding of another. */
  name: string | undefined;
  /** The name to which the first log answers all the same. */
  alias?: string | undefined;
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
      'dir' | 'path' | 'paths' | 'fields' | 'states' | 'rules' | 'effects' | 'files' | 'folder' | 'views'
    >,
    KindViews {
  name: string;
  rules: KindRule[];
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
  start: Start | undefined;
  mirrors: Mirror[];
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

export function variantOf({ variantField }: Kind, fields: Fields): Choice | undefined {
  return variantField?.choices?.find(({ name }) => name === toText(fields[variantField.name]));
}

/** The states that a record with these fields can be in. It starts in the first. */
export function statesFor(kind: Kind, fields: Fields): State[] {
  return variantOf(kind, fields)?.states?.flatMap((name) => stateOf(kind, name) ?? []) ?? kind.states;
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

const OPERATOR_WORDS: Record<string, string> = { '=': 'is', '!=': 'is not', '~': 'contains' };

/** Such as "type is habit and state is active or incubator". */
export function describeCondition(condition: Condition = []): string {
  return condition
    .map((clause) => {
      const { name, operator, value } = clause;
      return `${name} ${OPERATOR_WORDS[operator] ?? operator} ${value ? itemsOf(clause).join(' or ') : 'empty'}`;
    })
    .join(' and ');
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
  (kind.config ?? []).map((name) => configPath(kind, name));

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
