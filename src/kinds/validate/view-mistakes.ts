// An item of `views` is one of four sorts, told by its keys, and each sort takes only some of them.

import type { Mistake } from '../../syntax/validate.ts';
import { fieldOf, type Kind } from '../kind.ts';
import type { KindSpec, ViewSpec } from '../schema.ts';
import { type KindViews, sortOf } from '../views.ts';
import { problem } from './kind-mistakes.ts';
import { inCondition } from './rule-mistakes.ts';

type Key = keyof ViewSpec;

const SORTS: Record<keyof KindViews, { noun: string; needs: Key[]; takes: Key[] }> = {
  indexes: { noun: 'An index', needs: ['file'], takes: ['template', 'section', 'columns', 'where'] },
  pages: {
    noun: "A view with no 'columns' or 'section'",
    needs: ['template'],
    takes: ['name', 'file'],
  },
  review: { noun: "The view 'review'", needs: [], takes: ['name', 'where'] },
  staleWhen: { noun: "The view 'stale'", needs: ['where'], takes: ['name'] },
};

export function viewMistakes(kind: Kind, { views = [] }: KindSpec): Mistake[] {
  return views.flatMap((view, position) => {
    const at = ['views', position];
    const sort = sortOf(view);
    const { noun, needs, takes } = SORTS[sort];
    const allowed: string[] = [...needs, ...takes];
    return [
      ...needs.flatMap((key) => problem(at, view[key] === undefined, `${noun} needs '${key}'`)),
      ...Object.keys(view).flatMap((key) =>
        problem([...at, key], !allowed.includes(key), `${noun} takes no '${key}'`),
      ),
      ...problem(at, sort === 'pages' && !view.name && !view.file, "A view needs 'name' or 'file'"),
      ...problem(
        [...at, 'where'],
        sort === 'review' && view.where && fieldOf(kind, kind.review?.field ?? '')?.type !== 'date',
        'It must begin with the date of the last review, as in reviewed<=-7d',
      ),
      ...inCondition({ kind }, [...at, 'where'], view.where),
    ];
  });
}
