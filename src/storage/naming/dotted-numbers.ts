export { compareDotted, parentNumber } from '../ids.ts';
