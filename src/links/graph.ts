import { noteTitle } from '../changes/boundaries.ts';
import type { Draft } from '../changes/draft.ts';
import { loadKindsWithRecords } from '../kinds/catalog.ts';
import { collectionOf } from '../storage/collection.ts';
import type { StoredRecord } from '../storage/record.ts';
import { attempt, DocketryError, type Warning } from '../util/errors.ts';
import { groupBy } from '../util/value.ts';
import type { Edge, KeptLink, NewLink, Store } from './link.ts';
import { type Others, RecordIndex } from './record-index.ts';
import { fields, textFields } from './stores/fields.ts';
import { implied } from './stores/implied.ts';
import { frontMatter, sections } from './stores/keys.ts';
import { linksFile } from './stores/links-file.ts';
import { phrases } from './stores/phrases.ts';
import { relations } from './stores/relations.ts';
import { wikiLinks } from './stores/wiki-links.ts';

/** A new link is written to the first of these stores that accepts it. */
const STORES: readonly Store[] = [
  fields,
  textFields,
  relations,
  sections,
  frontMatter,
  phrases,
  implied,
  linksFile,
  wikiLinks,
];

const isEdge = (link: KeptLink): link is KeptLink & Edge => link.from !== undefined && link.to !== undefined;

/** Every link among some records, wherever it is kept. */
export class Graph {
  readonly links: KeptLink[] = [];
  /** The stores that could not be read. */
  readonly warnings: Warning[] = [];
  /** The links that lead from one record to another. One that is written in two places is here once. */
  readonly edges: Edge[] = [];
  private readonly outgoing = new Map<StoredRecord, Edge[]>();
  private incoming: Map<StoredRecord, Edge[]> | undefined;
  private unresolved: Map<StoredRecord | undefined, KeptLink[]> | undefined;

  constructor(draft: Draft, records: readonly StoredRecord[], others: Others = () => []) {
    const index = new RecordIndex(draft.workspace, records, others);
    for (const store of STORES) {
      const links = attempt(() => store.read(draft, index));
      if (!(links instanceof DocketryError)) for (const link of links) this.add(link);
      else {
        const [, path = '', line, message = links.message] =
          /^(.+?)(?::(\d+))?: (.*)$/s.exec(links.message) ?? [];
        this.warnings.push({ path, ...(line && { line: Number(line) }), message });
      }
    }
  }

  from(record: StoredRecord, type?: string): readonly Edge[] {
    const edges = this.outgoing.get(record) ?? [];
    return type && edges.length ? edges.filter((edge) => edge.type === type) : edges;
  }

  to(record: StoredRecord, type?: string): readonly Edge[] {
    this.incoming ??= groupBy(this.edges, ({ to }) => to);
    const edges = this.incoming.get(record) ?? [];
    return type && edges.length ? edges.filter((edge) => edge.type === type) : edges;
  }

  /** A record's links that lead to no record: to a file, a commit or a URL, or to nothing. */
  looseEnds(record: StoredRecord): readonly KeptLink[] {
    this.unresolved ??= groupBy(
      this.links.filter(({ to }) => !to),
      ({ from }) => from,
    );
    return this.unresolved.get(record) ?? [];
  }

  private add(link: KeptLink): void {
    this.links.push(link);
    if (!isEdge(link)) return;
    const { from, type, to } = link;
    const out = this.outgoing.get(from);
    if (out?.some((edge) => edge.to === to && edge.type === type)) return;
    this.edges.push(link);
    if (out) out.push(link);
    else this.outgoing.set(from, [link]);
  }
}

/**
 * The graph of the draft as it is now. Its records are the same objects that `findRecord` gives, so `===` works.
 * `former` are records as they were before a change, which old links may still name.
 */
export function graphOf(draft: Draft, former: readonly StoredRecord[] = []): Graph {
  const records = loadKindsWithRecords(draft.workspace).flatMap((kind) =>
    collectionOf(draft, kind).records(),
  );
  return new Graph(draft, records, () => former);
}

/** Writes new links for which the records have no field. */
export function keepLinks(draft: Draft, edges: readonly NewLink[]): void {
  for (const { from, to } of edges)
    for (const end of [from, to]) if (typeof end !== 'string') noteTitle(draft, end);
  for (const [store, accepted] of groupBy(edges, (edge) => STORES.find((one) => one.accepts?.(edge)))) {
    store?.write?.(
      draft,
      accepted.map((now) => ({ now })),
    );
  }
}
