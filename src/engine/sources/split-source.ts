// Making one record for each part of a plan.

import type { Draft } from '../../changes/draft.ts';
import { parseValue } from '../../kinds/fields/values.ts';
import { fieldOf, inDir, type Kind } from '../../kinds/kind.ts';
import { recordsReferringTo } from '../../query/ref-fields.ts';
import { collectionOf } from '../../storage/collection.ts';
import { fullId, type StoredRecord } from '../../storage/record.ts';
import { storageOf } from '../../storage/storage-of.ts';
import { readSections } from '../../syntax/markdown/headings.ts';
import { rebaseLinks } from '../../syntax/markdown/link-edit.ts';
import { findSection } from '../../syntax/markdown/sections.ts';
import { boxesUnder, openBoxesUnder, type Part, partsOf } from '../../syntax/plan-parts.ts';
import { DocketryError } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { toSlug } from '../../util/slug.ts';
import { toText } from '../../util/value.ts';
import { shorten } from '../../util/words.ts';
import { addRecord } from '../add-record.ts';
import type { Answers } from '../answers.ts';
import type { Operation } from '../operation.ts';
import { placeholdersOf, type Recipe, type Source } from './source.ts';

/** Parts that already have their record are skipped, so a plan that has grown can be split again. */
export function addOneForEachPart(
  operation: Operation,
  kind: Kind,
  source: Source,
  recipe: Recipe,
  answers: Answers,
): StoredRecord[] {
  const { draft } = operation;
  if (answers.title)
    throw new DocketryError(
      'usage',
      `Each ${kind.name} takes its title from a part of ${source.name}, so give no title`,
    );
  const parts = partsToAdd(draft, source, recipe);
  const shared = recipe.into ? sharedChecklists(kind, source, recipe) : [];
  const existing = madeBefore(draft, kind, source, recipe, answers);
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
    const own = rebaseLinks(text, source.path, inDir(kind, '_'));
    const body = [answers.body, recipe.into ? `## ${recipe.into}\n\n${own}` : own, ...shared]
      .filter(Boolean)
      .join('\n\n');
    previous = existing.find(
      (record) =>
        record.title === title &&
        !(isRepeated(title) && parent && recipe.parent && record.fields[recipe.parent] !== parent),
    );
    if (previous) continue;
    previous = addRecord(operation, kind, {
      ...answers,
      ...chain,
      ...(recipe.parent && { [recipe.parent]: parent ?? answers[recipe.parent] ?? slugOf(source) }),
      title,
      body,
      slug: kind.number || !storageOf(kind).hasOwnPath ? undefined : freeSlug(kind, title, slugs),
    });
    added.push(previous);
  }
  if (!added.length)
    throw new DocketryError('duplicate', `Every part of ${source.name} already has its ${kind.name}`);
  return added;
}

const slugOf = ({ path, title }: Source): string => toSlug(title, {}) || toSlug(path, {});

function partsToAdd(draft: Draft, source: Source, { file, openBoxes, split = [], into }: Recipe): Part[] {
  const whole = file && source.record ? (draft.read(inDir(source.record.kind, file)) ?? '') : source.body;
  const real = openBoxes ? openBoxesUnder(whole, openBoxes) : partsOf(whole, split, placeholdersOf(source));
  // A source that nobody has filled in is split all the same, into parts that can be filled in.
  const parts = real.length || openBoxes ? real : partsOf(whole, split);
  if (parts.length > real.length)
    draft.notices.push(`${source.name} has only the placeholders of its template, so those were used`);
  if (!parts.length) {
    const headings = openBoxes ?? split.filter((heading) => heading !== '*').join(' or ');
    throw new DocketryError('not-found', `${file ?? source.name} has nothing to split under ${headings}`);
  }
  return parts.map((part) => {
    const title = shorten(part.title, LIMITS.titleCharacters);
    // With no section to fill, a list item would only repeat the title.
    const isRepeat = part.isItem && !into && title === part.title;
    return { ...part, title, text: isRepeat ? '' : part.text };
  });
}

/** The sections of checkboxes that the new kind's template has a section for too, such as Acceptance Criteria. */
function sharedChecklists(kind: Kind, source: Source, { split = [], into = '' }: Recipe): string[] {
  const sections = readSections(kind.source(kind.template ?? '')?.text ?? '');
  const isTaken = (title: string): boolean =>
    [...split, into, ...kind.fields.map(({ label }) => label)].some(
      (name) => findSection(sections, name)?.title === title,
    );
  return sections.flatMap(({ title, level }) => {
    const boxes =
      level === 2 && !isTaken(title) ? boxesUnder(source.body, title, placeholdersOf(source)) : [];
    return boxes.length ? `## ${title}\n\n${boxes.map((box) => `- [ ] ${box.title}`).join('\n')}` : [];
  });
}

function madeBefore(
  draft: Draft,
  kind: Kind,
  source: Source,
  recipe: Recipe,
  answers: Answers,
): StoredRecord[] {
  const field = fieldOf(kind, recipe.field ?? '');
  if (field?.type === 'ref' && source.record)
    return recordsReferringTo(draft, source.record, { kind, field });
  const telling = [field, fieldOf(kind, recipe.parent ?? '')].flatMap((one) =>
    one && answers[one.name] ? { name: one.name, text: toText(parseValue(one, answers[one.name])) } : [],
  );
  return collectionOf(draft, kind)
    .records()
    .filter(({ fields }) => telling.every(({ name, text }) => toText(fields[name]) === text));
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
