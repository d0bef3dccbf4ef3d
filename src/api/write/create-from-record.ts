import { assertMayCarry } from '../../changes/boundaries.ts';
import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { addRecord } from '../../engine/add-record.ts';
import type { Answers } from '../../engine/answers.ts';
import { finalizeRecords, named, type RecordsResult } from '../../engine/finalize-records.ts';
import { noteLink } from '../../engine/links.ts';
import { Operation } from '../../engine/operation.ts';
import { inheritedLists, mergedText } from '../../engine/sources/merge-sources.ts';
import { findSource, type Recipe, recipeFor, type Source } from '../../engine/sources/source.ts';
import { addOneForEachPart } from '../../engine/sources/split-source.ts';
import { amendRecord } from '../../engine/update-record.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { holds, namesIn } from '../../kinds/conditions.ts';
import { missing } from '../../kinds/fields/values.ts';
import { type Field, fieldOf, inDir, type Kind } from '../../kinds/kind.ts';
import { addLinks } from '../../links/follow.ts';
import { fileTarget, outerRef } from '../../links/outer-targets.ts';
import { latest } from '../../storage/collection.ts';
import { modelRecord } from '../../storage/conventions.ts';
import { fullId, namedFolderOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { siblingNames } from '../../storage/siblings.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { rebaseLinks } from '../../syntax/markdown/link-edit.ts';
import { DocketryError } from '../../util/errors.ts';
import { insertAt, splice } from '../../util/splice.ts';
import { isBlank, toList, toText } from '../../util/value.ts';
import { capitalize, spaced } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** Whether the recipe makes several records. */
export const isSplit = (recipe: Recipe): boolean => Boolean(recipe.split ?? recipe.openBoxes);

/**
 * Creates records out of another one, or out of any Markdown file, in the way that the new kind's `from` describes.
 * Several sources are merged into one record.
 */
export function createFromRecord(
  workspace: Workspace,
  kindName: string,
  refs: string | readonly string[],
  answers: Answers = {},
  options: WriteOptions = {},
): Promise<RecordsResult> {
  return commit(workspace, options, (draft) => {
    const operation = new Operation(draft);
    const kind = loadKind(workspace, kindName);
    const all = toList(refs).map((ref) => findSource(draft, ref));
    const sources = [...new Map(all.map((one) => [one.name, one])).values()];
    const [source] = sources;
    if (!source) throw missing('ref');
    const isPeer = source.record?.kind === kind && source.record.ownPath && !kind.from?.[kind.name];
    const records =
      sources.length > 1 || isPeer
        ? [addMerged(operation, kind, sources, answers)]
        : addFromSource(operation, kind, source, answers);
    for (const from of sources.flatMap(filesOf))
      for (const { path } of records) assertMayCarry(draft, from, path);
    return {
      result: { records: finalizeRecords(operation, records).map(toRecord) },
      summary: `new ${named(records)} from ${sources.map(({ name }) => name).join(', ')}`,
      creates: kindName,
    };
  });
}

/** A record that is a folder has some of its fields, or its boxes, in other files. */
function filesOf({ path, record }: Source): string[] {
  const siblings = record?.kind.folder ? siblingNames(record.kind) : [];
  return [path, ...siblings.map((name) => `${record && namedFolderOf(record.file)}/${name}`)];
}

function addMerged(
  operation: Operation,
  kind: Kind,
  sources: readonly Source[],
  given: Answers,
): StoredRecord {
  const { draft } = operation;
  const split = sources.find((source) => isSplit(recipeFor(kind, source)));
  if (split)
    throw new DocketryError(
      'usage',
      `${split.name} is split into several records, so it must be the only source`,
    );
  const added = addRecord(operation, kind, {
    ...given,
    title: given.title || (sources.length > 1 ? undefined : sources[0]?.title),
    body: mergedText(kind, String(given.body ?? ''), sources),
  });
  const lists = Object.entries(inheritedLists(kind, sources)).filter(([name]) => given[name] === undefined);
  const from = lists.length ? amendRecord(draft, added, { fields: Object.fromEntries(lists) }) : added;
  for (const { record, path } of sources) {
    if (record) noteLink(operation, { from, type: 'source', to: record });
    else
      addLinks(draft, [
        { from: latest(draft, from), type: 'related', to: outerRef(draft.workspace, fileTarget(path)) },
      ]);
  }
  return from;
}

function addFromSource(operation: Operation, kind: Kind, source: Source, given: Answers): StoredRecord[] {
  const { draft } = operation;
  const recipe = recipeFor(kind, source);
  const { record } = source;
  const field = fieldOf(kind, recipe.field ?? '');
  const isNamed = field && !given[field.name] && applies(draft, kind, field, given);
  const name = record && (field?.type === 'ref' || !field?.link) ? fullId(record) : source.path;
  const answers = { ...given, ...(isNamed && { [field.name]: name }) };
  // A file stays where it is, so its text is copied only if the caller gives none.
  const carried = given.body && !record ? '' : carriedText(kind, source);
  const records = isSplit(recipe)
    ? addOneForEachPart(operation, kind, source, recipe, answers)
    : [
        addRecord(operation, kind, {
          ...answers,
          title: given.title || source.title,
          body: [given.body, carried].filter(Boolean).join('\n\n'),
        }),
      ];
  if (record) for (const from of records) noteLink(operation, { from, type: 'source', to: record });
  else if (!isNamed || !field.link) {
    const to = outerRef(draft.workspace, fileTarget(source.path));
    addLinks(
      draft,
      records.map((from) => ({ from: latest(draft, from), type: 'related', to })),
    );
  }
  return records;
}

/** Whether the new record will have the field. That may depend on the style of its neighbours. */
function applies(draft: Draft, kind: Kind, { when }: Field, given: Answers): boolean {
  const values = namesIn(when).map((name) => {
    const field = fieldOf(kind, name);
    const followed = kind.imitate && field?.detect ? modelRecord(draft, kind)?.fields[name] : undefined;
    const fallback = followed ?? field?.default;
    return [name, String(given[name] ?? toText(fallback))];
  });
  return holds(kind, when, { state: String(given.state ?? ''), fields: Object.fromEntries(values) });
}

/** The source's fields and body, with its headings a level lower and its links as seen from the new folder. */
function carriedText(kind: Kind, { body, path, fields }: Source): string {
  const lowered = readSections(body).reduceRight((text, section) => {
    if (section.level === 1) return splice(text, { start: section.start, end: section.content.start }, '');
    return text[section.start] === '#' && section.level < 6 ? insertAt(text, section.start, '#') : text;
  }, body);
  const relinked = rebaseLinks(lowered, path, inDir(kind, '_'));
  const facts = Object.entries(fields).flatMap(([name, value]) =>
    name === 'title' || isBlank(value) ? [] : `- ${capitalize(spaced(name))}: ${toText(value)}`,
  );
  return [facts.join('\n'), relinked.trim()].filter(Boolean).join('\n\n');
}
