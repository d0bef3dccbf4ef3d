// Bringing generated text up to date in a draft.

import { mayCarry } from '../../changes/boundaries.ts';
import type { Draft } from '../../changes/draft.ts';
import type { Found } from '../../checks/rule.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import type { Page } from '../../kinds/views.ts';
import { addToIndex, startIndex } from '../../links/index-file.ts';
import { openIndex } from '../../links/indexes/read-index.ts';
import { collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { identityOf, templateValues } from '../../storage/template-values.ts';
import { templateFile } from '../../templates/compile.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { groupBy } from '../../util/value.ts';
import { checkoutOf } from '../../workspace/checkout.ts';

/** Runs the fixes, and gives the findings that were mended. One that is refused leaves a notice. */
export function mend(draft: Draft, findings: readonly Found[]): Found[] {
  return findings.filter(({ fix, path }) => {
    const refusal = fix && attempt(fix);
    if (refusal instanceof DocketryError) draft.notices.push(`${path} was not fixed: ${refusal.message}`);
    return fix && !(refusal instanceof DocketryError);
  });
}

/** Makes the missing indexes and pages of the kinds that have records, and gives their paths. Pages are left to be filled in. */
export function startViewFiles(draft: Draft): string[] {
  const start = draft.touched.length;
  for (const kind of loadKinds(draft.workspace, presentKindNames(draft.workspace)).kinds) {
    const records = kind.indexes.length || kind.pages.length ? collectionOf(draft, kind).records() : [];
    // A file is started for the newest record that it may show, unless git has it outside this checkout.
    const reasonFor = (dir: string, files: string[], among: StoredRecord[]): StoredRecord | undefined => {
      const paths = files.map((file) => inDir({ dir }, file));
      if (paths.some((path) => draft.exists(path) || checkoutOf(draft).leftOut.has(path))) return undefined;
      return among.findLast(({ path }) => paths[0] && mayCarry(draft, path, paths[0]));
    };
    for (const [dir = kind.dir, inFolder] of groupBy(records, ({ file }) => file.dir)) {
      const made = kind.indexes.filter((index) => {
        const example = reasonFor(dir, index.files, inFolder);
        return example && startIndex(draft, { ...kind, dir }, index, identityOf(example));
      });
      if (made.length)
        addToIndex(
          draft,
          kind,
          inFolder,
          made.flatMap((index) => openIndex(draft, kind, index, dir) ?? []),
        );
    }
    for (const page of kind.pages) {
      const [path, example] = [pagePath(draft, kind, page), reasonFor(kind.dir, page.files, records)];
      if (path && example) draft.create(path, pageTemplate(draft, page, example));
    }
  }
  return [...new Set(draft.touched.slice(start))];
}

export function pagePath(draft: Draft, kind: Kind, { files }: Page): string | undefined {
  const paths = files.map((file) => inDir(kind, file));
  return paths.find((path) => draft.exists(path)) ?? paths[0];
}

export function pageTemplate({ workspace }: Draft, { template }: Page, record: StoredRecord): string {
  const { kind } = record;
  const values = templateValues(workspace, kind, identityOf(record));
  return template ? templateFile(kind, template).render(values) : '';
}
