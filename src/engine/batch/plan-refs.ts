import type { Draft } from '../../changes/draft.ts';
import { loadKind } from '../../kinds/catalog.ts';
import { fieldOf, type Kind } from '../../kinds/kind.ts';
import { linkTypeIn } from '../../links/link.ts';
import { findRecord } from '../../query/find-record.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { attempt, DocketryError } from '../../util/errors.ts';
import { didYouMean } from '../../util/suggest.ts';
import { groupBy } from '../../util/value.ts';
import { quoted } from '../../util/words.ts';
import type { PlanItem } from './read-plan.ts';

/** What an item refers to: another item, or a record that is there already. */
export interface Ref {
  key: string;
  target: PlanItem | StoredRecord;
}

export const isItem = (target: Ref['target']): target is PlanItem => 'position' in target;

/** Existing records are looked up before any is added, so that a ref cannot come to mean a new one. */
export function resolveRefs(draft: Draft, items: PlanItem[]): Map<PlanItem, Ref[]> {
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
    const found = known instanceof DocketryError && within && linkTypeIn(kind, key) ? find() : known;
    existing.set(`${within} ${text}`, found);
    return found;
  };
  const refsOf = (item: PlanItem): Ref[] =>
    item.refs.flatMap(({ key, text }) => {
      // A list's CSV names its rows `task:TASK-001`, and its links `TASK-001`.
      const inFull = `${(item.kind && fieldOf(item.kind, key)?.kind) ?? item.kind?.name}:${text}`;
      const target = byName.get(text) ?? byName.get(inFull) ?? lookUp(item.kind, key, text);
      if (target === item) item.problems.push(`A record cannot link to itself (${key})`);
      else if (!(target instanceof DocketryError)) return { key, target };
      else if (target.code !== 'not-found') item.problems.push(target.message);
      else
        item.problems.push(
          `Unknown name ${quoted(text)} in ${key}: no item and no record has it.${didYouMean(text, byName.keys())}`,
        );
      return [];
    });
  return new Map(items.map((item) => [item, distinct(refsOf(item))]));
}

/** A name and a position may mean the same item. */
function distinct(refs: Ref[]): Ref[] {
  return [...groupBy(refs, ({ key }) => key)].flatMap(([key, ofKey]) =>
    [...new Set(ofKey.map(({ target }) => target))].map((target) => ({ key, target })),
  );
}
