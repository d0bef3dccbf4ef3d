import { commit, type WriteOptions } from '../../changes/commit.ts';
import type { Draft } from '../../changes/draft.ts';
import { noteLink } from '../../engine/add-link.ts';
import { addRecord } from '../../engine/add-record.ts';
import type { Answers } from '../../engine/answers.ts';
import { finalizeRecords, named, type RecordsResult } from '../../engine/finalize-records.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { fieldOf, inDir, type Kind } from '../../kinds/kind.ts';
import { findRecord } from '../../query/find-record.ts';
import { recordsReferringTo } from '../../query/ref-fields.ts';
import { collectionOf } from '../../storage/collection.ts';
import { bodyOf, fullId, refOf, type StoredRecord, toRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { rebaseLinks } from '../../syntax/markdown/link-edit.ts';
import { openBoxesUnder, partsOf } from '../../syntax/plan-parts.ts';
import { DocketryError } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { toSlug } from '../../util/slug.ts';
import { insertAt, splice } from '../../util/splice.ts';
import { isBlank, own, toText } from '../../util/value.ts';
import { capitalize, spaced } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

type Recipe = NonNullable<Kind['from']>[string];

/** Whether the recipe makes several records. */
export const isSplit = (recipe: Recipe): boolean => Boolean(recipe.split ?? recipe.openBoxes);

/** Creates records out of another one, in the way that the new kind's `from` describes. */
export function createFromRecord(
  workspace: Workspace,
  kindName: string,
  ref: string,
  answers: Answers = {},
  options: WriteOptions = {},
): Promise<RecordsResult> {
  return commit(workspace, options, (draft) => {
    const kind = loadKind(workspace, kindName);
    const source = findRecord(draft, ref);
    const records = addFromRecord(draft, kind, source, answers);
    return {
      result: { records: finalizeRecords(draft, records).map(toRecord) },
      summary: `new ${named(records)} from ${refOf(source)}`,
      creates: kindName,
    };
  });
}

function addFromRecord(draft: Draft, kind: Kind, source: StoredRecord, given: Answers): StoredRecord[] {
  const recipe = own(kind.from ?? {}, source.kind.name) ?? {};
  const answers = {
    ...given,
    ...(recipe.field && !given[recipe.field] && { [recipe.field]: fullId(source) }),
  };
  const records = isSplit(recipe)
    ? addOneForEachPart(draft, kind, source, recipe, answers)
    : [
        addRecord(draft, kind, {
          ...answers,
          title: given.title || source.title,
          body: [given.body, carriedText(kind, source)].filter(Boolean).join('\n\n'),
        }),
      ];
  for (const from of records) noteLink(draft, { from, type: 'source', to: source });
  return records;
}

/** The source's fields and body, with its headings a level lower and its links as seen from the new folder. */
function carriedText(kind: Kind, source: StoredRecord): string {
  const body = bodyOf(source);
  const lowered = readSections(body).reduceRight((text, section) => {
    if (section.level === 1) return splice(text, { start: section.start, end: section.content.start }, '');
    return text[section.start] === '#' && section.level < 6 ? insertAt(text, section.start, '#') : text;
  }, body);
  const relinked = rebaseLinks(lowered, source.path, inDir(kind, '_'));
  const facts = Object.entries(source.fields).flatMap(([name, value]) =>
    name === 'title' || isBlank(value) ? [] : `- ${capitalize(spaced(name))}: ${toText(value)}`,
  );
  return [facts.join('\n'), relinked.trim()].filter(Boolean).join('\n\n');
}

/** Parts that already have their record are skipped, so a plan that has grown can be split again. */
function addOneForEachPart(
  draft: Draft,
  kind: Kind,
  source: StoredRecord,
  recipe: Recipe,
  answers: Answers,
): StoredRecord[] {
  if (answers.title)
    throw new DocketryError(
      'usage',
      `Each ${kind.name} takes its title from a part of ${refOf(source)}, so give no title`,
    );
  const whole = recipe.file ? (draft.read(inDir(source.kind, recipe.file)) ?? '') : bodyOf(source);
  const parts = recipe.openBoxes
    ? openBoxesUnder(whole, recipe.openBoxes)
    : partsOf(whole, recipe.split ?? []);
  if (!parts.length)
    throw new DocketryError(
      'not-found',
      `${recipe.file ?? refOf(source)} has nothing to split under ${recipe.openBoxes ?? recipe.split?.join(' or ')}`,
    );
  const field = fieldOf(kind, recipe.field ?? '');
  const existing = field
    ? recordsReferringTo(draft, source, { kind, field })
    : collectionOf(draft, kind).records();
  const isRepeated = (title: string): boolean => parts.filter((part) => part.title === title).length > 1;
  const slugs = new Set(
    collectionOf(draft, kind)
      .files()
      .map(({ values }) => values.slug),
  );
  const added: StoredRecord[] = [];
  let previous: StoredRecord | undefined;
  for (const { title, text, parent } of parts) {
    const chain = recipe.chain && previous ? { [recipe.chain]: fullId(previous) } : {};
    const body = [answers.body, recipe.into ? `## ${recipe.into}\n\n${text}` : text]
      .filter(Boolean)
      .join('\n\n');
    previous = existing.find(
      (record) =>
        record.title === title &&
        !(isRepeated(title) && recipe.parent && record.fields[recipe.parent] !== parent),
    );
    if (previous) continue;
    previous = addRecord(draft, kind, {
      ...answers,
      ...chain,
      ...(recipe.parent && { [recipe.parent]: parent }),
      title,
      body,
      slug: kind.number || !storageOf(kind).hasOwnPath ? undefined : freeSlug(kind, title, slugs),
    });
    added.push(previous);
  }
  if (!added.length)
    throw new DocketryError('duplicate', `Every part of ${refOf(source)} already has its ${kind.name}`);
  return added;
}

/** Two parts may have one name, or names that are cut to the same slug. */
function freeSlug(kind: Kind, title: string, taken: Set<string | undefined>): string | undefined {
  let slug = toSlug(title, kind.slug);
  for (let count = 2; taken.has(slug); count++) {
    const maxLength = (kind.slug?.maxLength ?? LIMITS.slugBytes) - `-${count}`.length;
    slug = toSlug(`${toSlug(title, { ...kind.slug, maxLength })}-${count}`, {
      separator: kind.slug?.separator,
    });
  }
  taken.add(slug);
  return slug || undefined;
}
