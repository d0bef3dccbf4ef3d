// Finds the generated text that has gone stale: living views in any Markdown file, and the kinds' indexes.

import { Draft } from '../../changes/draft.ts';
import { draftFor } from '../../changes/shared-draft.ts';
import type { Found, Severity } from '../../checks/rule.ts';
import { loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import { inDir, type Kind } from '../../kinds/kind.ts';
import { BROKEN_VIEW, STALE_VIEW } from '../../kinds/triggers.ts';
import { viewFiles } from '../../kinds/views.ts';
import { type DerivedText, findStale } from '../../links/derived-text.ts';
import { indexText } from '../../links/indexes/index-drift.ts';
import { openIndexes } from '../../links/indexes/read-index.ts';
import { collectionOf } from '../../storage/collection.ts';
import { fileMatcher } from '../../storage/match-file.ts';
import { refOf, type StoredRecord } from '../../storage/record.ts';
import { isMarkdown } from '../../syntax/markdown/link-targets.ts';
import { lineTargets } from '../../syntax/markdown/proof.ts';
import { mayHaveViews, readViews, type ViewComment } from '../../syntax/markdown/view-comments.ts';
import { findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { splice } from '../../util/splice.ts';
import { own } from '../../util/value.ts';
import { checkoutOf } from '../../workspace/checkout.ts';
import { argumentsOf, betweenComments, readsTheSame, renderView } from './render-views.ts';

/** Is shown each record as `check` reads it, so that no file has to be read twice. */
export class ViewChecker {
  private readonly draft: Draft;
  /** By the path of each record that has been seen, whether it may hold a view. */
  private readonly seen = new Map<string, boolean>();
  private readonly indexed = new Map<Kind, StoredRecord[]>();

  constructor(draft: Draft) {
    this.draft = draft;
  }

  watcherFor(kind: Kind): (record: StoredRecord) => void {
    if (openIndexes(this.draft, kind).length) this.indexed.set(kind, []);
    const records = this.indexed.get(kind);
    return (record) => {
      if (record.ownPath) this.seen.set(record.path, mayHaveViews(record.text));
      records?.push(record);
    };
  }

  /** With a kind's name, only its indexes and the views that ask for it. */
  find(only?: string): Found[] {
    const { draft } = this;
    const inIndexes = [...this.indexed].flatMap(([kind, records]) =>
      (only && only !== kind.name ? [] : openIndexes(draft, kind)).flatMap((file) =>
        checkText(draft, indexText(draft, file, records), kind, 1),
      ),
    );
    const paths = new Set([...this.seen].flatMap(([path, hasViews]) => (hasViews ? path : [])));
    for (const path of filesThatMayHaveViews(draft)) if (!this.seen.has(path)) paths.add(path);
    return [...inIndexes, ...[...paths].flatMap((path) => checkFile(draft, path, only))];
  }
}

/** For a caller that is not reading the records anyway. */
export function checkViews(draft: Draft, only?: string): Found[] {
  const checker = new ViewChecker(draft);
  for (const kind of loadKinds(draft.workspace, presentKindNames(draft.workspace)).kinds) {
    const watch = checker.watcherFor(kind);
    collectionOf(draft, kind).records((record) => {
      watch(record);
      return false;
    });
  }
  return checker.find(only);
}

function toFound(problem: Omit<Found, 'rule' | 'severity'>, rule: string, kind: Kind | undefined): Found[] {
  const severity: Severity | 'off' = own(kind?.check?.rules ?? {}, rule) ?? 'warning';
  return severity === 'off' ? [] : [{ ...problem, rule, severity }];
}

/** Text that cannot be worked out is reported as broken, on `line`. */
function checkText(draft: Draft, derived: DerivedText, kind: Kind | undefined, line: number): Found[] {
  const stale = attempt(() => findStale(draft, derived));
  return stale instanceof DocketryError
    ? toFound({ path: derived.path, line, message: stale.message }, BROKEN_VIEW, kind)
    : stale.flatMap((problem) => toFound(problem, STALE_VIEW, kind));
}

export function checkFile(draft: Draft, path: string, only?: string): Found[] {
  // A file that cannot be read as text has no views.
  const text = attempt(() => draft.readScanned(path));
  if (typeof text !== 'string' || !mayHaveViews(text)) return [];
  const { views, mistakes } = readViews(text);
  const conflict = views.length ? findMergeConflict(text) : undefined;
  if (conflict) mistakes.splice(0, Infinity, { line: conflict.line ?? 1, message: conflict.message });
  const broken = (only ? [] : mistakes).flatMap((mistake) =>
    toFound({ path, ...mistake }, BROKEN_VIEW, undefined),
  );
  const stale = (conflict ? [] : views).flatMap((view, position) => {
    const args = attempt(() => argumentsOf(view));
    const name = args instanceof DocketryError ? undefined : args.subject;
    if (only && name !== only) return [];
    const kind = loadKinds(draft.workspace).kinds.find((one) => one.name === name);
    return checkText(draft, viewText(draft, path, position), kind, view.line);
  });
  return [...broken, ...stale];
}

/** The view at this position among the file's views. */
const viewText = (draft: Draft, path: string, position: number): DerivedText => ({
  path,
  compare(text) {
    const view = readViews(text).views[position];
    if (!view || refreshed(draft, path, text, view) === text) return [];
    const message = `This view is out of date: ${view.verb} ${view.query.replace(/\s+/g, ' ')}`.trim();
    return [{ line: view.line, message }];
  },
  merge(text, aim) {
    const view = readViews(text).views[position];
    if (!view) return text;
    if (view.start < view.end) aim(lineTargets(text, view));
    return refreshed(draft, path, text, view);
  },
});

/** The whole text with this view up to date. Refused if the view would change how the rest is read. */
function refreshed(draft: Draft, path: string, text: string, view: ViewComment): string {
  const lines = betweenComments(view, renderView(draftFor(draft, path), text, view, { path }));
  if (readsTheSame(text.slice(view.start, view.end), lines)) return text;
  const result = splice(text, view, lines);
  if (readViews(result).views.length !== readViews(text).views.length)
    throw new DocketryError('not-allowed', "The view's text would hide the comment that ends it");
  if (recordsIn(draft, path, result) !== recordsIn(draft, path, text))
    throw new DocketryError(
      'not-allowed',
      "The view's text would be read as part of this file's records. Move it to another file, or change its format",
    );
  return result;
}

/** The records that a text would hold, with their states, since entries and checkboxes are only lines of Markdown. */
function recordsIn({ workspace }: Draft, path: string, text: string): string {
  const trial = new Draft(workspace);
  if (trial.exists(path)) trial.overwrite(path, text);
  else trial.create(path, text);
  const records = loadKinds(workspace, presentKindNames(workspace)).kinds.flatMap((kind) => {
    const file = fileMatcher(kind)(path);
    const read = file ? collectionOf(trial, kind).read(file) : [];
    return read instanceof DocketryError ? [] : read;
  });
  return records.map((record) => `${refOf(record)} ${record.state}`).join('\n');
}

/** The Markdown files that git does not ignore, and those that a kind keeps whether it does or not. */
export function filesThatMayHaveViews(draft: Draft): string[] {
  const { workspace } = draft;
  const ofKinds = loadKinds(workspace, presentKindNames(workspace)).kinds.flatMap((kind) => [
    ...viewFiles(kind).map((file) => inDir(kind, file)),
    ...(kind.entries ? collectionOf(draft, kind).readablePaths() : []),
  ]);
  const isPlainFile = (path: string): boolean => attempt(() => typeof draft.read(path)) === 'string';
  return [
    ...checkoutOf(draft).walk(isMarkdown),
    ...[...ofKinds, ...draft.touched].filter(isMarkdown).filter(isPlainFile),
  ];
}
