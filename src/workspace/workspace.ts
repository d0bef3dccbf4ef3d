export interface Area {
  name: string;
  /** The area's folder name. */
  kebab: string;
}

/** An entry of `packs` in docketry.yaml. */
export interface Pack {
  /** As docketry.yaml writes it. */
  name: string;
  /** The absolute path of the folder that holds its kinds. */
  folder: string;
}

/** An entry of `packs` that is a git URL and a tag. */
export interface GitPack {
  /** As docketry.yaml writes it. */
  name: string;
  url: string;
  tag: string;
  /** What the tag was pinned to when `update` first fetched it. */
  commit: string | undefined;
  /** Whether that commit's files are here. Only then is it among the workspace's `packs`. */
  isFetched: boolean;
}

/** An entry of `commands` in docketry.yaml. */
export interface Command {
  /** The program and its arguments, each a template. */
  args: readonly string[];
  /** The time limit in seconds, where it is not the usual one. */
  timeout?: number | undefined;
}

/** A folder of records, with its settings. */
export interface Workspace {
  /** Absolute. Every other path is relative to it and uses `/`. */
  readonly root: string;
  readonly areas: readonly Area[];
  /** The kinds that docketry.yaml lists, with their settings. */
  readonly kindSettings: Readonly<Record<string, KindSettings>>;
  readonly packs?: readonly Pack[] | undefined;
  readonly gitPacks?: readonly GitPack[] | undefined;
  /** What kinds may run, by name, once the user trusts the workspace. */
  readonly commands?: Readonly<Record<string, Command>> | undefined;
  /** The path of a plopfile from the root. It is loaded only once the user trusts the workspace. */
  readonly plopfile?: string | undefined;
  /** Folders outside the root that the user has allowed. */
  readonly allowed: readonly string[];
  /** The settings file of execution-system-mcp, if that is what named the workspace. */
  readonly configFile?: string;
  /** Workspaces with the same key share the records that they have read, while the files are unchanged. */
  readonly cacheKey?: object;
  /** When set, the workspace serves only these kinds. */
  readonly onlyKinds?: readonly string[];
}

export const SETTINGS_FILE = 'docketry.yaml';
export const USER_KINDS = '.docketry/templates';
export const KIND_FILE = 'kind.yaml';
export const STATE_FOLDER = '.docketry/state';
export const STATUS_PAGE = 'project_status.html';

export interface KindSettings {
  /** Several folders are several logs, each with numbers of its own. */
  dir?: string | string[] | undefined;
  /** For a kind of entries: more files to read, as paths, folders or patterns with `*`. */
  files?: string[] | undefined;
  /** By a rule's name, how much breaking it matters. */
  rules?: Record<string, 'error' | 'warning' | 'off'> | undefined;
}

/** The same workspace with its kinds read afresh. They may depend on files that have changed, as a board's columns do. */
export const reopened = (workspace: Workspace): Workspace => ({ ...workspace });
