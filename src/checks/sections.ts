// The sections that a record should have, and the fix that adds one which its template has gained.

import type { Draft } from '../changes/draft.ts';
import { latest } from '../storage/collection.ts';
import { isLoose, type StoredRecord } from '../storage/record.ts';
import { expectedSections, templateOf, templateSourceOf } from '../storage/section-fields.ts';
import { identityOf, templateValues } from '../storage/template-values.ts';
import type { Section } from '../syntax/markdown/headings.ts';
import { appendBlock, endOfProse, headingKey, needsGap, sectionLines } from '../syntax/markdown/sections.ts';
import { MarkdownDocument } from '../syntax/markdown-document.ts';
import { isRewording } from '../util/likeness.ts';
import { builtInFolder } from '../workspace/template-folders.ts';
import { documentOf, type Rule } from './rule.ts';

function hasInOrder(text: string, headings: readonly string[]): boolean {
  let offset = 0;
  for (const heading of headings) {
    offset = text.indexOf(heading, offset) + 1;
    if (!offset) return false;
  }
  return !text.includes('```') && !text.includes('~~~') && !text.includes('<');
}

export const missingSection: Rule = {
  severity: 'warning',
  prepare(draft, kind) {
    // The sections depend only on the fields that choose the template.
    const choosers = kind.fields.filter(({ name }) => kind.template?.includes(name));
    const known = new Map<unknown, { titles: string[]; headings: string[] }>();
    return (record) => {
      const key =
        choosers.length === 1
          ? record.fields[choosers[0]?.name ?? '']
          : choosers.map(({ name }) => record.fields[name]).join();
      let expected = known.get(key);
      if (!expected) {
        const titles = expectedSections(record);
        expected = { titles, headings: titles.map((title) => `\n## ${title}\n`) };
        known.set(key, expected);
      }
      // A fast path that avoids parsing: most files have the template's exact headings, and no code block to hide
      // them.
      const { titles, headings } = expected;
      if (!titles.length || hasInOrder(record.text, headings)) return [];
      const sections = documentOf(record)?.sections ?? [];
      const missing = titles.filter((title) => !sectionNamed(sections, title));
      const mayAdd = missing.length > 0 && followsTemplate(record, sections);
      return missing.map((title) => ({
        message: `Missing section '${title}'`,
        fix: mayAdd && isGained(record, sections, title) ? () => addSection(draft, record, title) : undefined,
      }));
    };
  },
};

const sectionNamed = (sections: readonly Section[], name: string): Section | undefined =>
  sections.find(({ title }) => `${headingKey(title)} `.startsWith(`${headingKey(name)} `));

/** The record's H2s that its template does not have. */
function addedSections(record: StoredRecord, sections: readonly Section[]): Section[] {
  const known = (templateOf(record)?.headings() ?? []).map((title) => sectionNamed(sections, title));
  return sections.filter((section) => section.level === 2 && !known.includes(section));
}

/** Whether a record was made from its kind's template. One that was written in another form must keep that form. */
function followsTemplate(record: StoredRecord, sections: readonly Section[]): boolean {
  const { kind } = record;
  if (kind.imitate || kind.isUninvited || isLoose(record)) return false;
  const titles = templateOf(record)?.headings() ?? [];
  const shared = titles.filter((title) => sectionNamed(sections, title)).length;
  const lacking = titles.length - shared;
  // Only a template that the user keeps can have gained as many sections as it had.
  if (templateSourceOf(record)?.path.startsWith(builtInFolder().path)) return shared > lacking;
  return shared > 0 && (shared >= lacking || !addedSections(record, sections).length);
}

/** Not a section that the record has under other words, nor one that only `check.sections` asks for. */
function isGained(record: StoredRecord, sections: readonly Section[], title: string): boolean {
  return (
    !!templateOf(record)?.headings().includes(title) &&
    !addedSections(record, sections).some((other) => isRewording(other.title, title))
  );
}

/** Adds the section as a new record would have it, above the next of the template's sections that the record has. */
function addSection(draft: Draft, stale: StoredRecord, title: string): void {
  const record = latest(draft, stale);
  const values = { ...templateValues(draft.workspace, record.kind, identityOf(record)), body: '' };
  const blank = new MarkdownDocument(`${templateOf(record)?.render(values).trimEnd()}\n`);
  const models = blank.sections.filter(({ level }) => level === 2);
  const model = sectionNamed(models, title);
  if (!model) return;
  const added = blank.text.slice(model.start, sectionLines(blank.text, model).end).trimEnd();
  draft.edit(record.path, (text) => {
    const { sections, lines } = new MarkdownDocument(text);
    const [next] = models
      .slice(models.indexOf(model) + 1)
      .flatMap((later) => sectionNamed(sections, later.title) ?? []);
    const offset = next?.start ?? endOfProse(lines) ?? text.length;
    const below = text.slice(offset);
    return appendBlock(text.slice(0, offset), added) + (needsGap(text, offset) ? '\n' : '') + below;
  });
}
