// Which records are on the status page, and in which of its parts.

import { scopeOf } from '../../links/link-scope.ts';
import { groupRecords } from '../../query/group-records.ts';
import { type FilterOptions, parseFilter } from '../../query/parse-filter.ts';
import { resolveName } from '../../query/resolve-name.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { DocketryError } from '../../util/errors.ts';
import { toList } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import { kindsAsked } from '../select-records.ts';
import type { Survey } from '../survey.ts';

export interface PartOptions extends FilterOptions {
  /** A part for each value of this field, such as `tags` or `parent.title`. Default: the area, or else the kind. */
  group?: string | undefined;
  /** Parts chosen by hand, each as `Name: filter`. */
  parts?: readonly string[] | undefined;
}

export type Parts = { name: string; records: StoredRecord[] }[];

/** In the order of the page. Undefined where none are chosen. A record may be in several. */
export function chooseParts(
  survey: Survey,
  records: readonly StoredRecord[],
  { group, parts }: PartOptions,
): Parts | undefined {
  if (!group && !parts?.length) return undefined;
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
