// Finds dangling links and cycles. These span all kinds, so they cannot be a `Rule`, which sees one kind.

import type { Draft } from '../changes/draft.ts';
import { kindIfAny } from '../kinds/catalog.ts';
import type { Field, Kind } from '../kinds/kind.ts';
import { Graph } from '../links/graph.ts';
import { type KeptLink, LINK_KEYS, linkTypeOf, ORDERED_TYPES } from '../links/link.ts';
import { outerTargetOf } from '../links/outer-targets.ts';
import { findStaleLinks, type StaleLink } from '../links/stale-links.ts';
import { fields, linkingFields } from '../links/stores/fields.ts';
import { relations } from '../links/stores/relations.ts';
import { wikiLinks } from '../links/stores/wiki-links.ts';
import { dependencyOrder, describePath } from '../links/walk.ts';
import { kindInRef } from '../query/find-record.ts';
import { dropText } from '../query/gather-records.ts';
import { collectionOf, latest } from '../storage/collection.ts';
import { idOfFile, placeOf, refOf, type StoredRecord } from '../storage/record.ts';
import { findKeyLine, locateFrontMatter } from '../syntax/front-matter/read-front-matter.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { CONFLICT_MESSAGE } from '../syntax/merge-conflict.ts';
import { lineNumberAt } from '../util/splice.ts';
import { groupBy } from '../util/value.ts';
import { quoted } from '../util/words.ts';
import { brokenWikiLink, goneTargets, type OuterLink } from './outer-links.ts';
import type { Found } from './rule.ts';

/** Collects what `checkLinks` needs as records are read. To save memory, only the file and title are kept of one with no links. */
export class LinkEnds {
  readonly sources: StoredRecord[] = [];
  private readonly files = new Map<Kind, Pick<StoredRecord, 'file' | 'title'>[]>();

  keeperFor(kind: Kind): (record: StoredRecord) => void {
    const mayCycle = (field: Field): boolean =>
      field.type === 'ref' && ORDERED_TYPES.includes(linkTypeOf(field));
    const linking = [...kind.fields.filter(mayCycle), ...linkingFields(kind)];
    const keys = new Set([...LINK_KEYS.keys(), ...linking.map(({ name }) => name)]);
    const files: Pick<StoredRecord, 'file' | 'title'>[] = [];
    this.files.set(kind, files);
    return (record) => {
      let hasLinks = kind.links !== undefined || record.text.includes('[[');
      for (const key in record.fields) hasLinks ||= keys.has(key);
      dropText(record);
      if (hasLinks) this.sources.push(record);
      else if (!record.ownPath || record.id !== idOfFile(record.file))
        this.sources.push({ ...record, fields: {} });
      else files.push({ file: record.file, title: record.title });
    };
  }

  targets(): StoredRecord[] {
    return [...this.files].flatMap(([kind, files]) =>
      files.map(({ file, title }) => ({
        kind,
        id: idOfFile(file),
        title,
        path: file.path,
        ownPath: file.path,
        state: null,
        fields: {},
        file,
        text: '',
      })),
    );
  }
}

export function checkLinks(
  draft: Draft,
  ends: LinkEnds,
  isWanted: (record: StoredRecord | undefined) => boolean,
): Found[] {
  const graph = new Graph(draft, ends.sources, () => ends.targets());
  // Ref fields are left out, because the rule `dangling-ref` reports those.
  const wanted = graph.links.filter((link) => link.store !== fields && isWanted(link.from ?? link.to));
  const stale = findStaleLinks(draft, wanted);
  const mendable = new Set(stale.map(({ link }) => link));
  const loose = wanted.filter((link) => !(link.from && link.to) && !mendable.has(link));
  const outer: OuterLink[] = [];
  const dangling = loose.filter((link) => {
    const target = outerTargetOf(draft, link);
    if (target) outer.push({ link, target });
    return !target;
  });
  const cycles = ORDERED_TYPES.flatMap((type) => {
    const starts = graph.links.flatMap((link) => (link.type === type && link.from) || []);
    return dependencyOrder(starts, (record) => graph.from(record, type).map(({ to }) => to)).cycles.flatMap(
      (cycle): Found | [] => {
        const link = graph.links.find(
          ({ from, to, type: its }) => its === type && from === cycle[0] && to === cycle[1],
        );
        if (!link || !cycle.some(isWanted)) return [];
        return {
          ...placeOfLink(draft, link),
          // A key named `parent` may be another tool's, and mean something else.
          severity: type === 'parent' ? 'warning' : 'error',
          rule: 'link-cycle',
          message: `A cycle of ${type}: ${describePath(cycle.map(refOf))}`,
        };
      },
    );
  });
  return [
    ...graph.warnings.map(
      ({ path, line = 1, message }): Found => ({
        path,
        line,
        severity: 'error',
        rule: message === CONFLICT_MESSAGE ? 'merge-conflict' : 'unreadable',
        message,
      }),
    ),
    ...dangling.flatMap((link) =>
      link.store === wikiLinks ? brokenWikiLink(link) : danglingFinding(draft, link),
    ),
    ...staleFindings(draft, stale),
    ...goneTargets(draft, outer).map(
      ({ link, message }): Found => ({
        ...placeOfLink(draft, link),
        severity: 'warning',
        rule: 'dangling-link',
        message,
      }),
    ),
    ...cycles,
  ];
}

/** There is no fix: the record may be reworded, ignored in another clone, or on another branch. */
function danglingFinding(draft: Draft, link: KeptLink): Found | [] {
  const { from, store, type, written } = link;
  const missing = from ? written.to : written.from;
  const name = kindInRef(missing) ?? '';
  const kind = kindIfAny(draft.workspace, name);
  if (kind && collectionOf(draft, kind).leftOut().length) return [];
  return {
    ...placeOfLink(draft, link),
    // Other tools also use these keys for things that are not records, so an unknown bare name is only a warning.
    severity: store === relations || (name && type !== 'parent') ? 'error' : 'warning',
    rule: 'dangling-link',
    message: `The ${type} link ${from ? 'to' : 'from'} ${quoted(missing)} names no record`,
  };
}

function staleFindings(draft: Draft, stale: readonly StaleLink[]): Found[] {
  return [...groupBy(stale, ({ link }) => link.path).values()].flatMap((ofFile) => {
    const pending = [...ofFile];
    // A file's links are mended together, since one may get the very ref that another loses.
    const fix = (): void => {
      for (const [store, some] of groupBy(pending.splice(0), ({ link }) => link.store))
        store.write?.(
          draft,
          some.map(({ link, from = link.from, to = link.to }) => ({
            old: link,
            now: from && {
              from: latest(draft, from),
              type: link.type,
              to: to ? latest(draft, to) : link.written.to,
            },
          })),
        );
    };
    return ofFile.flatMap(({ link, from, to }): Found | [] => {
      const [entry, end] = [to ?? from, to ? 'to' : 'from'] as const;
      if (!entry) return [];
      const message = `The ${link.type} link ${end} ${quoted(link.written[end])} was written for the entry that is now ${quoted(entry.title)}, at ${placeOf(entry)}`;
      return {
        ...placeOfLink(draft, link),
        severity: link[end] ? 'warning' : 'error',
        rule: 'dangling-link',
        message,
        fix,
      };
    });
  });
}

function placeOfLink(draft: Draft, { path, line, written }: KeptLink): Pick<Found, 'path' | 'line'> {
  if (line) return { path, line };
  const text = draft.read(path) ?? '';
  const span = isMarkdown(path) ? locateFrontMatter(text).span : undefined;
  const start =
    (span && findKeyLine(text, span, written.type)?.start) ?? text.indexOf(JSON.stringify(written.to));
  return { path, line: lineNumberAt(text, start) };
}
