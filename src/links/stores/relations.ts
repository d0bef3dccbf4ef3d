import { inDir, type Kind } from '../../kinds/kind.ts';
import type { StoredRecord } from '../../storage/record.ts';
import { editJson, readJson } from '../../syntax/data-file.ts';
import { inFile } from '../../util/errors.ts';
import { groupBy, isMapping, toList, toText, type Value } from '../../util/value.ts';
import type { KeptLink, LinkChange, Store } from '../link.ts';
import { LINK_KEYS } from '../link.ts';

const fileOf = (kind: Kind): string => inDir(kind, kind.links?.relations ?? '');
const nameOf = ({ kind, path }: StoredRecord): string => path.slice(inDir(kind, '').length);

/** A JSON file of `{ source, target, type }`, whose paths start in the kind's folder. */
export const relations: Store = {
  read: (draft, index) =>
    index.kinds
      .filter((kind) => kind.links?.relations)
      .flatMap((kind) => {
        const path = fileOf(kind);
        const text = draft.read(path);
        return toList(text && inFile(path, () => readJson(text).relations))
          .filter(isMapping)
          .map((relation): KeptLink => {
            const written = {
              from: toText(relation.source),
              type: toText(relation.type),
              to: toText(relation.target),
            };
            const [from, to] = [written.from, written.to].map((name) => index.atPath(inDir(kind, name)));
            const type = LINK_KEYS.get(written.type.trim().toLowerCase()) ?? 'related';
            return { from, type, to, store: relations, path, written };
          });
      }),

  // The format's own tool refuses a file with any other type in it.
  accepts: ({ from, type, to }) =>
    typeof to !== 'string' &&
    from.kind === to.kind &&
    !!from.kind.links?.relations &&
    !['supersedes', 'parent'].includes(type),

  write(draft, changes) {
    for (const [path, ofFile] of groupBy(
      changes,
      ({ old, now }) => old?.path ?? (now ? fileOf(now.from.kind) : ''),
    )) {
      if (!draft.exists(path)) draft.create(path, '{ "version": 1, "files": {} }');
      draft.edit(path, (text) =>
        editJson(text, (state) => {
          const { relations: old, ...rest } = state;
          const edited = withChanges(toList(old), ofFile);
          return edited.length ? { ...state, relations: edited } : rest;
        }),
      );
    }
  },
};

function withChanges(list: Value[], changes: readonly LinkChange[]): Value[] {
  const toRelation = ({ now }: LinkChange): Value[] =>
    now && typeof now.to !== 'string'
      ? [{ source: nameOf(now.from), target: nameOf(now.to), type: now.type }]
      : [];
  const byOld = groupBy(
    changes,
    ({ old }) => old && [old.written.from, old.written.type, old.written.to].join('\n'),
  );
  const kept = list.flatMap((item) => {
    const [change] = (isMapping(item) && byOld.get([item.source, item.type, item.target].join('\n'))) || [];
    return change ? toRelation(change) : [item];
  });
  return [...kept, ...(byOld.get(undefined) ?? []).flatMap(toRelation)];
}
