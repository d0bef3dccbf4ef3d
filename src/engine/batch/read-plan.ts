// Reads a plan: a list of records to create, which refer to each other by name or by position.

import { loadKind } from '../../kinds/catalog.ts';
import { missing } from '../../kinds/fields/values.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { LINK_KEYS } from '../../links/link.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { LIMITS } from '../../util/limits.ts';
import { type Fields, isBlank, isMapping, toList, toText } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Answers } from '../answers.ts';
import { csvLineOf, fromCells } from './csv-plan.ts';
import { parsePlan } from './parse-plan.ts';

export interface PlanItem {
  /** From 1. */
  position: number;
  /** How a message names it. */
  label: string;
  name: string | undefined;
  /** Undefined when the item is too wrong to try. */
  kind: Kind | undefined;
  answers: Answers;
  /** For a generator: the folder, from the root, at which its paths start. */
  dest?: string;
  /** What it refers to, under a ref field's name or a link type. */
  refs: { key: string; text: string }[];
  problems: string[];
}

/** A kind's name is all in lower case, and a plan may write it in any. */
export function kindNameIn(item: Fields, defaultKind: string | undefined): string | undefined {
  const name = item.kind || defaultKind;
  return typeof name === 'string' ? name.trim().toLowerCase() : undefined;
}

export function readPlan(workspace: Workspace, given: unknown, defaultKind: string | undefined): PlanItem[] {
  const plan = typeof given === 'string' ? parsePlan(given) : given;
  const [inner, ...others] = isMapping(plan) ? Object.values(plan) : [plan];
  if (!Array.isArray(inner) || !inner.length || others.length) {
    throw new DocketryError(
      'invalid-value',
      'A plan must be a list of records, such as: - { kind: issue, title: Add login }',
    );
  }
  if (isTooDeep(inner, LIMITS.yamlDepth))
    throw new DocketryError('limit', `The plan's nesting is deeper than the limit of ${LIMITS.yamlDepth}`);
  if (inner.length > LIMITS.batchRecords) {
    throw new DocketryError(
      'limit',
      `The plan has ${inner.length} records, more than the limit of ${LIMITS.batchRecords}`,
    );
  }
  return inner.map((entry: unknown, index) => {
    const item: PlanItem = {
      position: index + 1,
      label: `#${index + 1}${csvLineOf(entry) ? ` (line ${csvLineOf(entry)})` : ''}`,
      name: undefined,
      kind: undefined,
      answers: {},
      refs: [],
      problems: [],
    };
    const refusal = attempt(() => readItem(workspace, item, entry, defaultKind));
    if (refusal) item.problems.push(refusal.message);
    return item;
  });
}

function readItem(
  workspace: Workspace,
  item: PlanItem,
  entry: unknown,
  defaultKind: string | undefined,
): undefined {
  if (!isMapping(entry))
    throw new DocketryError('invalid-value', 'Expected a mapping with a kind and a title');
  const kindName = kindNameIn(entry, defaultKind);
  const values = kindName && csvLineOf(entry) ? fromCells(loadKind(workspace, kindName), entry) : entry;
  const { kind: _, as: name, fields, ...rest } = values;
  item.name = typeof name === 'object' ? undefined : toText(name) || undefined;
  const title = typeof rest.title === 'string' ? rest.title.slice(0, 60) : undefined;
  if (item.name || title) item.label += ` ${quoted(item.name ?? title ?? '')}`;
  if (!kindName) throw missing('kind');
  const kind = loadKind(workspace, kindName);
  const isAnswer = kind.isGenerator && fieldOf(kind, 'fields') && !isMapping(fields);
  if (!isBlank(fields) && !isMapping(fields) && !isAnswer)
    throw new DocketryError(
      'invalid-value',
      `Invalid fields: expected a mapping, got ${quoted(toText(fields))}`,
    );
  const answers: Fields = { ...(isMapping(fields) ? fields : isAnswer && fields && { fields }), ...rest };
  if (kind.isGenerator && !fieldOf(kind, 'dest') && typeof answers.dest === 'string') {
    item.dest = answers.dest;
    delete answers.dest;
  }
  for (const [given, value] of Object.entries(answers)) {
    const key = fieldOf(kind, given) ? given : !kind.isGenerator && LINK_KEYS.get(given);
    if (!key || (fieldOf(kind, key)?.type ?? 'ref') !== 'ref') continue;
    for (const ref of toList(value)) {
      if (typeof ref === 'object')
        throw new DocketryError(
          'invalid-value',
          `Invalid ${given}: expected names or refs. In YAML, "#2" needs its quotes`,
        );
      item.refs.push({ key, text: String(ref) });
    }
    delete answers[given];
  }
  Object.assign(item, { kind, answers });
}

function isTooDeep(value: unknown, room: number): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    (!room || Object.values(value).some((part) => isTooDeep(part, room - 1)))
  );
}
