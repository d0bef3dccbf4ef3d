export { latest as refresh } from './collection.ts';
