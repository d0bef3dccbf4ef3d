import { commit, type WriteOptions } from '../../changes/commit.ts';
import { addRecord, register } from '../../engine/add-record.ts';
import { isItem, type Ref, resolveRefs } from '../../engine/batch/plan-refs.ts';
import { type PlanItem, readPlan } from '../../engine/batch/read-plan.ts';
import { finalizeRecords, named, type RecordsResult } from '../../engine/finalize-records.ts';
import { noteLink } from '../../engine/links.ts';
import { Operation } from '../../engine/operation.ts';
import { inputsOf } from '../../kinds/fields/inputs.ts';
import { parseValue } from '../../kinds/fields/values.ts';
import { fieldOf } from '../../kinds/kind.ts';
import { addLinks } from '../../links/follow.ts';
import { type Edge, linkField, linkTypeIn } from '../../links/link.ts';
import { dependencyOrder, describePath } from '../../links/walk.ts';
import { checkedReference } from '../../query/ref-fields.ts';
import { type StoredRecord, toRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, groupBy, own, toList } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface BatchOptions extends WriteOptions {
  /** The kind of the items that name none. */
  kind?: string | undefined;
  /** Called after each record is planned. */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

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
    const operation = new Operation(draft);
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
      const refusal = attempt(() => addItem(operation, item, refs.get(item) ?? [], made, loose));
      // An answer may be missing only because what it names has a problem of its own.
      const isKnockOn =
        refusal?.code === 'missing-value' && item.refs.some(({ key }) => refusal.message.endsWith(key));
      if (refusal && !isKnockOn) item.problems.push(...new Set([refusal.message, ...badValues(item)]));
      options.onProgress?.(index + 1, items.length);
    }
    assertNoProblems(items);

    for (const [kind, records] of groupBy(made.values(), (record) => record.kind))
      register(draft, kind, records);
    const edges = loose.flatMap(({ from, key, target }): Edge | [] => {
      const to = isItem(target) ? made.get(target) : target;
      return to ? { from, type: key, to } : [];
    });
    for (const edge of edges) noteLink(operation, edge);
    addLinks(draft, edges);
    const records = finalizeRecords(operation, [...made.values()]);
    return { result: { records: records.map(toRecord) }, summary: `new ${named(records)}` };
  });
}

/** Refs for which the kind has no field are left in `loose`, to be kept as links once every record is there. */
function addItem(
  operation: Operation,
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
    const isLink = linkTypeIn(kind, key) === key;
    const field = record && (isLink ? linkField(kind, key, record.kind) : fieldOf(kind, key));
    if (!field || (isLink && !field.many && field.name in known)) return true;
    const id = checkedReference(field, record);
    if (!field.many && field.name in known)
      throw new DocketryError('invalid-value', `Invalid ${key}: expected one value`);
    known[field.name] = field.many ? [...toList(known[field.name]), id] : id;
    return false;
  });
  const from = addRecord(operation, kind, item.answers, { known, isOneOfMany: true });
  made.set(item, from);
  for (const ref of unplaced) loose.push({ ...ref, from });
}

/** Creating stops at an item's first problem, and the plan's author wants them all. */
function badValues({ kind, answers }: PlanItem): string[] {
  return (kind ? inputsOf(kind) : []).flatMap((input) => {
    const value = attempt(() => parseValue(input, own(answers, input.name)));
    return value instanceof DocketryError ? value.message : [];
  });
}

function assertNoProblems(items: PlanItem[]): void {
  const lines = items.flatMap(({ label, problems }) => problems.map((problem) => `\n  ${label}: ${problem}`));
  if (lines.length)
    throw new DocketryError(
      'invalid-value',
      `The plan has ${counted(lines.length, 'problem')}, so nothing was created:${lines.join('')}`,
    );
}
