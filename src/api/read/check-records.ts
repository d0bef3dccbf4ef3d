import { commit, type WriteOptions, type WriteResult } from '../../changes/commit.ts';
import { Draft } from '../../changes/draft.ts';
import { findCutOffWrite } from '../../changes/recover.ts';
import { rulesFor } from '../../checks/index.ts';
import { checkLinks, LinkEnds } from '../../checks/links.ts';
import { checkPlainPaths } from '../../checks/outer-links.ts';
import { checkPacks } from '../../checks/packs.ts';
import type { Found, Severity } from '../../checks/rule.ts';
import { scopeOf } from '../../checks/scope.ts';
import { checkViews, ViewChecker } from '../../insights/living/check-views.ts';
import { mend } from '../../insights/living/refresh-views.ts';
import { kindNames, loadGenerators, loadKind, loadKinds, presentKindNames } from '../../kinds/catalog.ts';
import type { Kind } from '../../kinds/kind.ts';
import { ruleNamesOf, STALE_VIEW } from '../../kinds/triggers.ts';
import { followLinks } from '../../links/follow.ts';
import { mayHaveLinks } from '../../links/relink.ts';
import { companionsOf } from '../../merge/companions.ts';
import { findMovedTwice } from '../../merge/repair/duplicates.ts';
import { fixMerge, withMergeFindings } from '../../merge/repair/findings.ts';
import { checkAttributes } from '../../merge/setup/attributes.ts';
import { type Collection, collectionOf } from '../../storage/collection.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { isLoose, placeOf } from '../../storage/record.ts';
import { parseYaml } from '../../syntax/front-matter/yaml.ts';
import { CONFLICT_MESSAGE, findMergeConflict } from '../../syntax/merge-conflict.ts';
import { attempt, DocketryError, type Warning } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { own } from '../../util/value.ts';
import { compareText, counted } from '../../util/words.ts';
import { readFileText } from '../../workspace/disk.ts';
import { SETTINGS_FILE, type Workspace } from '../../workspace/workspace.ts';

export interface Finding {
  path: string;
  line: number;
  severity: Severity;
  rule: string;
  message: string;
  fixable: boolean;
}

export interface CheckOptions {
  kind?: string | undefined;
  /** Records, files or folders. Default: all. */
  refs?: readonly string[] | undefined;
}

const toFinding = ({ path, line, severity, rule, message, fix }: Found): Finding => ({
  path,
  line,
  severity,
  rule,
  message,
  fixable: fix !== undefined,
});

/** Everything that has drifted, by path and line. */
export function checkRecords(workspace: Workspace, options: CheckOptions = {}): Finding[] {
  const scope = scopeOf(new Draft(workspace), options.refs);
  const found = find(new Draft(workspace), options.kind);
  return scope
    .narrow(withMergeFindings(workspace, found, options.kind))
    .sort(byPlace)
    .map(toFinding);
}

/** Mends what has one right answer. `findings` is what remains. */
export function fixRecords(
  workspace: Workspace,
  options: CheckOptions & WriteOptions = {},
): Promise<WriteResult & { fixed: Finding[]; findings: Finding[] }> {
  return commit(workspace, options, (draft) => {
    const scope = scopeOf(draft, options.refs);
    const found = find(draft, options.kind).filter(scope.holds);
    // The repair of a merge reaches into other files.
    const merged = options.refs?.length ? [] : fixMerge(draft, found, options.kind);
    const isView = ({ rule }: Found): boolean => rule === STALE_VIEW;
    const now = draft.touched.length ? find(draft, options.kind) : found;
    const mended = mend(
      draft,
      now.filter((one) => !isView(one)),
    );
    followLinks(draft);
    // Views go last, since every other fix may change what they show.
    const refreshed = mend(
      draft,
      mended.length ? checkViews(draft, options.kind || undefined).filter(scope.holds) : now.filter(isView),
    );
    const fixed = [...merged, ...mended, ...refreshed];
    const verb = options.dryRun ? 'Would fix' : 'Fixed';
    draft.news.push(...fixed.map((one) => `${verb} ${placeOf(one)}: ${one.message}`));
    const result = {
      fixed: fixed.map(toFinding),
      findings: scope.narrow(find(draft, options.kind)).map(toFinding),
    };
    return { result, summary: `fix ${counted(fixed.length, 'finding')}` };
  });
}

function find(draft: Draft, named: string | undefined): Found[] {
  const only = named || undefined;
  const { workspace } = draft;
  if (only) loadKind(workspace, only);
  const { kinds, broken } = loadKinds(workspace, presentKindNames(workspace));
  const isWanted = (kind: Kind | undefined): boolean => [undefined, kind?.name, kind?.partOf].includes(only);
  const found: Found[] = [];
  const ends = new LinkEnds();
  const views = new ViewChecker(draft);
  const linkless = new Set<string>();
  for (const kind of kinds) {
    const start = found.length;
    const collection = collectionOf(draft, kind);
    const check = isWanted(kind) && !collection.isEmpty() ? checkerFor(draft, kind, found) : undefined;
    const keep = ends.keeperFor(kind);
    const watch = views.watcherFor(kind);
    // Each record is checked as it is read, and only what links need of it is kept.
    collection.records((record) => {
      check?.(record);
      watch(record);
      if (record.ownPath && !mayHaveLinks(record.text)) linkless.add(record.path);
      keep(record);
      return false;
    });
    if (!isWanted(kind)) continue;
    found.push(...findMovedTwice(draft, kind));
    for (const { path, line = 1, message } of collection.warnings())
      found.push({
        path,
        line,
        severity: isSurelyRecord(collection, path) ? 'error' : 'warning',
        rule: 'unreadable',
        message,
      });
    for (const { path, message } of collection.strays())
      found.push({ path, line: 1, severity: 'warning', rule: 'unread-file', message });
    for (const { path, line = 1, message } of [
      ...collection.mergeConflicts(),
      ...companionConflicts(draft, kind),
    ])
      found.push({ path, line, severity: 'error', rule: MERGE_CONFLICT, message });
    for (const { path, line = 1, message } of collection.omissions())
      found.push({ path, line, severity: 'warning', rule: 'unreadable-entry', message });
    if (kind.isUninvited) for (const one of found.slice(start)) one.severity = 'warning';
  }
  for (const kind of kinds.filter(isWanted)) found.push(...checkPlainPaths(draft, kind, found, linkless));
  const uninvited = kinds.filter(({ isUninvited }) => isUninvited).map((kind) => collectionOf(draft, kind));
  for (const finding of checkLinks(draft, ends, (record) => isWanted(record?.kind)))
    found.push(
      uninvited.some((one) => one.file(finding.path)) ? { ...finding, severity: 'warning' } : finding,
    );
  for (const finding of views.find(only)) found.push(finding);
  const cutOff = findCutOffWrite(workspace);
  if (cutOff) found.push({ ...cutOff, line: 1, severity: 'error', rule: 'cut-off-write' });
  if (!only)
    found.push(
      ...[...broken, ...loadGenerators(workspace).broken].flatMap(({ path, message }) =>
        kindFindings(path, message),
      ),
      ...settingsFindings(workspace),
      ...checkPacks(workspace),
      ...checkAttributes(draft),
    );
  // Whatever else is wrong with a file in conflict comes from having both sides in it.
  const inConflict = new Set(found.flatMap(({ rule, path }) => (rule === MERGE_CONFLICT ? path : [])));
  const reported = new Set<string>();
  const isFirst = ({ rule, path }: Found): boolean =>
    !reported.has(rule + path) && !!reported.add(rule + path);
  return found
    .filter(({ rule, path }) => rule === MERGE_CONFLICT || !inConflict.has(path))
    .filter((one) => !ONCE_A_FILE.includes(one.rule) || isFirst(one))
    .sort(byPlace);
}

const byPlace = (a: Found, b: Found): number => compareText(a.path, b.path) || a.line - b.line;

function isSurelyRecord(collection: Collection, path: string): boolean {
  const file = collection.file(path);
  if (!file || file.isLoose) return !file;
  // With no text to look in, the kind's signature cannot be found.
  return !collection.needsSignature(file) || typeof attempt(() => collection.draft.read(path)) === 'string';
}

const MERGE_CONFLICT = 'merge-conflict';
const ONCE_A_FILE = ['unreadable', 'unread-file', MERGE_CONFLICT];

/** In the files that are written along with a kind's records, such as its index. */
function companionConflicts(draft: Draft, kind: Kind): Warning[] {
  const paths = Object.values(companionsOf(kind)).flat();
  return paths.flatMap((path) => {
    const text = attempt(() => draft.read(path));
    const conflict = typeof text === 'string' && findMergeConflict(text);
    return conflict ? { path, line: conflict.line, message: conflict.message } : [];
  });
}

/** Gives a function that adds a record's findings to `found`. */
function checkerFor(draft: Draft, kind: Kind, found: Found[]): (record: StoredRecord) => void {
  const rules = rulesFor(kind).flatMap(([rule, { severity: usual, prepare }]) => {
    const severity = own(kind.check?.rules ?? {}, rule) ?? usual;
    if (severity === 'off') return [];
    const check = attempt(() => prepare(draft, kind));
    if (!(check instanceof DocketryError)) return check ? { rule, severity, check } : [];
    found.push(...kindFindings(kind.ownFiles.kindFile, check.message));
    return [];
  });
  return (record) => {
    for (const { rule, severity, check } of rules) {
      const problems = check(record);
      if (!problems.length) continue;
      for (const { path = record.path, line = record.line ?? 1, message, fix, isOnlyWarning } of problems) {
        const isWarning = isOnlyWarning || isLoose(record);
        found.push({
          path,
          line,
          severity: isWarning ? 'warning' : severity,
          rule,
          message,
          fix,
        });
      }
    }
  };
}

/** A kind's error has one line for each mistake, which begins with its file and line. */
function kindFindings(kindFile: string, error: string): Found[] {
  return error.split('\n').map((text) => {
    const [, path = kindFile, line = 1, message = text] = /^(.+?):(\d+): (.*)$/.exec(text) ?? [];
    return {
      path,
      line: Number(line),
      severity: 'error',
      rule: message === CONFLICT_MESSAGE ? MERGE_CONFLICT : 'invalid-kind',
      message,
    };
  });
}

function settingsFindings(workspace: Workspace): Found[] {
  const known = kindNames({ ...workspace, onlyKinds: undefined });
  const finding = (at: string[], message: string): Found => ({
    path: SETTINGS_FILE,
    line: parseYaml(readFileText(`${workspace.root}/${SETTINGS_FILE}`) ?? '').lineOf(['kinds', ...at]),
    severity: 'error',
    rule: 'invalid-kind',
    message,
  });
  return Object.entries(workspace.kindSettings).flatMap(([name, { rules }]) => {
    if (!known.includes(name)) return finding([name], `Unknown kind '${name}'.${didYouMean(name, known)}`);
    const names = rules ? loadKinds(workspace, [name]).kinds.flatMap(ruleNamesOf) : [];
    return Object.keys(rules ?? {})
      .filter((rule) => names.length && !names.includes(rule))
      .map((rule) =>
        finding([name, 'rules', rule], `The kind '${name}' has no rule '${rule}'.${didYouMean(rule, names)}`),
      );
  });
}
