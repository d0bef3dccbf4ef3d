// Answering a query: which records, in what order, in which groups.

import { Draft } from '../changes/draft.ts';
import { loadKind, loadKinds } from '../kinds/catalog.ts';
import { namesState } from '../kinds/fields/ranks.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { splitAtLink } from '../kinds/link-names.ts';
import { Graph } from '../links/graph.ts';
import { scopeOf } from '../links/link-scope.ts';
import { partFollower } from '../links/standings.ts';
import { type Holders, holdersToShow } from '../query/claims/holders.ts';
import type { RecordTest } from '../query/filter.ts';
import { dropText, gather } from '../query/gather-records.ts';
import { modifiedWarnings } from '../query/modified-times.ts';
import { type FilterOptions, parseFilter } from '../query/parse-filter.ts';
import { isLinkIn, resolveName } from '../query/resolve-name.ts';
import { perKind, type Scope } from '../query/scope.ts';
import { type Group, groupRecords, resolveSort, type SortKey, sortRecords } from '../query/sort-records.ts';
import { isClosed, type StoredRecord } from '../storage/record.ts';
import type { Warning } from '../util/errors.ts';
import { toList } from '../util/value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Survey } from './survey.ts';

export interface ListQuery extends FilterOptions {
  kind?: string | undefined;
  /** Include closed records. A filter on the state, or on the date of closing, does so too. */
  all?: boolean | undefined;
  /** A field, or several between commas. `-due` or `due:desc` reverses the order. */
  sort?: string | undefined;
  /** A field. The records then come group by group, and each names its `group`. */
  group?: string | undefined;
  limit?: number | undefined;
}

/** For a file that every clone must write alike, which only the claims that the records show can be part of. */
interface SharedQuery extends ListQuery {
  isShared?: boolean | undefined;
}

export interface Selection {
  /** Without `group`, there is one with no name. `count` is how many it had before the limit. */
  groups: (Group & { count: number })[];
  warnings: Warning[];
}

/** The kinds whose fields a query may name. */
export function kindsAsked(workspace: Workspace, kind: string | undefined): Kind[] {
  return kind ? [loadKind(workspace, kind)] : loadKinds(workspace).kinds.filter(({ partOf }) => !partOf);
}

/** The filter of a command that works from a survey, whose links it shares. */
export function surveyFilter(survey: Survey, { kind, where, isShared }: SharedQuery): RecordTest {
  if (!toList(where).length) return () => true;
  const scope = scopeOf(survey.draft, () => survey.graph, isShared ? undefined : survey.holders);
  return parseFilter(scope, kindsAsked(survey.draft.workspace, kind), where).test;
}

/** A query that has been checked, and can be run once. `columns` are further names that will be asked of its records. */
export class Query {
  readonly scope: Scope;
  readonly holders: Holders;
  readonly kinds: Kind[];
  readonly columns: string[];
  private readonly options: ListQuery;
  private readonly test: RecordTest;
  private readonly sort: SortKey[];
  private readonly group: string | undefined;
  private readonly followsLinks: boolean;
  /** All the records of the kinds asked for, if links are followed. They are kept, to be part of the graph. */
  private read: StoredRecord[] | undefined;
  private readonly survey: Survey | undefined;

  /** Given a survey, it chooses among that survey's records, and reads none. */
  constructor(source: Draft | Survey, options: SharedQuery, columns: readonly string[] = []) {
    const [draft, survey] = source instanceof Draft ? [source] : [source.draft, source];
    this.survey = survey;
    this.holders = survey?.holders ?? holdersToShow(draft.workspace);
    const holders = options.isShared ? undefined : this.holders;
    const scope = scopeOf(draft, () => survey?.graph ?? this.graph(), holders);
    // Loading every kind takes time, which a list that names no field can save.
    const hasNames = options.where?.length || options.sort || options.group || columns.length;
    const kinds = hasNames ? kindsAsked(draft.workspace, options.kind) : [];
    const resolve = (name: string): string => resolveName(scope, kinds, name);
    [this.scope, this.kinds, this.options] = [scope, kinds, options];
    const { names, test } = parseFilter(scope, kinds, options.where);
    const showsClosed = perKind((kind) => options.all || names.some((name) => asksAboutClosing(kind, name)));
    this.test = (record) => (showsClosed(record.kind) || !isClosed(record)) && test(record);
    this.sort = resolveSort(scope, kinds, options.sort);
    this.group = options.group ? resolve(options.group) : undefined;
    this.columns = columns.map(resolve);
    const shown = [...this.sort.map(({ name }) => name), ...toList(this.group), ...this.columns];
    this.followsLinks = [
      ...names,
      ...shown.filter((name) => !kinds.every((kind) => fieldOf(kind, name))),
    ].some((name) => isLinkIn(scope, kinds, splitAtLink(name)[0]));
  }

  /** Whether each record can be handed on as soon as it is read. */
  get canStream(): boolean {
    return !this.sort.length && !this.group && !this.followsLinks;
  }

  stream(visit: (record: StoredRecord) => void): Warning[] {
    let room = this.options.limit ?? Number.POSITIVE_INFINITY;
    const { warnings } = this.gather((record) => {
      if (room > 0 && this.test(record) && room--) visit(record);
      return false;
    });
    return [...warnings, ...modifiedWarnings(this.scope.draft)];
  }

  select(): Selection {
    const { records, warnings } = this.gather(
      (record) => (this.followsLinks || this.test(record)) && dropText(record),
    );
    if (this.followsLinks) this.read = records;
    const sorted = sortRecords(
      this.scope,
      this.followsLinks ? records.filter(this.test) : records,
      this.sort,
    );
    const whole = this.group ? groupRecords(this.scope, sorted, this.group) : [{ name: '', records: sorted }];
    let room = this.options.limit ?? Number.POSITIVE_INFINITY;
    const groups = whole.map(({ name, records: all }) => {
      const kept = all.slice(0, room);
      room -= kept.length;
      return { name, records: kept, count: all.length };
    });
    return { groups, warnings: [...warnings, ...modifiedWarnings(this.scope.draft)] };
  }

  private gather(sift: RecordTest): ReturnType<typeof gather> {
    const { survey, options } = this;
    const followParts = partFollower(this.scope.draft);
    if (!survey) return gather(this.scope.draft, options.kind, { sift: (one) => sift(followParts(one)) });
    const asked = survey.records.filter(({ kind }) => !options.kind || kind.name === options.kind);
    return { records: asked.filter(sift), warnings: survey.warnings };
  }

  private graph(): Graph {
    const { draft } = this.scope;
    const isUnread = (kind: Kind): boolean => !this.read || !this.kinds.includes(kind);
    const { records } = gather(draft, undefined, { isWanted: isUnread, sift: dropText });
    return new Graph(draft, [...(this.read ?? []), ...records]);
  }
}

const asksAboutClosing = (kind: Kind, name: string): boolean =>
  name === 'is' ||
  namesState(kind, name) ||
  kind.states.some(({ closed, stamp }) => closed && stamp === name);
