import { resolve } from 'node:path';
import type { Draft } from '../changes/draft.ts';
import { kindNames, loadKind, loadKindsWithRecords } from '../kinds/catalog.ts';
import type { Kind } from '../kinds/kind.ts';
import { collectionOf } from '../storage/collection.ts';
import { findByPlace, idKey, idNear } from '../storage/ids.ts';
import { entryAt, type LooseFile, readLooseFile } from '../storage/loose-file.ts';
import {
  fullId,
  groupOf,
  hasGivenUpNumber,
  isClosed,
  type KindFile,
  namedFolderOf,
  placeOf,
  refOf,
  type StoredRecord,
  stemOf,
} from '../storage/record.ts';
import type { Candidate } from '../storage/storage.ts';
import { storageOf } from '../storage/storage-of.ts';
import { isMarkdown } from '../syntax/markdown/link-targets.ts';
import { attempt, DocketryError } from '../util/errors.ts';
import { kebabCase } from '../util/slug.ts';
import { didYouMean } from '../util/suggest.ts';
import { quoted } from '../util/words.ts';
import { realPath, workspacePath } from '../workspace/confine.ts';

const candidatesOf = (draft: Draft, kind: Kind): Candidate[] =>
  storageOf(kind).list(collectionOf(draft, kind));

/** Looks many ids up in one kind, without opening any file. */
export function finderFor(draft: Draft, kind: Kind): (id: string, near?: KindFile) => Candidate | undefined {
  const candidates = candidatesOf(draft, kind);
  if (kind.number?.reusedAfter)
    candidates.sort(
      (a, b) => Number(hasGivenUpNumber(kind, b.file)) - Number(hasGivenUpNumber(kind, a.file)),
    );
  const tableBy = (keyOf: (id: string) => string): Map<string, Candidate> => {
    const table = new Map<string, Candidate>();
    for (const one of candidates) table.set(keyOf(fullId(one)), one);
    return table;
  };
  const exact = tableBy((id) => id);
  let loose: Map<string, Candidate> | undefined;
  return (written, near) => {
    const id = idNear(kind, written, near);
    if (exact.has(id)) return exact.get(id);
    loose ??= tableBy((other) => idKey(kind, other));
    return loose.get(idKey(kind, id));
  };
}

export function kindInRef(ref: string): string | undefined {
  return /^([a-z][a-z\d_-]*):[^/\\]/.exec(ref)?.[1];
}

/** The one record that `kind:id`, a bare id, a title or a path names. */
export function findRecord(draft: Draft, ref: string, within?: Kind): StoredRecord {
  const { workspace } = draft;
  const prefix = kindInRef(ref);
  const named = prefix && kindNames(workspace).includes(prefix) ? loadKind(workspace, prefix) : undefined;
  if (within && named && named !== within)
    throw new DocketryError('invalid-value', `Expected a ${within.name}, got ${quoted(ref)}`);
  const id = named ? ref.slice(named.name.length + 1) : ref;
  const only = named ?? within;
  const kinds = only ? [only] : loadKindsWithRecords(workspace);

  const all = kinds.flatMap((kind) => candidatesOf(draft, kind));
  const placed =
    only &&
    findByPlace(
      all.flatMap(({ record }) => record ?? []),
      only,
      id,
    );
  if (placed) return placed;
  const rankOf = ({ kind, file }: Candidate): number =>
    kind.partOf ? 1 : hasGivenUpNumber(kind, file) ? 3 : kind.isUninvited ? 2 : 0;
  const ranks = [0, 1, 2, 3].map((rank) => all.filter((candidate) => rankOf(candidate) === rank));
  // The path of a file that is no record must not be taken for a record of a like name.
  const isFile = !only && isMarkdown(ref) && !workspace.onlyKinds && entryAt(workspace, ref) === 'file';
  for (const isMatch of matchers(draft, id, only !== undefined).slice(0, isFile ? 1 : undefined)) {
    for (const candidates of ranks) {
      const matching = candidates.filter(isMatch).filter((candidate) => isRecord(draft, candidate));
      // Of a chore that comes round again, the open one is meant.
      const current = matching.filter(({ record }) => !record?.fingerprint || !isClosed(record));
      const found = current.length ? current : matching;
      if (found.length > 1) throw ambiguous(ref, found);
      const record = found[0] && open(draft, found[0]);
      if (record) return record;
    }
  }
  if (isFile)
    throw new DocketryError(
      'not-found',
      `No record matches ${quoted(ref)}. A file that is no record can be shown, linked to or given to --from-record, but not changed`,
    );
  const hint =
    didYouMean(
      id,
      all.map((candidate) => candidate.id),
    ) || (prefix && !named ? didYouMean(prefix, kindNames(workspace)) : '');
  throw notFound(draft, ref, kinds, `No ${only?.name ?? 'record'} matches ${quoted(id)}.${hint}`, only);
}

/** A record that was not found may be in something that could not be read. */
function notFound(draft: Draft, ref: string, kinds: Kind[], message: string, only?: Kind): DocketryError {
  const collections = kinds.map((kind) => collectionOf(draft, kind));
  const files = collections.flatMap((one) => one.warnings());
  const parts = collections.flatMap((one) => [...one.omissions(), ...one.mergeConflicts()]);
  const unread = [...files, ...parts].slice(0, 3);
  const lines = unread.map((warning) => `\n  ${placeOf(warning)}: ${warning.message}`).join('');
  const isHidden = only && (candidatesOf(draft, only).length ? only.entries && files.length : unread.length);
  return isHidden
    ? new DocketryError('unreadable', `Cannot look for ${quoted(ref)}, because of:${lines}`)
    : new DocketryError(
        'not-found',
        lines ? `${message} It may be in what could not be read:${lines}` : message,
      );
}

/** From the most exact way of naming a record to the loosest. The first that finds any decides. */
function matchers(draft: Draft, id: string, isKindKnown: boolean): ((candidate: Candidate) => boolean)[] {
  const [, file = id, line] = /^(.+):(\d+)$/.exec(id) ?? [];
  const here = { ...draft.workspace, root: realPath(draft.workspace.root) };
  const paths = [
    workspacePath(draft.workspace, file.replaceAll('\\', '/')),
    workspacePath(here, realPath(resolve(file.replaceAll('\0', '')))),
  ];
  const isPath = /\.\w+$/.test(file);
  const [, group, local = id] = /^([^/].*)\/([^/]+)$/.exec(id) ?? [];
  const slug = /^[./\\]/.test(id) ? '' : kebabCase(id);
  const isSameId = ({ kind, id: other, file: ownFile }: Candidate): boolean => {
    if (!slug) return false;
    if (group && (kind.number?.per || kind.logs.length))
      return (
        kebabCase(groupOf(kind, ownFile) ?? kind.logs[0]?.alias ?? '') === kebabCase(group) &&
        idKey(kind, other) === idKey(kind, local)
      );
    if (kind.id && kind.number) {
      // A code's letters count where they are given: SHED-7 is not AUTH-0007.
      const letters = (code: string): string => code.replace(/[^a-z]/gi, '').toLowerCase();
      return idKey(kind, other) === idKey(kind, id) && letters(other).endsWith(letters(id));
    }
    // `ADR-7` is a number only where the kind is known, or is what the prefix says.
    const mayBeNumber = isKindKnown || /^\d+$/.test(id) || slug.startsWith(`${kind.name}-`);
    return mayBeNumber ? idKey(kind, other) === idKey(kind, id) : kebabCase(other) === slug;
  };
  return [
    ({ file: { path }, record }) =>
      isPath && paths.includes(path) && (line ? record?.line === Number(line) : !record),
    ({ file: own }) => {
      const folder = namedFolderOf(own);
      return (
        !!folder &&
        (paths.includes(folder) || (!!own.values.number && folder.endsWith(`/${id}`) && /\D/.test(id)))
      );
    },
    // Of several logs, a bare number is in the first.
    (candidate) =>
      candidate.kind.number ? (!!group || !candidate.file.group) && isSameId(candidate) : candidate.id === id,
    isSameId,
    ({ file: { path, values }, record }) =>
      !record &&
      (path.endsWith(`/${id}`) || stemOf(path) === id || (!!slug && kebabCase(values.slug ?? '') === slug)),
    (candidate) => {
      const record = attempt(() => open(draft, candidate));
      return !!slug && !(record instanceof DocketryError) && kebabCase(record?.title ?? '') === slug;
    },
    // A code that the kind works out for people to use, such as NXT-001.
    (candidate) => {
      const codes = candidate.kind.fields.filter(({ computed }) => computed?.includes('number}}'));
      const record = codes.length ? attempt(() => open(draft, candidate)) : undefined;
      if (!slug || !record || record instanceof DocketryError) return false;
      return codes.some(({ name }) => kebabCase(String(record.fields[name])) === slug);
    },
    // A kind with one fixed file has one record, which its name is enough for.
    ({ kind, file, record }) => kind.name === id && !record && !file.place.pattern.placeholders.length,
  ];
}

function isRecord(draft: Draft, candidate: Candidate): boolean {
  return attempt(() => open(draft, candidate)) !== undefined;
}

export function open(draft: Draft, { kind, file, record }: Candidate): StoredRecord | undefined {
  return record ?? collectionOf(draft, kind).readOrRefuse(file)[0];
}

function ambiguous(ref: string, found: Candidate[]): DocketryError {
  const lines = found.slice(0, 20).map((one) => `\n  ${refOf(one)}  ${placeOf(one.record ?? one.file)}`);
  const way = new Set(found.map(refOf)).size === found.length ? 'its ref or its path' : 'its path';
  return new DocketryError(
    'ambiguous',
    `${quoted(ref)} matches ${found.length} records. Name one by ${way}:${lines.join('')}`,
  );
}

/** The record that a ref names, or else the Markdown file at that path. */
export function findRecordOrFile(draft: Draft, ref: string): StoredRecord | LooseFile {
  const path = ref.replace(/^file:/, '');
  const record = attempt(() => findRecord(draft, ref));
  if (!(record instanceof DocketryError)) return record;
  if (record.code !== 'not-found') throw record;
  const found = path === ref ? undefined : attempt(() => findRecord(draft, path));
  const result = found && !(found instanceof DocketryError) ? found : readLooseFile(draft, path);
  if (!result) throw record;
  return result;
}
