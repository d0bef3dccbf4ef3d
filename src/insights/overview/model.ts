// What the live overview and the status page show, as plain data. The browser's code reads it, so it imports nothing.

export type Standing = 'open' | 'active' | 'blocked' | 'parked' | 'settled' | 'done' | 'dropped';

export interface StateView {
  name: string;
  label: string;
  standing: Standing;
}

export interface Fraction {
  done: number;
  total: number;
}

export interface Step {
  name: string;
  mark: string;
}

/** Enough of a record to show it in a list, and to open it. */
export interface Mention {
  ref: string;
  kind: string;
  /** Its number or code. Empty where the id only repeats the title, or is a hash. */
  code: string;
  title: string;
  state: StateView | null;
}

export interface Item extends Mention {
  /** Its position among the items, since two records may have one ref. */
  index: number;
  standing: Standing;
  /** The parts of the page that it is in. */
  groups: string[];
  /** Progress, a due date or the day that it was finished. */
  note: string;
  isLate: boolean;
  place: string;
}

/** A link between two items, by their positions. */
export type ItemLink = [from: number, type: string, to: number];

export interface Listed<Row = Mention> {
  /** How many there are in all. Left out for a choice of the best or newest few. */
  count?: number;
  rows: (Row & { reason: string })[];
}

export interface GraphLayout {
  width: number;
  height: number;
  nodes: (Item & { x: number; y: number })[];
  edges: { path: string; type: string }[];
  /** How many linked records, and how many links, there was no room for. */
  omitted: number;
  omittedLinks: number;
}

export interface Overview {
  progress: Fraction & { noun: 'records' | 'boxes' };
  tallies: { label: string; count: number; standing: string }[];
  groups: (Fraction & { name: string; active: number; blocked: number })[];
  next: Listed<Item>;
  shipped: Listed<Item>;
  graph: GraphLayout | undefined;
}

/** With no server to ask, the page holds every item and link. */
export interface StatusPage extends Overview {
  title: string;
  date: string;
  /** With it, a new page differs from the old one, which ends the notice that commits have landed. */
  commit: string | undefined;
  /** The record that the page is about, if it is about one. */
  subject: { ref: string; state: string; html: string; steps: Step[] } | undefined;
  items: Item[];
  links: ItemLink[];
  /** Each has the positions of its items. */
  columns: { label: string; standing: Standing; items: number[] }[];
  /** How many files or entries could not be read. */
  unreadable: number;
}

/** What the build makes of `web/client/report/render.tsx`. `options` is kept in the page for the next report. */
export interface PageRenderer {
  renderPage(page: StatusPage, options: string): string;
}
