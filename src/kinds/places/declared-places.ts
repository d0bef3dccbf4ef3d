// The paths that a kind has beyond those that it spells out.

import { posix } from 'node:path';
import { ENTRY_FORMATS } from '../../syntax/entries/index.ts';
import { DocketryError } from '../../util/errors.ts';
import { own } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { KindSettings } from '../../workspace/workspace.ts';
import type { Place } from '../kind.ts';
import type { KindSpec } from '../schema.ts';

export type DeclaredPlace = Pick<Place, 'when' | 'readOnly' | 'standsInFor'> & { path: string };

/** Whether the kind's entries may stand in any Markdown file, among text that is not theirs. */
export const isGuest = ({ entries }: Pick<KindSpec, 'entries'>): boolean =>
  own(ENTRY_FORMATS, entries ?? '')?.isGuest ?? false;

/** A folder that lacks its main file is still a record, through the first stand-in that it has. */
export function withStandIns(places: DeclaredPlace[], { folder }: KindSpec): DeclaredPlace[] {
  const names = Array.isArray(folder) ? folder : [];
  const standIns = places.flatMap(({ path, when }) =>
    // At any depth, a name with `*` would make a record of every subfolder.
    names
      .filter((name) => !(name.includes('*') && path.includes('**')))
      .map((name) => ({
        path: posix.join(posix.dirname(path), name),
        when,
        readOnly: true,
        standsInFor: posix.basename(path),
      })),
  );
  return [...places, ...standIns];
}

/** The files that docketry.yaml adds to a kind of entries. A guest that is given a folder reads all of it. */
export function namedPlaces(spec: KindSpec, { dir, files }: KindSettings = {}): DeclaredPlace[] {
  const names = spec.entries ? (files ?? (dir !== undefined && isGuest(spec) ? ['.'] : [])) : [];
  return names.map((name) => {
    const path = posix.normalize(name.replaceAll('\\', '/'));
    if (/^(?:[/~]|[a-z]:|\.\.(?:\/|$))|[{}]/i.test(path))
      throw new DocketryError(
        'invalid-config',
        `${quoted(name)} under 'files' must be a path inside the kind's folder`,
      );
    const isFile = /[^/]\.(?:md|markdown|mdx|txt)$/i.test(path);
    return { path: isFile ? path : posix.join(path.replace(/(?:^|\/)\*\*?$/, ''), '**/*.md') };
  });
}
