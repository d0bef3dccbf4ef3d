// A numbered kind may have several folders, each a log with numbers of its own: `adr:3` and `adr:billing/3`.

import { kebabCase } from '../../util/slug.ts';
import type { Kind, Log } from '../kind.ts';

const SAYS_NOTHING =
  /^(?:docs?|documentation|src|packages|apps|services|libs?|(?:architecture|architectural|adrs?|decisions?|records?|logs?|-)+)$/;

/** Names each log by the last folder in its path that says whose it is, or by its whole path where that is taken. */
export function toLogs(dirs: readonly string[]): Log[] {
  const shortNames = dirs.map((dir) =>
    dir
      .split('/')
      .map(kebabCase)
      .findLast((folder) => !SAYS_NOTHING.test(folder)),
  );
  return dirs.map((dir, index) => {
    const short = shortNames[index];
    // The earlier log keeps the short name, for the same reason that the first has none.
    const isFree = short && shortNames.indexOf(short, 1) === index;
    if (index) return { dir, name: (isFree ? short : kebabCase(dir)) || 'root' };
    return { dir, name: undefined, alias: shortNames.includes(short, 1) ? undefined : short };
  });
}

const views = new WeakMap<Log, Kind>();

/** The kind as it would be if this log were its main folder, for creating a record there. */
export function inLog(kind: Kind, log: Log | undefined): Kind {
  if (!log || log.dir === kind.dir) return kind;
  const otherDirs = [kind.dir, ...kind.otherDirs].filter((dir) => dir !== log.dir);
  const view = views.get(log) ?? { ...kind, dir: log.dir, otherDirs };
  views.set(log, view);
  return view;
}
