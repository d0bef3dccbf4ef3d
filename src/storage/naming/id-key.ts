export { idKey, idNear } from '../ids.ts';
