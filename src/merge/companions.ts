import { inDir, type Kind } from '../kinds/kind.ts';
import { viewFiles } from '../kinds/views.ts';
import { toList } from '../util/value.ts';

/** The files that are written along with a kind's records, and that every such write may change. */
export function companionsOf(kind: Kind): { documents: string[]; ledgers: string[]; linkLists: string[] } {
  const inFolder = (file: string | undefined): string[] => toList(file).map((one) => inDir(kind, one));
  return {
    documents: viewFiles(kind).flatMap(inFolder),
    ledgers: kind.effects.flatMap(({ count }) => count?.file ?? []),
    linkLists: inFolder(kind.links?.relations),
  };
}
