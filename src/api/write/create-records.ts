import { commit, type WriteOptions } from '../../changes/commit.ts';
import { addRecord, register } from '../../engine/add-record.ts';
import { isItem, type Ref, resolveRefs } from '../../engine/batch/plan-refs.ts';
import { type PlanItem, readPlan } from '../../engine/batch/read-plan.ts';
import { type GeneratorOptions, messageFor, runGenerator } from '../../engine/files/run-generator.ts';
import { finalizeRecords, named, type RecordsResult } from '../../engine/finalize-records.ts';
import { noteLink } from '../../engine/links.ts';
import { Operation } from '../../engine/operation.ts';
import { inputsOf } from '../../kinds/fields/inputs.ts';
import { parseValue } from '../../kinds/fields/values.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { addLinks } from '../../links/follow.ts';
import { type Edge, linkField, linkTypeIn } from '../../links/link.ts';
import { dependencyOrder, describePath } from '../../links/walk.ts';
import { checkedReference } from '../../query/ref-fields.ts';
import { type StoredRecord, toRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { type Fields, groupBy, own, toList } from '../../util/value.ts';
import { counted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export interface BatchOptions extends WriteOptions, GeneratorOptions {
  /** The kind of the items that name none. */
  kind?: string | undefined;
  /** Called after each record is planned. */
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface BatchResult extends RecordsResult {
  /** The name of the generator of each item that has one, in the order in which they ran. */
  generated?: string[];
  /** What those generators say to do next. */
  message?: string;
}

/**
 * Creates every record of a plan, or none. An item has `kind`, `title` and its kind's fields; `as`
 * names it, so that others can give that name, or `#N`, where a ref goes. Records come in the order of creation.
 * An item whose kind is a generator runs it, in the same write.
 */
export function createRecords(
  workspace: Workspace,
  plan: unknown,
  options: BatchOptions = {},
): Promise<BatchResult> {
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
    const runs: { name: string; message?: string }[] = [];
    for (const [index, item] of order.entries()) {
      const { kind } = item;
      const refusal = attempt((): undefined => {
        if (!kind) return;
        const { known, unplaced } = placeRefs(kind, refs.get(item) ?? [], made);
        if (kind.isGenerator) {
          const place = { ...options, dest: item.dest ?? options.dest };
          const given = runGenerator(draft, kind, { ...item.answers, ...known }, place);
          runs.push({ name: kind.name, ...messageFor(draft, kind, given) });
          return;
        }
        const from = addRecord(operation, kind, item.answers, { known, isOneOfMany: true });
        made.set(item, from);
        for (const ref of unplaced) loose.push({ ...ref, from });
      });
      // An answer may be missing only because what it names has a problem of its own.
      const isKnockOn =
        refusal?.code === 'missing-value' && item.refs.some(({ key }) => refusal.field === key);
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
    const generated = runs.map(({ name }) => name);
    const message = [...new Set(runs.flatMap((run) => run.message ?? []))].join('\n');
    return {
      result: {
        records: records.map(toRecord),
        ...(runs.length && { generated }),
        ...(message && { message }),
      },
      summary: `new ${[...(records.length ? [named(records)] : []), ...new Set(generated)].join(', ')}`,
    };
  });
}

/** Refs for which the kind has no field are `unplaced`, to be kept as links once every record is there. */
function placeRefs(
  kind: Kind,
  refs: Ref[],
  made: Map<PlanItem, StoredRecord>,
): { known: Fields; unplaced: Ref[] } {
  const known: Fields = {};
  const unplaced = refs.filter(({ key, target }) => {
    if (isItem(target) && target.kind?.isGenerator)
      throw new DocketryError(
        'invalid-value',
        `Invalid ${key}: ${target.label} runs a generator, and is no record`,
      );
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
  return { known, unplaced };
}

/** Creating stops at an item's first problem, and the plan's author wants them all. */
function badValues({ kind, answers }: PlanItem): string[] {
  return (kind ? inputsOf(kind) : []).flatMap((input) => {
    // An earlier item may have added to the choices on disk.
    if (input.choicesFrom) return [];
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
