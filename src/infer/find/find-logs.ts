// Recognises decision logs wherever they are, by their folder's name, their files' names or their headings.

import { posix } from 'node:path';
import type { Kind } from '../../kinds/kind.ts';
import { isHousekeeping } from '../../kinds/places/numbered-name.ts';
import { fileMatcher } from '../../storage/match-file.ts';
import { kebabCase } from '../../util/slug.ts';
import { groupBy } from '../../util/value.ts';
import { type ReadText, traitsOf } from '../folder/sample.ts';
import { oneOf, shareOf, spread } from '../tally.ts';

const namesDecisions = oneOf('(?:.+-)?(?:m?adrs?|decisions?|decision-(?:records?|logs?))');
const namesOtherRecords = oneOf('(?:.+-)?(?:rfcs?|rfds?|proposals?|rdrs?)');

interface Leaf {
  dir: string;
  /** The log that it is part of, unless its numbers start afresh. */
  top: string;
  numbers: number[];
}

/** The folders that this kind should read, the largest first. `paths` are the Markdown files that no other kind has. */
export function findLogs(kind: Kind, paths: readonly string[], read: ReadText): string[] {
  const documents = paths.filter((path) => !isHousekeeping(posix.basename(path)));
  const leaves = [...groupBy(documents, posix.dirname)].flatMap(([folder, files]): Leaf | [] => {
    const dir = folder === '.' ? '' : folder;
    const ordered = files.filter((path) => /\d/.test(posix.basename(path)));
    const match = ordered.length ? fileMatcher({ ...kind, dir, otherDirs: [] }) : undefined;
    const records = ordered.flatMap((path) => match?.(path) ?? []);
    if (!records.length || records.length < 0.6 * files.length) return [];
    const names = dir.split('/');
    const depth = names.findLastIndex((name) => namesDecisions(kebabCase(name)));
    const isNamed = depth !== -1 && depth === names.length - 1;
    const isPrefixed =
      shareOf(records, ({ path }) => /(?:^|[-_])adr[-_ ]?(?:[a-z]+-)?\d/i.test(posix.basename(path))) >= 0.5;
    const readsSo = (): boolean =>
      !namesOtherRecords(kebabCase(names.at(-1) ?? '')) &&
      (records.length > 1 || depth !== -1) &&
      shareOf(spread(records, 5), ({ path }) => isDecision(traitsOf(read, path))) >= 0.6;
    if (!isNamed && !isPrefixed && !readsSo()) return [];
    const top = depth === -1 ? dir : names.slice(0, depth + 1).join('/');
    return {
      dir,
      top,
      numbers: records.flatMap(({ values }) => (values.number ? Number(values.number) : [])),
    };
  });
  const logs = [...groupBy(leaves, ({ top }) => top)].map(([top, group]) => {
    const restarts = (leaf: Leaf): boolean => {
      const others = new Set(group.flatMap((other) => (other === leaf ? [] : other.numbers)));
      return (
        leaf.dir !== top &&
        leaf.numbers.length > 0 &&
        others.has(Math.min(...leaf.numbers)) &&
        shareOf(leaf.numbers, (number) => others.has(number)) >= 0.3
      );
    };
    const apart = group
      .filter(restarts)
      .sort((a, b) => b.numbers.length - a.numbers.length)
      .map(({ dir }) => dir);
    return {
      dirs: apart.length < group.length ? [top, ...apart] : apart,
      size: group.flatMap(({ numbers }) => numbers).length,
      depth: top.split('/').length,
    };
  });
  return logs.sort((a, b) => a.depth - b.depth || b.size - a.size).flatMap(({ dirs }) => dirs);
}

function isDecision(traits: readonly string[]): boolean {
  const has = (pattern: RegExp): boolean => traits.some((trait) => pattern.test(trait));
  return has(/^#(?:the )?decision/) && has(/^#?status$|^#(?:context|consequences)/);
}
