// The items of a kind's `views`, sorted by the text that each keeps in step.

import type { Condition } from '../syntax/condition.ts';
import { toList } from '../util/value.ts';
import type { ViewSpec } from './schema.ts';

/** An item of `views`, and where in kind.yaml it was written. */
type View = ViewSpec & { at: PropertyKey[] };

/** A table or a list in another file, with an entry for each record. */
export interface Index {
  at: PropertyKey[];
  /** From the kind's folder. The first that exists is the index, and a new one takes the first name. */
  files: string[];
  template?: string | undefined;
  section?: string | undefined;
  where?: Condition | undefined;
  /** A template for each heading that a table may have. */
  columns: Record<string, string>;
  /** The headings of the columns that may hold the link, the likeliest first. */
  linked: string[];
}

/** Text in a record's own file that repeats its fields. */
export interface Mirror {
  at: PropertyKey[];
  in: 'heading' | 'label' | 'section';
  label?: string | undefined;
  extract?: string | undefined;
  text: string;
}

/** A file that starts from a template, and then lives by the views that are in it. */
export type Page = Pick<View, 'at' | 'name' | 'template'> & { files: string[] };

export interface KindViews {
  indexes: Index[];
  pages: Page[];
  /** The filter by which `status` calls a record stale. */
  staleWhen: Condition | undefined;
  /** Set if open records come up in `review`. `field` is the date of the last one, which `where` tests first. */
  review: { where: Condition | undefined; field: string | undefined } | undefined;
}

export function sortOf({ name, columns, section }: ViewSpec): keyof KindViews {
  if (name === 'stale') return 'staleWhen';
  if (name === 'brief') return 'pages';
  if (name === 'review') return 'review';
  return columns || section ? 'indexes' : 'pages';
}

const LINKED = /^\[(.*)\]$/s;

export function sortViews(views: readonly View[]): KindViews {
  const all = (sort: keyof KindViews): View[] => views.filter((view) => sortOf(view) === sort);
  return {
    indexes: all('indexes').map(toIndex),
    pages: all('pages').map((view) => ({ ...view, files: toList(view.file) })),
    staleWhen: all('staleWhen')[0]?.where,
    review: all('review').map(({ where }) => ({ where, field: where?.[0]?.name }))[0],
  };
}

/** A template in square brackets marks a column that may hold the link. */
function toIndex({ at, file, template, section, where, columns = {} }: View): Index {
  const entries = Object.entries(columns);
  return {
    at,
    files: toList(file),
    template,
    section,
    where,
    columns: Object.fromEntries(entries.map(([heading, source]) => [heading, source.replace(LINKED, '$1')])),
    linked: entries.flatMap(([heading, source]) => (LINKED.test(source) ? heading : [])),
  };
}

/** Every file that the kind's views may be kept in, from its folder. */
export const viewFiles = ({ indexes, pages }: KindViews): string[] =>
  [...indexes, ...pages].flatMap(({ files }) => files);
