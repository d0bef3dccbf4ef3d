// Choices that are the names of folders or files, as in `choices: { folders: src/features/* }`.

import { attempt, DocketryError } from '../../util/errors.ts';
import { compareText, literal } from '../../util/words.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { confine } from '../../workspace/confine.ts';
import { isFolder, readFolder } from '../../workspace/disk.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Field, Kind } from '../kind.ts';
import type { DiskChoices } from '../schema.ts';

export const globOf = (source: DiskChoices): string => ('folders' in source ? source.folders : source.files);

export function withDiskChoices(workspace: Workspace, kind: Kind): Kind {
  if (!kind.fields.some(({ choicesFrom }) => choicesFrom)) return kind;
  const fields = kind.fields.map((field) => withChoicesNow(workspace, field));
  return { ...kind, fields, stepField: fields.find(({ steps }) => steps) };
}

/** `planned` are files that a write is about to add, which count as if they were there. */
export function withChoicesNow(workspace: Workspace, field: Field, planned: readonly string[] = []): Field {
  const { choicesFrom: source } = field;
  if (!source) return field;
  const parts = globOf(source)
    .split('/')
    .filter((part) => part && part !== '.');
  const fixed = parts.findIndex((part) => /[*{]/.test(part));
  const paths = matches(entryLister(workspace, planned), '', parts).filter(
    (path) => path.endsWith('/') === 'folders' in source,
  );
  // Under several wildcards a name alone could be any of several things, so it starts at the first.
  const names = paths.map((path) => path.split('/').filter(Boolean).slice(fixed).join('/')).filter(Boolean);
  return { ...field, choices: [...new Set(names)].sort(compareText).map((name) => ({ name, slug: name })) };
}

interface Entry {
  /** A folder's ends in `/`. */
  name: string;
  isLink?: boolean;
}

type Lister = (folder: string) => Entry[];

function matches(list: Lister, path: string, parts: readonly string[]): string[] {
  const [part, ...rest] = parts;
  if (part === undefined) return [path];
  if (path && !path.endsWith('/')) return [];
  const shape = shapeOf(part);
  const found = list(path).filter(({ name }) => shape.test(name));
  if (part !== '**') return found.flatMap(({ name }) => matches(list, path + name, rest));
  return [
    ...matches(list, path, rest),
    ...found.flatMap(({ name, isLink }) =>
      name.endsWith('/') && !isLink ? matches(list, path + name, parts) : rest.length ? [] : path + name,
    ),
  ];
}

/** As in a shell, a wildcard passes over hidden names. */
function shapeOf(part: string): RegExp {
  const source = part.replace(/\{([^{}]*)\}|\*+|./gs, (token, options?: string) => {
    if (options !== undefined) return `(?:${options.split(',').map(literal).join('|')})`;
    return token.startsWith('*') ? '[^/]*' : literal(token);
  });
  return new RegExp(`^${part.startsWith('*') ? '(?!\\.|node_modules/)' : ''}${source}/?$`);
}

/** What git ignores is left out, and so is whatever a link outside the workspace leads to. */
function entryLister(workspace: Workspace, planned: readonly string[]): Lister {
  return (folder) => {
    const onDisk = attempt(() => readFolder(confine(workspace, folder)));
    const entries = (onDisk instanceof DocketryError ? [] : onDisk).flatMap((entry): Entry | [] => {
      if (!entry.isSymbolicLink()) return { name: entry.isDirectory() ? `${entry.name}/` : entry.name };
      const target = attempt(() => confine(workspace, folder + entry.name));
      if (target instanceof DocketryError) return [];
      return { name: isFolder(target) ? `${entry.name}/` : entry.name, isLink: true };
    });
    const coming = planned.flatMap((path) =>
      path.startsWith(folder) ? path.slice(folder.length).replace(/\/.*/s, '/') : [],
    );
    return [...entries, ...[...new Set(coming)].map((name) => ({ name }))].filter(
      ({ name }) => !checkoutOf(workspace).ignores(folder + name),
    );
  };
}

/** Why a field has nothing to choose from. */
export const nothingMatches = (name: string, source: DiskChoices): DocketryError =>
  new DocketryError(
    'not-found',
    `There is no ${name} to choose: no ${'folders' in source ? 'folder' : 'file'} matches ${globOf(source)}`,
    { field: name },
  );
