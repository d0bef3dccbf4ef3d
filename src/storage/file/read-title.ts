export { withNumber } from '../ids.ts';
export { findTitle, isSectionName, lengthOfNumbering, mayLackTitle } from '../title.ts';
