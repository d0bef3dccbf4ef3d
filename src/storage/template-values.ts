import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { startName } from '../kinds/fields/inputs.ts';
import type { Kind, Subject } from '../kinds/kind.ts';
import { fieldOf, variantOf } from '../kinds/kind.ts';
import { statusOf } from '../kinds/states.ts';
import { readJson } from '../syntax/data-file.ts';
import { ROOT } from '../templates/fresh-values.ts';
import { EXISTS, PACKAGE } from '../templates/helpers.ts';
import { today } from '../util/dates.ts';
import { inFile } from '../util/errors.ts';
import type { Fields } from '../util/value.ts';
import { confine } from '../workspace/confine.ts';
import { readFileText } from '../workspace/disk.ts';
import { projectName } from '../workspace/git-folders.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { StoredRecord } from './record.ts';

/** A record, or one that is about to be made. */
export interface Identity extends Subject {
  id?: string | undefined;
  slug?: string | undefined;
  number?: string | undefined;
  /** For a generator: the folder that its paths start at, and the current one. Both are from the root. */
  dest?: string | undefined;
  cwd?: string | undefined;
}

export function identityOf({ id, state, fields, file, title }: StoredRecord): Identity {
  return { id, state, fields: { ...fields, title }, slug: file.values.slug, number: file.values.number };
}

export function templateValues(workspace: Workspace, kind: Kind, identity: Identity): Fields {
  const { state, slug = '', number = '', id = number || slug, dest = '', cwd = '' } = identity;
  return {
    ...{
      [ROOT]: workspace.root,
      [EXISTS]: (path: string) => existsSync(confine(workspace, join(dest, path))),
      [PACKAGE]: () =>
        inFile('package.json', () => readJson(readFileText(confine(workspace, 'package.json')) ?? '{}')),
    },
    ...(kind.isGenerator && !fieldOf(kind, 'cwd') && { cwd }),
    ...(kind.isGenerator && !fieldOf(kind, 'dest') && { dest: dest || '.' }),
    today: today(),
    workspace: projectName(workspace),
    id,
    slug,
    number,
    prefix: variantOf(kind, identity.fields)?.prefix ?? '',
    ...identity.fields,
    ...(!kind.isGenerator && { state, [startName(kind)]: state }),
    ...(kind.states.length && { status: statusOf(kind, state) }),
  };
}
