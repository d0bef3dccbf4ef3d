// Which records are on the status page, in which of its parts, and in which column of its board.

import { Repository } from '../../git/repository.ts';
import { standingOfState } from '../../kinds/standing.ts';
import { scopeOf } from '../../links/link-scope.ts';
import { type FilterOptions, parseFilter } from '../../query/parse-filter.ts';
import { resolveName } from '../../query/resolve-name.ts';
import { groupRecords } from '../../query/sort-records.ts';
import { bodyOf, placeOf, refOf, type StoredRecord } from '../../storage/record.ts';
import { markdownRenderer } from '../../syntax/markdown/render.ts';
import { DocketryError, type Warning } from '../../util/errors.ts';
import { groupBy, toList } from '../../util/value.ts';
import { capitalize, quoted, spaced } from '../../util/words.ts';
import { projectName } from '../../workspace/git-folders.ts';
import { briefPage } from '../living/brief.ts';
import { kindsAsked, surveyFilter } from '../select-records.ts';
import type { Survey } from '../survey.ts';
import { buildOverview, COLUMNS, columnOf, type Parts, stepsOf, trackedRecords } from './build-overview.ts';
import type { Item, StatusPage } from './model.ts';

export interface PartOptions extends FilterOptions {
  /** A part for each value of this field, such as `tags` or `parent.title`. Default: the area, or else the kind. */
  group?: string | undefined;
  /** Parts chosen by hand, each as `Name: filter`. */
  parts?: readonly string[] | undefined;
}

/** With a `subject`, the page is about that record and its parts. */
export async function buildStatusPage(
  survey: Survey,
  subject: StoredRecord | undefined,
  options: PartOptions,
): Promise<{ page: StatusPage; warnings: Warning[] }> {
  const { workspace } = survey.draft;
  const own = subject && survey.records.find((record) => placeOf(record) === placeOf(subject));
  const tracked = subject ? (own ? survey.partsOf(own) : []) : trackedRecords(survey);
  const records = tracked.filter(surveyFilter(survey, { ...options, isShared: true }));
  const overview = await buildOverview(survey, records, { parts: chooseParts(survey, records, options) });
  const boxes = own && !records.length ? survey.boxesOf(own) : undefined;
  const repository = new Repository(workspace.root);
  const page: StatusPage = {
    ...overview,
    progress: boxes ? { done: boxes.ticked, total: boxes.total, noun: 'boxes' } : overview.progress,
    title:
      subject?.title ?? survey.records.find(({ kind }) => briefPage(kind))?.title ?? projectName(workspace),
    date: survey.today,
    commit: repository.hasCommits ? repository.lines(['rev-parse', '--short', 'HEAD'])[0] : undefined,
    subject: subject && {
      ref: refOf(subject),
      state: spaced(subject.state ?? ''),
      html: markdownRenderer(bodyOf(subject).replace(/^\s*# .*/, ''))(),
      steps: stepsOf(subject),
    },
    columns: columnsFor(records, overview.items),
    unreadable: survey.warnings.length,
  };
  return {
    page,
    warnings: [...survey.warnings, ...repository.warnings('The page does not name its commit')],
  };
}

/** Records of one kind get its own states. Mixed kinds share columns by what their states mean. */
function columnsFor(records: readonly StoredRecord[], all: readonly Item[]): StatusPage['columns'] {
  const [first] = records;
  const isMixed = !first?.state || records.some(({ kind }) => kind !== first.kind);
  const lateFirst = all.toSorted((a, b) => Number(b.isLate) - Number(a.isLate));
  const members = groupBy(lateFirst, ({ state, standing }) =>
    isMixed ? columnOf(standing) : (state?.name ?? ''),
  );
  const columns = isMixed
    ? COLUMNS.map(([label, standing]) => ({ name: standing, label, standing }))
    : [...new Set([...first.kind.states.map(({ name }) => name), ...members.keys()])].map((name) => ({
        name,
        label: capitalize(spaced(name)),
        standing: columnOf(standingOfState({ ...first, state: name })),
      }));
  return columns.flatMap(({ name, ...column }) => {
    const items = members.get(name)?.map(({ index }) => index);
    return items ? { ...column, items } : [];
  });
}

function chooseParts(survey: Survey, records: readonly StoredRecord[], { group, parts }: PartOptions): Parts {
  if (!group && !parts?.length) return [];
  const scope = scopeOf(survey.draft, () => survey.graph);
  const kinds = kindsAsked(survey.draft.workspace, undefined);
  const chosen = toList(parts).map((text) => {
    const [, name, where] = /^\s*([^=<>~]*[^=<>~\s])\s*:\s*([\w.-]+\s*[!=<>~].*)$/s.exec(text) ?? [];
    if (!name)
      throw new DocketryError(
        'usage',
        `Invalid part ${quoted(text)}. Write a name, a colon and a filter, as in 'Roof: tags=roof'`,
      );
    return { name, records: records.filter(parseFilter(scope, kinds, where).test) };
  });
  const placed = new Set(chosen.flatMap((part) => part.records));
  const rest = records.filter((record) => !placed.has(record));
  if (group) return [...chosen, ...groupRecords(scope, rest, resolveName(scope, kinds, group))];
  return rest.length ? [...chosen, { name: 'Other', records: rest }] : chosen;
}
