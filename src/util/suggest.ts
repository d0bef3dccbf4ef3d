import { closestMatch } from 'leven';
import { fold } from './words.ts';

/** " Did you mean 'x'?" when one of the names is close to what was typed, else nothing. */
export function didYouMean(typed: string, names: Iterable<string>): string {
  const wanted = fold(typed.slice(0, 200));
  const all = [...names];
  const folded = all.map(fold);
  const best = closestMatch(wanted, folded, { maxDistance: Math.min(3, Math.ceil(wanted.length / 3)) });
  return best === undefined ? '' : ` Did you mean '${all[folded.indexOf(best)]}'?`;
}
