export { alreadyExists, findTwin, scopeOf } from '../duplicates.ts';
