// Who is acting. A name is a label that the caller chooses, and proves nothing.
import { DocketryError } from '../util/errors.ts';
import { fold, quoted } from '../util/words.ts';
import { gitUserName } from '../workspace/run-git.ts';
import type { Workspace } from '../workspace/workspace.ts';

const LONGEST_NAME = 100;

export interface ActorOptions {
  /** Who acts. History shows the name, and so do their notes. Default: the variable `DOCKETRY_ACTOR`. */
  actor?: string | undefined;
  /** The name to use if no actor is named, such as an MCP client's. Notes do not show it. Default: git's user. */
  defaultActor?: string | undefined;
}

/** The name that was given on purpose, if any. */
export function namedActor({ actor }: ActorOptions): string | undefined {
  const name = actor?.trim() || process.env.DOCKETRY_ACTOR?.trim();
  if (!name) return undefined;
  if (name.length <= LONGEST_NAME && !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(name)) return name;
  throw new DocketryError(
    'invalid-value',
    `Invalid actor ${quoted(name)}. A name is one line of at most ${LONGEST_NAME} characters`,
  );
}

export function resolveActor(workspace: Workspace, options: ActorOptions): string {
  const { USER, USERNAME, LOGNAME } = process.env;
  return (
    namedActor(options) ??
    (tidy(options.defaultActor) ||
      tidy(gitUserName(workspace.root)) ||
      tidy(USER || USERNAME || LOGNAME) ||
      'unknown')
  );
}

/** Nobody chose a default name, so an odd one is mended and not refused. */
const tidy = (name = ''): string =>
  name
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, LONGEST_NAME)
    .trim();

/** The name without what a record's field cannot hold: a leading `@`, and the marks that separate names. */
export const asAssignee = (name: string): string => name.replace(/[\s,|]+/g, ' ').replace(/^[\s@]+| $/g, '');

export function isSameActor(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && fold(asAssignee(a)) === fold(asAssignee(b));
}
