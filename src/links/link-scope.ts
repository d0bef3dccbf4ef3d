import type { Draft } from '../changes/draft.ts';
import type { LinkName } from '../kinds/link-names.ts';
import type { Holders } from '../query/claims/holders.ts';
import type { Scope } from '../query/scope.ts';
import { keyOf, type StoredRecord } from '../storage/record.ts';
import { groupBy } from '../util/value.ts';
import { soughtTarget } from './find-target.ts';
import { type Graph, graphOf } from './graph.ts';
import type { KeptLink } from './link.ts';
import { isAtOrIn, type OuterTarget, outerRef, outerTargetOf } from './outer-targets.ts';
import { Standings } from './standings.ts';
import { fields } from './stores/fields.ts';

/** Lets a query follow links. `makeGraph` is called at most once, and only if one is followed. */
export function scopeOf(
  draft: Draft,
  makeGraph: () => Graph = () => graphOf(draft),
  holders?: Holders,
): Scope {
  let standings: Standings | undefined;
  const known = (): Standings => {
    standings ??= new Standings(makeGraph());
    return standings;
  };
  const indexes = new Map<string, Ends>();
  let loose: Map<string | undefined, KeptLink[]> | undefined;
  const sought = new Map<string, OuterTarget | undefined>();
  const targetsOf = ({ type, direction }: LinkName, record: StoredRecord): OuterTarget[] => {
    if (direction === 'in') return [];
    loose ??= groupBy(
      known().graph.links.filter(({ to }) => !to),
      ({ from }) => from && keyOf(from),
    );
    const links = (loose.size && loose.get(keyOf(record))) || [];
    return links.flatMap((link) => ((type ?? link.type) === link.type && outerTargetOf(draft, link)) || []);
  };
  return {
    draft,
    holders,
    standingWith: (record, dependencies) => known().standingWith(record, dependencies),
    linksOut(link, typed) {
      if (!sought.has(typed)) sought.set(typed, soughtTarget(draft, typed));
      const wanted = link.direction === 'in' ? undefined : sought.get(typed);
      return wanted && ((record) => targetsOf(link, record).some((target) => isAtOrIn(target, wanted)));
    },
    outerRefs: (link, record) => targetsOf(link, record).map((target) => outerRef(draft.workspace, target)),
    follow(_kind, link) {
      let ends: Ends | undefined;
      return (record) => {
        if (!ends) {
          const name = `${link.direction} ${link.type}`;
          ends = indexes.get(name) ?? indexEnds(known().graph, link);
          indexes.set(name, ends);
        }
        return (ends.size && ends.get(keyOf(record))) || [];
      };
    },
  };
}

/** By a record's key, since the one that is asked about may be another reading of it than the graph's. */
type Ends = Map<string, StoredRecord[]>;

function indexEnds(graph: Graph, { type, direction }: LinkName): Ends {
  const ends = new Map<string, Set<StoredRecord>>();
  const add = (near: StoredRecord, far: StoredRecord): void => {
    ends.set(keyOf(near), (ends.get(keyOf(near)) ?? new Set()).add(far));
  };
  for (const { from, to, store, written, type: its } of graph.links) {
    if (!from || !to || (type && type !== its && !(store === fields && type === written.type))) continue;
    if (direction !== 'in') add(from, to);
    if (direction !== 'out') add(to, from);
  }
  return new Map([...ends].map(([key, far]) => [key, [...far]]));
}
