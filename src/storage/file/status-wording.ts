export { parseStateInUse } from '../conventions.ts';
