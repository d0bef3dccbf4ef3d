import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeCode } from '../../src/merge/text/merge-code.ts';
import { isClean, viewOf } from '../../src/merge/text/pieces.ts';

const action = fc.constantFrom('keep', 'keep', 'keep', 'change', 'delete', 'add');

function edited(actions, side) {
  const lines = actions.map((one, at) => {
    const [old, fresh] = [`line ${at}\n`, `${side} ${at}\n`];
    return { keep: old, change: fresh, delete: '', add: old + fresh }[one];
  });
  return lines.join('');
}

test('no new line is lost or doubled, and a clean merge has no line that a side took out', () => {
  const property = fc.property(fc.array(fc.tuple(action, action), { maxLength: 12 }), (pairs) => {
    const [ours, theirs] = ['ours', 'theirs'].map((side, at) =>
      edited(
        pairs.map((pair) => pair[at]),
        side,
      ),
    );
    const base = edited(
      pairs.map(() => 'keep'),
      '',
    );
    const pieces = mergeCode('a.txt', { base, ours, theirs });
    expect(viewOf(pieces, 'ours').match(/ours.*/g)).toEqual(ours.match(/ours.*/g));
    expect(viewOf(pieces, 'theirs').match(/theirs.*/g)).toEqual(theirs.match(/theirs.*/g));
    if (pairs.every((pair) => pair.includes('keep'))) expect(isClean(pieces)).toBe(true);
    if (!isClean(pieces)) return;
    const kept = pairs.flatMap((pair, at) =>
      pair.every((one) => ['keep', 'add'].includes(one)) ? `line ${at}` : [],
    );
    expect(viewOf(pieces).match(/line.*/g) ?? []).toEqual(kept);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
