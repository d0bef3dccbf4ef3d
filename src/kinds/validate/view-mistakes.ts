// An item of `views` is one of four sorts, told by its keys, and each sort takes only some of them.

import type { Mistake } from '../../syntax/validate.ts';
import type { Kind } from '../kind.ts';
import type { KindSpec, ViewSpec } from '../schema.ts';
import { type KindViews, sortOf } from '../views.ts';
import { problem } from './kind-mistakes.ts';
import { inCondition } from './rule-mistakes.ts';

type Key = keyof ViewSpec;

const SORTS: Record<keyof KindViews, { noun: string; needs: Key[]; takes: Key[] }> = {
  indexes: { noun: 'An index', needs: [], takes: ['file', 'template', 'section', 'columns', 'where'] },
  pages: {
    noun: "A view with 'file' and no 'columns' or 'section'",
    needs: ['template'],
    takes: ['name', 'file'],
  },
  mirrors: { noun: "A view with no 'file'", needs: ['text'], takes: ['label', 'section', 'extract'] },
  staleWhen: { noun: "The view 'stale'", needs: ['where'], takes: ['name'] },
};

export function viewMistakes(kind: Kind, { views = [] }: KindSpec): Mistake[] {
  return views.flatMap((view, position) => {
    const at = ['views', position];
    const { noun, needs, takes } = SORTS[sortOf({ ...view, at })];
    const allowed: string[] = [...needs, ...takes];
    return [
      ...needs.flatMap((key) => problem(at, view[key] === undefined, `${noun} needs '${key}'`)),
      ...Object.keys(view).flatMap((key) =>
        problem([...at, key], !allowed.includes(key), `${noun} takes no '${key}'`),
      ),
      ...problem(at, view.label && view.section, "A view has 'label' or 'section', not both"),
      ...inCondition({ kind }, [...at, 'where'], view.where),
    ];
  });
}
