import { commit, type WriteOptions } from '../changes/commit.ts';
import type { Draft } from '../changes/draft.ts';
import { attempt, DocketryError } from '../errors.ts';
import { loadKind } from '../kinds/catalog.ts';
import { fieldOf, type Kind } from '../kinds/kind.ts';
import { keepLinks } from '../links/graph.ts';
import { type Edge, LINK_KEYS, linkField } from '../links/link.ts';
import { dependencyOrder, describePath } from '../links/walk.ts';
import { type StoredRecord, toRecord } from '../records/record.ts';
import { checkedReference } from '../records/references.ts';
import { findRecord } from '../records/refs.ts';
import { didYouMean } from '../text/suggest.ts';
import { counted, quoted } from '../text/words.ts';
import { type Fields, groupBy, toList } from '../value.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addRecord, register } from './add.ts';
import { type PlanItem, readPlan } from './plan.ts';
import { named, type RecordsResult, settle } from './result.ts';

export interface BatchOptions extends WriteOptions {
  /** The kind of the items that name none. */
  kind?: string | undefined;
  /** Called after each record is planned. */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** What an item refers to: another item, or a record that is there already. */
interface Ref {
  key: string;
  target: PlanItem | StoredRecord;
}

const isItem = (target: Ref['target']): target is PlanItem => 'position' in target;

/**
 * Creates every record of a plan, or none. An item has `kind`, `title` and its kind's fields; `as`
 * names it, so that others can give that name, or `#N`, where a ref goes. Records come in the order of creation.
 */
export function createRecords(
  workspace: Workspace,
  plan: unknown,
  options: BatchOptions = {},
): Promise<RecordsResult> {
  return commit(workspace, options, (draft) => {
    const items = readPlan(workspace, plan, options.kind);
    const refs = resolveRefs(draft, items);
    const needs = (item: PlanItem): PlanItem[] =>
      (refs.get(item) ?? []).flatMap(({ key, target }) =>
        isItem(target) && key !== 'related' ? target : [],
      );
    const { order, cycles } = dependencyOrder(items, needs);
    for (const cycle of cycles)
      cycle[0]?.problems.push(
        `A cycle: ${describePath(cycle.map((item) => item.name ?? `#${item.position}`))}`,
      );

    const made = new Map<PlanItem, StoredRecord>();
    const loose: (Ref & { from: StoredRecord })[] = [];
    for (const [index, item] of order.entries()) {
      const refusal = attempt(() => addItem(draft, item, refs.get(item) ?? [], made, loose));
      // An answer may be missing only because what it names has a problem of its own.
      const isKnockOn =
        refusal?.code === 'missing-value' && item.refs.some(({ key }) => refusal.message.endsWith(key));
      if (refusal && !isKnockOn) item.problems.push(refusal.message);
      options.onProgress?.(index + 1, items.length);
    }
    assertNoProblems(items);

    for (const [kind, records] of groupBy(made.values(), (record) => record.kind))
      register(draft, kind, records);
    const edges = loose.flatMap(({ from, key, target }): Edge | [] => {
      const to = isItem(target) ? made.get(target) : target;
      return to ? { from, type: key, to } : [];
    });
    keepLinks(draft, edges);
    const records = settle(draft, [...made.values()]);
    return { result: { records: records.map(toRecord) }, summary: `new ${named(records)}` };
  });
}

/** Existing records are looked up before any is added, so that a ref cannot come to mean a new one. */
function resolveRefs(draft: Draft, items: PlanItem[]): Map<PlanItem, Ref[]> {
  const byName = new Map(items.map((item) => [`#${item.position}`, item]));
  for (const item of items) {
    const earlier = item.name && byName.get(item.name);
    if (earlier) item.problems.push(`The name is already that of #${earlier.position}`);
    else if (item.name) byName.set(item.name, item);
  }
  const existing = new Map<string, StoredRecord | DocketryError>();
  const lookUp = (kind: Kind | undefined, key: string, text: string): StoredRecord | DocketryError => {
    const within = kind && fieldOf(kind, key)?.kind;
    const find = (name?: string): StoredRecord | DocketryError =>
      attempt(() => findRecord(draft, text, name ? loadKind(draft.workspace, name) : undefined));
    const known = existing.get(`${within} ${text}`) ?? find(within);
    const found = known instanceof DocketryError && within && LINK_KEYS.has(key) ? find() : known;
    existing.set(`${within} ${text}`, found);
    return found;
  };
  const refsOf = (item: PlanItem): Ref[] =>
    item.refs.flatMap(({ key, text }) => {
      const target = byName.get(text) ?? lookUp(item.kind, key, text);
      if (target === item) item.problems.push(`A record cannot link to itself (${key})`);
      else if (!(target instanceof DocketryError)) return { key, target };
      else if (target.code !== 'not-found') item.problems.push(target.message);
      else
        item.problems.push(
          `Unknown name ${quoted(text)} in ${key}: no item and no record has it.${didYouMean(text, byName.keys())}`,
        );
      return [];
    });
  return new Map(items.map((item) => [item, refsOf(item).filter(isFirstOf())]));
}

function isFirstOf(): (ref: Ref) => boolean {
  const seen = new Map<Ref['target'], string[]>();
  return ({ key, target }) =>
    !seen.get(target)?.includes(key) && Boolean(seen.set(target, [...(seen.get(target) ?? []), key]));
}

/** Refs for which the kind has no field are left in `loose`, to be kept as links once every record is there. */
function addItem(
  draft: Draft,
  item: PlanItem,
  refs: Ref[],
  made: Map<PlanItem, StoredRecord>,
  loose: (Ref & { from: StoredRecord })[],
): undefined {
  const { kind } = item;
  if (!kind) return;
  const known: Fields = {};
  const unplaced = refs.filter(({ key, target }) => {
    const record = isItem(target) ? made.get(target) : target;
    const field = record && (LINK_KEYS.has(key) ? linkField(kind, key, record.kind) : fieldOf(kind, key));
    if (!field || (LINK_KEYS.has(key) && !field.many && field.name in known)) return true;
    const id = checkedReference(field, record);
    if (!field.many && field.name in known)
      throw new DocketryError('invalid-value', `Invalid ${key}: expected one value`);
    known[field.name] = field.many ? [...toList(known[field.name]), id] : id;
    return false;
  });
  const from = addRecord(draft, kind, item.answers, { known, isOneOfMany: true });
  made.set(item, from);
  for (const ref of unplaced) loose.push({ ...ref, from });
}

function assertNoProblems(items: PlanItem[]): void {
  const lines = items.flatMap(({ label, problems }) => problems.map((problem) => `\n  ${label}: ${problem}`));
  if (lines.length)
    throw new DocketryError(
      'invalid-value',
      `The plan has ${counted(lines.length, 'problem')}, so nothing was created:${lines.join('')}`,
    );
}
